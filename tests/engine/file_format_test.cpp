#include "core/text/message.h"
#include "culture/encoding.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "storage/disk.h"
#include "storage/files.h"
#include "storage/formula_documents.h"
#include "storage/workbook_format.h"
#include "workbook/languages.h"

#include <random>
#include <set>

using namespace cascade;
using namespace cascade::testing;

namespace {

const std::string header = "cascade: 1\nsheets:\n  Main:\n";

std::string refusalOfText(const std::string& text) {
    try {
        readWorkbook(text);
    } catch (const FileError& error) {
        return error.in("f").what();
    }
    return "(it was read)";
}

/// Builds contents of the pieces that YAML is most likely to mangle.
class AwkwardContents {
public:
    explicit AwkwardContents(unsigned seed) : random_(seed) {}

    Contents make() {
        Contents contents;
        for (int sheet = 0; sheet < 2; ++sheet) {
            const SheetId id = contents.addSheet(name());
            for (int index = 0; index < 6; ++index) {
                contents.addCell(id, cell());
            }
        }
        return contents;
    }

private:
    std::u16string text() {
        static const std::vector<std::u16string> pieces{u"a",
                                                        u"1",
                                                        u" ",
                                                        u"  ",
                                                        u"\n",
                                                        u"\r\n",
                                                        u"\r",
                                                        u"\t",
                                                        u"#",
                                                        u" #",
                                                        u":",
                                                        u": ",
                                                        u"- ",
                                                        u"\"",
                                                        u"'",
                                                        u"\\",
                                                        u"|",
                                                        u">",
                                                        u"=",
                                                        u"//",
                                                        u"{",
                                                        u"]",
                                                        u",",
                                                        u";",
                                                        u"?",
                                                        u"&x",
                                                        u"*x",
                                                        u"!",
                                                        u"%",
                                                        u"---",
                                                        u"~",
                                                        u"null",
                                                        u"no",
                                                        u"<<",
                                                        u"é",
                                                        u"😀",
                                                        u"\u0085",
                                                        u"\u2028",
                                                        u"\uFEFF",
                                                        u"\x7F",
                                                        u"\x1B",
                                                        u"\u00A0",
                                                        u"...",
                                                        std::u16string(1, u'\0'),
                                                        std::u16string(600, u'x')};
        std::u16string result;
        for (auto count = random_() % 6; count > 0; --count) {
            result += pieces[random_() % pieces.size()];
        }
        return result;
    }

    Text name() {
        for (;;) {
            if (const std::u16string next = text(); !next.empty() && names_.insert(next).second) {
                return next;
            }
        }
    }

    Formula formula(const Language& language) {
        return Formula::typed(language, text(), random_() % 3 == 0 ? Dialect::Comma : Dialect::Dot);
    }

    Cell cell() {
        Cell result{name(), formula(powerFxLanguage())};
        const auto choice = random_() % 6;
        if (choice == 0) {
            result.body = formula(mLanguage());
        } else if (choice == 1) {
            result.body = Action{formula(powerFxLanguage())};
        } else if (choice == 2) {
            result.body = InputTable{{{name(), Kind::Text}, {name(), Kind::Number}},
                                     {{name(), formula(powerFxLanguage())}},
                                     {{text(), 1.0 / static_cast<double>(random_())}, {{}, {}}}};
            result.chart = Chart{Chart::Style::Scatter, text(), {text()}};
        }
        if (random_() % 2 == 0) {
            result.note = text();
            result.format = text();
        }
        return result;
    }

    std::mt19937 random_;
    std::set<std::u16string> names_;
};

bool haveSameCells(const Contents& first, const Contents& second) {
    return std::ranges::equal(first.sheets(), second.sheets(), {}, &Sheet::name, &Sheet::name) &&
           std::ranges::equal(first.allCells(), second.allCells(), [&](CellId left, CellId right) {
               return first.cell(left) == second.cell(right);
           });
}

} // namespace

class FileFormatTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void formatOneOpensWholeAndSavesUnchanged() {
        const std::string path = "tests/data/format1.cascade";
        const OpenedFile file = openFile(path);
        COMPARE_TEXT(writeWorkbook(file.contents), readWholeFile(path));
        QCOMPARE(file.warnings.size(), 3);
        const Model model(file.contents);
        COMPARE_TEXT(model["Total"], "1.785");
        COMPARE_TEXT(model["Label"], "\"Room #1: 0.19\"");
        COMPARE_TEXT(model["Odd: name\t"], "3");
    }

    void formatTwoOpensWholeAndSavesUnchanged() {
        const std::string path = "tests/data/format2.cascade";
        const OpenedFile file = openFile(path);
        COMPARE_TEXT(writeWorkbook(file.contents), readWholeFile(path));
        QVERIFY(file.warnings.empty());
        COMPARE_TEXT(Model(file.contents)["HasRows"], "true");
    }

    void samplesSaveUnchanged() {
        for (const auto& entry : std::filesystem::directory_iterator("samples")) {
            if (entry.path().extension() == ".cascade") {
                COMPARE_TEXT(writeWorkbook(openFile(entry).contents), readWholeFile(entry));
            }
        }
    }

    void readsHashesAsMeant() {
        const Model model("a: =\"Room #1\"\nb: =1 # one\nc: =\"#1 #2\" # both\nd: =2 // see #3\n"
                          "e:\n  m: #date(2026, 1, 2)\nf:\n  m: Date.Day( #date(2026, 1, 2))");
        COMPARE_TEXT(model.source("a"), "\"Room #1\"");
        COMPARE_TEXT(model.source("b"), "1");
        COMPARE_TEXT(model.source("c"), "\"#1 #2\"");
        COMPARE_TEXT(model.source("d"), "2 // see #3");
        COMPARE_TEXT(model["e"] + model["f"], "#date(2026, 1, 2)2");
        VERIFY_CONTAINS(writeWorkbook(model.contents()), "    # one\n    b: =1\n    # both\n");
    }

    void refusesWithTheLine() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"    a: =1\n    a: =2\n", "f:5:5: 'a' is defined twice, first on line 4."},
            {"    a: 1\n", "f:4:8: A Power Fx formula begins with '=', as in: =1"},
            {"    a: ={b: 1}\n", "under a '|'"},
            {"    a: =\"Room #1\n", "f:4:8: It is not clear whether the '#'"},
            {"    a:\n      m: 1 #date(\n", "f:5:10: It is not clear"},
            {"    a: >\n      =1 // one\n      + 2\n", "f:4:8: YAML would join the lines"},
            {"    a:\n      fx: =1\n      format: #,##0\n", "YAML would drop '#,##0'"},
            {"    a:\n      fx: =1\n      m: 2\n", "f:4:5: The cell 'a' needs exactly one"},
            {"    a:\n      m: [b]\n", "f:5:10: Expected text for a formula"},
            {"    a: !!int 3\n", "f:4:8: YAML tags are not supported"},
            {"\ta: =1\n", "Indent with spaces"},
            {"    a: =1\n---\nb: 2\n", "f:5:1: A second YAML document"},
            {"    a: =\x01\n", "f:4:1: This is not YAML text"},
            {"    a: {table: {columns: {n: Decimal}, rows: [[1,5]]}}\n", "This row has 2 values"},
            {"    a: {table: {columns: {d: Date}, rows: [[2026-02-30]]}}\n", "does not fit"},
            {"culture: xx-Nowhere\n", "f:4:10: 'xx-Nowhere' is not a known culture"},
            {"deep: " + std::string(200'000, '[') + '\n', "nested more than 64 deep"},
        };
        for (const auto& [lines, refusal] : cases) {
            VERIFY_CONTAINS(refusalOfText(header + lines), refusal);
        }
        VERIFY_CONTAINS(refusalOfText(""), "This is not a workbook");
        VERIFY_CONTAINS(refusalOfText("cascade: 3\nnew: thing\n"), "needs a newer Cascade");
        VERIFY_CONTAINS(refusalOfText("cascade: 1\nsheet:\n  Main:\n"), "'sheets' is missing");
    }

    void aliasesWorkWithinABudget() {
        const Model model("a: &one =1\nb: *one");
        COMPARE_TEXT(model["b"], "1");
        std::string bomb = header + "x0: &x0 [a, a]\n";
        for (int level = 1; level < 40; ++level) {
            bomb += message("x{0}: &x{0} [*x{1}, *x{1}]\n", level, level - 1);
        }
        VERIFY_CONTAINS(refusalOfText(bomb), "aliases expand to more than");
    }

    void wholeSheetsMayBeAliases() {
        const Model model(
            readWorkbook("cascade: 1\nsheets: &all\n  A: &cells {a: =1}\n  B: *cells\n").contents);
        COMPARE_TEXT(model["A!a"] + model["B!a"], "11");
    }

    void readsALongSheetWithItsCommentsAndFaults() {
        std::string text = "# above\n" + header;
        for (int index = 0; index < 5'000; ++index) {
            text += message("    # of {0}\n    é{0}: ={0}\n", index);
        }
        text += "  Next:\n    a: =1\n";
        COMPARE_TEXT(writeWorkbook(readWorkbook(text + "# below\n").contents), text + "# below\n");
        text.erase(text.find("  Next:"));
        VERIFY_CONTAINS(refusalOfText(text + "    é1: =2\n"),
                        "f:10005:5: 'é1' is defined twice, first on line 8.");
        VERIFY_CONTAINS(refusalOfText("sheets: {Main: {a: {new: 1}}}\ncascade: 3\n"),
                        "needs a newer Cascade");
    }

    void warnsOfUnknownKeys() {
        const OpenedFile file = readWorkbook(header + "    a:\n      fx: =1\n      fromat: x\n");
        QCOMPARE(file.warnings.at(0).position, (FilePosition{6, 7}));
        VERIFY_CONTAINS(file.warnings[0].message, "Did you mean 'format'?");
    }

    void savingAndOpeningLosesNothing() {
        for (unsigned seed = 1; seed <= 400; ++seed) {
            const Contents contents = AwkwardContents(seed).make();
            const std::string text = writeWorkbook(contents);
            QVERIFY2(refusalOfText(text) == "(it was read)", (refusalOfText(text) + text).c_str());
            QVERIFY2(haveSameCells(readWorkbook(text).contents, contents), text.c_str());
        }
    }

    void opensWhatWindowsEditorsSave() {
        const std::vector<std::pair<std::string, std::u16string>> files{
            {"a.cascade",
             u"cascade: 1\r\nsheets:\r\n  Main:\r\n    Größe: |\r\n      =\"é\" &\r\n      1\r\n"},
            {"a.pq", u"section Main;\r\nshared Größe = \"é\" &\r\n\"1\";\r\n"},
            {"a.FX", u"Größe = \"é\" &\r\n1;\r\n"}};
        const Folder folder;
        for (const auto& [name, text] : files) {
            for (const CodePage codePage : {CodePage::Utf8, CodePage::Utf16,
                                            CodePage::Utf16BigEndian, CodePage::Windows1252}) {
                for (const std::string_view mark : {byteOrderMark(codePage), std::string_view()}) {
                    const std::string bytes = std::string(mark) + encode(text, codePage);
                    const Model model(openFile(folder.write(name, bytes)).contents);
                    COMPARE_TEXT(model["Größe"], "\"é1\"");
                    QVERIFY(model.source("Größe").find('\r') == std::string::npos);
                }
            }
        }
    }

    void refusesDamagedUtf8() {
        const Folder folder;
        const std::string file = folder.write("a.fx", "a = \"äöü\";\nb = \"\xFF\";");
        VERIFY_CONTAINS(refusalOf<FileError>([&] { openFile(file); }),
                        "a.fx:2:6: The text is damaged");
    }

    void opensFilesOfFormulas() {
        const Folder folder;
        const auto open = [&](const char* name, const char* text) {
            return openFile(folder.write(name, text)).contents;
        };
        COMPARE_TEXT(Model(open("Query.m", "let a = 1 in a + 1"))["Query"], "2");
        const Model named(
            open("a.fx", "Rate = 0.19; Tax(x: Number): Number = x * Rate; T = Tax(100);"));
        COMPARE_TEXT(named["T"], "19");
        COMPARE_TEXT(Model(open("b.fx", "A = Max(1,5; 1);;\nB = A * 2;;"))["B"], "3");
        const Model faulty(open("c.pq", "section S;\nA = 1 +;\nB = 2;"));
        VERIFY_CONTAINS(faulty["A"], "error");
        COMPARE_TEXT(faulty["S!B"], "2");
        VERIFY_CONTAINS(refusalOf<FileError>([&] { open("d.pq", "section S;\nA = 1;\nA = 2;"); }),
                        "d.pq:3:1: ");
    }

    void sheetExportsAsASection() {
        Model model("Unit price:\n  m: 2 // each\n  note: |\n    Net\n    of tax\n"
                    "Total:\n  m: |\n    #\"Unit price\" * 3");
        const SheetId sheet = model.contents().sheets()[0].id;
        const std::string section = writeSectionDocument(model.contents(), sheet);
        const Model again(readFormulaDocument(toUtf16(section), mLanguage(), u"").contents);
        COMPARE_TEXT(again["Main!Total"], "6");
        COMPARE_TEXT(again.contents().cell(again.id("Unit price")).note.utf8(), "Net\nof tax");
        model.fx("Other", "1");
        VERIFY_CONTAINS(
            refusalOf<EditRefused>([&] { writeSectionDocument(model.contents(), sheet); }),
            "'Other' is not M");
    }

    void aFaultyQueryIsExportedWithoutHarmToTheRest() {
        Model model;
        model.m("Kept", "let a = in a");
        model.m("Open", "\"no end");
        model.m("Two", "1; shared X = 2");
        model.m("Last", "3");
        const std::string section =
            writeSectionDocument(model.contents(), model.contents().sheets()[0].id);
        const Model again(readFormulaDocument(toUtf16(section), mLanguage(), u"").contents);
        COMPARE_TEXT(again.source("Kept"), "let a = in a");
        COMPARE_TEXT(again.source("Open"), "#!\"\"\"no end\"");
        COMPARE_TEXT(again.source("Two"), "#!\"1; shared X = 2\"");
        COMPARE_TEXT(again["Last"], "3");
    }
};

QTEST_APPLESS_MAIN(FileFormatTest)
#include "file_format_test.moc"
