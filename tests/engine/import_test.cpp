#include "core/text/unicode.h"
#include "engine_support/checks.h"
#include "engine_support/imported.h"
#include "export/value_export.h"

using namespace cascade;
using namespace cascade::testing;
using namespace std::string_literals;

namespace {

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

    void pointsOutARowOfTotals() {
        const Imported totalled("Ort;Betrag\nA;1,1\nB;2,2\nC;\nD;1.000,5\nSumme;1.003,8\n");
        VERIFY_CONTAINS(totalled.assumed(), "The last row holds sums");
        QCOMPARE(totalled.plan.rowCount, 5U);
        VERIFY_CONTAINS(Imported("k,a,b\nx,1,5\ny,2,6\n,3,11\n").assumed(), "holds sums");
        COMPARE_TEXT(Imported("id,a,b\n1,0,1\n2,0,-1\n3,0,0\n").assumed(), "");
    }

    void theHeaderIsFoundBelowAPreamble() {
        for (const std::string preamble : {
                 "Owner;Kim;;\nBranch;Leeds;;\n;;;\n",
                 "Owner;Kim;;\nOpening;12,50;;\n",
                 "Owner:;Kim\nBranch:;Leeds\n\n",
                 "A;1\nB;x\nC;3\nD;y\nE;5\nF;z\nG;7\n",
                 "# sites: a; b; c; d\n# in: EUR\n",
                 "// made by a logger\n#\n",
                 "Statement;;;31.03.2026\n",
             }) {
            const Imported imported(preamble +
                                    "Day;Who;Out;In\n17.03.2026;Gas;4,5;\n18.03.2026;Tax;;9\n");
            COMPARE_TEXT(preamble + imported.names(), preamble + "Day,Who,Out,In");
            QCOMPARE(imported.plan.rowCount, 2U);
            VERIFY_CONTAINS(imported.assumed(), "for a title");
        }
        for (const std::string preamble :
             {"Owner,Kim\nUnit,kg\n\n", "Owner,Kim\nUnit,kg\n", "Owner:,Kim\n",
              "Owner,Kim\nOpening,40\n\n", "Loads,\n"}) {
            const Imported imported(preamble + "Day,Load\n2026-03-17,4\n2026-03-18,5\n");
            COMPARE_TEXT(preamble + imported.names(), preamble + "Day,Load");
        }
    }

    void aRowOfWordsIsNotAlwaysTheHeader() {
        for (const char* text :
             {"Who,Mark\n\nKim,n/a\nLee,3\nMax,4\n", "Who,Mark\n\nKim,absent\nLee,3\nMax,4\n",
              "Who,Mark\nKim,1\nLee,3\n\nCity,Size\nRome,4\n"}) {
            COMPARE_TEXT(text + Imported(text).names(), text + std::string("Who,Mark"));
        }
        COMPARE_TEXT(Imported(",Fri,Sat\nKim,off,on\nLee,7,6\n").names(), "Column1,Fri,Sat");
        COMPARE_TEXT(Imported("#,Who\n1,Kim\n").names(), "#,Who");
        COMPARE_TEXT(Imported("# by: Kim\n# t,x\n0,1.5\n1,2.5\n").names(), "# t,x");
    }

    void datesAndNumbersMayBeHeadings() {
        for (const std::string header : {"Shop,2025-06-30,2025-07-31", "Shop,06.2025,07.2025",
                                         "Shop,18-25,26-35", "Shop,1,2,3"}) {
            COMPARE_TEXT(Imported(header + "\nEast,4,9\nWest,7,5\n").names(), header);
        }
        VERIFY_CONTAINS(Imported("Rent,2000\nFood,300\n").assumed(), "looks like data");
    }

    void aFirstRowLikeTheOthersIsData() {
        for (const char* text : {"2025-06-30,Gas\n", "Kim,1990\nLee,1985\n",
                                 "a,10.0.0.1\nb,10.0.0.2\n", "Kim,n/a\nLee,3\n"}) {
            COMPARE_TEXT(text + Imported(text).names(), text + std::string("Column1,Column2"));
        }
    }

    void strayQuotesAreText() {
        COMPARE_TEXT(Imported("a, b\n2\" nail,  \"x, y\"\n4\" pin, z\n").json(),
                     "[{\"a\":\"2\\\" nail\",\"b\":\"x, y\"},{\"a\":\"4\\\" pin\",\"b\":\"z\"}]");
        const Imported tabs("a\tb\n\"x\t1\ny\"\t2\n");
        COMPARE_TEXT(tabs.json(), "[{\"a\":\"\\\"x\",\"b\":1},{\"a\":\"y\\\"\",\"b\":2}]");
        VERIFY_CONTAINS(tabs.assumed(), "The quote on line 2 encloses no value");
        COMPARE_TEXT(Imported("a,b\n\"Go\" he said,1\n").json(),
                     "[{\"a\":\"\\\"Go\\\" he said\",\"b\":1}]");
        COMPARE_TEXT(Imported("a,b\n\"say \\\"go\\\", Kim\",1\n").json(),
                     "[{\"a\":\"say \\\"go\\\", Kim\",\"b\":1}]");
        const char* joined = "a,b\n\"x,1\ny\",2\n";
        VERIFY_CONTAINS(Imported(joined).assumed(), "A quote on line 2 joined lines");
        QCOMPARE(Imported(joined, {.honoursQuotes = false}).plan.rowCount, 2U);
    }

