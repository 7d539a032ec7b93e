#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "export/value_files.h"
#include "export/xlsx/number_format.h"
#include "storage/disk_file_system.h"
#include "storage/file_error.h"
#include "storage/files.h"
#include "tables/table.h"

#include <random>

using namespace cascade;
using namespace cascade::testing;

class ExportTest : public QObject {
    Q_OBJECT

    NamedValue m(std::string_view formula, const char16_t* format = u"") {
        source_.m("V", formula);
        return {u"V", source_.result(source_.id("V")).value, format};
    }

    NamedValue fx(std::string_view formula) {
        source_.fx("F", formula);
        return {u"F", source_.result(source_.id("F")).value};
    }

    Model source_;

private Q_SLOTS:
    void valuesComeBackAsTheyWere();
    void everyTextComesBackUnchanged();
    void longDecimalsKeepTheirDigits();
    void errorsAreErrorCells();
    void changesAreNoted();
    void aFormatNeverChangesAKind();
    void formatsAreWrittenInExcelsForm();
    void sheetsGetNamesThatExcelAllows();
    void whatDoesNotFitIsRefused();
};

namespace {

/// Values that were exported, and a workbook that reads the file.
class Exported {
public:
    explicit Exported(const std::vector<NamedValue>& values, const char* name = "a.xlsx") {
        for (const std::string& note : saveValues(values, folder_ / name, {})) {
            notes += note + '\n';
        }
        model_.m(
            "Book",
            R"(Excel.Workbook(File.Contents("a.xlsx"), [UseHeaders = true, ApplyFormats = true]))");
    }

    /// The literal of an M formula, in which `Book` is the file.
    std::string read(std::string_view formula) {
        model_.m("Read", formula);
        return model_["Read"];
    }
    /// The first sheet's column `Value`, with each error as its message.
    std::string values() {
        return read("let all = Book{0}[Data][Value] in List.Transform(List.Positions(all), "
                    "each try all{_} catch (fault) => fault[Message])");
    }
    Value firstTable() {
        read("Book{0}[Data]");
        return model_.result(model_.id("Read")).value;
    }

    std::string notes;

private:
    Folder folder_;
    Model model_{Contents::blank(), {.files = std::make_shared<DiskFileSystem>(folder_.path())}};
};

} // namespace

void ExportTest::valuesComeBackAsTheyWere() {
    const std::string list =
        R"({0.30000000000000004, -1E+300, true, "", null, "=A1", "007", #date(1900, 3, 1), )"
        "#datetime(9999, 12, 31, 23, 59, 59.999), #time(0, 0, 0), #duration(400, 1, 0, 0), "
        "null}";
    Exported exported({m(list)});
    COMPARE_TEXT(exported.read("Book{0}[Data][Value] = " + list), "true");
    COMPARE_TEXT(exported.notes, "");
}

void ExportTest::everyTextComesBackUnchanged() {
    const std::u16string pieces[] = {u"_",  u"x",     u"_x",    u"004F",  u"_x005F_", u" ",
                                     u"\r", u"\n",    u"\t",    u"<&\"",  u"]]>",     {0},
                                     {1},   {0xFFFE}, {0xFFFF}, {0xD83D}, {0xDE00},   u"é"};
    std::mt19937 random(1);
    std::vector<Value> texts;
    while (texts.size() < 2'000) {
        std::u16string text;
        for (auto count = random() % 8; count > 0; --count) {
            text += pieces[random() % std::size(pieces)];
        }
        texts.emplace_back(text);
    }
    const Value back = Exported({{u"T", makeList(texts)}}).firstTable();
    for (std::size_t row = 0; row < texts.size(); ++row) {
        QVERIFY(back.as<Table>().column(0).outcome(row).asText() == texts[row].asText());
    }
}

void ExportTest::longDecimalsKeepTheirDigits() {
    Exported exported({fx("[123456789012345, 9876543210987654, -98765432109876.54321, "
                          "10000000000000000000, 1/8, 2/3]")});
    COMPARE_TEXT(exported.values(),
                 R"({123456789012345, "9876543210987654", "-98765432109876.54321", )"
                 "10000000000000000000, 0.125, 0.6666666666666666}");
    VERIFY_CONTAINS(exported.notes, "as text, to keep them all: row 2 of 'F', and 1 more.");
    VERIFY_CONTAINS(exported.notes, "rounded, as Excel keeps 15 digits: row 6 of 'F'.");
}

void ExportTest::errorsAreErrorCells() {
    Exported exported({fx("1/0"), m(R"(error "x")"), m("-#infinity"),
                       m(R"(error "Invalid cell value '#N/A'.")")});
    COMPARE_TEXT(exported.values(),
                 R"({"Invalid cell value '#DIV/0!'.", "Invalid cell value '#VALUE!'.", )"
                 R"("Invalid cell value '#NUM!'.", "Invalid cell value '#N/A'."})");
    VERIFY_CONTAINS(Exported({m(R"(List.Transform({1..1002}, each error "x"))")}).notes,
                    "too many: row 1001 of 'V', and 1 more.");
}

