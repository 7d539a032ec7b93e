#include "core/evaluation/observer.h"
#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "core/values/guid.h"
#include "core/values/kind_type.h"
#include "core/values/lazy_lists.h"
#include "m/language.h"
#include "m/library/library.h"
#include "m/values/operators.h"
#include "support/standalone.h"

#include <QTest>

#include <random>

using namespace cascade;

namespace {

/// Cells by name, or by `Sheet!Name`. Input 0 is every catalog.
class Cells final : public Resolver {
public:
    explicit Cells(std::vector<Field> cells = {}) : cells_(makeRecord(std::move(cells))) {}

    Resolution resolve(const Reference& reference) override {
        asked.push_back(reference.sheet ? message("{}!{}", *reference.sheet, reference.name)
                                        : toUtf8(reference.name));
        const std::optional<std::size_t> index = cells_->names().find(toUtf16(asked.back()));
        return index ? Resolution{Resolution::Status::Found, static_cast<std::uint32_t>(*index + 1)}
                     : Resolution();
    }
    bool isSheet(std::u16string_view, Span) override { return false; }
    std::uint32_t catalog(Catalog) override { return 0; }
    Home home() override { return {}; }
    std::vector<Text> similarNames(std::u16string_view) override { return {}; }

    Value run(std::string_view formula, Context& context, const CompileOptions& options = {}) {
        const Compilation compiled = m::language().compile(toUtf16(formula), *this, options);
        if (!compiled.program) {
            return makeError(u"Refused", compiled.diagnostics[0].message);
        }
        std::vector<Value> inputs = cells_->slots();
        inputs.insert(inputs.begin(), cells_);
        return compiled.program->run(context, inputs);
    }

    Value run(std::string_view formula) { return run(formula, *testing::makeContext()); }

    std::vector<std::string> asked;

private:
    Ref<const Record> cells_;
};

/// A host's function that counts its calls and gives a GUID.
class Counter final : public Function {
public:
    Signature signature() const override { return {}; }
    Value call(Context&, std::span<const Value>) const override {
        ++calls;
        return make<Guid>(Guid::Bytes{});
    }

    mutable int calls = 0;
};

class Recorder final : public Observer {
public:
    explicit Recorder(std::string_view source = {}) : source_(source) {}

    void enter(const Site&, const Scope&) override { ++depth; }
    void leave(const Site& site, const Scope& scope, const Result&) override {
        --depth;
        if (source_.empty()) {
            return;
        }
        std::string line(source_.substr(site.span.start, site.span.length()));
        line += site.kind == SiteKind::Step ? " (step):" : ":";
        for (const Variable& variable : scope.variables()) {
            line +=
                message(" {}{}", variable.name, variable.result.value.is(Kind::Lazy) ? "?" : "");
        }
        lines.push_back(line);
    }
    void enterRow(std::size_t) override {}
    void leaveRow() noexcept override {}

    std::vector<std::string> lines;
    int depth = 0;

private:
    std::string_view source_;
};

/// Random formulas over the names a, b and c, of which many fail somewhere inside.
class FormulaMaker {
public:
    std::string formula() { return "let a = 1, b = {2, 3}, c = [a = 4] in " + expression(4); }

private:
    std::string expression(int depth) {
        constexpr std::string_view leaves[] = {"a", "b",     "c",    "1",    "2",    "a",
                                               "0", "\"t\"", "null", "true", "c[a]", "b{0}"};
        constexpr std::string_view shapes[] = {
            "$ + $",
            "$ & $",
            "$ = $",
            "$ ?? $",
            "$ < 2 and $",
            "-$",
            "{$, $}",
            "{$, $}{1}",
            "[a = $, b = $]",
            "[b = $, c = $][b]",
            "$[a]?",
            "if $ = $ then $ else $",
            "try $ otherwise $",
            "let a = $, c = $ in $",
            "let b = $, a = $ in {$, $}",
            "let f = (a) => $ in {f($), f($)}",
            "let f = (b, n) => if n = 0 then $ else @f($, n - 1) in f($, 2)",
            "List.Transform({1, 2}, (a) => $)",
            "Value.Compare($, $)",
        };
        if (depth == 0 || random_() % 6 == 0) {
            return std::string(leaves[random_() % std::size(leaves)]);
        }
        std::string text = "(";
        for (const char character : shapes[random_() % std::size(shapes)]) {
            text += character == '$' ? expression(depth - 1) : std::string(1, character);
        }
        return text + ")";
    }

