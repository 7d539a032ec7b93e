#include "core/text/message.h"
#include "core/values/record.h"
#include "m/analysis/order_check.h"
#include "m/language.h"
#include "support/standalone.h"

#include <QTest>

using namespace cascade;

namespace {

/// Orders tie on Day, and none on Id.
std::u16string queryOf(const QString& steps) {
    return uR"(let
        Orders = #table({"Id", "Shop", "Day", "Sum"},
            {{1, "b", 5, 0.1}, {2, "a", 5, 0.2}, {3, "b", 5, 0.3}, {4, "a", 1, 0.7}, {5, "c", 9, 1}}),
        Shops = #table({"Name", "Town"}, {{"a", "Ayr"}, {"b", "Bath"}, {"c", "Crewe"}}),
        Merged = Table.NestedJoin(Orders, "Shop", Shops, "Name", "Shops", JoinKind.LeftOuter),
        )" +
           steps.toStdU16String() + u"\nin Result";
}

std::vector<m::OrderFinding> findingsOf(std::u16string_view source) {
    std::vector<Ref<Context>> contexts;
    const Value noCells = makeRecord({});
    const auto run = [&](std::u16string_view variant) {
        NoCells resolver;
        const Compilation compiled = m::language().compile(variant, resolver, {});
        if (!compiled.program) {
            throw std::logic_error("A trial does not parse: " + toUtf8(variant));
        }
        contexts.push_back(testing::makeContext({.rules = Rules::Excel}));
        return compiled.program->run(*contexts.back(), {&noCells, 1});
    };
    auto findings = m::findOrderDependences(std::array{m::NamedQuery{u"Query", source}}, run);
    for (const Ref<Context>& context : contexts) {
        context->cutKnots();
    }
    return findings;
}

testing::Evaluation resultOf(std::u16string_view source, Rules rules) {
    return testing::evaluate(m::language(), toUtf8(source), {.rules = rules});
}

} // namespace

class OrderCheckTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    /// The step is written between `<<` and `>>`.
    void aDependenceIsFoundAndItsFixSettlesIt_data() {
        QTest::addColumn<QString>("steps");
        QTest::addColumn<QString>("words");
        QTest::newRow("ties, then duplicates")
            << R"(A = <<Table.Sort(Orders, {{"Day", Order.Descending}})>>,
                  Result = Table.Distinct(A, {"Shop"}))"
            << "It reaches Table.Distinct in step 'Result'. To keep tied rows in the order they "
               R"(came in, write: Table.Buffer(Table.RemoveColumns(Table.Sort()"
               R"(Table.AddIndexColumn(Orders, "Original order"), {{"Day", Order.Descending}, )"
               R"({"Original order", Order.Ascending}}), "Original order")))";
        QTest::newRow("ties, in spite of a buffer")
            << R"(A = Table.Buffer(<<Table.Sort(Orders, "Day")>>), Result = Table.Distinct(A, "Shop"))"
            << "write: Table.RemoveColumns(";
        QTest::newRow("ties, through other steps")
            << R"(A = <<Table.Sort(Orders, {"Day", 1})>>, B = Table.SelectRows(A, each [Id] < 5),
                  C = if true then (B) else Orders, Result = C[Id]{0})"
            << "the position {0} in step 'Result'";
        QTest::newRow("ties, with criteria by name")
            << R"(By = {"Shop", "Day"}, Result = Table.AddIndexColumn(<<Table.Sort(Orders, By)>>, "i"))"
            << "By & {";
        QTest::newRow("ties, with calculated criteria")
            << R"(Result = Table.Skip(<<Table.Sort(Orders, Table.ColumnNames(Orders){2})>>, 2))"
            << "Rows tie";
        QTest::newRow("ties, with comments in the step")
            << "A = <<Table.Sort(Orders, // the key\n each [Day] /* only */\n + "
               "Text.Length(\"a\nb\"))>>, Result = Table.LastN(A, 2)"
            << R"m({each [Day] + Text.Length("a#(lf)b"), )m";
        QTest::newRow("ties, then a local grouping")
            << R"(A = <<Table.Sort(Table.RemoveRows(Orders, 0), "Day")>>,
                  Result = Table.Group(A, "Shop", {"n", Table.RowCount}, GroupKind.Local))"
            << "Table.Group in step 'Result'";
        QTest::newRow("ties, in nested tables")
            << R"(A = Table.Group(Orders, "Shop", {"All", each <<Table.Sort(_, "Day")>>}),
                  Result = Table.TransformColumns(A, {"All", each _{0}[Id]}))"
            << "Rows tie";
        QTest::newRow("ties, in the user's function")
            << R"(Top = (t) => Table.FirstN(t, 2), Result = Top(<<Table.Sort(Orders, "Day")>>))"
            << "Top in step 'Result'";
        QTest::newRow("no buffer, then duplicates")
            << R"(A = <<Table.Sort(Orders, {"Id", Order.Descending})>>,
                  Result = Table.Distinct(A, "Shop"))"
            << R"(write: Table.Buffer(Table.Sort(Orders, {"Id", Order.Descending})))";
        QTest::newRow("no buffer, then a grouping") << R"(A = <<Table.Sort(Orders, "Id")>>,
                  Result = Table.Group(A, "Shop", {"Last", each List.Last([Id])}))"
                                                    << "does not promise to keep";
        QTest::newRow("no buffer, then a join")
            << R"(A = <<Table.Sort(Orders, "Id")>>, B = Table.NestedJoin(Shops, "Name", A, "Shop", "o"),
                  Result = Table.TransformColumns(B, {"o", each _{0}[Id]}))"
            << "Table.NestedJoin in step 'B'";
        QTest::newRow("an expanded join")
            << R"(A = <<Table.ExpandTableColumn(Merged, "Shops", {"Town"})>>,
                  Result = Table.AddIndexColumn(A, "i"))"
            << R"(write: Table.ExpandTableColumn(Table.Buffer(Merged), "Shops", {"Town"}))";
        QTest::newRow("a flat join")
            << R"(A = <<Table.Join(Orders, "Shop", Shops, "Name", JoinKind.LeftOuter)>>,
                  Result = Table.FirstN(A, 2))"
            << "this join's rows";
        QTest::newRow("a join that undoes a sort")
            << R"(A = Table.NestedJoin(Table.Sort(Orders, "Id"), "Shop", Shops, "Name", "s"),
                  Result = <<Table.ExpandTableColumn(A, "s", {"Town"})>>)"
            << "were sorted before this join";
        QTest::newRow("groups that keep their order")
            << R"(A = <<Table.Group(Orders, {"Shop"}, {{"n", each Table.RowCount(_)}})>>,
                  Result = Table.AddIndexColumn(A, "i"))"
            << "Table.PositionOf(Orders, group";
        QTest::newRow("groups in the order of their keys")
            << R"(Result = Table.First(<<Table.Group(Orders, "Id", {"n", Table.RowCount})>>))"
            << R"({"n", Table.RowCount}), "Id"))";
    }

    void aDependenceIsFoundAndItsFixSettlesIt() {
        QFETCH(QString, steps);
        QFETCH(QString, words);
        std::u16string query = queryOf(steps);
        const auto start = static_cast<std::uint32_t>(query.find(u"<<"));
        const auto end = static_cast<std::uint32_t>(query.erase(start, 2).find(u">>"));
        query.erase(end, 2);

        const std::vector<m::OrderFinding> findings = findingsOf(query);
        QCOMPARE(findings.size(), 1U);
        QVERIFY((findings[0].span == Span{start, end}));
        QVERIFY2(findings[0].message.find(words.toStdString()) != std::string::npos,
                 findings[0].message.c_str());

        query.replace(start, end - start, findings[0].fix);
        QVERIFY(findingsOf(query).empty());
        const testing::Evaluation fixed = resultOf(query, Rules::Excel);
        QVERIFY2(!fixed.isError, fixed.message.c_str());
        QCOMPARE(fixed.literal, resultOf(query, Rules::Standard).literal);
    }

    void anOrderThatMakesNoDifferenceIsNotReported_data() {
        QTest::addColumn<QString>("steps");
        QTest::newRow("ties in the last step") << R"(Result = Table.Sort(Orders, "Day"))";
        QTest::newRow("no ties") << R"(Result = Table.FirstN(Table.Sort(Orders, "Id"), 2))";
        QTest::newRow("ties that are not reached")
            << R"(Result = Table.First(Table.Sort(Orders, "Day")))";
        QTest::newRow("ties that differ only in removed columns")
            << R"(Result = Table.FirstN(Table.Sort(Orders, "Day"), 2)[Day])";
        QTest::newRow("a step that nothing reads")
            << R"(A = Table.FirstN(Table.Sort(Orders, "Day"), 2), Result = Orders)";
        QTest::newRow("a buffer")
            << R"(Result = Table.Distinct(Table.Buffer(Table.Sort(Orders, "Id")), "Shop"))";
        QTest::newRow("whole duplicates")
            << R"(Result = Table.Distinct(Table.Sort(Orders, "Day")))";
        QTest::newRow("a sum whose last digit depends on the order")
            << R"(Result = Table.Group(Table.Sort(Orders, "Day"), {}, {"s", each 0 + List.Sum([Sum])}))";
        QTest::newRow("a sort after the join")
            << R"(A = Table.ExpandTableColumn(Merged, "Shops", {"Town"}),
                  Result = Table.FirstN(Table.Sort(A, "Id"), 2))";
        QTest::newRow("an index that only serves a look-up")
            << R"(A = Table.AddIndexColumn(Table.Group(Orders, "Shop", {}), "i"),
                  Result = Table.AddColumn(A, "Same", each A{[i]}[Shop])[[Shop], [Same]])";
        QTest::newRow("a name that hides the library's")
            << R"(Table.Sort = (t, by) => t, Result = Table.FirstN(Table.Sort(Orders, "Day"), 2))";
        QTest::newRow("a query that fails")
            << R"(Result = Table.FirstN(Table.Sort(Orders, "Week"), 2))";
        QTest::newRow("calls that lack arguments")
            << "Result = "
               "Table.First(Table.Sort(Table.Group(Table.Join(Table.ExpandTableColumn()))))";
        QTest::newRow("steps in a circle")
            << "A = B, B = A, Result = Table.First(Table.Sort(A, B))";
    }

    void anOrderThatMakesNoDifferenceIsNotReported() {
        QFETCH(QString, steps);
        const std::vector<m::OrderFinding> findings = findingsOf(queryOf(steps));
        QCOMPARE(findings.empty() ? "" : findings[0].message, std::string());
    }
};

QTEST_APPLESS_MAIN(OrderCheckTest)
#include "order_check_test.moc"
