#include "core/text/message.h"
#include "m/source_files.h"

#include <QTest>
#include <zip.h>

using namespace cascade;
using namespace cascade::testing;

class SourcesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void foldersAreListedWithoutReadingTheirFiles();
    void filesHaveATypeAndAKind();
    void fileFaultsAreErrors();
    void doubtfulTextIsReadWithAWarning();
    void libreOfficeWorkbook_data();
    void libreOfficeWorkbook();
    void columnsAreTypedUnlessDelayed();
    void cells_data();
    void cells();
    void formatsCanBeApplied_data();
    void formatsCanBeApplied();
    void partsAreFoundHoweverSpelled();
    void onlyWorksheetsAreListed();
    void emptyCellsWithAStyleCount();
    void cellsMayBeFarApartAndInAnyOrder();
    void noCellIsLostToWrongDimensions();
    void aTableMayBeAsWideAsTheSheet();
    void longSheetsAreReadInBlocks();
    void sizesAreCheckedFirst();
    void otherFilesAreRefusedByKind();
};

namespace {

std::string zipped(const Files& parts) {
    const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> target(
        zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    zip_source_keep(target.get());
    zip_t* const archive = zip_open_from_source(target.get(), ZIP_TRUNCATE, nullptr);
    for (const auto& [name, bytes] : parts) {
        zip_file_add(archive, name.c_str(),
                     zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    }
    zip_close(archive);
    zip_stat_t status;
    zip_source_stat(target.get(), &status);
    std::string bytes(status.size, '\0');
    zip_source_open(target.get());
    zip_source_read(target.get(), bytes.data(), bytes.size());
    zip_source_close(target.get());
    return bytes;
}

/// A workbook with the one sheet `S`, whose styles 1 to 4 are a built-in date, hours, a coloured
/// number and a month.
std::string workbookOf(const std::string& sheet, const std::string& names = "",
                       Files moreParts = {}) {
    moreParts.insert({
        {"_rels/.rels",
         R"(<Rs><Relationship Type="a/officeDocument" Target="/xl/book.xml"/></Rs>)"},
        {"xl/book.xml", R"(<x:workbook><x:sheets><x:sheet name="S" q:id="1"/></x:sheets>)"
                        "<x:definedNames>" +
                            names + "</x:definedNames></x:workbook>"},
        {"xl/_rels/book.xml.rels",
         R"(<Rs><Relationship Id="1" Type="a/worksheet" Target="../S.xml"/>
                                      <Relationship Type="a/styles" Target="styles.xml"/></Rs>)"},
        {"xl/styles.xml", R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/>
            <numFmt numFmtId="165" formatCode="[Red]0\d_m"/>
            <numFmt numFmtId="166" formatCode="[$-407]mmm yy;@"/></numFmts><cellXfs><xf/>
            <xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/>
            </cellXfs></styleSheet>)"},
        {"s.xml", "<worksheet>" + sheet + "</worksheet>"},
    });
    return zipped(moreParts);
}

} // namespace

void SourcesTest::foldersAreListedWithoutReadingTheirFiles() {
    const auto files = std::make_shared<MemoryFiles>(
        Files{{"data/2025/old.csv", "old"}, {"data/new.tar.gz", "fresh"}, {"data/notes", ""}});
    QCOMPARE(resultOf(R"(Folder.Files("data")[[Folder Path], [Name], [Extension]])", files),
             R"(#table({"Folder Path", "Name", "Extension"}, {{"data/", "new.tar.gz", ".gz"}, )"
             R"({"data/", "notes", ""}, {"data/2025/", "old.csv", ".csv"}}))");
    QCOMPARE(resultOf(R"(let file = Folder.Files("data"){0}
                         in {file[Date modified], file[Attributes][Size]})",
                      files),
             "{#datetime(2026, 7, 1, 2, 0, 0), 5}");
    QVERIFY(files->reads.empty());
    QCOMPARE(resultOf(R"(Text.FromBinary(
                             Folder.Contents("data"){[Name = "2025"]}[Content]{0}[Content]))",
                      files),
             R"("old")");
    QCOMPARE(files->reads, std::vector<std::string>{"data/2025/old.csv"});
}

