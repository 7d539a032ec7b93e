#include "foreign_support/xlsb_files.h"

#include "core/text/message.h"
#include "support/little_endian.h"

#include <bit>

namespace cascade::testing::xlsb {
namespace {

constexpr std::uint32_t absent = UINT32_MAX;

std::string headerNumber(std::size_t number) {
    return number < 0x80 ? littleEndian(number, 1)
                         : littleEndian(number | 0x80U, 1) + headerNumber(number >> 7U);
}

/// Each is a kind and a target. Their ids are `r1`, `r2` and so on.
std::string relationships(const Parts& links) {
    std::string xml = "<Relationships>";
    int number = 0;
    for (const auto& [kind, target] : links) {
        xml += message(R"(<Relationship Id="r{}" Type="relationships/{}" Target="{}"/>)", ++number,
                       kind, target);
    }
    return xml + "</Relationships>";
}

std::string bookPart(const std::string& records) {
    const auto sheet = [](std::uint32_t state, std::string_view link, std::string_view name) {
        return record(156, numbers({state, 1}) + text(link) + text(name));
    };
    return record(131) + sheet(0, "r1", "S") + sheet(0, "r2", "Chart") + sheet(1, "r3", "H") +
           records + record(132);
}

std::string sheetPart(const std::string& cells) {
    return record(129) + record(145) + cells + record(146) + record(130);
}

std::string stylesPart() {
    const auto style = [](std::uint32_t format) {
        return record(47, numbers({format << 16U, 0, 0, 0}));
    };
    return record(278) + record(44, littleEndian(164, 2) + text("yyyy-mm-dd hh:mm")) + record(626) +
           style(14) + record(627) + record(617) + style(0) + style(14) + style(164) + record(618) +
           record(279);
}

std::string stringsPart() {
    const std::string fontRun = numbers({1, 0});
    return record(159) + record(19, '\0' + text("Tea")) +
           record(19, '\1' + text("Café") + fontRun) + record(160);
}

std::string tablePart() {
    const auto column = [](std::uint32_t field, std::string_view name) {
        return record(347, numbers({field, 0, absent, absent, absent, field}) +
                               text(std::to_string(field)) + text(name)) +
               record(348);
    };
    return record(343, numbers({0, 3, 0, 2, 3, 1, 1, 1}) + std::string(32, '\0') +
                           numbers({absent}) + text("Prices")) +
           record(530) + record(531) + column(2, "Product") + column(1, "Price") +
           column(3, "Double") + record(344);
}

std::string queryTablePart() {
    const auto field = [](std::uint32_t flags, std::uint32_t id, const std::string& name) {
        return record(457, numbers({flags, id, id}) + name) + record(458);
    };
    return record(447, std::string(6, '\0') + numbers({9}) + text("ExternalData_1")) +
           field(0x10, 1, text("Price")) + field(0x10, 2, text("Name")) + field(1, 3, "") +
           record(448);
}

std::string connectionsPart() {
    const auto connection = [](std::uint32_t id, const std::string& query) {
        return record(201, std::string(18, '\0') + numbers({id})) +
               record(203, numbers({2}) + '\2' + text("Provider=Mashup;Location=" + query)) +
               record(204) + record(202);
    };
    return record(429) + connection(1, "Other") + connection(9, "Prices") + record(430);
}

} // namespace

std::string numbers(std::initializer_list<std::uint32_t> values) {
    std::string bytes;
    for (const std::uint32_t value : values) {
        bytes += littleEndian(value, 4);
    }
    return bytes;
}

std::string real(double number) {
    return littleEndian(std::bit_cast<std::uint64_t>(number), 8);
}

std::string text(std::string_view utf8) {
    const std::string units = utf16Bytes(utf8);
    return littleEndian(units.size() / 2, 4) + units;
}

std::string record(unsigned type, const std::string& fields) {
    return headerNumber(type) + headerNumber(fields.size()) + fields;
}

std::string row(std::uint32_t number) {
    return record(0, numbers({number, 0, 0}));
}

std::string cell(unsigned type, std::uint32_t column, const std::string& value,
                 std::uint32_t style) {
    return record(type, numbers({column, style}) + value);
}

Parts partsOf(const Contents& contents) {
    Parts parts{{"_rels/.rels", relationships({{"officeDocument", "xl/workbook.bin"}})},
                {"xl/_rels/workbook.bin.rels", relationships({{"worksheet", "sheet1.bin"},
                                                              {"chartsheet", "chart1.bin"},
                                                              {"worksheet", "sheet2.bin"},
                                                              {"styles", "styles.bin"},
                                                              {"sharedStrings", "strings.bin"},
                                                              {"connections", "connections.bin"}})},
                {"xl/workbook.bin", bookPart(contents.book)},
                {"xl/sheet1.bin", sheetPart(contents.cells)},
                {"xl/sheet2.bin", sheetPart("")},
                {"xl/styles.bin", stylesPart()},
                {"xl/strings.bin", stringsPart()}};
    if (contents.hasTable) {
        parts.insert(parts.end(),
                     {{"xl/_rels/sheet1.bin.rels", relationships({{"table", "table1.bin"}})},
                      {"xl/_rels/table1.bin.rels", relationships({{"queryTable", "query1.bin"}})},
                      {"xl/table1.bin", tablePart()},
                      {"xl/query1.bin", queryTablePart()},
                      {"xl/connections.bin", connectionsPart()}});
    }
    return parts;
}

Parts sampleParts() {
    const auto product = [](std::uint32_t number, double price) {
        return row(number) + cell(7, 0, numbers({number - 1})) + cell(5, 1, real(price)) +
               cell(9, 2, real(2 * price));
    };
    const std::string firstPrice = '\x3A' + littleEndian(0, 2) + numbers({1}) + littleEndian(1, 2);
    return partsOf({.cells = row(0) + cell(6, 0, text("Product")) + product(1, 2.5) +
                             product(2, 4) + row(3) + cell(6, 0, text("Total")),
                    .book = record(357) + record(362, numbers({1, 0, 0, 0})) +
                            record(39, numbers({0}) + '\0' + numbers({absent}) + text("First") +
                                           numbers({9}) + firstPrice),
                    .hasTable = true});
}

std::string sampleFile() {
    return zipOf(sampleParts());
}

} // namespace cascade::testing::xlsb
