#include "core/evaluation/observer.h"
#include "core/language/authoring.h"
#include "core/runtime/cancel_scope.h"
#include "powerfx/cells.h"
#include "powerfx/random_formulas.h"

#include <QTest>

using namespace cascade;
using testing::Cells;

namespace {

class Recorder final : public Observer {
public:
    explicit Recorder(std::string_view source = {}) : source_(source) {}

    void enter(const Site& site, const Scope&) override {
        ++depth;
        spans.push_back(site.span);
    }
    void leave(const Site& site, const Scope& scope, const Result& outcome) override {
        --depth;
        bodies += site.kind == SiteKind::FunctionBody ? 1 : 0;
        if (source_.empty()) {
            return;
        }
        log += message("{}{}={}", source_.substr(site.span.start, site.span.length()),
                       site.kind == SiteKind::CellReference ? "@" : "", Cells::show(outcome));
        for (const Variable& variable : scope.variables()) {
            log += message(" {}", variable.name);
        }
        log += '|';
    }
    void enterRow(std::size_t row) override { log += message("row {}|", row); }
    void leaveRow() noexcept override {}

    std::string log;
    std::vector<Span> spans;
    int depth = 0;
    int bodies = 0;

private:
    std::string_view source_;
};

std::string repeated(std::string_view text, int count) {
    std::string result;
    for (int index = 0; index < count; ++index) {
        result += text;
    }
    return result;
}

testing::Evaluation evaluate(const std::string& formula, const testing::Setting& setting = {}) {
    return testing::evaluate(powerfx::language(), formula, setting);
}

} // namespace

class EvaluationTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void showsEachStepToAnObserver() {
        Cells cells;
        cells.formula("T", "[{a: 2}]");
        constexpr std::string_view formula = "If(true, Sum(T, (a + \"1\")), 0)";
        Recorder recorder(formula);
        cells.evaluate(formula, {.forDebugging = true}, {.observer = &recorder});
        QCOMPARE(
            recorder.log,
            "true=true|T@=Table({a:2})|row 0|a=2 a ThisRecord|\"1\"=\"1\" a ThisRecord|"
            "a + \"1\"=3 a ThisRecord|Sum(T, (a + \"1\"))=3|If(true, Sum(T, (a + \"1\")), 0)=3|");
    }

    void showsTheInsideOfAFunctionThatWasCompiledPlainly() {
        Cells cells;
        cells.formula("F", "(x: Number): Number = x + 1");
        Recorder recorder;
        QCOMPARE(
            Cells::show(cells.evaluate("F(F(1))", {.forDebugging = true}, {.observer = &recorder})),
            "3");
        QCOMPARE(recorder.bodies, 2);
    }

    void givesErrorsTheirOrigin() {
        Cells cells;
        cells.cells.push_back(
            {"F", cells.evaluate("(x: Number): Number = 1 / x", {.cell = CellId{7}})});
        const auto originOf = [&](std::string_view formula) {
            return cells.evaluate(formula, {.cell = CellId{3}}).value.as<Error>().origin.value();
        };
        QCOMPARE(originOf("1 + Sum([1, 0], 2 / Value)"), (Origin{CellId{3}, {16, 25}, 1}));
        QCOMPARE(originOf("1 + \"x\""), (Origin{CellId{3}, {4, 7}}));
        QCOMPARE(originOf("F(0) * 2"), (Origin{CellId{7}, {22, 27}}));
    }

    /// Under an observer nothing is hoisted, indexed or batched, so that is the reference.
    void givesTheSameWithAndWithoutShortCuts() {
        testing::RandomFormulas formulas(1);
        int calculated = 0;
        for (int round = 0; round < 400; ++round) {
            const std::string formula = formulas.any();
            Recorder recorder;
            const testing::Evaluation plain = evaluate(formula);
            const testing::Evaluation observed = evaluate(formula, {.observer = &recorder});
            QVERIFY2(plain.literal == observed.literal && plain.message == observed.message,
                     formula.c_str());
            QCOMPARE(recorder.depth, 0);
            calculated += plain.diagnostics.empty() ? 1 : 0;
            const auto outline =
                powerfx::language().authoring().outline(toUtf16(formula), Dialect::Dot);
            recorder.spans.resize(std::min<std::size_t>(recorder.spans.size(), 200));
            for (const Span span : recorder.spans) {
                QVERIFY2(std::ranges::count(outline, span, &OutlineNode::span) > 0,
                         formula.c_str());
            }
        }
        QVERIFY2(calculated > 300, qPrintable(QString::number(calculated)));
    }

    void workOnOneValueCanBeCancelled() {
        Cells cells;
        cells.foreign("Long", Text(std::u16string(100'000, u'a')));
        const std::array inputs{cells.cells[0].result.value};
        const auto flag = std::make_shared<CancelFlag>();
        flag->request();
        auto environment = std::make_shared<Environment>(testing::makeContext()->environment());
        environment->cancel = flag;
        for (const std::u16string_view formula :
             {u"Upper(Long)", u"Proper(Long)", u"Trim(Long)", u"EncodeUrl(Long)",
              u"EncodeHTML(Long)", u"JSON(Long)", u"Find(\"b\", Long)", u"Split(Long, \"b\")",
              u"Substitute(Long, \"b\", Long)", u"Substitute(Long, \"b\", Long, 2)",
              u"ParseJSON(\"[1]\")"}) {
            const Compilation compiled = powerfx::language().compile(formula, cells, {});
            QVERIFY_THROWS_EXCEPTION(
                Cancelled, compiled.program->run(*make<Context>(environment, Moment()), inputs));
        }
        const CancelScope scope(flag.get());
        QVERIFY_THROWS_EXCEPTION(Cancelled, powerfx::language().literal(cells.cells[0].result));
    }

    void calculatesLongFormulas() {
        QCOMPARE(evaluate("1" + repeated(" + 1", 100'000)).literal, "100001");
        QCOMPARE(evaluate("true" + repeated(" And true", 10'000)).literal, "true");
        QCOMPARE(evaluate("0" + repeated("%", 10'000)).literal, "0");
        QCOMPARE(evaluate("IsBlank($\"" + repeated("{1}", 10'000) + "\")").literal, "false");
        QCOMPARE(evaluate(repeated("(", 1000) + "1" + repeated(")", 1000)).literal, "1");
        QCOMPARE(evaluate("With({a: 1}, " + repeated("Sum([a] As r, With({a: a + r.Value}, ", 40) +
                          "a" + repeated("))", 40) + ")")
                     .literal,
                 "1099511627776");
    }

    void refusesWhatIsNestedTooDeeply() {
        for (const auto* opener : {"(", "-", "!", "[", "{a:", "Sum(", "$\"{", "2^"}) {
            const testing::Evaluation result = evaluate(repeated(opener, 200'000) + "1");
            QCOMPARE(result.diagnostics.size(), 1U);
            QVERIFY2(result.message.find("more than 1000 deep") != std::string::npos, opener);
        }
        const std::string doubling =
            "With({a: 1}, " + repeated("With({a: {x: a, y: a}}, ", 60) + "1" + repeated(")", 61);
        QVERIFY(evaluate(doubling).message.find("more than 1000000 fields") != std::string::npos);
    }
};

QTEST_APPLESS_MAIN(EvaluationTest)
#include "evaluation_test.moc"
