// Every kind of value goes from each language to the other and back, and into every way of showing
// and exporting it.

#include "cli/command_line.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "engine_support/sample_values.h"
#include "presentation/chart_data.h"
#include "presentation/literal_preview.h"
#include "presentation/table_view.h"
#include "presentation/tabular.h"
#include "storage/workbook_format.h"
#include "value_text/display.h"
#include "workbook/languages.h"

#include <QJsonDocument>

#include <random>
#include <sstream>

using namespace cascade;
using namespace cascade::testing;

namespace {

/// Ways to pass on the cell `?`. The first leaves it as it is.
constexpr std::array powerFxWrappers{"?", "{x: ?}", "[?]", "Table({x: ?}, {x: Blank()})",
                                     "If(false, ?)"};
constexpr std::array mWrappers{"?",
                               "{?}",
                               "[x = ?]",
                               "{?, 1}",
                               R"(#table({"x"}, {{?}, {null}}))",
                               "Value.Type(?)",
                               "1 meta [x = ?]",
                               R"(error [Reason = "Wrapped", Detail = ?])",
                               "() => ?"};

/// `c0` is the sample, and each further cell wraps the one before in the other language.
Contents crossing(const char* sample, bool startsInM, const std::function<std::size_t()>& choose) {
    constexpr int cells = 5;
    Contents contents = Contents::blank();
    bool isM = startsInM;
    for (int index = 0; index < cells; ++index, isM = !isM) {
        std::string source = sample;
        if (index > 0) {
            const std::size_t choice = choose();
            source = isM ? mWrappers[choice % mWrappers.size()]
                         : powerFxWrappers[choice % powerFxWrappers.size()];
            source.replace(source.find('?'), 1, message("c{}", index - 1));
        }
        contents.addCell(contents.sheets()[0].id,
                         {toUtf16(message("c{}", index)),
                          Formula{isM ? &mLanguage() : &powerFxLanguage(), toUtf16(source)}});
    }
    return contents;
}

bool isJson(const std::string& text) {
    return QJsonDocument::fromJson(QByteArray::fromStdString('[' + text + ']')).isArray();
}

void showAsTheWindowDoes(const Model& model) {
    const Culture& locale = *Culture::named("de-DE");
    const CancelFlag cancel;
    for (const CellId id : model.contents().allCells()) {
        const Result& result = model.result(id);
        literalIfReady(result, *model.contents().cell(id).language(), 100);
        const Ref<const Table> table = asTable(result.value, 100);
        for (std::size_t column = 0; column < table->columnCount(); ++column) {
            const ColumnProfile profile = profileColumn(table->column(column), locale, cancel);
            QCOMPARE(profile.valid + profile.empty + profile.errors, table->rowCount());
            QCOMPARE(viewRows(*table, {.sortColumn = column}, locale, cancel).size(),
                     table->rowCount());
        }
        QVERIFY(viewRows(*table, {.filter = u">1"}, locale, cancel).size() <= table->rowCount());
        const Chart chart = suggestChart(*table);
        QCOMPARE(chart.y.empty() ? 0 : chartData(*table, chart, locale, cancel).series.size(),
                 chart.y.size());
        for (const char16_t* format : {u"", u"0.0", u"yyyy"}) {
            QVERIFY(displayText(result.value, locale, format).size() < 1'000);
        }
    }
}

void showOnTheCommandLine(const Model& model) {
    const Folder folder;
    const std::string file = folder.write("a.cascade", writeWorkbook(model.contents()));
    std::string output;
    const auto succeeds = [&output](std::vector<std::string> words, const std::string& input = "") {
        std::istringstream in(input);
        std::ostringstream out;
        std::ostringstream err;
        const cli::ExitStatus status = cli::runCommandLine(std::move(words), {in, out, err});
        output = status == cli::ExitStatus::BadUsage ? err.str() : out.str();
        return status != cli::ExitStatus::BadUsage;
    };
    QVERIFY2(succeeds({"calc", file}), output.c_str());
    QVERIFY2(succeeds({"calc", file, "--output", "csv"}), output.c_str());
    QVERIFY2(succeeds({"calc", file, "--output", "json"}) && isJson(output), output.c_str());
    QVERIFY2(succeeds({"export", file, "--to", folder / "a.xlsx"}), output.c_str());
    QVERIFY2(succeeds({"locales", file, "--locales", "en-US,de-DE"}), output.c_str());
    std::string requests;
    for (const CellId id : model.contents().allCells()) {
        const Text& name = model.contents().cell(id).name;
        requests += message(R"({{"op":"get","name":"{}"}})", name) + '\n';
        requests += message(R"({{"op":"trace","name":"{}"}})", name) + '\n';
    }
    QVERIFY2(succeeds({"batch", file}, requests), output.c_str());
    QCOMPARE(std::ranges::count(output, '\n'), std::ranges::count(requests, '\n'));
    std::istringstream replies(output);
    for (std::string reply; std::getline(replies, reply);) {
        QVERIFY2(isJson(reply), reply.c_str());
    }
}

} // namespace

class CrossingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyValueCrosses_data() {
        QTest::addColumn<QByteArray>("sample");
        QTest::addColumn<bool>("isM");
        for (const char* sample : powerFxSamples) {
            QTest::addRow("fx %s", sample) << QByteArray(sample) << false;
        }
        for (const char* sample : mSamples) {
            QTest::addRow("m %s", sample) << QByteArray(sample) << true;
        }
    }

    void everyValueCrosses() {
        QFETCH(QByteArray, sample);
        QFETCH(bool, isM);
        // Whatever the first round trip changes, the second changes nothing more.
        Model plain(crossing(sample, isM, [] { return 0; }));
        QVERIFY(plain.calculator().diagnostics(plain.id("c0")).empty());
        COMPARE_TEXT(plain["c4"], plain["c2"]);

        std::mt19937 random(1 + qChecksum(sample));
        for (int round = 0; round < 6 && !QTest::currentTestFailed(); ++round) {
            const Model model(crossing(sample, isM, [&] { return round == 0 ? 0 : random(); }));
            showAsTheWindowDoes(model);
            showOnTheCommandLine(model);
        }
    }

    void aPowerFxTypeIsATypeInM() {
        Model model;
        model.fx("Row", "Type({a: Number, b: [Date], c: Dynamic})");
        model.fx("Rows", "Type([{a: Text}])");
        model.m("Seen", "{Row}");
        COMPARE_TEXT(model["Seen"], "{type [a = nullable Decimal.Type, b = nullable table [Value = "
                                    "nullable date], c = any]}");
        model.m("Made", R"(Table.ColumnNames(#table(Rows, {{"x"}})))");
        COMPARE_TEXT(model["Made"], R"({"a"})");
    }

    void powerFxCalculatesOnlyTheFieldThatItSelects() {
        Model model;
        model.m("R", "let f = (n) => @f(n + 1) in [a = 1, b = f(0), c = [d = 2, e = @c]]");
        model.fx("x", "R.a + R.a + Main!R.c.d + Parent.R.c.e.e.d");
        COMPARE_TEXT(model["x"], "6");
        model.fx("typo", "R.aa");
        VERIFY_CONTAINS(model["typo"], "Record {a, b, c} has no field named 'aa'");
        model.fx("endless", "R.b");
        VERIFY_CONTAINS(model["endless"], "recursion");
        model.m("R", "[a = 10, c = [d = 0, e = @c]]");
        COMPARE_TEXT(model["x"], "20");
    }
};

QTEST_APPLESS_MAIN(CrossingTest)
#include "crossing_test.moc"
