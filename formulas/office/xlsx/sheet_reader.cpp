#include "office/xlsx/sheet_reader.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "office/markup/xml_names.h"
#include "office/markup/xml_status.h"
#include "office/spreadsheet/workbook.h"

namespace cascade::office::xlsx {
namespace {

using namespace spreadsheet;

/// A worksheet's XML, parted so that its rows need not all be a tree at once, which would take
/// many times their size.
struct Parted {
    std::string frame;     ///< The document without its rows.
    std::string_view rows; ///< Empty if they could not be told apart, and are still in the frame.
    std::string prefix;    ///< Of the elements' names, with its colon.
};

Parted parted(std::string_view xml) {
    constexpr std::string_view container = "sheetData>";
    const std::size_t first = xml.find(container);
    const std::size_t last = xml.rfind(container);
    const std::size_t opening = xml.rfind('<', first);
    if (first == last || opening == std::string_view::npos || xml[opening + 1] == '/') {
        return {.frame = std::string(xml)};
    }
    const std::string_view prefix = xml.substr(opening + 1, first - opening - 1);
    const std::size_t start = first + container.size();
    const std::size_t end = std::max(xml.rfind('<', last), start);
    return {.frame = std::string(xml.substr(0, start)).append(xml.substr(end)),
            .rows = xml.substr(start, end - start),
            .prefix = std::string(prefix)};
}

[[noreturn]] void refuseXml() {
    refuse("a sheet is not XML");
}

class SheetReader {
public:
    explicit SheetReader(const CellReader& cells) : cells_(cells) {}

    Sheet read(std::string_view xml) &&;

private:
    void readRowsInBlocks(std::string_view rows, const std::string& rowEnd);
    void readRows(pugi::xml_node parent);

    const CellReader& cells_;
    Sheet sheet_;
    std::uint32_t nextRow_ = 0; ///< Of a row that does not give its number.
};

Sheet SheetReader::read(std::string_view xml) && {
    const Parted parts = parted(xml);
    pugi::xml_document frame;
    if (!isWellFormed(frame.load_buffer(parts.frame.data(), parts.frame.size(), parseOptions))) {
        refuseXml();
    }
    const pugi::xml_node root = frame.document_element();
    sheet_.state(parseArea(child(root, "dimension").attribute("ref").value()).value_or(Area()));
    readRows(child(root, "sheetData"));
    readRowsInBlocks(parts.rows, message("</{}row>", parts.prefix));
    return std::move(sheet_);
}

void SheetReader::readRowsInBlocks(std::string_view rows, const std::string& rowEnd) {
    std::size_t blockSize = std::size_t{1} << 18;
    pugi::xml_document block;
    while (!rows.empty()) {
        CancelScope::check();
        const std::size_t cut = rows.find(rowEnd, blockSize);
        const std::size_t size = cut == std::string_view::npos ? rows.size() : cut + rowEnd.size();
        if (isWellFormed(block.load_buffer(rows.data(), size, parseOptions | pugi::parse_fragment,
                                           pugi::encoding_utf8))) {
            readRows(block);
            rows.remove_prefix(size);
        } else if (size < rows.size()) {
            blockSize = size * 2; // The cut may have fallen in a comment or a CDATA section.
        } else {
            refuseXml();
        }
    }
}

void SheetReader::readRows(pugi::xml_node parent) {
    for (const pugi::xml_node row : children(parent, "row")) {
        nextRow_ = row.attribute("r").as_uint(nextRow_ + 1);
        Area place{.top = nextRow_ - 1, .bottom = nextRow_};
        for (const pugi::xml_node cell : row) {
            if (localName(cell.name()) != "c") {
                continue;
            }
            const pugi::xml_attribute address = cell.attribute("r");
            place = address ? parseArea(address.value()).value_or(Area())
                            : Area{place.top, place.right, place.bottom, place.right + 1};
            if (place.width() != 1 || place.height() != 1 || place.top >= rowLimit ||
                place.left >= columnLimit) {
                refuse(message("a cell of row {} is outside the sheet", nextRow_));
            }
            if (Value value = cells_.read(cell); !value.isNull() || cell.attribute("s")) {
                sheet_.add(place.top, place.left, std::move(value));
            }
        }
    }
}

} // namespace

Sheet parseSheet(const CellReader& cells, std::string_view xml) {
    return SheetReader(cells).read(xml);
}

std::size_t countFormulaCells(std::string_view xml) {
    const Parted parts = parted(xml);
    const std::string tag = message("<{}f", parts.prefix);
    std::size_t count = 0;
    for (std::size_t at = parts.rows.find(tag); at != std::string_view::npos;
         at = parts.rows.find(tag, at + 1)) {
        count += parts.rows.find_first_of(" />", at) == at + tag.size() ? 1 : 0;
    }
    return count;
}

} // namespace cascade::office::xlsx
