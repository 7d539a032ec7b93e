#include "core/values/function.h"
#include "core/values/kind_type.h"
#include "powerfx/cells.h"
#include "tables/table.h"

#include <QTest>

using namespace cascade;
using testing::Cells;

namespace {

/// A host's function that gives its one argument back, and counts its calls.
class Echo final : public Function {
public:
    Echo(std::optional<Kind> parameter, std::optional<Kind> result)
        : signature_{{{u"x", parameter}}, result} {}

    Signature signature() const override { return signature_; }
    Value call(Context&, std::span<const Value> arguments) const override {
        ++calls;
        given = arguments[0];
        return given;
    }

    mutable int calls = 0;
    mutable Value given;

private:
    Signature signature_;
};

Value tableOf(std::vector<Value> cells, std::optional<Kind> declared = {}) {
    const std::size_t rowCount = cells.size();
    return makeTable({.names = makeNames({u"a"}),
                      .columns = {makeColumn(std::move(cells))},
                      .rowCount = rowCount,
                      .types = {declared ? Value(make<KindType>(*declared)) : Value()}});
}

std::string typeOf(Cells& cells, std::string_view formula) {
    return powerfx::language().typeName(cells.evaluate(formula));
}

bool has(const std::string& text, std::string_view part) {
    return text.find(part) != std::string::npos;
}

} // namespace

class WorkbookTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void namesCellsOfSheets() {
        Cells cells;
        cells.formula("Rate", "2").formula("Other!Rate", "30").formula("Box", "{Rate: 400}");
        QCOMPARE(cells("Rate + Other!Rate + Other.Rate + Parent.Rate + Box!Rate"), "464");
        QCOMPARE(
            cells("With({Rate: 7, Other: {Rate: 9}}, [Rate, [@Rate], Other.Rate, Other!Rate])"),
            "Table({Value:7},{Value:2},{Value:9},{Value:30})");
        QCOMPARE(cells("Self.Name & Self.Note"), "\"HereA note\"");
        QCOMPARE(cells("Other!Nope"), "refused: The sheet 'Other' has no cell named 'Nope'.");
        QVERIFY(has(cells("Other + 1"), "is a sheet"));
    }

    void asksOnlyAboutNamesThatAreNotLocal() {
        Cells cells;
        cells.formula("T", "[{a: 1}]").formula("a", "5").formula("k", "2");
        QCOMPARE(cells("Sum(AddColumns(T, b, a * k), b)"), "2");
        QCOMPARE(cells.asked, "T k");
        QVERIFY(has(cells("T + (a"), "refused"));
        QCOMPARE(cells.asked, "");
    }

    void keepsEnumerationsBesidePlainNames() {
        Cells cells;
        QCOMPARE(cells("With({SortOrder: 1}, SortOrder.Descending)"), "SortOrder.Descending");
    }

    void passesOnTheErrorOfACellWithoutAType() {
        Cells cells;
        cells.foreign("Broken", makeError(u"DataSource.NotFound", "No file.")).formula("k", "2");
        QCOMPARE(cells("Sum(Filter(Broken, amount > k), amount) + 1"), "No file.");
        QCOMPARE(cells.asked, "Broken");
        QCOMPARE(cells("If(true, Broken, {a: 1}).b"), "No file.");
        QCOMPARE(cells("IfError(First(Broken).a.b, FirstError.Kind)"), "17");
        QCOMPARE(cells("With({x: Broken}, IsError(x(1)))").substr(0, 7), "refused");
        QVERIFY(has(cells("Broken + Nope"), "refused: The name 'Nope'"));
        QVERIFY(!cells.evaluate("[{a: Broken}]").type);
        QCOMPARE(cells(R"(Concat(Broken, Text(1, $"{format}")))"), "No file.");
        QVERIFY(has(cells("Join(Broken, [1], true)"), "Join takes at least 5 arguments"));
    }

    void calculatesAColumn() {
        Cells cells;
        cells.formula("T", "[{n: 2}, {n: 0}]").formula("k", "6");
        const CalculatedColumn column{u"c", 0, cells.cells[0].result.type.get()};
        const Result result =
            cells.evaluate("k / n + ThisItem.n + ThisRecord.n", {.column = &column});
        QCOMPARE(Cells::show(result), "Table({c:7,n:2},{c:Error({Kind:ErrorKind.Div0}),n:0})");
        const Value error = result.value.as<Table>().column(1).slot(1);
        QCOMPARE(error.as<Error>().origin, (Origin{.span = {0, 5}, .row = 1}));
    }

    void prefersHostVariablesToCells() {
        Cells cells;
        cells.formula("x", "1").formula("hidden", "20");
        const std::array variables{HostVariable{u"x", 1, cells.cells[1].result.type.get()}};
        QCOMPARE(cells("x + [@x]", {.variables = variables}), "21");
    }

    void definesFunctions() {
        Cells cells;
        cells.formula("Rate", "0.5").formula("Tax", "Tax(x: Number): Number = x * Rate");
        QCOMPARE(cells.asked, "Rate");
        cells.formula("Point", "Type({x: Number, y: Number})")
            .formula("Area", "(p: Point): Text = p.x * p.y")
            .formula("Safe", "(x: Float): Float = IfError(x, -1)")
            .formula("Max", "(): Text = \"mine\"");
        QCOMPARE(cells("Tax(\"8\") & Area({y: 2, x: 3, z: 0}) & Safe(1 / 0) & Max()"),
                 "\"46-1mine\"");
        QCOMPARE(cells("Tax"), "(x:Decimal):Decimal");
        QVERIFY(has(cells("Tax()"), "Tax takes 1 argument, but is given 0"));
        QVERIFY(has(cells("Tax([1])"), "The argument 'x' of Tax must be a number"));
        QVERIFY(has(cells("Area({x: 1, why: 2})"), "no place for 'why'"));
        QVERIFY(has(cells("Rate(1)"), "is Decimal, and not a function"));
        QVERIFY(has(cells("(x: Numbr): Text = x"), "Did you mean 'Number'?"));
        QVERIFY(has(cells("(x: Text): Number = [x]"), "The function's result must be a number"));
        QVERIFY(
            has(cells("(): Void = { Set(Rate, 1); Set(Rate, 2); }"), "cannot have side effects"));
    }

    void letsOthersCallItsFunctions() {
        Cells cells;
        const Value value =
            cells.evaluate("(x: Number, t: [Number]): Number = Sum(t, Value) / x").value;
        const auto& function = value.as<Function>();
        const Ref<Context> context = testing::makeContext();
        QCOMPARE(function.signature().parameters[1].kind, Kind::Table);
        QCOMPARE(function(*context, {2.0, makeList({3.0, 5.0})}).toDouble(), 4.0);
        QVERIFY_THROWS_EXCEPTION(RaisedError, function(*context, {0.0, makeList({3.0})}));
        QVERIFY_THROWS_EXCEPTION(RaisedError, function(*context, {makeList({}), makeList({})}));
        QVERIFY_THROWS_EXCEPTION(RaisedError, function(*context, {1.0}));
        const Value total = cells.evaluate("(t: [{a: Number}]): Number = Sum(t, a)").value;
        QCOMPARE(total.as<Function>()(*context, {makeList({makeRecord({{u"a", 7.0}})})}).toDouble(),
                 7.0);
    }

    void callsTheFunctionsOfOthers() {
        const auto number = make<Echo>(Kind::Number, Kind::Number);
        const auto list = make<Echo>(Kind::List, std::nullopt);
        Cells cells;
        cells.foreign("Number", number).foreign("List", list);
        QCOMPARE(typeOf(cells, "Number(\"2\")"), "Float");
        QCOMPARE(cells("List([1, 2])"), "ParseJSON(\"[1,2]\")");
        QVERIFY(list->given.is(Kind::List));
        QVERIFY(has(cells("Number(1 / 0)"), "division by zero"));
        QCOMPARE(number->calls, 1);
    }

    void calculatesOnceWhatNoRowChanges() {
        const auto echo = make<Echo>(Kind::Number, Kind::Number);
        Cells cells;
        cells.foreign("F", echo);
        QCOMPARE(cells("Sum(Sequence(3) As i, Sum(Sequence(4), F(1) + F(i.Value)))"), "36");
        QCOMPARE(std::exchange(echo->calls, 0), 1 + 3);
        QCOMPARE(cells("Sum(Sequence(3), If(Value > 5, F(1), 0))"), "0");
        QCOMPARE(echo->calls, 0);
        cells.formula("Any", "(): Number = First(Shuffle(Sequence(1000))).Value");
        QVERIFY(cells("CountRows(Distinct(Sequence(5), Any()))") != "1");
    }

    void indexesInsideAFunction() {
        Cells cells;
        cells.formula("T", "Sequence(20000)")
            .formula("Twice", "(n: Number): Number = LookUp(T, Value = n).Value * 2");
        QCOMPARE(cells("Sum(T, Twice(Value))"), "400020000");
        QCOMPARE(cells("Sum(T As row, CountIf(T, Value > row.Value, Value = Twice(row.Value)))"),
                 "10000");
    }

    void adoptsValues() {
        const DateTime noon = DateTime::of(unixEpoch, {12 * ticksPerHour});
        Cells cells;
        cells.foreign("Span", Duration{36 * ticksPerHour})
            .foreign("Zoned", DateTimeZone{noon, 60})
            .foreign("Whole", tableOf({9007199254740992.0, Value()}, Kind::Decimal))
            .foreign("Empty", tableOf({}, Kind::Text))
            .foreign("Mixed", makeList({1.0, Text(u"a")}))
            .foreign("Rows", makeList({makeRecord({{u"p", 1.0}}), makeRecord({{u"q", true}})}))
            .foreign("Lazy", makeRecord({{u"a", lazily([] { return Value(2.0); })},
                                         {u"b", make<Binary>("")}}));
        QCOMPARE(cells("Span"), "1.5");
        QCOMPARE(cells("Zoned"), "DateTime(1970,1,1,11,0,0,0)");
        QCOMPARE(cells("Sum(Whole, a) + 1"), "9007199254740993");
        QCOMPARE(typeOf(cells, "First(Empty).a"), "Text");
        QCOMPARE(typeOf(cells, "First(Mixed).Value"), "Dynamic");
        QCOMPARE(cells("Last(Rows).Value"), "{p:Blank(),q:true}");
        QCOMPARE(cells("Lazy"), "{a:2,b:Error({Kind:ErrorKind.NotSupported})}");
    }

    void sharesAdoptedColumns() {
        const Value table = tableOf({1.0, Value(), 3.0}, Kind::Number);
        const Result adopted = powerfx::language().adopt(table, *testing::makeContext());
        QCOMPARE(&adopted.value.as<Table>().column(0), &table.as<Table>().column(0));
    }

    void setsInputs() {
        Cells cells;
        cells.input("Rate", "1").input("Note", "Blank()").formula("Total", "5");
        QCOMPARE(
            cells.act("Set(Rate, \"2\"); Set(Main!Rate, Rate * 10); Set(Note, \"n\" & Rate); Note"),
            "\"n20\"");
        QCOMPARE(cells("Rate + 1 & Note"), "\"21n20\"");
        QVERIFY(has(cells.act("Set(Rate, 1 / 0)"), "division by zero"));
        QCOMPARE(cells("Rate"), "20");
        QVERIFY(has(cells.act("Set(Total, 1)"), "Total is calculated by a formula"));
        QVERIFY(has(cells.act("Set(Nope, 1)"), "There is no cell named Nope"));
        QVERIFY(has(cells.act("Set(Rate, [1])"), "The value of Set must be a number"));
        QVERIFY(has(cells.act("Set(Rate, 1) + 1"), "gives no value"));
        cells.act("If(Rate > 1, Notify(\"High\", NotificationType.Warning), Set(Rate, 0))");
        QCOMPARE(cells.notices.at(0), std::pair(NoticeKind::Warning, std::string("High")));
    }

    void seesItsOwnChangesFromRowToRow() {
        Cells cells;
        cells.input("T", "[1]");
        cells.act("ForAll(Sequence(3), Collect(T, Sum(T, Value) + 1))");
        QCOMPARE(cells("Concat(T, Value)"), "\"1248\"");
    }

    void changesTables() {
        Cells cells;
        cells.input("T", "[{id: 1, n: 10, total: 0}]");
        const auto after = [&](std::string_view action) {
            const std::string outcome = cells.act(message("{}; true", action));
            return outcome == "true" ? cells("Concat(T, $\"{id}:{n}\", \" \")") : outcome;
        };
        QCOMPARE(after("Collect(T, {n: \"20\", id: 2}, [{id: 3}, {id: 3}])"),
                 "\"1:10 2:20 3: 3:\"");
        QCOMPARE(after("Patch(T, LookUp(T, id = 2), {n: 5})"), "\"1:10 2:5 3: 3:\"");
        QCOMPARE(after("Patch(T, Defaults(T), {id: 4}, {n: 1})"), "\"1:10 2:5 3: 3: 4:1\"");
        QCOMPARE(after("UpdateIf(T, n > 5, {n: n * 2}, n > 1, {n: 0})"), "\"1:20 2:0 3: 3: 4:1\"");
        QCOMPARE(after("Remove(T, {id: 3}, RemoveFlags.All)"), "\"1:20 2:0 4:1\"");
        QCOMPARE(after("RemoveIf(T As row, row.n < 5, row.id > 2)"), "\"1:20 2:0\"");
        QCOMPARE(after("Remove(T, First(T))"), "\"2:0\"");
        QVERIFY(has(after("Remove(T, {id: 9})"), "no row like"));
        QVERIFY(has(after("Patch(T, {id: 9}, {n: 1})"), "no row like"));
        QVERIFY(has(after("Collect(T, {n: 1 / 0})"), "division by zero"));
        QVERIFY(has(after("Collect(T, {m: 1})"), "no place for 'm'"));
        QCOMPARE(after("ClearCollect(T, AddColumns(ShowColumns(T, id), n, id))"), "\"2:2\"");
        QCOMPARE(after("Clear(T)"), "\"\"");
    }

    void changesManyRowsAtOnce() {
        Cells cells;
        cells.input("T", "ForAll(Sequence(8), {id: Value, n: 0})");
        const auto after = [&](std::string_view action) {
            const std::string outcome = cells.act(message("{}; true", action));
            return outcome == "true" ? cells("Concat(T, $\"{id}:{n}\", \" \")") : outcome;
        };
        QCOMPARE(after("Patch(T, T, ForAll(T, {n: Mod(id, 2)}))"),
                 "\"1:1 2:0 3:1 4:0 5:1 6:0 7:1 8:0\"");
        QVERIFY(has(after("Patch(T, T, [{n: 1}])"), "8 rows, but 1 changes"));
        QCOMPARE(after("Remove(T, Filter(T, id > 3).n)"), "\"5:1 7:1 8:0\"");
        QCOMPARE(after("Update(T, {n: 0}, {id: 1}, RemoveFlags.All)"), "\"5:1 7:1 1:\"");
        QCOMPARE(after("ForAll([7, 9] As k, Patch(T, Coalesce(LookUp(T, id = k.Value), "
                       "Defaults(T)), {id: k.Value, n: 5}))"),
                 "\"5:1 7:5 1: 9:5\"");
        QCOMPARE(after("Concurrent(Clear(T), Collect(T, ForAll([1, 2], If(Value = 2, {id: 2}))))"),
                 "\"2:\"");
    }

    void givesOpenTypesThoseOfWhatIsStored() {
        Cells cells;
        cells.input("Count", "Blank()")
            .input("Log", "[]")
            .input("T", "[{a: 1, b: Blank()}]")
            .input("Any", "Blank()");
        QCOMPARE(cells.act("ForAll(Sequence(3), Set(Count, Count + 1)); Count"), "3");
        QCOMPARE(cells.act("ForAll(Sequence(2), Collect(Log, {before: CountRows(Log)})); Log"),
                 "Table({before:0},{before:1})");
        QCOMPARE(cells.act("UpdateIf(T, IsBlank(b), {b: \"x\"}); T"), "Table({a:1,b:\"x\"})");
        QVERIFY(has(cells.act("Set(Any, {a: Any})"), "puts a cell inside itself"));
    }

    void walksATableOnceForRowsThatAgree() {
        const auto echo = make<Echo>(Kind::Number, Kind::Number);
        Cells cells;
        cells.foreign("F", echo).formula("T", "ForAll(Sequence(30), {k: Mod(Value, 3), n: 1})");
        QCOMPARE(cells("Sum(T As row, Sum(Filter(T, k = row.k), F(n)))"), "300");
        QCOMPARE(std::exchange(echo->calls, 0), 30);
        QCOMPARE(
            cells("Sum(T As row, With({rows: Filter(T, k = row.k)}, row.n * Sum(rows, F(n))))"),
            "300");
        QCOMPARE(echo->calls, 30);
    }

    void readsDocuments() {
        const std::u16string source = u"// The rate\n// in force\nRate = 0.19; // not a note\n"
                                      u"'Tax due'(x: Number): Number = x * Rate /* kept */;\n"
                                      u"P := Type({x: Text});\nBad = 1 + ;\nRate = 2";
        const Document document = powerfx::language().readDocument(source, Dialect::Dot);
        std::string summary;
        for (const Definition& cell : document.definitions) {
            summary += message("{}|{}|{}\n", cell.name,
                               source.substr(cell.formula.start, cell.formula.length()), cell.note);
        }
        QCOMPARE(summary, "Rate|0.19|The rate\nin force\n"
                          "Tax due|(x: Number): Number = x * Rate /* kept */|\n"
                          "P|Type({x: Text})|\nBad|1 +|\nRate|2|\n");
        QCOMPARE(document.diagnostics.size(), 2U);
        QCOMPARE(document.diagnostics[1].message, "'Rate' is defined twice.");
    }

    void tellsInputsFromFormulas() {
        const auto formOf = [](std::u16string_view source) {
            return powerfx::language().formOf(source, Dialect::Dot);
        };
        for (const auto* source :
             {u"-19%", u"Date(2026, 1, 2)", u"[{a: \"x\"}]", u"SortOrder.Ascending"}) {
            QCOMPARE(formOf(source), FormulaForm::Constant);
        }
        for (const auto* source : {u"a", u"Now()", u"GUID()", u"S.a", u"{a: b}", u"1 +"}) {
            QCOMPARE(formOf(source), FormulaForm::Expression);
        }
        QCOMPARE(formOf(u"F(x: Text): Text = x"), FormulaForm::Function);
    }
};

QTEST_APPLESS_MAIN(WorkbookTest)
#include "workbook_test.moc"