    void marksAtTheEndAreNoData() {
        for (const std::string& end : {"\r\n\x1A"s, "\x1A"s, "\r\n\x1A\r\n"s, "\n\0\0\0"s}) {
            COMPARE_TEXT(Imported("a,b\r\nx,4" + end).json(), R"([{"a":"x","b":4}])");
        }
    }

    void theLocaleSuggestsTheCodePage() {
        const std::tuple<const char*, int, std::u16string> samples[] = {
            {"tr-TR", 1254, u"Ağrı"},  {"uk-UA", 1251, u"Київ"},       {"pl-PL", 1250, u"Łomża"},
            {"el-GR", 1253, u"Βόλος"}, {"lt-LT", 1257, u"Plungė"},     {"ja-JP", 932, u"札幌"},
            {"zh-TW", 950, u"高雄"},   {"sr-Latn-RS", 1250, u"Čačak"}, {"ru-RU", 1252, u"Málaga"}};
        for (const auto& [locale, page, town] : samples) {
            const Imported imported(encode(u"t;n\n" + town + u";1\n", CodePage{page}), {}, "a.csv",
                                    locale);
            COMPARE_TEXT(imported.json(), R"([{"t":")" + toUtf8(town) + R"(","n":1}])");
        }
    }

    void aDamagedByteCostsOneCharacter() {
        const Imported imported("name\nZoë\nRenée\nJürgen\nB\xFF\n");
        VERIFY_CONTAINS(imported.assumed(), "Line 5 has bytes that are not UTF-8");
        VERIFY_CONTAINS(imported.json(), "\"Jürgen\"},{\"name\":\"B\uFFFD\"");
    }

    void followsLaterChangesToTheFile() {
        Imported imported("a,n\nx,1\n");
        VERIFY_CONTAINS(imported.jsonAfter("a,n,added\nx,1.5,y\nx,\"1,5\",y\n"),
                        R"([{"a":"x","n":1.5,"added":"y"},{"a":"x","n":{"error":)");
        COMPARE_TEXT(imported.jsonAfter("a,n\n\nx,0\n,\n\"y\nz\",0.5\n\n"),
                     R"([{"a":"x","n":0},{"a":"y\nz","n":0.5}])");
        Imported spare("a,n,\nx,1,\n");
        COMPARE_TEXT(spare.jsonAfter("a,n,\nx,1,5\n"), R"([{"a":"x","n":1,"Column3":"5"}])");
    }

    void neverMisreadsALaterFileInSilence() {
        for (const std::string title : {"", "Stock\n\n"}) {
            Imported imported(title + "a,n\nx,1\n");
            VERIFY_CONTAINS(imported.jsonAfter(title + "a,n\nx,3,400\ny,2\n"),
                            "has 3 fields, but there are 2 columns.\"}},{\"a\":\"y\",\"n\":2}]");
            for (const char* rows : {"\"x,1\ny,2\n", "x,1\ny,\"2\r\nz,3"}) {
                VERIFY_CONTAINS(imported.jsonAfter(title + "a,n\n" + rows), "is never closed");
            }
            for (const char* code : {"007", " 0451 ", "12345678901234567"}) {
                VERIFY_CONTAINS(imported.jsonAfter(title + "a,n\nx," + code), "would lose digits");
            }
        }
        VERIFY_CONTAINS(Imported("a,n\nx,\n").assumed(), "The column 'n' is empty");
        Imported json(R"([{"n":1,"m":null}])", {}, "a.json");
        COMPARE_TEXT(json.jsonAfter(R"([{"n":1,"m":2.5}])"), R"([{"n":1,"m":2.5}])");
        VERIFY_CONTAINS(json.jsonAfter(R"([{"n":"007"}])"), R"("n":{"error")");
    }

    void refusesWhatIsNoData() {
        VERIFY_CONTAINS(importRefusal(""), "The file is empty");
        VERIFY_CONTAINS(importRefusal("a,b\n1,\"2\n3,4\n"), "data.csv:2:1: A quote opens");
        VERIFY_CONTAINS(importRefusal(std::string("name,n\nKim") + '\0' + ",1\n"),
                        "line 2 has a NUL");
        VERIFY_CONTAINS(importRefusal("\xD0\xCF\x11\xE0"), "cannot be read");
        VERIFY_CONTAINS(importRefusal("[{\"a\": 1},", "data.json"), "JSON");
    }
};

QTEST_APPLESS_MAIN(ImportTest)
#include "import_test.moc"
