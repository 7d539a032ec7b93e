#include "core/text/message.h"
#include "culture/culture.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "locales/dialect_advice.h"
#include "locales/locale_lab.h"
#include "presentation/table_view.h"
#include "storage/files.h"
#include "storage/workbook_format.h"
#include "value_text/display.h"
#include "workbook/languages.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

std::string fixOf(std::u16string_view source, Dialect dialect) {
    const std::optional<DialectFix> fix = suggestDialectFix(source, dialect);
    return fix ? toUtf8(fix->formula) : "(none)";
}

Cultures cultures(std::initializer_list<const char*> tags) {
    Cultures chosen;
    for (const char* tag : tags) {
        chosen.push_back(Culture::named(tag));
    }
    return chosen;
}

/// A line for each cell: its cause, or what it inherits from.
std::string findings(const Model& model, const std::vector<CultureDifference>& differences) {
    const Contents& contents = model.contents();
    std::string lines;
    for (const CultureDifference& difference : differences) {
        lines += message("{}{}:", contents.displayName(difference.cell),
                         difference.isExpected ? "?" : "");
        if (const auto& cause = difference.cause) {
            const std::u16string_view source = contents.cell(cause->cell).formula()->source;
            lines += ' ' + toUtf8(source.substr(cause->span.start, cause->span.length()));
        }
        for (const CellId input : difference.inheritedFrom) {
            lines += " <" + toUtf8(contents.displayName(input));
        }
        lines += '\n';
    }
    return lines;
}

} // namespace

class LocalesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void offersTheRightSeparators() {
        COMPARE_TEXT(fixOf(u"Max(a, b)", Dialect::Comma), "Max(a; b)");
        COMPARE_TEXT(fixOf(u"Set(x; 1); x", Dialect::Comma), "Set(x; 1);; x");
        COMPARE_TEXT(fixOf(u"Set(x, 1.5); x", Dialect::Comma), "Set(x; 1,5);; x");
        COMPARE_TEXT(fixOf(u"Max(1,5, 2)", Dialect::Comma), "Max(1;5; 2)");
        COMPARE_TEXT(fixOf(u"Round(2,55; 1)", Dialect::Dot), "Round(2.55, 1)");
        COMPARE_TEXT(fixOf(u"1,5 + 1", Dialect::Dot), "1.5 + 1");
        COMPARE_TEXT(fixOf(u"Max(1, 2)", Dialect::Dot), "(none)");
        COMPARE_TEXT(fixOf(u"Max(1; ", Dialect::Comma), "(none)");
    }

    void showsBothReadings() {
        COMPARE_TEXT(toUtf8(otherReading(u"Sum(1,2)", Dialect::Dot).value()), "Sum(1.2)");
        COMPARE_TEXT(toUtf8(otherReading(u"Sum(1,2)", Dialect::Comma).value()), "Sum(1;2)");
        QVERIFY(!otherReading(u"Sum(1, 2)", Dialect::Dot));
        QVERIFY(!otherReading(u"a & \"1,2\"", Dialect::Comma));
    }

    void faultyFormulaSurvivesASwitchAndASave() {
        const std::u16string typed = u"If(a > 1,5; \"x\";; ";
        Model model;
        model.set(u"f", Formula::typed(powerFxLanguage(), typed, Dialect::Comma));
        const Contents again = readWorkbook(writeWorkbook(model.contents())).contents;
        for (const Dialect dialect : {Dialect::Dot, Dialect::Comma}) {
            QVERIFY(again.cell(again.allCells()[0]).formula()->shownIn(dialect) == typed);
        }
    }

    void showsValuesInTheLocale() {
        const auto shown = [](const Value& value, const char* tag, const char16_t* format = u"") {
            return toUtf8(displayText(value, *Culture::named(tag), format));
        };
        const Date day = *Date::fromCivil(2026, 3, 4);
        COMPARE_TEXT(shown(1234.5, "de-DE") + ' ' + shown(0.1 + 0.2, "en-US"), "1234,5 0.3");
        COMPARE_TEXT(shown(1234.5, "de-DE", u"#,##0.00"), "1.234,50");
        COMPARE_TEXT(shown(*Decimal::parse("0.195"), "de-DE", u"0.0%"), "19,5%");
        COMPARE_TEXT(shown(day, "de-DE") + ' ' + shown(day, "en-US"), "04.03.2026 3/4/2026");
        COMPARE_TEXT(shown(day, "de-DE", u"d. mmmm yyyy"), "4. März 2026");
        COMPARE_TEXT(toUtf8(displayPart(day, *Culture::named("en-US"), u"0.00")), "3/4/2026");
        QVERIFY(formatProblem(u"0.00").empty() && !formatProblem(u"0.00 yyyy").empty());
    }

    void sortsFiltersAndProfilesInTheLocale() {
        Model model;
        model.m("T", "#table({\"t\", \"n\"}, {{\"z\", 1.5}, {\"ä\", null}, {\"\", error \"e\"}, "
                     "{\"b\", 10}, {\"b\", 2}})");
        const auto& table = model.result(model.id("T")).value.as<Table>();
        const auto rows = [&table](const char* tag, const ViewSettings& settings) {
            return viewRows(table, settings, *Culture::named(tag), {});
        };
        using Rows = std::vector<RowIndex>;
        QCOMPARE(rows("de-DE", {0}), (Rows{2, 1, 3, 4, 0}));
        QCOMPARE(rows("sv-SE", {0}), (Rows{2, 3, 4, 0, 1}));
        QCOMPARE(rows("de-DE", {1, true, u">1,4", 1}), (Rows{3, 4, 0}));
        QCOMPARE(rows("de-DE", {.filter = u"Ä"}), Rows{1});
        const ColumnProfile profile = profileColumn(table.column(1), *Culture::named("de-DE"), {});
        COMPARE_TEXT(message("{} {} {} {} {} {}", profile.valid, profile.empty, profile.errors,
                             profile.distinct, profile.minimum.toDouble(),
                             profile.maximum.toDouble()),
                     "3 1 1 3 1.5 10");
    }

    void viewsTellApartWhatADoubleCannot() {
        Model model;
        model.fx("Ids", "[12345678901234567892, 12345678901234567890, 12345678901234567891]");
        model.m("T", "let t = #datetime(2026, 1, 1, 0, 0, 0) in #table({\"t\", \"n\"}, "
                     "{{t + #duration(0, 0, 0, 1e-7), 0.1}, {t, 1234567890123456}})");
        const auto& ids = model.result(model.id("Ids")).value.as<Table>();
        const auto& table = model.result(model.id("T")).value.as<Table>();
        const Culture& locale = *Culture::named("en-US");
        using Rows = std::vector<RowIndex>;
        QCOMPARE(viewRows(ids, {0}, locale, {}), (Rows{1, 2, 0}));
        QCOMPARE(viewRows(ids, {.filter = u"=12345678901234567891"}, locale, {}), Rows{2});
        QCOMPARE(viewRows(table, {0}, locale, {}), (Rows{1, 0}));
        QCOMPARE(viewRows(table, {.filter = u"=0.1"}, locale, {}), Rows{0});
        QCOMPARE(viewRows(table, {.filter = u"=1234567890123456"}, locale, {}), Rows{1});
        const ColumnProfile profile = profileColumn(ids.column(0), locale, {});
        QCOMPARE(profile.distinct, 3U);
        COMPARE_TEXT(profile.minimum.asDecimal().toString(), "12345678901234567890");
        QCOMPARE(profileColumn(table.column(0), locale, {}).distinct, 2U);
    }

    void showsOneFormulaAcrossLocales() {
        Model model;
        const auto rows =
            showAcrossLocales(model.calculator(), {&powerFxLanguage(), u"Value(\"1.500\") * 1.5"},
                              {model.contents().sheets()[0].id}, cultures({"en-US", "de-DE"}));
        COMPARE_TEXT(message("{} | {} | {}", rows[0].typed, rows[0].literal, rows[0].displayed),
                     "Value(\"1.500\") * 1.5 | 2.25 | 2.25");
        COMPARE_TEXT(message("{} | {}", rows[1].typed, rows[1].literal),
                     "Value(\"1.500\") * 1,5 | 2250");
    }

    void findsTheSamplesFaults() {
        const Model model(openFile("samples/cultures.cascade").contents);
        COMPARE_TEXT(findings(model, compareCultures(model.calculator(), typicalCultures())),
                     "Weight: Value(WeightText)\n"
                     "Postage: <Weight\n"
                     "Ordered: DateValue(\"3/4/2024\")\n"
                     "Due: <Ordered\n"
                     "IsPriority: Upper(\"priority\")\n"
                     "Fee: Number.From(\"1,5\")\n"
                     "Label?: Text(Date(2024, 3, 4), DateTimeFormat.LongDate)\n");
    }

    void holdsTheClockAndRandomNumbersStill() {
        std::uint64_t tick = 0;
        Model model(Contents::blank(), {.moment = [&tick] {
                        ++tick;
                        return Moment{DateTime::of(Date{739'000 + static_cast<int>(tick)}), tick};
                    }});
        model.fx("a", "Rand() + Year(Now()) + Day(Today())");
        model.m("b", "Text.NewGuid()");
        QVERIFY(compareCultures(model.calculator(), typicalCultures()).empty());
    }

    void pinsTheCulture() {
        Model model;
        model.m("Read", "(text) => Number.FromText(text) + 0");
        model.m("a", "[x = 1, y = Read(\"1.500\")]");
        model.m("b", "Table.RowCount(Table.SelectRows(Table.TransformColumnTypes("
                     "#table({\"n\"}, {{\"1.500\"}}), {\"n\", type number}), each [n] > 2))");
        model.fx("c", "Sum([\"1.500\"], Value(Value))");
        const Cultures two = cultures({"en-US", "de-DE"});
        const std::vector<CultureDifference> differences = compareCultures(model.calculator(), two);
        QCOMPARE(differences.size(), 3);
        for (const CultureDifference& difference : differences) {
            model.apply({pinCulture(model.contents(), difference.cause.value())});
        }
        COMPARE_TEXT(model.source("Read"), "(text) => Number.FromText(text, \"en-US\") + 0");
        COMPARE_TEXT(findings(model, compareCultures(model.calculator(), two)), "");
    }

    void pinsAFormatThatChangesItsMeaning() {
        Model model(Contents::blank(), {.culture = Culture::named("de-DE")});
        model.fx("a", "Text(19.99, \"0,00\")");
        model.fx("b", "Text(1234.5, \"#.###\", \"en-GB\")");
        const std::string before = model["a"] + model["b"];
        for (const CultureDifference& difference :
             compareCultures(model.calculator(), typicalCultures())) {
            model.apply({pinCulture(model.contents(), difference.cause.value())});
        }
        COMPARE_TEXT(model.source("a"), "Text(19.99, \"0.00\", \"de-DE\")");
        COMPARE_TEXT(model.source("b"), "Text(1234.5, \"#,###,###\", \"en-GB\")");
        COMPARE_TEXT(model["a"] + model["b"], before);
        COMPARE_TEXT(findings(model, compareCultures(model.calculator(), typicalCultures())), "");
    }
};

QTEST_APPLESS_MAIN(LocalesTest)
#include "locales_test.moc"
