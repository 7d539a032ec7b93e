#include "core/language/authoring.h"
#include "powerfx/cells.h"
#include "powerfx/random_formulas.h"
#include "powerfx/syntax/parser.h"

#include <QTest>

using namespace cascade;

namespace {

const Authoring& tools() {
    return powerfx::language().authoring();
}

struct NoValues final : ValuePreview {
    std::optional<Value> valueOf(std::u16string_view) override { return std::nullopt; }
};

/// The tree without its spans, and with numbers in the dot form.
std::string shapeOf(std::u16string_view source, Dialect dialect) {
    const powerfx::SyntaxTree tree = powerfx::parseFormula(source, dialect);
    std::string shape = tree.diagnostics.empty() ? "" : "faulty ";
    for (const powerfx::SyntaxNode& node : tree.nodes) {
        std::string text = toUtf8(node.text);
        if (node.kind == powerfx::SyntaxKind::Number) {
            std::ranges::replace(text, ',', '.');
        }
        shape += message("{}/{}/{}/{} ", static_cast<int>(node.kind), static_cast<int>(node.token),
                         node.childCount, text);
    }
    return shape;
}

std::string formatted(std::string_view source, Dialect dialect = Dialect::Dot) {
    return toUtf8(tools().format(toUtf16(source), dialect));
}

/// `|` marks the position.
Completions completionsAt(std::string marked) {
    testing::Cells cells;
    cells.formula("T", "[{price: 1, 'unit cost': {net: 2}}]").formula("Other!B", "1");
    const std::size_t position = marked.find('|');
    NoValues values;
    return tools().complete(toUtf16(marked.erase(position, 1)),
                            static_cast<std::uint32_t>(position), cells, values, {});
}

/// What is offered besides the library's functions, enumerations and keywords.
std::string offeredAt(std::string marked) {
    const Completions completions = completionsAt(std::move(marked));
    std::string offered;
    for (const Completion& candidate : completions.candidates) {
        if (!completions.offersCells || candidate.source <= Completion::Source::Column) {
            offered += candidate.insertion.utf8() + ' ';
        }
    }
    return offered + (completions.offersCells ? "cells" : "");
}

std::string callAt(std::string marked) {
    const std::size_t position = marked.find('|');
    const auto call = tools().callAt(toUtf16(marked.erase(position, 1)), Dialect::Dot,
                                     static_cast<std::uint32_t>(position));
    return call ? message("{} {}", call->function, call->argument) : "none";
}

} // namespace

class AuthoringTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void convertsOnlySeparators() {
        QCOMPARE(toUtf8(tools().convert(u"If(a.b > .5, F(1., \"x,y\");, $\"1.5,{2.5}\") /* 1,2 */;",
                                        Dialect::Dot, Dialect::Comma)),
                 "If(a.b > ,5; F(1,; \"x,y\");;; $\"1.5,{2,5}\") /* 1,2 */;;");
        QCOMPARE(toUtf8(tools().convert(u"F(a,,b)", Dialect::Dot, Dialect::Comma)), "F(a,,b)");
    }

    void convertsAndFormatsWithoutLoss() {
        testing::RandomFormulas formulas(2);
        for (int round = 0; round < 500; ++round) {
            const std::string formula = formulas.any();
            const std::u16string dot = toUtf16(formula);
            const std::string shape = shapeOf(dot, Dialect::Dot);
            QVERIFY2(!shape.starts_with("faulty"), formula.c_str());
            const std::u16string comma = tools().convert(dot, Dialect::Dot, Dialect::Comma);
            QCOMPARE(shapeOf(comma, Dialect::Comma), shape);
            QCOMPARE(toUtf8(tools().convert(comma, Dialect::Comma, Dialect::Dot)), formula);
            const std::string neat = formatted(formula);
            QCOMPARE(shapeOf(toUtf16(neat), Dialect::Dot), shape);
            QCOMPARE(formatted(neat), neat);
        }
    }

    /// Any run of tokens: what parses must convert, and nothing may crash the editor's tools.
    void bearsAnyText() {
        testing::RandomFormulas random(3);
        testing::Cells cells;
        NoValues values;
        for (int round = 0; round < 6000; ++round) {
            std::string text;
            for (int count = round % 9; count >= 0; --count) {
                text += random.pick({"1",
                                     "2",
                                     ".",
                                     ",",
                                     ";",
                                     "e",
                                     "a",
                                     "(",
                                     ")",
                                     "[",
                                     "]",
                                     "{",
                                     "}",
                                     ":",
                                     "[@",
                                     "$\"",
                                     "\"",
                                     "'",
                                     " ",
                                     "!",
                                     "%",
                                     "-",
                                     "//",
                                     "/*",
                                     " As ",
                                     "Sum(",
                                     "Join([1],[1],",
                                     "With(",
                                     "Summarize([1],",
                                     "Patch(",
                                     "IfError(",
                                     "(a:",
                                     "="});
            }
            const std::u16string source = toUtf16(text);
            const Dialect own = round % 2 == 0 ? Dialect::Dot : Dialect::Comma;
            const Dialect other = round % 2 == 0 ? Dialect::Comma : Dialect::Dot;
            if (const std::string shape = shapeOf(source, own); !shape.starts_with("faulty")) {
                const std::u16string converted = tools().convert(source, own, other);
                QVERIFY2(shapeOf(converted, other) == shape, text.c_str());
                QVERIFY2(tools().convert(converted, other, own) == source, text.c_str());
            }
            for (const Diagnostic& fault :
                 powerfx::language()
                     .compile(source, cells, {.dialect = own, .allowsChains = true})
                     .diagnostics) {
                QVERIFY2(fault.span.start <= fault.span.end && fault.span.end <= source.size(),
                         text.c_str());
            }
            tools().format(source, own);
            tools().highlight(source, own);
            tools().outline(source, own);
            tools().complete(source,
                             static_cast<std::uint32_t>(round) %
                                 static_cast<std::uint32_t>(source.size() + 1),
                             cells, values, {.dialect = own});
            powerfx::language().readDocument(source, own);
        }
    }

    void reportsEachFaultOnce() {
        const Diagnostics faults =
            powerfx::language().checkSyntax(u"F(1 +, [2 3], {a 4}", Dialect::Dot);
        QCOMPARE(faults.size(), 4U);
        QCOMPARE(faults[1].span, (Span{10, 11}));
    }

    void formats() {
        QCOMPARE(formatted("If( a>-1&&!b ,{ x:T[@c] . d },S ! y %)"),
                 "If(a > -1 && !b, {x: T[@c].d}, S!y%)");
        QCOMPARE(formatted("F(1,5;2);;$\"{ 1+1 }\"", Dialect::Comma), "F(1,5; 2);;\n$\"{ 1+1 }\"");
        QCOMPARE(formatted("// why\nSum(a, // first\n/* second */ b)"),
                 "// why\nSum(\n    a, // first\n    /* second */ b\n)");
        QCOMPARE(formatted("Filter(Orders, Customer.Country = \"Switzerland\" And Amount > "
                           "Limits.Smallest Or Priority > 100, 1)"),
                 "Filter(\n    Orders,\n    Customer.Country = \"Switzerland\"\n    And Amount > "
                 "Limits.Smallest\n    Or Priority > 100,\n    1\n)");
        QCOMPARE(formatted("F( 1 ,"), "F( 1 ,");
    }

    void quotesNames() {
        QCOMPARE(toUtf8(tools().quoteName(u"Größe_1")), "Größe_1");
        QCOMPARE(toUtf8(tools().quoteName(u"in")), "'in'");
        QCOMPARE(toUtf8(tools().qualifiedName(u"Q 1", u"it's")), "'Q 1'!'it''s'");
    }

    void highlights() {
        using enum TokenRole;
        std::vector<TokenRole> roles;
        for (const Highlight& token :
             tools().highlight(u"F({a: 1}.a, x And \"t\") # //", Dialect::Dot)) {
            roles.push_back(token.role);
        }
        QCOMPARE(roles, (std::vector{Function, OpenBracket, OpenBracket, Field, Separator, Number,
                                     CloseBracket, Operator, Field, Separator, Name, Keyword, Text,
                                     CloseBracket, Invalid, Comment}));
    }

    void outlinesWhatIsEvaluated() {
        const std::string source = "AddColumns(T As r, b, (r.a + SortOrder.Ascending))";
        std::string outline;
        for (const OutlineNode& node : tools().outline(toUtf16(source), Dialect::Dot)) {
            outline +=
                message("{}:{}|", node.depth,
                        node.depth == 0 ? "" : source.substr(node.span.start, node.span.length()));
        }
        QCOMPARE(outline, "0:|1:T|1:r.a + SortOrder.Ascending|2:r.a|3:r|2:SortOrder.Ascending|");
    }

    void findsTheCall() {
        QCOMPARE(callAt("If(a, Sum([1, 2], (b|"), "Sum 1");
        QCOMPARE(callAt("If(a, Sum(1), \",|\")"), "If 2");
        QCOMPARE(callAt("Clock.AmPm(|)"), "Clock.AmPm 0");
        QCOMPARE(callAt("Sum(1)|"), "none");
    }

    void completes() {
        QCOMPARE(offeredAt("Filter(T, |"), "price 'unit cost' ThisRecord cells");
        QCOMPARE(offeredAt("With({k: 1}, Sum(T As row, pr|) + 1)"), "row k ThisRecord cells");
        QCOMPARE(offeredAt("First(T).'unit cost'.|"), "net ");
        QCOMPARE(offeredAt("ShowColumns(T, |)"), "price 'unit cost' ");
        QCOMPARE(offeredAt("Sort(T, price, SortOrder.D|"), "Ascending Descending ");
        QCOMPARE(offeredAt("(x: Text): Text = |"), "x cells");
        QCOMPARE(offeredAt("Sum(T, price) + |"), "cells");
        QCOMPARE(offeredAt("\"a|\""), "");
        QCOMPARE(offeredAt("1 // a|"), "");
        QCOMPARE(completionsAt("Other!|").sheet, Text(u"Other"));
        const Completions quoted = completionsAt("Sum(T, 'unit c|");
        QCOMPARE(quoted.prefix.utf8(), "unit c");
        QCOMPARE(quoted.replaced, (Span{7, 14}));
    }
};

QTEST_APPLESS_MAIN(AuthoringTest)
#include "authoring_test.moc"
