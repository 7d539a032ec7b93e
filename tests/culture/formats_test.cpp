#include "core/text/unicode.h"
#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/date_parsing.h"
#include "culture/date_pattern.h"
#include "culture/duration_text.h"
#include "culture/excel_format.h"
#include "culture/format_separators.h"
#include "culture/number_format.h"
#include "culture/number_parsing.h"

#include <QTest>

#include <bit>
#include <cmath>
#include <random>

using namespace cascade;

namespace {

constexpr int trials = 2'000;
constexpr int thisYear = 2026;

const NumberSymbols& numbersOf(std::string_view tag) {
    return Culture::named(tag)->numbers();
}

std::u16string randomText(std::mt19937_64& random, std::u16string_view alphabet) {
    std::u16string text(random() % 14, u' ');
    for (char16_t& unit : text) {
        unit = alphabet[random() % alphabet.size()];
    }
    return text;
}

/// A day of this century that every calendar has, at a whole second.
DateTime randomMoment(std::mt19937_64& random) {
    const auto seconds = static_cast<Ticks>(random() % (std::uint64_t{36'500} * 86'400));
    return {DateTime::of(unixEpoch).ticks + seconds * ticksPerSecond};
}

bool shows(const std::optional<ParsedMoment>& parsed, std::u16string_view format, DateTime moment) {
    const bool hasDate = format != u"T";
    const bool hasTime = format == u"T" || format == u"G" || format == u"F";
    return parsed && parsed->date == (hasDate ? std::optional(moment.date()) : std::nullopt) &&
           parsed->time == (hasTime ? std::optional(moment.time()) : std::nullopt);
}

} // namespace

/// Properties of the formats. Single examples are in the case files of both languages.
class FormatsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void shortestTextIsLaidOutAsInDotNet() {
        QCOMPARE(shortestText(0.1 + 0.2), "0.30000000000000004");
        QCOMPARE(shortestText(999'999'999'999'999), "999999999999999");
        QCOMPARE(shortestText(1e15), "1E+15");
        QCOMPARE(shortestText(0.0001), "0.0001");
        QCOMPARE(shortestText(-0.00001), "-1E-05");
        QCOMPARE(shortestText(-0.0), "0");
        QCOMPARE(shortestText(-HUGE_VAL), "-Infinity");
    }

    void everyDoubleReadsBackExactly() {
        std::mt19937_64 random(1);
        const NumberSymbols& german = numbersOf("de-DE");
        for (int trial = 0; trial < trials; ++trial) {
            const double number = trial % 2 == 0 ? std::bit_cast<double>(random())
                                                 : static_cast<double>(random() % 10'000'000) / 1e3;
            for (const auto* format : {u"", u"R", u"G17", u"E16"}) {
                const std::u16string text = formatNumber(number, format, german).value();
                QVERIFY2(std::isnan(number) || parseDouble(text, german) == number,
                         toUtf8(text).c_str());
            }
        }
    }

    void customFormatsAgreeWithStandardOnes() {
        std::mt19937_64 random(2);
        const NumberSymbols& indian = numbersOf("en-IN");
        const std::pair<const char16_t*, const char16_t*> pairs[] = {
            {u"N2", u"#,##0.00"}, {u"F0", u"0"}, {u"P1", u"#,0.0%"}, {u"E3", u"0.000E+000"}};
        for (int trial = 0; trial < trials; ++trial) {
            const Decimal number(random() >> random() % 64, 0,
                                 static_cast<std::uint8_t>(random() % 12), random() % 2 == 0);
            for (const auto& [standard, custom] : pairs) {
                QCOMPARE(toUtf8(formatNumber(number, custom, indian).value()),
                         toUtf8(formatNumber(number, standard, indian).value()));
            }
        }
    }

