#include "core/message.h"
#include "culture/culture.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "import/import.h"
#include "storage/disk_file_system.h"
#include "storage/file_error.h"
#include "storage/value_export.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

/// A file that was imported, and the workbook that reads it.
class Imported {
public:
    explicit Imported(std::string_view bytes, ImportChoices choices = {},
                      const char* name = "data.csv")
        : plan(planImport({folder.write(name, bytes), folder.path(), std::move(choices),
                           Culture::named("en-US")})) {
        model.m("Data", toUtf8(plan.query));
    }

    std::string json() const { return toJson(model.result(model.id("Data")).value, {}); }

    std::string assumed() const {
        std::string text;
        for (const Assumption& assumption : plan.assumptions) {
            text += assumption.message;
        }
        return text;
    }

    Folder folder;
    ImportPlan plan;
    /// The query must not depend on the workbook's culture, so that is an unusual one.
    Model model{Contents::blank(),
                {.culture = Culture::named("fa-IR"),
                 .files = std::make_shared<DiskFileSystem>(folder.path())}};
};

/// The values of a file's second column.
std::string columnOf(const std::vector<std::string>& values, ImportChoices choices = {}) {
    std::string bytes = "id\tv\n";
    for (const std::string& value : values) {
        bytes += "x\t" + value + '\n';
    }
    Imported imported(bytes, std::move(choices));
    imported.model.m("V",
                     "List.Transform(Table.ToRecords(Data), each try [v] otherwise \"error\")");
    return toJson(imported.model.result(imported.model.id("V")).value, {});
}

const std::string cleanRows = R"([{"name":"Zoë","day":"2026-03-14","amount":1234.5,"note":"a, b"},)"
                              R"({"name":"Bo","day":"2026-01-02","amount":-7,"note":null}])";

} // namespace

class ImportTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void encodingsGiveTheSameRows() {
        const std::u16string text =
            u"name,day,amount,note\nZoë,2026-03-14,1234.5,\"a, b\"\nBo,2026-01-02,-7,\n";
        for (const CodePage page :
             {CodePage::Utf8, CodePage::Utf16, CodePage::Utf16BigEndian, CodePage::Windows1252}) {
            COMPARE_TEXT(Imported(encode(text, page)).json(), cleanRows);
            COMPARE_TEXT(Imported(std::string(byteOrderMark(page)) + encode(text, page)).json(),
                         cleanRows);
        }
    }

    void layoutsGiveTheSameRows() {
        for (const char* text : {
                 "name;day;amount;note\r\nZoë;14.03.2026;1.234,50;a, b\r\nBo;02.01.2026;-7;\r\n",
                 "name\tday\tamount\tnote\rZoë\t3/14/2026\t1,234.50\ta, b\rBo\t1/2/2026\t(7)",
                 "name|day|amount|note\nZoë|14/03/2026|1'234.50|a, b\nBo|02/01/2026|7-\n",
                 "sep=;\nname;day;amount;note\nZoë;14 March 2026;1\u202F234,50 €;a, b\nBo;2 Jan "
                 "2026;−7 €\n",
                 "Sales, first quarter\n\nname,day,amount,note\n\nZoë,\"March 14, "
                 "2026\",\"$1,234.50\",\"a, b\"\n"
                 ",,,\nBo,\"Jan 2, 2026\",-$7\n\n",
                 "Umsatz;;;\nname;day;amount;note\nZoë;14. März 2026;1 234,5;a, b\nBo;2. Januar "
                 "2026;-7;\n",
                 " name , day , amount , note\n Zoë , 2026-03-14 , 1234.5 , \"a, b\"\nBo , "
                 "2026-01-02 , -7 ,  \n",
                 "name,day,amount,note\nZoë,2026-03-14,1234.5,\"a, b\",\nBo,2026-01-02,-7,,\n",
             }) {
            COMPARE_TEXT(text + Imported(text).json(), text + cleanRows);
        }
        COMPARE_TEXT(Imported("a,b\n\"x\ny\",1\n").json(), R"([{"a":"x\ny","b":1}])");
        COMPARE_TEXT(Imported("Preis\n1,5\n2,25\n").json(), R"([{"Preis":1.5},{"Preis":2.25}])");
        COMPARE_TEXT(Imported("Region,2025,2026\nN,1,2\n").json(),
                     R"([{"Region":"N","2025":1,"2026":2}])");
        COMPARE_TEXT(Imported("a,2.25\nb,20.5\n").json(),
                     R"([{"Column1":"a","Column2":2.25},{"Column1":"b","Column2":20.5}])");
        COMPARE_TEXT(Imported("a,1\nb,2\n").json(),
                     R"([{"Column1":"a","Column2":1},{"Column1":"b","Column2":2}])");
    }

    void jsonAndXlsxGiveTheSameRows() {
        const std::string first =
            R"({"name":"Zoë","day":"2026-03-14","amount":1234.5,"note":"a, b"})";
        const std::string second = R"({"name":"Bo","day":"2026-01-02","amount":-7})";
        const Imported json('[' + first + ',' + second + ']', {}, "a.json");
        COMPARE_TEXT(json.json(), cleanRows);
        COMPARE_TEXT(Imported(first + "\r\n\r\n" + second + "\r\n", {}, "a.jsonl").json(),
                     cleanRows);
        COMPARE_TEXT(
            Imported(R"({"count":2,"rows":[)" + first + ',' + second + "]}", {}, "a.json").json(),
            cleanRows);
        const NamedValue sheet{u"Sheet", json.model.result(json.model.id("Data")).value};
        COMPARE_TEXT(Imported(toXlsx({&sheet, 1}, {}), {}, "a.xlsx").json(), cleanRows);
    }

    void codesStayText() {
        COMPARE_TEXT(columnOf({"80331", "01067"}), R"(["80331","01067"])");
        COMPARE_TEXT(columnOf({"1", "12345678901234567890"}), R"(["1","12345678901234567890"])");
        COMPARE_TEXT(columnOf({"1.2.3", "2.0.1"}), R"(["1.2.3","2.0.1"])");
        COMPARE_TEXT(columnOf({"$1", "2 €"}), R"(["$1","2 €"])");
        COMPARE_TEXT(columnOf({"1", "2"}, {.kinds = {{u"v", Kind::Text}}}), R"(["1","2"])");
    }

    void typesAreDecidedOnAllRows() {
        std::vector<std::string> dates(5'000, "01/02/2026");
        dates.emplace_back("13/02/2026");
        QVERIFY(columnOf(dates).starts_with(R"(["2026-02-01")"));
        COMPARE_TEXT(columnOf({"12.5%", "TRUE"}), R"(["12.5%","TRUE"])");
        COMPARE_TEXT(columnOf({"12.5%", "1e3"}), "[0.125,1000]");
        COMPARE_TEXT(columnOf({"TRUE", "false"}), "[true,false]");
        COMPARE_TEXT(columnOf({"2026-01-02", "2026-01-02 13:30"}),
                     R"(["2026-01-02T00:00:00","2026-01-02T13:30:00"])");
        COMPARE_TEXT(columnOf({"2026-01-02T13:30:00Z"}), R"(["2026-01-02T13:30:00Z"])");
    }

    void misfitsAreErrors() {
        COMPARE_TEXT(columnOf({"1.5", "n/a"}), R"([1.5,"error"])");
        COMPARE_TEXT(columnOf({"1.5", "#DIV/0!", "inf"}), R"([1.5,"error","error"])");
        QVERIFY(columnOf({"1.5", "NaN"}).starts_with("[1.5,"));
        COMPARE_TEXT(columnOf({"1.5", "2.5", "3.5", "4.5", "1,5"}), R"([1.5,2.5,3.5,4.5,"error"])");
        COMPARE_TEXT(columnOf({"1.5", "2.5", "3.5", "4.5", "1 5", "1 000"}),
                     R"(["1.5","2.5","3.5","4.5","1 5","1 000"])");
    }

    void saysWhatItAssumed() {
        VERIFY_CONTAINS(Imported("d,x\n03/04/2026,a\n").assumed(),
                        "03/04/2026 has two readings. Assumed the month");
        VERIFY_CONTAINS(Imported("n;x\n1.234;a\n").assumed(), "Assumed a decimal comma");
        COMPARE_TEXT(columnOf({"03/04/2026"}, {.dayOrder = DayOrder::DayFirst}),
                     R"(["2026-04-03"])");
        COMPARE_TEXT(columnOf({"1.234"}, {.decimalMark = DecimalMark::Comma}), "[1234]");
        const Imported settled("n\tm\n1.234\t0,5\n");
        COMPARE_TEXT(settled.assumed() + settled.json(), R"([{"n":1234,"m":0.5}])");
    }

    void pointsOutARowOfTotals() {
        const Imported totalled("Ort;Betrag\nA;1,1\nB;2,2\nC;\nD;1.000,5\nSumme;1.003,8\n");
        VERIFY_CONTAINS(totalled.assumed(), "The last row holds sums");
        QCOMPARE(totalled.plan.rowCount, 5U);
        VERIFY_CONTAINS(Imported("k,a,b\nx,1,5\ny,2,6\n,3,11\n").assumed(), "holds sums");
        COMPARE_TEXT(Imported("id,a,b\n1,0,1\n2,0,-1\n3,0,0\n").assumed(), "");
    }

    void followsLaterChangesToTheFile() {
        Imported imported("a,n\nx,1\n");
        imported.folder.write("data.csv", "a,n,added\nx,1.5,y\nx,\"1,5\",y\n");
        imported.model.calculator().noteChangedFiles();
        imported.model.update();
        VERIFY_CONTAINS(imported.json(),
                        R"([{"a":"x","n":1.5,"added":"y"},{"a":"x","n":{"error":)");
    }

    void refusesWhatIsNoData() {
        const auto refusal = [](std::string_view bytes, const char* name = "data.csv") {
            return refusalOf<FileError>([&] { const Imported imported(bytes, {}, name); });
        };
        VERIFY_CONTAINS(refusal("name\nZoë\nRenée\nJürgen\nB\xFF\n"),
                        "data.csv:5:1: This line has bytes");
        VERIFY_CONTAINS(refusal(""), "The file is empty");
        VERIFY_CONTAINS(refusal("a,b\n1,\"2\n3,4\n"), "data.csv:2:1: A quote opens");
        VERIFY_CONTAINS(refusal("\xD0\xCF\x11\xE0"), "Save it as xlsx");
        VERIFY_CONTAINS(refusal("[{\"a\": 1},", "data.json"), "JSON");
    }
};

QTEST_APPLESS_MAIN(ImportTest)
#include "import_test.moc"
