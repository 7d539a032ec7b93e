#include "core/text/message.h"
#include "core/values/binary.h"
#include "engine_support/checks.h"
#include "engine_support/imported.h"
#include "export/value_export.h"
#include "storage/disk.h"
#include "support/little_endian.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

const std::string csv = "item,n\nnut,4\nbolt,7\n";
const std::string rows = R"([{"item":"nut","n":4},{"item":"bolt","n":7}])";

std::string compressed(std::string_view bytes, std::string_view method) {
    Model model;
    model.set(u"Plain", HostValue{Ref<const Binary>(make<Binary>(std::string(bytes)))});
    model.m("Packed", message("Binary.Compress(Plain, Compression.{})", method));
    return std::string(model.result(model.id("Packed")).value.as<Binary>().bytes());
}

/// A zip archive of names and contents, without checksums. The flag 1 marks it as encrypted.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& files,
                   std::size_t flags = 0) {
    std::string entries;
    std::string directory;
    for (const auto& [name, contents] : files) {
        const std::string packed = compressed(contents, "Deflate");
        const std::string header = littleEndian(20, 2) + littleEndian(flags, 2) +
                                   littleEndian(8, 10) + littleEndian(packed.size(), 4) +
                                   littleEndian(contents.size(), 4) + littleEndian(name.size(), 4);
        directory += message("PK\1\2{}{}{}{}{}", littleEndian(20, 2), header, littleEndian(0, 10),
                             littleEndian(entries.size(), 4), name);
        entries += message("PK\3\4{}{}{}", header, name, packed);
    }
    return entries + directory + "PK\5\6" + littleEndian(0, 4) + littleEndian(files.size(), 2) +
           littleEndian(files.size(), 2) + littleEndian(directory.size(), 4) +
           littleEndian(entries.size(), 4) + littleEndian(7, 2) + "comment";
}

/// An xlsx file whose one sheet is an M table.
std::string workbookOf(std::string_view table) {
    Model model;
    model.m("T", table);
    const NamedValue sheet{u"Sheet", model.result(model.id("T")).value};
    return toXlsx({&sheet, 1}, {});
}

} // namespace

class ImportFormatsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void jsonHoldsItsRowsInManyWays() {
        for (const std::string& text : std::vector<std::string>{
                 R"({"ok":true,"body":{"page":{"no":1},"a list":)" + rows + "}}",
                 R"({"warnings":[{"code":1}],"hits":)" + rows + "}",
                 R"({"index":[0,1],"columns":["item","n"],"data":[["nut",4],["bolt",7]]})",
                 R"({"t":{"fields":[{"name":"item"},{"name":"n"}],"rows":[["nut",4],["bolt",7]]}})",
                 R"({"range":"A1","values":[["item","n"],["nut",4],["bolt",7]]})",
                 R"({"item":["nut","bolt"],"n":[4,7]})",
                 R"({"item":{"0":"nut","1":"bolt"},"n":{"0":4,"1":7}})",
             }) {
            COMPARE_TEXT(text + Imported(text, {}, "a.json").json(), text + rows);
        }
        COMPARE_TEXT(Imported(R"({"nut":{"n":4},"bolt":{"n":7}})").json(),
                     R"([{"Key":"nut","n":4},{"Key":"bolt","n":7}])");
        COMPARE_TEXT(Imported(R"({"index":["nut"],"columns":["n"],"data":[[4]]})").json(),
                     R"([{"index":"nut","n":4}])");
        COMPARE_TEXT(Imported(R"({"n":4,"tags":["a"]})").json(), R"([{"n":4,"tags":["a"]}])");
        COMPARE_TEXT(Imported(R"({"a":{"b":[{"n":1}]},"c":)" + rows + '}', {.item = u"a.b"}).json(),
                     R"([{"n":1}])");
    }

    void markupIsToldByItsContents() {
        for (const char* text : {
                 "<r><p><item>nut</item><n>4</n></p><p><item>bolt</item><n>7</n></p></r>",
                 "<?xml version='1.0'?><r at='9'><by>Kim</by><all><p item='nut' n='4'/>"
                 "<p item='bolt' n='7'/></all></r>",
                 "<table><tr><th>item<th>n<tr><td>nut<td>4<tr><td>bolt<td>7</table>",
                 "<table><tr><th colspan=2>Stock<tr><td>item<td>n<tr><td>nut<td>4"
                 "<tr><td>bolt<td>7</table>",
                 "<html><table><tr><td>Menu</table><table><tr><td colspan=2>Stock<tr><td>item<td>n"
                 "<tr><td>nut<td>4<tr><td>bolt<td>7</table></html>",
             }) {
            COMPARE_TEXT(text + Imported(text, {}, "a.xls").json(), text + rows);
        }
        const Imported declared(
            encode(u"<html><meta charset=windows-1250><table><tr><th>t<tr><td>Łódź</table>",
                   CodePage{1250}));
        COMPARE_TEXT(declared.assumed() + declared.json(), R"([{"t":"Łódź"}])");
        COMPARE_TEXT(Imported("<5,>5\n1,2\n").names(), "<5,>5");
    }

    void archivesAreUnpacked() {
        COMPARE_TEXT(Imported(compressed(csv, "GZip"), {}, "a.gz").json(), rows);
        COMPARE_TEXT(Imported(compressed(rows, "GZip"), {}, "a.json.gz").json(), rows);
        const std::string archive = zipped({{"readme.txt", std::string(99, 'x')},
                                            {"__MACOSX/._a.csv", std::string(99, 'x')},
                                            {"in/ä.csv", csv},
                                            {"b.json", "[{\"n\":1}]"}});
        Imported imported(archive, {}, "a.zip");
        COMPARE_TEXT(imported.json(), rows);
        COMPARE_TEXT(imported.assumed(),
                     "Took the file 'in/ä.csv' of 'readme.txt', 'in/ä.csv', 'b.json'.");
        COMPARE_TEXT(imported.jsonAfter(zipped({{"in/ä.csv", "item,n\npin,1\n"}})),
                     R"([{"item":"pin","n":1}])");
        COMPARE_TEXT(Imported(archive, {.member = u"b.json"}, "a.zip").json(), R"([{"n":1}])");
        COMPARE_TEXT(Imported(zipped({{"a.xlsx", workbookOf("#table({\"n\"}, {{4}})")}})).json(),
                     R"([{"n":4}])");
    }

    void aSheetKeepsItsOwnTypes() {
        const Imported imported(
            workbookOf(R"(#table({"id", "at", "n"}, {{"77", #time(9, 15, 0), 1}, {null, null, null},
                {"78", #time(0, 0, 0), error "lost"}}))"));
        VERIFY_CONTAINS(
            imported.json(),
            R"([{"id":"77","at":"09:15:00","n":1},{"id":"78","at":"00:00:00","n":{"error")");
        QCOMPARE(imported.plan.columns[2].misfits, 1U);
    }

    void aSheetsDatesMayBeHeadings() {
        const Imported imported(workbookOf(R"(#table({"Sales", " ", "  "},
            {{"Shop", #date(2025, 6, 1), #date(2025, 7, 1)}, {"East", 4, 9}}))"));
        COMPARE_TEXT(imported.json(), R"([{"Shop":"East","2025-06-01":4,"2025-07-01":9}])");
        // Nothing here needs the one option that Power Query lacks.
        QCOMPARE(imported.plan.query.find(u"ApplyFormats"), std::u16string::npos);
    }

    void xlsGivesWhatXlsxGives() {
        const Imported old(readWholeFile("tests/m/data/stock.xls"));
        QVERIFY(old.plan.rowCount > 0);
        COMPARE_TEXT(old.json(), Imported(readWholeFile("tests/m/data/stock.xlsx")).json());
    }

    void otherFormatsAreRefusedByName() {
        VERIFY_CONTAINS(importRefusal(zipped({{"mimetype", "x"}, {"content.xml", "x"}})),
                        "OpenDocument");
        VERIFY_CONTAINS(importRefusal(zipped({{"a.csv", csv}}, 1)), "has a password");
        VERIFY_CONTAINS(importRefusal(zipped({{"a.csv", csv}}).substr(0, 60)), "cut short");
        VERIFY_CONTAINS(importRefusal(compressed(csv, "GZip").substr(0, 20)), "not valid gzip");
        VERIFY_CONTAINS(importRefusal("%PDF-1.7\n"), "a PDF document");
        VERIFY_CONTAINS(
            importRefusal("<Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'/>"),
            "XML Spreadsheet 2003");
    }
};

QTEST_APPLESS_MAIN(ImportFormatsTest)
#include "import_formats_test.moc"