    std::mt19937 random_{7};
};

std::string literalOf(const Value& value) {
    return toUtf8(m::language().literal({value}));
}

std::string repeated(std::string_view text, std::size_t count) {
    std::string result;
    while (count-- > 0) {
        result += text;
    }
    return result;
}

testing::Evaluation evaluate(std::string_view formula) {
    return testing::evaluate(m::language(), formula);
}

using Lines = std::vector<std::string>;

} // namespace

class LanguageTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyNameOfTheLibraryIsDeclaredOnceAndWell() {
        const std::vector<std::string>& names = m::libraryNames();
        const auto twice = std::ranges::adjacent_find(names);
        QVERIFY2(twice == names.end(), twice == names.end() ? "" : twice->c_str());
        QCOMPARE(evaluate("Record.FieldCount(#shared) > 800").literal, "true");
    }

    void onlyNamesThatNoLocalTakesAreCells() {
        Cells cells({{u"Rate", 2.0}, {u"Other!Rate", 5.0}, {u"Value.Type", 7.0}});
        QCOMPARE(literalOf(cells.run("let x = Rate in ((Rate) => Rate * Other!Rate)(x) + "
                                     "[y = Value.Type][y]")),
                 "17");
        QCOMPARE(cells.asked, (Lines{"Rate", "Other!Rate", "Value.Type"}));
        QCOMPARE(literalOf(cells.run("#shared[Rate] + #shared[Value.Type]")), "9");
    }

    void hostVariablesComeBeforeCells() {
        Cells cells({{u"Row", makeRecord({{u"Price", 3.0}})}, {u"x", 1.0}});
        const HostVariable variables[] = {{u"_", 1}, {u"x", 1}};
        const Value value =
            cells.run("[Price] + x[Price]", *testing::makeContext(), {.variables = variables});
        QCOMPARE(literalOf(value), "6");
        QVERIFY(cells.asked.empty());
    }

    void anErrorKnowsWhereItBegan() {
        const std::string formula =
            R"(let Rows = List.Transform({1, "a"}, each [n = 2 * _]), Last = Rows{1}[n] in Last)";
        const Value error = Cells().run(formula, *testing::makeContext(), {.cell = CellId{4}});
        const auto start = static_cast<std::uint32_t>(formula.find("2 * _"));
        QCOMPARE(error.as<Error>().origin, (Origin{CellId{4}, {start, start + 5}, 1, u"Rows"}));

        const Value evaluated = Cells().run(R"(1 + Expression.Evaluate("-{}"))");
        QCOMPARE(evaluated.as<Error>().origin->span, (Span{4, 30}));
    }

    void aStepAndAnInvariantAreCalculatedOnce() {
        const Ref<Counter> counter = make<Counter>();
        const Ref<Context> context = testing::makeContext();
        Cells cells({{u"Next", m::language().adopt(counter, *context).value}});
        literalOf(cells.run("let unused = Next(), id = Next() in {id, id}"));
        QCOMPARE(counter->calls, 1);
        literalOf(cells.run(R"(List.Transform({"a", "b", "c"}, each [id = _ & Next()]))"));
        QCOMPARE(counter->calls, 2);
    }

    void nothingOutlivesItsKnots_data() {
        QTest::addColumn<QString>("formula");
        QTest::addColumn<bool>("hasKnots");
        QTest::newRow("forward") << "let a = {b}, b = Host() in a" << false;
        QTest::newRow("recursive") << "let f = () => {@f, Host} in f()" << false;
        QTest::newRow("invariant") << "let f = each {{Host()}, _} in {f(1), f(2), f}" << false;
        QTest::newRow("appended") << "let a = {Host} & {1}, b = a & {a} in b & {b}" << false;
        QTest::newRow("mutual") << "let f = () => {g, Host}, g = () => f in f()" << true;
        QTest::newRow("record") << "let r = [host = Host, self = @r] in r[self]" << true;
    }

    void nothingOutlivesItsKnots() {
        QFETCH(QString, formula);
        QFETCH(bool, hasKnots);
        for (const bool forDebugging : {false, true}) {
            const Ref<Counter> host = make<Counter>();
            const Ref<Context> context = testing::makeContext();
            QVERIFY(!Cells({{u"Host", host}})
                         .run(formula.toStdString(), *context, {.forDebugging = forDebugging})
                         .isError());
            QCOMPARE(context->hasKnots(), hasKnots || forDebugging);
            context->cutKnots();
            QVERIFY(!host->isShared());
            QVERIFY(!context->isShared());
        }
    }

    void tryDoesNotCatchACancellation() {
        Cells cells({{u"Slow", lazily([]() -> Value { throw Cancelled(); })}});
        QVERIFY_THROWS_EXCEPTION(Cancelled, cells.run("try Slow otherwise 0"));
    }

    void loopsOverItemsCanBeCancelled() {
        const auto flag = std::make_shared<CancelFlag>();
        flag->request();
        auto environment = std::make_shared<Environment>(testing::makeContext()->environment());
        environment->cancel = flag;
        for (const std::string_view formula :
             {"{1..9} = {1..9}", "List.Sum({1..9})", "List.Reverse({1..9})", "List.Sort({2, 1})",
              R"(Text.Split("a b", " "))", R"(Record.FromList({1}, {"a"}))", R"(Text.Trim(" "))",
              R"(Text.Remove("a", "a"))", R"(Text.Replace("a", "a", ""))",
              R"(Text.PositionOfAny("a", {}))", "List.Random(1)", "type {text} = type {text}"}) {
            QVERIFY_THROWS_EXCEPTION(Cancelled,
                                     Cells().run(formula, *make<Context>(environment, Moment())));
        }
    }

    void writingALiteralCanBeCancelled() {
        const Value numbers = Cells().run("{1..9}");
        CancelFlag flag;
        flag.request();
        const CancelScope scope(&flag);
        QVERIFY_THROWS_EXCEPTION(Cancelled, m::language().literal({numbers}));
    }

    void aListThatWasCancelledLosesNoItem() {
        for (const std::string_view formula :
             {"List.Select(Items, each true)", "List.Distinct(Items)",
              "List.FirstN(Items, each true)", "List.Combine(List.Repeat({{}}, 20) & {Items})",
              "List.TransformMany({1}, each Items, (owner, item) => item)"}) {
            for (const int cancelledRead : {1, 2, 3}) {
                const auto item = [cancelledRead, reads = 0](std::size_t index) mutable -> Value {
                    if (++reads == cancelledRead) {
                        throw Cancelled();
                    }
                    return static_cast<double>(index);
                };
                const Value list = Cells({{u"Items", indexedList(3, item)}}).run(formula);
                QVERIFY_THROWS_EXCEPTION(Cancelled, m::language().literal({list}));
                QCOMPARE(toUtf8(m::language().literal({list})), "{0, 1, 2}");
            }
        }
    }

    void theObserverSeesSitesAndScopes() {
        const std::string formula = "let a = 1, b = a + 2, c = 0 in ((a) => a)(b)";
        Recorder recorder(formula);
        QCOMPARE(testing::evaluate(m::language(), formula, {.observer = &recorder}).literal, "3");
        QCOMPARE(recorder.lines, (Lines{"(a) => a: a? b? c?", "1 (step): b? c?", "a: a c?",
                                        "2: a c?", "a + 2 (step): a c?", "b: a b c?", "a: a b c?",
                                        "((a) => a)(b): a b c?", formula + ":"}));
    }

    void debuggingChangesNoResult() {
        FormulaMaker maker;
        for (int round = 0; round < 400; ++round) {
            const std::string formula = maker.formula();
            Recorder recorder;
            const testing::Evaluation plain = evaluate(formula);
            const testing::Evaluation watched =
                testing::evaluate(m::language(), formula, {.observer = &recorder});
            QVERIFY2(plain.diagnostics.empty() && plain.literal == watched.literal,
                     formula.c_str());
            QVERIFY(recorder.depth == 0 || plain.literal.empty());
        }
    }

    void combinedListsKeepTheirOrder() {
        std::mt19937 random(3);
        std::vector<Ref<const List>> lists{makeList({})};
        std::vector<std::vector<Value>> models(1);
        for (int round = 0; round < 300; ++round) {
            lists.push_back(makeList({m::numberOf(round)}));
            models.push_back({m::numberOf(round)});
            const std::size_t left = lists.size() - 1 - random() % std::min(lists.size(), 4UL);
            const std::size_t right = models[left].size() > 200 ? 0 : random() % lists.size();
            const auto [first, second] =
                random() % 2 == 0 ? std::pair(left, right) : std::pair(right, left);
            lists.push_back(m::combineLists(*lists[first], *lists[second]));
            models.push_back(models[first]);
            models.back().insert(models.back().end(), models[second].begin(), models[second].end());
            QVERIFY(m::equal(lists.back(), makeList(models.back())));
        }
    }

    void longFormulasWork() {
        QCOMPARE(evaluate("0" + repeated(" + 1", 10'000)).literal, "10000");
        QCOMPARE(evaluate(repeated("if false then 0 else ", 3'000) + "1").literal, "1");
        QCOMPARE(evaluate(repeated("(", 1'000) + "1" + repeated(")", 1'000)).literal, "1");
        QCOMPARE(evaluate("1\x1A").literal, "1");
    }

    void deepNestingIsRefused() {
        for (const char* opener : {"(", "{", "[a=", "-", "each ", "f(", "type {", "try "}) {
            const Diagnostics faults =
                m::language().checkSyntax(toUtf16(repeated(opener, 50'000)), Dialect::Dot);
            QCOMPARE(faults.size(), 1U);
            QCOMPARE(faults[0].message, "The formula is nested more than 1000 deep.");
        }
    }

    void theParserGoesOnAfterAFault() {
        const Diagnostics faults =
            m::language().checkSyntax(u"let a = {1 2}, b = f(,), c = 3 in [x = ]", Dialect::Dot);
        QCOMPARE(faults.size(), 4U);
        QCOMPARE(faults[0].span, (Span{11, 12}));
        QCOMPARE(faults[3].span, (Span{39, 40}));
    }

    void formulasHaveAForm() {
        const auto formOf = [](std::u16string_view source) {
            return m::language().formOf(source, Dialect::Dot);
        };
        QCOMPARE(formOf(u"{-1, [a = #date(2026, 1, 1)]} meta [b = 1]"), FormulaForm::Constant);
        QCOMPARE(formOf(u"((x) => x)"), FormulaForm::Function);
        QCOMPARE(formOf(u"Rate"), FormulaForm::Expression);
        QCOMPARE(formOf(u"#shared"), FormulaForm::Expression);
        QCOMPARE(formOf(u"1 +"), FormulaForm::Expression);
    }

    void aSectionHasMembersWithNotes() {
        const std::u16string source = u"[Version = \"1\"] section Sales;\n"
                                      u"// Net\nshared A = /* all */ 1 ;\n"
                                      u"[Description = \"Gross\", Tags = {1}] #\"B c\" = A +;\n"
                                      u"D = 2;";
        const Document document = m::language().readDocument(source, Dialect::Dot);
        Lines members;
        for (const Definition& member : document.definitions) {
            members.push_back(
                message("{}|{}|{}", member.name, member.note,
                        source.substr(member.formula.start, member.formula.length())));
        }
        QCOMPARE(document.name, u"Sales");
        QCOMPARE(members, (Lines{"A|Net|/* all */ 1", "B c|Gross|A +", "D||2"}));
        QCOMPARE(document.diagnostics.size(), 1U);
        QCOMPARE(m::language().checkSyntax(u"[a = 1 + 1] section S;", Dialect::Dot).size(), 1U);
    }

    void aHostsTableIsAdoptedWithoutCopying() {
        const Value table = makeTable(
            {.names = makeNames({u"Price", u"Tint"}),
             .columns = {makeColumn({Decimal(2), Value()}), makeColumn({Color{1, 2, 3, 255}, {}})},
             .rowCount = 2,
             .types = {make<KindType>(Kind::Decimal), Value()},
             .rowFaults = makeColumn({true, Value()})});
        const Value adopted = m::language().adopt(table, *testing::makeContext()).value;
        QCOMPARE(&adopted.as<Table>().column(0), &table.as<Table>().column(0));
        QCOMPARE(literalOf(Cells({{u"T", adopted}}).run("{Value.Type(T), T{0}, T{1}}")),
                 R"({type table [Price = nullable Decimal.Type, Tint = any], )"
                 R"([Price = 2, Tint = "#010203ff"], [Price = null, Tint = null]})");
    }

    void aPowerFxErrorHasAReason() {
        Cells cells({{u"Ratio", makeError({.message = u"No.", .code = 13})}});
        QCOMPARE(literalOf(cells.run("(try Ratio)[Error][[Reason], [ErrorCode]]")),
                 R"([Reason = "Expression.Error", ErrorCode = "13"])");
    }
};

QTEST_APPLESS_MAIN(LanguageTest)
#include "language_test.moc"
