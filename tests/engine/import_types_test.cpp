#include "engine_support/checks.h"
#include "engine_support/imported.h"
#include "export/value_export.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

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

/// Whether these values stay as they are, and the import says why.
bool stayText(std::string_view heading, const std::vector<std::string>& values) {
    std::string bytes = "id\t" + std::string(heading) + '\n';
    for (const std::string& value : values) {
        bytes += "x\t" + value + '\n';
    }
    const Imported imported(bytes);
    return imported.plan.columns[1].kind == Kind::Text &&
           imported.assumed().find("stays text") != std::string::npos;
}

} // namespace

class ImportTypesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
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
        const Imported settled("n\tm\n1.234\t7.000,5\n");
        COMPARE_TEXT(settled.assumed() + settled.json(), R"([{"n":1234,"m":7000.5}])");
        VERIFY_CONTAINS(Imported("n\tm\n41.902\t0,5\n").assumed(), "41.902 could have a fraction");
        COMPARE_TEXT(Imported("Lat;m\n41.902;0,5\n").json(), R"([{"Lat":41.902,"m":0.5}])");
        VERIFY_CONTAINS(Imported("k,n\na,98765432109876543.21\n").assumed(), "is rounded");
        COMPARE_TEXT(Imported("k,n\na,0.30000000000000004\nb,2.50000000000000000000\n").assumed(),
                     "");
        COMPARE_TEXT(Imported("k,n\na,Infinity\nb,NaN\n").assumed(), "");
    }

    void whatOnlyLooksLikeANumberStaysText() {
        QVERIFY(stayText("v", {"172.217.160.110", "151.101.129.140"}));
        QVERIFY(stayText("v", {"2.3", "2.30", "3.1"}));
        QVERIFY(stayText("v", {"4.8", "4.9", "4.10", "4.11"}));
        QVERIFY(stayText("v", {"4.1", "4.2", "4.3", "4.4", "4.4.1"}));
        QVERIFY(stayText("AppVersion", {"22.04", "3.5"}));
        QVERIFY(stayText("v", {"204", "5E3", "7E1"}));
        QVERIFY(stayText("v", {"11.2024", "12.2024", "1.2025"}));
        QVERIFY(stayText("v", {"2024.09", "2024.10"}));
        QVERIFY(stayText("v", {"16-04-38", "23-05-80"}));
        QVERIFY(stayText("v", {"16:9", "16:10"}));
        QVERIFY(stayText("Sort code", {"16-04-22", "16-05-23"}));
    }

    void numbersThatResembleCodesAreNumbers() {
        COMPARE_TEXT(columnOf({"9:05", "16:10"}), R"(["09:05:00","16:10:00"])");
        COMPARE_TEXT(columnOf({"2E-3", "5E3"}), "[0.002,5000]");
        COMPARE_TEXT(columnOf({"1.2031", "1.1994"}), "[1.2031,1.1994]");
        COMPARE_TEXT(columnOf({"2.30", "2.35", "3.10"}), "[2.3,2.35,3.1]");
        COMPARE_TEXT(columnOf({"1.400.300.200", "2.100.100.100"}), "[1400300200,2100100100]");
        COMPARE_TEXT(columnOf({"5E3"}, {.kinds = {{u"v", Kind::Number}}}), "[5000]");
    }

    void ledgersAreRead() {
        COMPARE_TEXT(columnOf({"-", "4.25", "—"}), "[null,4.25,null]");
        COMPARE_TEXT(columnOf({"2026-03-14", "-"}), R"(["2026-03-14",null])");
        COMPARE_TEXT(columnOf({" £ -  ", " £ (4.25)", " £ 2,000.00 "}), "[0,-4.25,2000]");
        COMPARE_TEXT(columnOf({"- €", "4,25 €"}), "[0,4.25]");
        COMPARE_TEXT(columnOf({"4.25 DR", "2,000.00CR", "0.00", "Dr. 3.00"}), "[-4.25,2000,0,-3]");
        COMPARE_TEXT(columnOf({"4,25 S", "2.000,00 H"}), "[-4.25,2000]");
        COMPARE_TEXT(columnOf({"4.25 CR", "9.00"}), "[-4.25,9]");
        COMPARE_TEXT(columnOf({"21.5 C", "19.0 C"}), R"(["21.5 C","19.0 C"])");
    }

    void paddedAmountsAreNumbers() {
        COMPARE_TEXT(columnOf({"+00004,25", "-00017,00"}), "[4.25,-17]");
        COMPARE_TEXT(columnOf({"000042", "00017-"}), "[42,-17]");
        COMPARE_TEXT(columnOf({"00004.25", "00017.00"}), "[4.25,17]");
        COMPARE_TEXT(columnOf({"01.02", "01.10"}), R"(["01.02","01.10"])");
        COMPARE_TEXT(columnOf({"+0100", "-0500"}), R"(["+0100","-0500"])");
        COMPARE_TEXT(columnOf({"+441632960001"}), R"(["+441632960001"])");
    }

    void declaredTextStaysText() {
        COMPARE_TEXT(columnOf({R"(="0451")", R"("=""77""")", R"(="")"}), R"(["0451","77",null])");
        COMPARE_TEXT(columnOf({R"(="451")"}), R"(["451"])");
        const std::string rows = R"([{"n":"2.50","t":"true","d":"2026-03-14"}])";
        const Imported json(rows, {}, "a.json");
        COMPARE_TEXT(json.json(), rows);
        QCOMPARE(json.plan.columns[2].kind, Kind::Date);
        VERIFY_CONTAINS(Imported(rows, {.kinds = {{u"n", Kind::Number}}}, "a.json").json(),
                        R"("n":2.5,)");
    }

    void aShortYearMayComeFirst() {
        const char* text = "Day,n\n25-03-14,1\n25-03-16,2\n";
        VERIFY_CONTAINS(Imported(text, {}, "a.csv", "sv-SE").json(), "2025-03-14");
        VERIFY_CONTAINS(Imported(text, {.dayOrder = DayOrder::YearFirst}).json(), "2025-03-14");
        const Imported elsewhere(text, {}, "a.csv", "en-GB");
        VERIFY_CONTAINS(elsewhere.json(), "2014-03-25");
        VERIFY_CONTAINS(elsewhere.assumed(), "the year of 25-03-14 could be first or last");
        COMPARE_TEXT(Imported("Day,n\n25/03/14,1\n26/03/14,2\n").assumed(), "");
        VERIFY_CONTAINS(Imported("Day,n\n98/03/14,1\n").json(), "1998-03-14");
    }
};

QTEST_APPLESS_MAIN(ImportTypesTest)
#include "import_types_test.moc"