void ExportTest::changesAreNoted() {
    struct Case {
        const char* file;
        const char* formula;
        const char* note;
    };
    for (const auto& [file, formula, note] : std::initializer_list<Case>{
             {"a.xlsx", "#date(1900, 2, 28)", "before March 1900"},
             {"a.xlsx", "#datetimezone(2026, 1, 1, 0, 0, 0, 2, 0)", "no zones"},
             {"a.xlsx", "#time(1, 2, 3.0004)", "milliseconds"},
             {"a.xlsx", "#duration(0, -1, 0, 0)", "negative duration"},
             {"a.xlsx", "#nan", "#NUM!"},
             {"a.xlsx", "{{1}}", "JSON text: row 1 of 'V'."},
             {"a.csv", "each 1", "placeholder: 'V'."},
             {"a.csv", R"({"a", "+49"})", "' before it: row 2 of 'V'."},
             {"a.csv", R"(Text.Start("😀", 1))", "U+FFFD"},
             {"a.json", "[a = #infinity]", "no such number: 'V'."},
             {"a.json", "type text", "placeholder"}}) {
        VERIFY_CONTAINS(Exported({m(formula)}, file).notes, note);
    }
    VERIFY_CONTAINS(Exported({fx("Time(25, 0, 0)")}, "a.json").notes, "as a clock shows it");
    COMPARE_TEXT(Exported({m("#date(1850, 6, 1)")}).values(), R"({"1850-06-01"})");
}

void ExportTest::aFormatNeverChangesAKind() {
    const std::string list = "{7, #date(2025, 2, 3), #time(4, 5, 0), #duration(2, 0, 0, 0)}";
    for (const char16_t* format : {u"d/m/yy", u"h:mm", u"0.0", u"0 hours", u"0 \\d", u"0\\\"\\h"}) {
        COMPARE_TEXT(Exported({m(list, format)}).values(), list);
    }
    Exported scalars({m("7", u"yyyy"), m("#date(2025, 2, 3)", u"0.0"), m("7", u"0 years")});
    COMPARE_TEXT(scalars.values(), "{7, #date(2025, 2, 3), 7}");
    VERIFY_CONTAINS(scalars.notes, "is left out: 'V'.");
}

void ExportTest::formatsAreWrittenInExcelsForm() {
    for (const auto& [format, code] :
         std::initializer_list<std::pair<const char16_t*, const char*>>{
             {u"#,##0.0 kg;-0%", R"(#,##0.0" kg";"-"0%)"},
             {u"[$-fr-FR]# ##0,00", "#,##0.00"},
             {u"0;;\\-", R"(0;-0;"-")"},
             {u"d.mmm yyyy", R"(d"."mmm" "yyyy)"},
             {u"h:mm:ss.00000 AM/PM", R"(h:mm:ss.000" "AM/PM)"}}) {
        COMPARE_TEXT(toUtf8(xlsx::translateFormat(format).value().code), code);
    }
    QVERIFY(!xlsx::translateFormat(u"0" + std::u16string(300, u'z')));
}

void ExportTest::sheetsGetNamesThatExcelAllows() {
    const std::u16string thirty(30, u'n');
    std::vector<NamedValue> values;
    for (const std::u16string& name :
         std::initializer_list<std::u16string>{u"history", u"Öl", u"öL", u"'it's'", u"a:[b]",
                                               u"_x0042_", thirty + u"😀", thirty + u"😁"}) {
        values.push_back({name, makeList({})});
    }
    Exported exported(values);
    COMPARE_TEXT(exported.read("Text.Combine(Book[Item], \"|\")"),
                 message("\"history (2)|Öl|öL (2)|_it's_|a__b_|_x0042_|{}|{} (2)\"", thirty,
                         thirty.substr(0, 27)));
    VERIFY_CONTAINS(exported.notes, "which Excel allows: 'history', and 5 more.");
}

void ExportTest::whatDoesNotFitIsRefused() {
    const auto refusal = [this](const char* formula) {
        return refusalOf<FileError>([&] { toXlsx(std::vector{m(formula)}, {}); });
    };
    VERIFY_CONTAINS(refusal(R"({Text.Repeat("a", 32767), Text.Repeat("a", 32768)})"),
                    "row 2 of 'V' has 32768 characters");
    VERIFY_CONTAINS(refusal("{1..1048576}"), "does not fit");
    VERIFY_CONTAINS(refusal("#table(16385, {})"), "does not fit");
}

QTEST_APPLESS_MAIN(ExportTest)
#include "export_test.moc"
