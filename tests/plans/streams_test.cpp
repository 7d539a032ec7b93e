#include "culture/encoding.h"
#include "plans/description.h"
#include "plans/with_data.h"

#include <QTest>

using namespace cascade;
using namespace testing;

namespace {

constexpr std::string_view sales = R"(
    let Sales = Table.TransformColumnTypes(Table.PromoteHeaders(Csv.Document(Data)),
        {{"Region", type text}, {"Price", type number}}) in )";

Ref<CountedBytes> salesFile(std::uint64_t repeats) {
    const std::string head = "Region,Price\n";
    const std::string body = "North,1.5\nSouth,4\n";
    return make<CountedBytes>(head, body, head.size() + body.size() * repeats);
}

std::string literalOf(const Language& language, const Result& result) {
    return result.value.isError() ? result.value.as<Error>().message.utf8()
                                  : toUtf8(language.literal(result));
}

/// The M formula's value, or else that of the Power Fx formula whose `Data` is `Sales`.
Result overSales(bool isM, const std::string& formula, const Ref<CountedBytes>& file,
                 Context& context) {
    const Result result = runOver(m::language(), message("{}{}", sales, isM ? formula : "Sales"),
                                  make<Binary>(file), context);
    return isM ? result : runOver(powerfx::language(), formula, result.value, context);
}

std::vector<std::string> lastSteps(bool isM, const std::string& formula, std::ptrdiff_t count) {
    const Value table =
        overSales(isM, formula, salesFile(500), *makeContext({.streams = tinySizes})).value;
    const std::vector<std::string> steps = plans::describe(table.as<Table>());
    return {steps.end() - count, steps.end()};
}

void addColumns() {
    QTest::addColumn<bool>("isM");
    QTest::addColumn<QString>("formula");
    QTest::addColumn<QString>("expected");
}

void add(bool isM, const char* formula, const char* expected) {
    QTest::newRow(formula) << isM << formula << expected;
}

} // namespace

class StreamsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void firstRowsAreReadAlone_data() {
        addColumns();
        add(true, "Table.FirstN(Sales, 3)[Price]", "{1.5, 4, 1.5}");
        add(true, "Sales{5}[Region]", R"("South")");
        add(true, "List.First(Sales[Price])", "1.5");
        add(true, "Table.First(Table.SelectRows(Sales & Sales, each [Price] > 2))[Price]", "4");
        add(true, R"(Table.Range(Table.AddIndexColumn(Sales, "i"), 9, 1)[i])", "{9}");
        add(true, "Table.RowCount(Table.FirstN(Sales, each [Price] < 2))", "1");
        add(true, "Table.MatchesAnyRows(Sales, each [Price] = 4)", "true");
        add(true, "Table.Schema(Sales)[Name]", R"({"Region", "Price"})");
        add(true, R"(Table.ColumnNames(Table.Group(Table.Sort(Sales, "Price"), "Region", {})))",
            R"({"Region"})");
        add(true, R"(Table.NestedJoin(Sales, "Price", #table({"p"}, {{4}}), "p", "j"){1}[j][p])",
            "{4}");
        add(true, "Binary.Length(Data)", "18000000013");
        add(true, "Text.FromBinary(Binary.Range(Data, 17999999995, 5))", R"("North")");
        add(false, "First(Filter(Data, Price > 2)).Region", R"("South")");
        add(false, "Sum(FirstN(AddColumns(Data, Net, Price * 2), 2), Net)", "11");
        add(false, R"(LookUp(Data, Region = "South", Price))", "4");
        add(false, "IsEmpty(Data)", "false");
    }
    void firstRowsAreReadAlone() {
        QFETCH(bool, isM);
        QFETCH(QString, formula);
        QFETCH(QString, expected);
        const Ref<CountedBytes> file = salesFile(1'000'000'000);
        const Result result = overSales(isM, formula.toStdString(), file, *makeContext());
        QCOMPARE(literalOf(isM ? m::language() : powerfx::language(), result),
                 expected.toStdString());
        QVERIFY(file->bytesRead < 1'000'000);
    }

    void totalsReadTheFileOnceAndHoldNothing_data() {
        addColumns();
        add(true, R"(Table.Group(Sales, "Region", {"s", each List.Sum([Price])})[s])",
            "{7500, 20000}");
        add(true, "List.Sum(Table.SelectRows(Sales, each [Price] > 2)[Price])", "20000");
        add(true, "{Table.RowCount(Sales), Table.Last(Sales)[Price]}", "{10000, 4}");
        add(true, R"(Table.FirstN(Table.Sort(Sales, {"Price", Order.Descending}), 2)[Price])",
            "{4, 4}");
        add(true, "Table.Distinct(Sales)[Price]", "{1.5, 4}");
        add(true,
            R"(Table.RowCount(Table.NestedJoin(Sales, "Price", #table({"p"}, {{4}}), "p", "j", 0)))",
            "5000");
        add(false, "First(Sort(Data, -Price)).Region", R"("South")");
        add(false, "Concat(Distinct(Data, Region), Value)", R"("NorthSouth")");
        add(false, R"(Sum(Filter(Data, Region = "North"), Price))", "7500");
        add(false, "CountIf(Data, Price > 2)", "5000");
        add(false, "Last(Summarize(Data, Region, Max(ThisGroup, Price) As Most)).Most", "4");
    }
    void totalsReadTheFileOnceAndHoldNothing() {
        QFETCH(bool, isM);
        QFETCH(QString, formula);
        QFETCH(QString, expected);
        const Ref<CountedBytes> file = salesFile(5'000);
        const Ref<Context> context = makeContext({.streams = tinySizes});
        const Value table = overSales(true, "Sales", file, *context).value;
        const Language& language = isM ? m::language() : powerfx::language();
        const std::string text = (isM ? "let Sales = Data in " : "") + formula.toStdString();
        QCOMPARE(literalOf(language, runOver(language, text, table, *context)),
                 expected.toStdString());
        QVERIFY(!table.as<Table>().isHeld());
        QVERIFY(file->bytesRead < file->size() * 3 / 2);
    }

    void bothLanguagesLowerToOnePlan() {
        const std::vector<std::string> expected{
            R"(Filter by ([Price] > 2) and ([Region] <> "East"))", "Add [Net] = [Price] * 2",
            "Choose 1 column"};
        QCOMPARE(lastSteps(true,
                           "Table.AddColumn(Table.SelectRows(Sales, each [Price] > 2 and "
                           "[Region] <> \"East\"), \"Net\", each [Price] * 2)[[Net]]",
                           3),
                 expected);
        QCOMPARE(lastSteps(false,
                           "ShowColumns(AddColumns(Filter(Data, Price > 2 && Region <> "
                           "\"East\"), Net, Price * 2), Net)",
                           3),
                 expected);
    }

    void sortsAndGroupsAreStepsOfThePlanToo() {
        const std::vector<std::string> expected{
            "Group by [Region], with the sum of [Price], the number of rows",
            "Sort by [Total] descending"};
        QCOMPARE(lastSteps(true,
                           R"(Table.Sort(Table.Group(Sales, "Region", {{"Total", each )"
                           R"(List.Sum([Price])}, {"n", Table.RowCount}}), {"Total", 1}))",
                           2),
                 expected);
        QCOMPARE(lastSteps(false,
                           "Sort(Summarize(Data, Region, Sum(ThisGroup, Price) As Total, "
                           "CountRows(ThisGroup) As n), Total, SortOrder.Descending)",
                           2),
                 expected);
        QCOMPARE(lastSteps(true,
                           R"(Table.Distinct(Table.NestedJoin(Sales, "Price", Sales, )"
                           R"("Price", "j"), "Region"))",
                           2),
                 (std::vector<std::string>{"Join (left outer) on [Price] = [Price]",
                                           "Keep distinct rows by [Region]"}));
    }

    void aFileTooLongToHoldNamesTheLimit() {
        QVERIFY_THROWS_EXCEPTION(
            LimitExceeded,
            overSales(true, "Text.FromBinary(Data)", salesFile(1'000'000'000), *makeContext()));
    }

    void chunksMayEndAnywhereInAnyEncoding() {
        std::u16string text = u"a,b\r\n";
        for (int row = 0; row < 300; ++row) {
            text += toUtf16(message("{},\"{}\r\nĊ\"\"上\"{}", row,
                                    std::string(row % 40 == 0 ? 900 : row % 7, 'x'),
                                    row % 3 == 0   ? "\r"
                                    : row % 3 == 1 ? "\n"
                                                   : "\r\n"));
        }
        for (const int codePage : {65001, 1200, 1201, 12000, 54936}) {
            const std::string bytes = encode(text, static_cast<CodePage>(codePage));
            const auto read = [&](const StreamSizes& sizes) {
                return literalOf(m::language(),
                                 runOver(m::language(),
                                         message("Csv.Document(Data, [Encoding = {}])", codePage),
                                         make<Binary>(bytes), *makeContext({.streams = sizes})));
            };
            QVERIFY(read({}).ends_with("Ċ\"\"上\"}})"));
            QCOMPARE(read(tinySizes), read({}));
        }
    }

    void warningsAndErrorsNameTheFilesOwnLines() {
        std::string bytes;
        for (int line = 1; line <= 400; ++line) {
            bytes += line == 250   ? "\xE9,1\n"
                     : line == 300 ? "1,2,3\n"
                     : line == 390 ? "\"open,1\n"
                                   : "a,b\n";
        }
        const auto read = [&](const StreamSizes& sizes) {
            const Ref<Context> context = makeContext({.streams = sizes});
            const Value table =
                runOver(m::language(), "Csv.Document(Data, [ExtraValues = ExtraValues.Error])",
                        make<Binary>(bytes), *context)
                    .value;
            const Value longRow =
                m::language().adopt(table, *context).value.as<Table>().column(0).outcome(299);
            std::vector<std::string> notes = context->warnings();
            notes.push_back(longRow.as<Error>().message.utf8());
            return notes;
        };
        const std::vector<std::string> notes = read(tinySizes);
        QCOMPARE(notes, read({}));
        QCOMPARE(notes.size(), 3);
        QVERIFY(notes[0].starts_with("Line 250 "));
        QVERIFY(notes[1].find("line 390 ") != std::string::npos);
        QVERIFY(notes[2].starts_with("Row 300 "));
    }

    void powerFxRefusesALateValueOfAnotherType() {
        const Ref<Context> context = makeContext({.streams = tinySizes});
        const Value table = runOver(m::language(),
                                    "Table.FromRows(List.Generate( () => 0, each _ < 2000, each _ "
                                    "+ 1, each {if _ = 1500 then \"late\" else _}), {\"n\"})",
                                    {}, *context)
                                .value;
        const auto fx = [&](const std::string& formula) {
            return literalOf(powerfx::language(),
                             runOver(powerfx::language(), formula, table, *context));
        };
        QCOMPARE(fx("Sum(FirstN(Data, 4), n)"), "6");
        QVERIFY2(fx("Sum(Data, n)").starts_with("The column 'n' is "), fx("Sum(Data, n)").c_str());
    }
};

QTEST_APPLESS_MAIN(StreamsTest)
#include "streams_test.moc"