    void veryLongNumbersAreReadCorrectly() {
        const NumberSymbols& english = numbersOf("en-US");
        const std::u16string zeros(2'000, u'0');
        // Half-way between two doubles, until a last digit far to the right decides.
        QVERIFY(parseDouble(u"9007199254740993." + zeros, english) == 0x1p53);
        QVERIFY(parseDouble(u"9007199254740993." + zeros + u"1", english) == 0x1p53 + 2);
        QVERIFY(parseDouble(u"0." + zeros + u"25e2001", english) == 2.5);
        QVERIFY(parseDouble(u"0." + zeros + u"1", english) == 0);
        QVERIFY(!parseDouble(u"1" + zeros, english));
    }

    void numberSyntaxRefusesWhatItLeavesOut() {
        const NumberSymbols& english = numbersOf("en-US");
        const NumberSyntax plain{false, false, false, false, false, false, false};
        for (const auto* text : {u"1,000", u"1e3", u"$1", u"(1)", u"1-", u"1%", u"∞"}) {
            QVERIFY(parseDouble(text, english));
            QVERIFY(!parseDouble(text, english, plain));
        }
        QVERIFY(parseDouble(u" -1.5 ", english, plain) == -1.5);
    }

    void everyCultureReadsItsOwnNumbers() {
        const Decimal amount(123'456'789, 0, 2, true);
        for (const std::string& tag : Culture::allTags()) {
            for (const auto* format : {u"", u"N2", u"P2", u"C2"}) {
                const std::u16string text = formatNumber(amount, format, numbersOf(tag)).value();
                QVERIFY2(parseDecimal(text, numbersOf(tag)) == amount,
                         (tag + ": " + toUtf8(text)).c_str());
            }
        }
    }

    void everyCultureReadsItsOwnDates() {
        std::mt19937_64 random(3);
        int failures = 0;
        for (const std::string& tag : Culture::allTags()) {
            const DateSymbols& symbols = Culture::named(tag)->dates();
            QVERIFY2(on24HourClock(symbols.longTime).find(u'H') != std::u16string::npos &&
                         on24HourClock(symbols.shortTime).find(u"tt") == std::u16string::npos,
                     tag.c_str());
            for (const auto* format : {u"d", u"D", u"T", u"G", u"F"}) {
                const DateTime moment = randomMoment(random);
                const std::u16string text = formatDateTime(moment, format, symbols).value();
                const bool isExact =
                    shows(parseMomentExactly(text, format, symbols, thisYear), format, moment);
                if (!isExact || !shows(parseMoment(text, symbols, thisYear), format, moment)) {
                    qWarning("%s %s: %s", tag.c_str(), isExact ? "free" : "exact",
                             toUtf8(text).c_str());
                    ++failures;
                }
            }
        }
        QCOMPARE(failures, 0);
    }

    void anExcelFormatMayBeWrittenInALanguage() {
        const auto written = [](const Value& value, std::u16string_view format) {
            return toUtf8(ExcelFormat(format).write(value, Culture::invariant()).value());
        };
        QCOMPARE(written(1234.5, u"[$-fr-FR]# ##0,00 €"), "1\u202F234,50 €");
        QCOMPARE(written(Decimal(1234), u"[$-de-DE]#.##0,0"), "1.234,0");
        QCOMPARE(written(unixEpoch, u"[$-de-DE]d. mmmm"), "1. Januar");
        QCOMPARE(written(Duration{ticksPerHour}, u"h:mm"), "1:00");
        QVERIFY(ExcelFormat(u"[$-xx]0").fault().starts_with("\"xx\" is not a known language"));
        QVERIFY(!ExcelFormat(u"0").write(Text(u"text"), Culture::invariant()));
    }

    void aFormatHasALocalForm() {
        const auto local = [](std::u16string_view format, const char* tag) {
            return toUtf8(toLocalForm(format, Culture::named(tag)->numbers()));
        };
        const auto stored = [](std::u16string_view format, const char* tag) {
            return toUtf8(toDotForm(format, Culture::named(tag)->numbers()));
        };
        QCOMPARE(local(u"#,##0.00 \"a.b\" kr.;0.0,,", "de-DE"), "#.##0,00 \"a.b\" kr.;0,0..");
        QCOMPARE(local(u"dd.mm.yyyy, ss.00", "de-DE"), "dd.mm.yyyy, ss,00");
        QCOMPARE(local(u"00 00", "fr-FR"), "00\\ 00");
        QCOMPARE(stored(u"# ##0,00 €", "fr-FR"), "#,##0.00 €");
        QCOMPARE(stored(u"#'##0.00", "de-CH"), "#,##0.00");
        QCOMPARE(stored(u"kr. #.##0", "da-DK"), "kr\\. #,##0");
    }

    void usualFormatsSurviveEveryLocalForm() {
        for (const std::string& tag : Culture::allTags()) {
            const NumberSymbols& symbols = Culture::named(tag)->numbers();
            for (const std::u16string_view format : {u"#,##0.00;(#,##0.00)", u"0.0,,\"M\"",
                                                     u"0.00E+00", u"d.m.yy h:mm:ss.0", u"0 %"}) {
                QVERIFY2(toDotForm(toLocalForm(format, symbols), symbols) == format, tag.c_str());
            }
        }
    }

    void aDoubtfulFormatCanBeMadeUnmistakable() {
        for (const char16_t* format : {u"#,###", u"#.###", u"$#0.000", u".000"}) {
            const std::u16string clear = unmistakable(format).value();
            QVERIFY(isClearlyInDotForm(clear));
            for (const double number : {0.0, -0.25, 1234567.891}) {
                QCOMPARE(ExcelFormat(clear).write(number, Culture::invariant()),
                         ExcelFormat(format).write(number, Culture::invariant()));
            }
        }
        QVERIFY(!unmistakable(u"0,00"));
    }

    void anExcelFormatIsFaultyOrWritesEveryNumber() {
        std::mt19937_64 random(6);
        for (int trial = 0; trial < 5 * trials; ++trial) {
            const std::u16string text =
                randomText(random, trial % 2 == 0 ? u"00##.,,;%E+\\\"x " : u"dmyhs.0:/;AP\\\" ");
            const ExcelFormat format(text);
            const double number = static_cast<double>(random() % 2'000'000) / 100 - 10'000;
            QVERIFY2(format.write(number, Culture::invariant()).has_value() ==
                         format.fault().empty(),
                     toUtf8(text).c_str());
        }
    }

    void everyDurationReadsBack() {
        std::mt19937_64 random(4);
        for (int trial = 0; trial < trials; ++trial) {
            const Duration duration{static_cast<Ticks>(random()) >> random() % 64};
            QVERIFY(parseDuration(formatDuration(duration)) == duration);
        }
        QVERIFY(parseDuration(formatDuration({INT64_MIN})) == Duration{INT64_MIN});
        QVERIFY(!parseDuration(u"10675200"));
    }

    void whatIsReadFromNoiseIsWithinRange() {
        std::mt19937_64 random(5);
        const Culture& culture = *Culture::named("fi-FI");
        for (int trial = 0; trial < 5 * trials; ++trial) {
            const std::u16string text = randomText(random, u"0112299.,:/-+ TZeE%(");
            const std::u16string format = randomText(random, u"dMyHhmsfFtzK%\\'0#.,;E+ ");
            for (const auto& parsed :
                 {parseMoment(text, culture.dates(), thisYear),
                  parseMomentExactly(text, format, culture.dates(), thisYear)}) {
                QVERIFY(!parsed || parsed->time < Time{ticksPerDay});
                QVERIFY(!parsed || parsed->date <= Date{Date::maxDays});
            }
            const std::optional<Decimal> exact = parseDecimal(text, culture.numbers());
            QVERIFY(!exact || parseDouble(text, culture.numbers()));
            const auto number =
                formatNumber(exact.value_or(Decimal(-5)), format, culture.numbers());
            QVERIFY(number || isAsciiLetter(format[0]));
        }
    }
};

QTEST_APPLESS_MAIN(FormatsTest)
#include "formats_test.moc"
