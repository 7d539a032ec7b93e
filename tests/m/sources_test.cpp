#include "core/message.h"
#include "m/language.h"
#include "support/standalone.h"

#include <QFile>
#include <QTest>
#include <zip.h>

#include <map>

using namespace cascade;

class SourcesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void foldersAreListedWithoutReadingTheirFiles();
    void fileFaultsAreErrors();
    void libreOfficeWorkbook_data();
    void libreOfficeWorkbook();
    void columnsAreTypedUnlessDelayed();
    void cells_data();
    void cells();
    void noCellIsLostToWrongDimensions();
    void aTableMayBeAsWideAsTheSheet();
    void longSheetsAreReadInBlocks();
    void sizesAreCheckedFirst();
    void otherFilesAreRefusedByKind();
};

namespace {

/// Bytes by path.
using Files = std::map<std::string, std::string>;

class MemoryFiles final : public FileSystem {
public:
    explicit MemoryFiles(Files files) : files_(std::move(files)) {}

    Ref<const Binary> read(const std::string& path) const override {
        if (!files_.contains(path)) {
            raise(makeError(u"DataSource.NotFound", message("There is no file '{}'.", path)));
        }
        reads.push_back(path);
        return make<Binary>(files_.at(path));
    }

    std::vector<FolderEntry> list(const std::string& path) const override {
        const std::string folder = path + '/';
        std::vector<FolderEntry> entries;
        for (const auto& [file, bytes] : files_) {
            if (!file.starts_with(folder)) {
                continue;
            }
            const std::size_t slash = file.find('/', folder.size());
            const std::string name = file.substr(folder.size(), slash - folder.size());
            if (entries.empty() || entries.back().name != name) {
                entries.push_back({.name = name,
                                   .folder = folder,
                                   .isFolder = slash != std::string::npos,
                                   .size = bytes.size(),
                                   .modifiedUtc = DateTime::of(*Date::fromCivil(2026, 7, 1))});
            }
        }
        return entries;
    }

    std::uint64_t version(const std::string&) const override { return 0; }

    mutable std::vector<std::string> reads;

private:
    Files files_;
};

/// The formula's literal, or its error's message.
QString resultOf(const std::string& formula, std::shared_ptr<const FileSystem> files) {
    const testing::Evaluation evaluation = testing::evaluate(
        m::language(), formula, {.timeZone = "Europe/Berlin", .files = std::move(files)});
    return QString::fromStdString(evaluation.message.empty() ? evaluation.literal
                                                             : evaluation.message);
}

/// In the formula, `File` is the bytes and `Data` gives the data of an item by its name.
QString fromWorkbook(const std::string& bytes, std::string_view formula) {
    return resultOf(message(R"(let File = File.Contents("book.xlsx"),
                                   Data = (name) => Excel.Workbook(File){{[Name = name]}}[Data]
                               in {})",
                            formula),
                    std::make_shared<MemoryFiles>(Files{{"book.xlsx", bytes}}));
}

std::string fixture(const QString& name) {
    QFile file("tests/m/data/" + name);
    return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
}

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

void SourcesTest::fileFaultsAreErrors() {
    const auto files = std::make_shared<MemoryFiles>(Files{{"a", ""}});
    QCOMPARE(resultOf(R"((try File.Contents("b"))[Error][Reason])", files),
             R"("DataSource.NotFound")");
    QVERIFY(resultOf(R"(File.Contents("a", [Cache = true]))", files).contains("Cache"));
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
    QVERIFY(fromWorkbook(workbookOf(corners), R"(Data("S"))").contains("over the limit"));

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
    QVERIFY(refusal("a,b\n1,2").contains("not an xlsx file"));
    QVERIFY(refusal("").contains("not an xlsx file"));
    QVERIFY(refusal(fixture("stock.xlsx").substr(0, 4'000)).contains("cut short"));
    QVERIFY(refusal(zipped({{"content.xml", "<a/>"}})).contains("a zip archive, but not"));
    QVERIFY(refusal("\xD0\xCF\x11\xE0").contains("old xls format"));
}

QTEST_APPLESS_MAIN(SourcesTest)
#include "sources_test.moc"