void SourcesTest::filesHaveATypeAndAKind() {
    const auto files = std::make_shared<MemoryFiles>(
        Files{{"d/a.CSV", ""}, {"d/b.xls", ""}, {"d/c.png", ""}, {"d/e", ""}, {"d/f.txt/g", ""}});
    QCOMPARE(
        resultOf(R"(List.Transform(Folder.Contents("d")[Attributes],
                                        each {[Content Type], [Kind], [Directory], [System]}))",
                 files),
        R"({{"text/csv", "CSV File", false, false}, )"
        R"({"application/vnd.ms-excel", "Excel File", false, false}, )"
        R"({"image/png", "File", false, false}, )"
        R"({"application/octet-stream", "File", false, false}, {null, "Folder", true, false}})");
    QVERIFY(files->reads.empty());
}

void SourcesTest::fileFaultsAreErrors() {
    const auto files = std::make_shared<MemoryFiles>(Files{{"a", ""}});
    QCOMPARE(resultOf(R"((try File.Contents("b"))[Error][Reason])", files),
             R"("DataSource.NotFound")");
    QVERIFY(resultOf(R"(File.Contents("a", [Cache = true]))", files).contains("Cache"));
}

void SourcesTest::doubtfulTextIsReadWithAWarning() {
    const auto warningOf = [](std::string_view formula) {
        const std::vector<std::string> warnings = evaluate(m::language(), formula).warnings;
        return QString::fromStdString(warnings.empty() ? "" : warnings.front());
    };
    for (const char* reader :
         {"Csv.Document", "Lines.FromBinary", "Text.FromBinary", "Json.Document", "Web.Page"}) {
        const QString warning =
            warningOf(message(R"m({}(Text.ToBinary("[#(cr,lf)#(cr)""é""]", 1252)))m", reader));
        QVERIFY2(warning.startsWith("Line 3 is not UTF-8"), reader);
    }
    QVERIFY(warningOf(R"(Csv.Document(Text.ToBinary("é"), [Encoding = 1252]))")
                .contains("looks like UTF-8"));
    QVERIFY(warningOf(R"m(Csv.Document("a#(lf)""b,c"))m").contains("begins on line 2"));
    QVERIFY(warningOf(R"m(Csv.Document("""a#(lf)""b"",c"))m").contains("begins on line 1"));
    QCOMPARE(warningOf(R"m(Csv.Document(Text.ToBinary("""é#(lf)b"",""c""d")))m"), "");
}

void SourcesTest::libreOfficeWorkbook_data() {
    QTest::addColumn<QString>("name");
    QTest::newRow("days from 1900") << "stock.xlsx";
    QTest::newRow("days from 1904") << "stock_1904.xlsx";
}

void SourcesTest::libreOfficeWorkbook() {
    QFETCH(QString, name);
    const std::string file = fixture(name);
    QCOMPARE(fromWorkbook(file, "Table.ToRows(Excel.Workbook(File)[[Item], [Kind], [Hidden]])"),
             R"({{"Stock", "Sheet", false}, {"Bob's odds", "Sheet", true}, )"
             R"({"Empty", "Sheet", false}, {"Goods", "Table", false}, )"
             R"({"Opens", "DefinedName", false}, {"Prices", "DefinedName", false}})");
    const QString goods = R"(#table({"Item", "Price", "Due", "Sold"}, )"
                          R"({{"Crème & tea", 2.5, #date(2026, 1, 31), true}, )"
                          R"({"Red oak", 10, #date(1999, 12, 31), false}}))";
    QCOMPARE(fromWorkbook(file, R"(Data("Goods"))"), goods);
    QCOMPARE(fromWorkbook(file, "Excel.Workbook(File, true){0}[Data]"), goods);
    QCOMPARE(fromWorkbook(file, R"(Data("Prices"))"),
             R"(#table({"Column1"}, {{"Price"}, {2.5}, {10}}))");
    QCOMPARE(fromWorkbook(file, R"(Data("Empty"))"), "#table({}, {})");
    QCOMPARE(fromWorkbook(file, R"(Data("Bob's odds"){0}[Column1])"),
             "#datetime(2026, 3, 14, 15, 9, 26)");
    QCOMPARE(fromWorkbook(file, R"(Data("Bob's odds")[Column3])"), R"({3, "a_x0041_"})");
    QCOMPARE(fromWorkbook(file, R"(Data("Bob's odds"){1}[Column1])"),
             "Invalid cell value '#DIV/0!'.");
    QCOMPARE(fromWorkbook(file, R"(Time.From(Data("Opens"){0}[Column1]))"), "#time(8, 30, 0)");
}

void SourcesTest::columnsAreTypedUnlessDelayed() {
    QCOMPARE(fromWorkbook(fixture("stock.xlsx"), R"(List.Transform({false, true}, each
        Table.Schema(Excel.Workbook(File, [DelayTypes = _]){3}[Data])[Kind]))"),
             R"({{"text", "number", "date", "logical"}, {"any", "any", "any", "any"}})");
}

void SourcesTest::cells_data() {
    QTest::addColumn<QString>("cell");
    QTest::addColumn<QString>("result");
    const auto add = [](const char* cell, const char* result) {
        QTest::newRow(cell) << cell << result;
    };
    add(R"(<c t="inlineStr"><is><r><t> </t></r><r><t>a_x0009_</t></r><rPh><t>x</t></rPh></is></c>)",
        R"m(" a#(tab)")m");
    add(R"(<c s="1"><v>59</v></c>)", "#date(1900, 2, 28)");
    add(R"(<c s="1"><v>61</v></c>)", "#date(1900, 3, 1)");
    add(R"(<c s="1"><v>61.5</v></c>)", "#datetime(1900, 3, 1, 12, 0, 0)");
    add(R"(<c s="1"><v>1E+20</v></c>)", "100000000000000000000");
    add(R"(<c s="2"><v>0.25</v></c>)", "#datetime(1899, 12, 31, 6, 0, 0)");
    add(R"(<c s="3"><v>61</v></c>)", "61");
    add(R"(<c s="4"><v>46023</v></c>)", "#date(2026, 1, 1)");
    add(R"(<c t="d"><v>2026-01-31T08:30:00.5Z</v></c>)", "#datetime(2026, 1, 31, 8, 30, 0.5)");
    add(R"(<c t="d"><v>2026-02-30</v></c>)", "Invalid cell value '2026-02-30'.");
    add("<c><v>1,5</v></c>", "Invalid cell value '1,5'.");
    add("<c><v> +1.5E1\n</v></c>", "15");
    add("<c><v>+-1</v></c>", "Invalid cell value '+-1'.");
    add(R"(<c t="b"><v> TRUE </v></c>)", "true");
    add(R"(<c t="b"><v>2</v></c>)", "Invalid cell value '2'.");
    add(R"(<c t="str"><v> +a </v></c>)", R"(" +a ")");
    add(R"(<c t="e"><f>NA()</f><v> #N/A</v></c>)", "Invalid cell value '#N/A'.");
    add("<c><f>1+1</f><v> </v></c>", "no saved result");
    add("<c><f>1+1</f><v/></c>", "no saved result");
    add(R"(<c t="s"><v>0</v></c>)", "shared string 0, which is missing");
    add(R"(<c r="XFE1"><v>0</v></c>)", "outside the sheet");
    add("<c><v>1</c>", "not XML");
}

void SourcesTest::cells() {
    QFETCH(QString, cell);
    QFETCH(QString, result);
    const QString actual =
        fromWorkbook(workbookOf("<sheetData><row>" + cell.toStdString() + "</row></sheetData>"),
                     R"(Data("S"){0}[Column1])");
    QVERIFY2(actual == result || (result.at(0).isLetter() && actual.contains(result)),
             qPrintable(actual));
}

void SourcesTest::formatsCanBeApplied_data() {
    QTest::addColumn<QString>("format");
    QTest::addColumn<QString>("number");
    QTest::addColumn<QString>("result");
    const auto add = [](const char* format, const char* number, const char* result) {
        QTest::addRow("%s %s", format, number) << format << number << result;
    };
    add("[h]:mm", "70.25", "#duration(70, 6, 0, 0)");
    add("[hh]:mm;-[hh]:mm", "-0.125", "#duration(0, -3, 0, 0)");
    add("[mm]", "0", "#duration(0, 0, 0, 0)");
    add("mm:ss.0", "0.001", "#duration(0, 0, 1, 26.4)");
    add("h:mm", "0", "#time(0, 0, 0)");
    add("[$-F400]h:mm:ss\\ AM/PM", "0.7604166666666666", "#time(18, 15, 0)");
    add("h:mm", "1.25", "#duration(1, 6, 0, 0)");
    add("h:mm", "46023.5", "#datetime(2026, 1, 1, 12, 0, 0)");
    add("d/m h:mm", "0.5", "#datetime(1899, 12, 31, 12, 0, 0)");
    add("0000", "42", R"("0042")");
    add("000", "12345", R"("12345")");
    add("000\\-00\\.00", "12345", R"("001-23.45")");
    add("0000", "4.5", "4.5");
    add("00.00", "4", "4");
    add("00%", "1", "1");
    add("00 &quot;kg&quot;", "4", "4");
    add("0", "4", "4");
}

void SourcesTest::formatsCanBeApplied() {
    QFETCH(QString, format);
    QFETCH(QString, number);
    QFETCH(QString, result);
    const std::string file = workbookOf(
        message("<sheetData><row><c><v>{}</v></c></row></sheetData>", number.toStdString()), "",
        {{"xl/styles.xml", message(R"(<s><numFmts><numFmt numFmtId="164" formatCode="{}"/></numFmts>
                                      <cellXfs><xf numFmtId="164"/></cellXfs></s>)",
                                   format.toStdString())}});
    QCOMPARE(fromWorkbook(file, R"(Shown("S"){0}[Column1])"), result);
    QCOMPARE(fromWorkbook(
                 file, R"(let cell = Data("S"){0}[Column1] in cell is number or cell is datetime)"),
             "true");
}

void SourcesTest::partsAreFoundHoweverSpelled() {
    const std::string file = zipped({
        {R"(_rels\.rels)", R"(<Rs><Relationship Type="a/officeDocument" Target="xl\b.xml"/></Rs>)"},
        {"/XL/b.xml", R"(<workbook><sheets><sheet name="S" r:id="1"/></sheets></workbook>)"},
        {R"(xl\_rels\b.xml.rels)",
         R"(<Rs><Relationship Id="1" Type="a/worksheet" Target="\xl\s.xml"/></Rs>)"},
        {R"(.\xl\s.xml)", "<w><sheetData><row><c><v>7</v></c></row></sheetData></w>"},
    });
    QCOMPARE(fromWorkbook(file, R"(Data("S")[Column1])"), "{7}");
}

void SourcesTest::onlyWorksheetsAreListed() {
    const std::string file = workbookOf(
        "", "",
        {{"xl/book.xml", R"(<workbook><sheets><sheet name="Module" r:id=""/>
            <sheet name="Chart" r:id="2"/><sheet name="Dialog" r:id="3"/>
            <sheet name="Macro" r:id="4"/><sheet name="S" r:id="1"/></sheets><definedNames>
            <definedName name="N" localSheetId="4">S!A1</definedName>
            <definedName name="Run">Macro!A1</definedName></definedNames></workbook>)"},
         {"xl/_rels/book.xml.rels", R"(<Rs><Relationship Id="1" Type="a/worksheet" Target="/s.xml"/>
            <Relationship Id="2" Type="a/chartsheet" Target="c.xml"/>
            <Relationship Id="3" Type="a/dialogsheet" Target="d.xml"/>
            <Relationship Id="4" Type="a/xlMacrosheet" Target="m.xml"/></Rs>)"}});
    QCOMPARE(fromWorkbook(file, "Excel.Workbook(File)[Item]"), R"({"S", "S!N"})");
}

void SourcesTest::emptyCellsWithAStyleCount() {
    const auto sizeWith = [](std::string_view address) {
        return fromWorkbook(
            workbookOf(message(
                R"(<sheetData><row><c><v>1</v></c><c r="{}" s="1"/></row></sheetData>)", address)),
            R"({Table.ColumnCount(Data("S")), Table.RowCount(Data("S"))})");
    };
    QCOMPARE(sizeWith("C40"), "{3, 40}");
    QCOMPARE(sizeWith("ZZ1048576"), "{702, 1}");
}

void SourcesTest::cellsMayBeFarApartAndInAnyOrder() {
    const std::string file = workbookOf(R"(<sheetData><row><c r="BZ1048576"><v>4</v></c>
        <c r="A9000"><v>0</v></c><c r="A1"><v>1</v></c><c r="A9002"><v>3</v></c>
        <c r="A9000"><v>2</v></c></row></sheetData>)");
    QCOMPARE(fromWorkbook(file, R"(let S = Data("S") in
        {Table.RowCount(S), S{0}[Column1], List.Range(S[Column1], 8998, 5), S{1048575}[Column78]})"),
             "{1048576, 1, {null, 2, null, 3, null}, 4}");
}

void SourcesTest::noCellIsLostToWrongDimensions() {
    const std::string file = workbookOf(
        R"(<dimension ref="A1"/><sheetData><row r="2"><c r="B2"><v>1</v></c><c><v>2</v></c></row></sheetData>)",
        R"(<definedName name="S" localSheetId="0">S!$B:$B</definedName>)");
    QCOMPARE(fromWorkbook(file, R"(Table.ToRows(Data("S")))"),
             "{{null, null, null}, {null, 1, 2}}");
    QCOMPARE(
        fromWorkbook(file,
                     "Table.ToRows(Excel.Workbook(File, [InferSheetDimensions = true]){0}[Data])"),
        "{{1, 2}}");
    QCOMPARE(fromWorkbook(file, "Excel.Workbook(File){1}[[Name], [Item], [Data]]"),
             R"([Name = "S1", Item = "S!S", Data = #table({"Column1"}, {{null}, {1}})])");
}

void SourcesTest::aTableMayBeAsWideAsTheSheet() {
    std::string table = R"(<table name="T" ref="A1:XFD2"><tableColumns>)";
    for (int column = 1; column <= 16'384; ++column) {
        table += message(R"(<tableColumn name="c{}"/>)", column);
    }
    const std::string file = workbookOf(
        "", "",
        {{"_rels/S.xml.rels", R"(<Rs><Relationship Type="a/table" Target="T.xml"/></Rs>)"},
         {"T.xml", table + "</tableColumns></table>"}});
    QCOMPARE(fromWorkbook(file, R"(Data("T")[c16384])"), "{null}");
}

void SourcesTest::longSheetsAreReadInBlocks() {
    std::string rows;
    for (int row = 1; row <= 12'000; ++row) {
        rows += message("<x:row><!-- </x:row> --><x:c><x:v>{}</x:v></x:c></x:row>", row);
    }
    QCOMPARE(fromWorkbook(workbookOf("<x:sheetData>" + rows + "</x:sheetData>"),
                          R"(Data("S")[Column1] = {1..12000})"),
             "true");
}

void SourcesTest::sizesAreCheckedFirst() {
    const std::string corners =
        R"(<sheetData><row><c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c></row></sheetData>)";
    QVERIFY(fromWorkbook(workbookOf(corners), R"((try Data("S"))[Error][Message])")
                .contains("row 1048576 and column 16384, which is over the limit"));

    // The first part's expanded size, in its own header and in the archive's directory.
    std::string file = workbookOf("");
    for (const std::size_t offset : {std::size_t{22}, file.find("PK\1\2") + 24}) {
        file.replace(offset, 4, "\xF0\xFF\xFF\xFF");
    }
    QVERIFY(fromWorkbook(file, R"(Data("S"))").contains("over the limit"));
}

void SourcesTest::otherFilesAreRefusedByKind() {
    const auto refusal = [](const std::string& bytes) {
        return fromWorkbook(bytes, R"(Data("S"))");
    };
    QVERIFY(refusal("a,b\n1,2").contains("Csv.Document"));
    QVERIFY(refusal("").contains("empty"));
    QVERIFY(refusal("\xEF\xBB\xBF<TABLE border=1><tr>").contains("Web.Page"));
    QVERIFY(refusal("<?xml version='1.0'?><Workbook><Table>").contains("Xml.Tables"));
    QVERIFY(refusal(std::string(9, '\0')).contains("neither"));
    QVERIFY(refusal(zipped({{"mimetype", ""}, {"content.xml", "<a/>"}})).contains("(ods)"));
    QVERIFY(refusal(zipped({{"_rels/.rels",
                             R"(<Rs><Relationship Type="officeDocument" Target="w.bin"/></Rs>)"}}))
                .contains("'w.bin' is missing"));
    QVERIFY(refusal(fixture("stock.xlsx").substr(0, 4'000)).contains("cut short"));
    QVERIFY(refusal(zipped({{"content.xml", "<a/>"}})).contains("a zip archive, but not"));
}

QTEST_APPLESS_MAIN(SourcesTest)
#include "sources_test.moc"
