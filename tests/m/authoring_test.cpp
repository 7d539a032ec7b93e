#include "core/language/authoring.h"
#include "core/text/message.h"
#include "core/values/record.h"
#include "m/language.h"

#include <QTest>

#include <random>

using namespace cascade;

namespace {

using Lines = std::vector<std::string>;

const Authoring& tools() {
    return m::language().authoring();
}

std::string textAt(std::u16string_view source, Span span) {
    return toUtf8(source.substr(span.start, span.length()));
}

std::string formatted(std::string_view source) {
    return toUtf8(tools().format(toUtf16(source), Dialect::Dot));
}

Lines tokensOf(std::u16string_view source) {
    Lines tokens;
    for (const Highlight& token : tools().highlight(source, Dialect::Dot)) {
        tokens.push_back(textAt(source, token.span));
    }
    return tokens;
}

/// A source, without the `|` that marks a position in it.
struct Caret {
    explicit Caret(std::u16string marked)
        : source(std::move(marked)), position(static_cast<std::uint32_t>(source.find(u'|'))) {
        source.erase(position, 1);
    }

    std::u16string source;
    std::uint32_t position;
};

class SalesPreview final : public ValuePreview {
    std::optional<Value> valueOf(std::u16string_view cell) override {
        return cell == u"Sales" ? Value(makeRecord({{u"Unit price", 1.0}, {u"a-b", 1.0}}))
                                : Value();
    }
};

Completions completionsAt(const Caret& caret) {
    NoCells resolver;
    SalesPreview preview;
    return tools().complete(caret.source, caret.position, resolver, preview, {});
}

Lines offered(const std::u16string& marked, Completion::Source source) {
    Lines insertions;
    for (const Completion& candidate : completionsAt(Caret(marked)).candidates) {
        if (candidate.source == source) {
            insertions.push_back(candidate.insertion.utf8());
        }
    }
    return insertions;
}

std::string callAt(const std::u16string& marked) {
    const Caret caret(marked);
    const std::optional<CallPosition> call =
        tools().callAt(caret.source, Dialect::Dot, caret.position);
    return call ? message("{} {}", call->function, call->argument) : "none";
}

/// A valid formula with white space and comments strewn between its tokens.
std::u16string strewn(std::mt19937& random) {
    constexpr std::u16string_view formula =
        u"let~Source~=~Table.FromRecords~(~{~[~Unit price~=~1~,~b~=~-~-~2~]~,~[~]~}~,~type~table~["
        u"~a~=~nullable~text~]~)~,~f~=~(~x~,~optional~y~as~text~)~=>~if~not~x~[~a~]~?~??~y~then~{~"
        u"1~"
        u"..~.5~,~...~..~...~}~{~0~}~else~if~@~f~(~)~then~S~!~c~[~[~a~]~,~[~b~]~]~else~try~each~[~"
        u"a~]"
        u"~/~2~otherwise~let~z~=~(~1~)~in~z~in~f~meta~[~n~=~\"a  b\"~]";
    constexpr std::u16string_view gaps[] = {u" ",        u" ",       u" ",       u"\n",
                                            u"   ",      u" /*c*/ ", u" // d\n", u"\n// e\n",
                                            u"\n/*f*/ ", u" /*g*/\n"};
    const std::size_t choices = 4 + random() % (std::size(gaps) - 3);
    std::u16string source;
    for (const char16_t unit : formula) {
        source += unit == u'~' ? gaps[random() % choices] : std::u16string_view(&unit, 1);
    }
    return source;
}

} // namespace

class AuthoringTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void formatLaysOutSteps() {
        QCOMPARE(formatted("let // The source\na=f( 1,-2 ){0}[ x  y ]?, // why\n"
                           "// Next\nb=(x)=>{1 .. x} in b"),
                 "let // The source\n"
                 "    a = f(1, -2){0}[x  y]?, // why\n"
                 "    // Next\n"
                 "    b = (x) => {1..x}\n"
                 "in\n"
                 "    b");
        QCOMPARE(formatted("section S;shared A=1;B=2;"), "section S;\nshared A = 1;\nB = 2;");
        QCOMPARE(formatted("1 +  ( 2"), "1 +  ( 2");
    }

    void formatBreaksWhatIsLong() {
        const std::string name(45, 'n');
        QCOMPARE(formatted(message("f({0}, each if {0} then 1 else if {0} then 2 else 3)", name)),
                 message("f(\n    {0},\n    each\n        if {0} then\n            1\n"
                         "        else if {0} then\n            2\n        else\n            3\n)",
                         name));
        QCOMPARE(formatted(message("{0} & {0} & {0}", name)),
                 message("{0} & {0}\n    & {0}", name));
    }

    void formatKeepsEveryTokenAndSettles() {
        std::mt19937 random(5);
        for (int round = 0; round < 200; ++round) {
            const std::u16string source = strewn(random);
            const std::u16string once = tools().format(source, Dialect::Dot);
            QVERIFY(m::language().checkSyntax(source, Dialect::Dot).empty());
            QCOMPARE(tokensOf(once), tokensOf(source));
            QCOMPARE(formatted(toUtf8(once)), toUtf8(once));
        }
    }

    void everyToolTakesBrokenSource() {
        std::mt19937 random(9);
        for (int round = 0; round < 300; ++round) {
            std::u16string source = strewn(random);
            for (int cut = 0; cut < 3; ++cut) {
                source.erase(random() % (source.size() + 1), random() % (round + 2));
            }
            const Span whole{0, static_cast<std::uint32_t>(source.size())};
            const auto position = static_cast<std::uint32_t>(random() % (source.size() + 1));
            for (const Diagnostic& fault : m::language().checkSyntax(source, Dialect::Dot)) {
                QVERIFY(whole.contains(fault.span));
            }
            for (const OutlineNode& node : tools().outline(source, Dialect::Dot)) {
                QVERIFY(whole.contains(node.span));
            }
            QCOMPARE(tokensOf(tools().format(source, Dialect::Dot)), tokensOf(source));
            const Caret caret(source.insert(position, u"|"));
            QVERIFY(whole.contains(completionsAt(caret).replaced));
        }
    }

    void highlightKnowsFieldsCallsAndTypes() {
        const std::u16string source = u"f([if x] as number, number) // c\n$";
        std::vector<TokenRole> roles;
        for (const Highlight& token : tools().highlight(source, Dialect::Dot)) {
            roles.push_back(token.role);
        }
        using enum TokenRole;
        QCOMPARE(roles,
                 (std::vector{Function, OpenBracket, OpenBracket, Field, CloseBracket, Keyword,
                              Keyword, Separator, Name, CloseBracket, Comment, Invalid}));
    }

    void outlineListsSitesAndSteps() {
        const std::u16string source = u"let a = (Value.Type(1)), f = each [x] in f";
        Lines lines;
        for (const OutlineNode& node : tools().outline(source, Dialect::Dot)) {
            lines.push_back(message("{} {} {}", node.depth, node.step, textAt(source, node.span)));
        }
        QCOMPARE(lines, (Lines{"0  " + toUtf8(source), "1 a Value.Type(1)", "2  1", "1 f each [x]",
                               "2  [x]", "1  f"}));
    }

    void callAtCountsOnlyTheCallsOwnCommas() {
        QCOMPARE(callAt(u"f(1, g(2), {3, |"), "f 2");
        QCOMPARE(callAt(u"f(let a = 1, b = 2 in a, #date(1, |2))"), "#date 1");
        QCOMPARE(callAt(u"#\"a b\"(let a = 1, b = \",\" in a, (1 + |"), "a b 1");
        QCOMPARE(callAt(u"f(1)| + 2"), "none");
    }

    void completionOffersWhatIsInScope() {
        using enum Completion::Source;
        QCOMPARE(offered(u"let a = 1, b = (#\"x y\") => 1 + |, c = 2 in [d = 1]", Local),
                 (Lines{"#\"x y\"", "a", "c"}));
        const Completions library = completionsAt(Caret(u"1 + Value.|"));
        QCOMPARE(library.prefix, u"Value.");
        QCOMPARE(library.replaced, (Span{4, 10}));
        QVERIFY(library.offersCells);
        QCOMPARE(completionsAt(Caret(u"Data!#\"Un|")).sheet, Text(u"Data"));
        QCOMPARE(completionsAt(Caret(u"Data!#\"Un|")).prefix, u"Un");
        QCOMPARE(offered(u"1 is |", Keyword).front(), "nullable");
        QVERIFY(completionsAt(Caret(u"\"te|xt\"")).candidates.empty());
        QVERIFY(completionsAt(Caret(u"let Ne|")).candidates.empty());
    }

    void completionFollowsColumnsThroughSteps() {
        using enum Completion::Source;
        QCOMPARE(offered(u"Table.SelectRows(Sales, each [|", Column),
                 (Lines{"Unit price", "#\"a-b\""}));
        QCOMPARE(offered(u"Table.SelectRows(Sales, each U|)", Column).front(), "[Unit price]");
        QCOMPARE(completionsAt(Caret(u"Sales[Unit p|r]")).replaced, (Span{6, 13}));
        QCOMPARE(offered(u"let a = Table.AddColumn(Sales, \"Tax\", each 1),\n"
                         u"b = Table.RenameColumns(a, {{\"a-b\", \"Id\"}}),\n"
                         u"c = Table.Group(b, \"Id\", {{\"n\", (rows) => rows[|]}}) in c",
                         Column),
                 (Lines{"Unit price", "Id", "Tax"}));
        QCOMPARE(offered(u"let a = b, b = a in a[|", Column), Lines());
    }

    void namesAreQuotedAsNeeded() {
        QCOMPARE(toUtf8(tools().qualifiedName(u"My sheet", u"Net.Total")),
                 "#\"My sheet\"!Net.Total");
        QCOMPARE(toUtf8(tools().quoteName(u"type")), "#\"type\"");
    }
};

QTEST_APPLESS_MAIN(AuthoringTest)
#include "authoring_test.moc"
