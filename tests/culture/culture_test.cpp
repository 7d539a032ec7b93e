#include "core/runtime/cancel_ticker.h"
#include "core/text/byte_digits.h"
#include "core/text/percent_encoding.h"
#include "core/text/text_search.h"
#include "core/text/unicode.h"
#include "core/values/json.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "culture/collation.h"
#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/date_parsing.h"
#include "culture/encoding_detection.h"
#include "culture/number_format.h"
#include "culture/number_parsing.h"
#include "culture/time_zone.h"

#include <QTest>

#include <functional>
#include <future>

using namespace cascade;
using namespace std::string_view_literals;

namespace {

const Culture& culture(std::string_view tag) {
    return *Culture::named(tag);
}

DateTime reading(int month, int day, int hour, int minute) {
    return DateTime::of(Date::fromCivil(2026, month, day).value(),
                        {hour * ticksPerHour + minute * ticksPerMinute});
}

} // namespace

class CultureTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aTagNamesOneCultureHoweverItIsSpelled() {
        QCOMPARE(Culture::named("de_de"), Culture::named("de-DE"));
        QCOMPARE(culture("ZH-hant-tw").tag(), "zh-Hant-TW");
        QCOMPARE(culture("zh-CN").tag(), "zh-CN");
        QCOMPARE(culture("es-419").tag(), "es-419");
        QCOMPARE(&culture(""), &Culture::invariant());
        QCOMPARE(toUtf8(culture("de-CH").name().englishName), "German (Switzerland)");
        QCOMPARE(toUtf8(culture("de-CH").name().nativeName), "Deutsch (Schweiz)");
    }

    void unknownTagsAreRefused() {
        for (const std::string_view tag : {"xx"sv, "unknown"sv, "12"sv, "en-"sv, "-US"sv, "en-QQ"sv,
                                           "en-US-x"sv, "en US"sv, "en-Abcd"sv, "en\0US"sv}) {
            QVERIFY2(!Culture::named(tag), std::string(tag).c_str());
        }
    }

    void everyListedTagIsKnown() {
        QVERIFY(Culture::allTags().size() > 700);
        for (const std::string& tag : Culture::allTags()) {
            QVERIFY2(Culture::named(tag) && Culture::named(tag)->tag() == tag, tag.c_str());
        }
    }

    void theSystemCultureComesFromTheEnvironment() {
        qputenv("LC_ALL", "fr_CA.UTF-8@euro");
        QCOMPARE(Culture::system()->tag(), "fr-CA");
        qputenv("LC_ALL", "C.UTF-8");
        QCOMPARE(Culture::system()->tag(), "en-US");
    }

    void aLocaleMayHaveItsPosixName() {
        QCOMPARE(Culture::ofLocale("de_DE.UTF-8"), Culture::named("de-DE"));
        QCOMPARE(Culture::ofLocale("sr_RS.UTF-8@latin")->tag(), "sr-Latn-RS");
        QCOMPARE(Culture::ofLocale("POSIX")->tag(), "en-US");
        QVERIFY(!Culture::ofLocale("xx_YY.UTF-8") && !Culture::ofLocale(".UTF-8"));
    }

    void datesFollowTheirOwnVariable() {
        qunsetenv("LC_ALL");
        qunsetenv("LC_NUMERIC");
        qputenv("LANG", "en_US.UTF-8");
        qputenv("LC_TIME", "de_DE.UTF-8");
        QCOMPARE(Culture::system()->numbers().decimalSeparator, u".");
        QCOMPARE(Culture::system()->dates().shortDate, u"dd.MM.yyyy");
        qputenv("LC_ALL", "en_GB.UTF-8");
        QCOMPARE(Culture::system(), Culture::named("en-GB"));
    }

    void theDialectFollowsTheDecimalSeparatorOfLatinDigits() {
        for (const char* tag : {"de-DE", "fr", "pt-BR", "es-ES", "ar-MA", "en-DE"}) {
            QVERIFY2(culture(tag).dialect() == Dialect::Comma, tag);
        }
        for (const char* tag : {"en-US", "de-CH", "es-MX", "ar-EG", "fa-IR", "ja-JP", ""}) {
            QVERIFY2(culture(tag).dialect() == Dialect::Dot, tag);
        }
    }

    void threadsShareWhatIsLoaded() {
        const auto load = [] {
            return std::tuple(&culture("pl-PL").dates(), &Collation::of(culture("pl-PL")),
                              TimeZone::named("Europe/Warsaw")->offsetAtUtc(reading(7, 1, 0, 0)));
        };
        auto other = std::async(std::launch::async, load);
        const auto own = load();
        QVERIFY(own == other.get());
    }

    void zonesHaveIanaOrWindowsNames() {
        QCOMPARE(TimeZone::named("Pacific Standard Time")->name(), "America/Los_Angeles");
        QVERIFY(!TimeZone::named("Europe/Atlantis"));
        QVERIFY(!TimeZone::named(""));
        for (const std::string& name : TimeZone::allNames()) {
            QVERIFY2(TimeZone::named(name), name.c_str());
        }
    }

    void aZonesNameIsNoPath() {
        for (const char* name : {"/etc/localtime", "Europe/../UTC", "localtime", "Europe", "C:"}) {
            QVERIFY2(!TimeZone::named(name), name);
        }
    }

    void namesThatOnlyIcuHasStillWork() {
        QCOMPARE(TimeZone::named("JST")->offsetAtUtc(reading(7, 1, 0, 0)), 540);
        QCOMPARE(TimeZone::named("SystemV/EST5EDT")->offsetAtUtc(reading(7, 1, 0, 0)), -240);
    }

    void theSystemZoneComesFromTheEnvironment() {
        const auto summerAndWinter = [](const char* setting) {
            qputenv("TZ", setting);
            return std::pair(TimeZone::system()->offsetAtUtc(reading(7, 1, 0, 0)),
                             TimeZone::system()->offsetAtUtc(reading(1, 1, 0, 0)));
        };
        QCOMPARE(summerAndWinter("CET-1CEST,M3.5.0,M10.5.0/3"), std::pair(120, 60));
        QVERIFY(TimeZone::system()->isSkipped(reading(3, 29, 2, 30)));
        QCOMPARE(summerAndWinter("<+0545>-5:45"), std::pair(345, 345));
        QCOMPARE(summerAndWinter(":America/Mexico_City"), std::pair(-360, -360));
        QCOMPARE(summerAndWinter(":/usr/share/zoneinfo/Asia/Tokyo"), std::pair(540, 540));
        QCOMPARE(summerAndWinter(""), std::pair(0, 0));
        QCOMPARE(TimeZone::systemFault(), "");
        QCOMPARE(summerAndWinter("Europe/Atlantis"), std::pair(0, 0));
        QVERIFY(TimeZone::systemFault().starts_with("TZ is 'Europe/Atlantis'"));
    }

    void changesOfTheClockCountAsStandardTime() {
        const TimeZone& berlin = *TimeZone::named("Europe/Berlin");
        QVERIFY(berlin.isSkipped(reading(3, 29, 2, 0)) && !berlin.isSkipped(reading(3, 29, 3, 0)));
        QVERIFY(berlin.isRepeated(reading(10, 25, 2, 59)));
        QVERIFY(!berlin.isRepeated(reading(10, 25, 3, 0)));
        QCOMPARE(berlin.offsetAtLocal(reading(3, 29, 2, 30)), 60);
        QCOMPARE(berlin.offsetAtLocal(reading(3, 29, 3, 0)), 120);
        QCOMPARE(berlin.offsetAtLocal(reading(10, 25, 1, 59)), 120);
        QCOMPARE(berlin.offsetAtLocal(reading(10, 25, 2, 30)), 60);
        QVERIFY(berlin.toUtc(reading(7, 1, 12, 0)) == reading(7, 1, 10, 0));
        QVERIFY(berlin.toLocal({DateTime::maxTicks}).local == DateTime{DateTime::maxTicks});
    }

    void charactersHaveTheirClasses() {
        QVERIFY(isIdentifierStart(U'Ⅷ') && !isLetter(U'Ⅷ') && !isIdentifierStart(U'٣'));
        QVERIFY(isIdentifierPart(U'٣') && isIdentifierPart(U'\u0301') && !isIdentifierPart(U'€'));
        QVERIFY(isWhiteSpace(U'\u202F') && isWhiteSpace(U'\x85') && !isWhiteSpace(U'\u200B'));
        QCOMPARE(categoryOf(U'€'), CharacterCategory::CurrencySymbol);
        QCOMPARE(displayWidth(U'語') + displayWidth(U'a') + displayWidth(U'\u0301'), 3);
    }

    void casingKeepsTheLength() {
        QCOMPARE(toUtf8(toUpper(u"straße 𐐨 i", culture("de-DE"))), "STRAßE 𐐀 I");
        QCOMPARE(toUtf8(toUpper(u"iı", culture("tr-TR"))), "İI");
        QCOMPARE(toUtf8(toLower(u"İI", culture("tr-TR"))), "iı");
        QCOMPARE(toUtf8(toProper(u"o'NEIL-élan x2y", culture("en-US"))), "O'neil-Élan X2y");
        QVERIFY(equalsIgnoringCase(u"É𐐨", u"é𐐀") && !equalsIgnoringCase(u"ı", u"I"));
        QVERIFY(compareIgnoringCase(u"a", u"_") < 0);
        QCOMPARE(findIgnoringCase(u"Ära ära", u"ÄRA", 1), 4);
        QCOMPARE(findIgnoringCase(u"a", u"", 2), std::u16string_view::npos);
    }

    void collationDependsOnTheCulture() {
        const Collation& german = Collation::of(culture("de-DE"));
        QVERIFY(german.compare(u"ä", u"z") < 0 && german.sortKey(u"ä") < german.sortKey(u"z"));
        QVERIFY(german.compare(u"a", u"A") < 0);
        QVERIFY(Collation::of(culture("sv-SE")).compare(u"ä", u"z") > 0);

        const Collation& loose = Collation::of(culture("fr-FR"), Sensitivity::Letters);
        const std::optional<TextMatch> match = loose.find(u"un Cafe\u0301 noir", u"café");
        QVERIFY(match && match->offset == 3 && match->length == 5);
        QVERIFY(loose.startsWith(u"Été", u"et") && !loose.startsWith(u"Été", u"te"));
        QVERIFY(loose.endsWith(u"Été", u"te") && !loose.endsWith(u"Été", u"et"));
        QVERIFY(loose.endsWith(u"aaa", u"AA") && !loose.find(u"", u"a"));
        QCOMPARE(toUtf8(withoutAccents(u"Crème brûlée 한")), "Creme brulee 한");
    }

    void workOnALongTextCanBeCancelled() {
        const std::u16string text(3 * CancelTicker::stretch, u'0');
        const std::u16string spaces(text.size(), u' ');
        const std::string bytes(text.size(), '0');
        const Culture& german = culture("de-DE");
        const Collation& collation = Collation::of(german);
        std::string json;
        const std::function<void()> operations[] = {
            [&] { toUtf8(text); },
            [&] { toUtf16(bytes); },
            [&] { toBase64(bytes); },
            [&] { fromHexadecimal(text); },
            [&] { percentEncoded(bytes); },
            [&] { appendJsonString(json, text); },
            [&] { findText(text, u"01"); },
            [&] { findText(text, text); },
            [&] { toUpper(text, german); },
            [&] { findIgnoringCase(text, u"0000000a"); },
            [&] { trimWhiteSpace(spaces); },
            [&] { encode(text, CodePage::Latin1); },
            [&] { decode(bytes, CodePage::Latin1); },
            [&] { collation.compare(text, text + u'1'); },
            [&] { collation.sortKey(text); },
            [&] { collation.find(text, u"1"); },
            [&] { parseDouble(text, german.numbers()); },
            [&] { formatNumber(1.0, text, german.numbers()); },
            [&] { parseMoment(spaces, german.dates(), 2026); },
            [&] { formatDateTime(DateTime(), text, german.dates()); }};
        CancelFlag flag;
        flag.request();
        const CancelScope scope(&flag);
        for (const auto& operation : operations) {
            QVERIFY_THROWS_EXCEPTION(Cancelled, operation());
        }
        QCOMPARE(toUtf8(toUtf16("short")), "short");
    }

    void aLongTextIsSearchedAcrossItsStretches() {
        const Collation& collation = Collation::of(culture("de-DE"), Sensitivity::Accents);
        const std::u16string tail(2 * CancelTicker::stretch, u'y');
        for (std::size_t before = 0; before < 8; ++before) {
            const std::u16string head(2 * CancelTicker::stretch - before, u'x');
            const std::u16string text = (head + u"ä𐐨é").append(tail);
            QVERIFY(toUtf16(toUtf8(text)) == text);
            QCOMPARE(findText(text, u"ä𐐨é"), head.size());
            QCOMPARE(findIgnoringCase(text, u"Ä𐐀ÉYYYYY"), head.size());
            QCOMPARE(collation.find(text, u"Ä𐐀É").value().offset, head.size());
            QVERIFY(!collation.find(text, u"yx"));
            QVERIFY(collation.startsWith(text, u"XX") && !collation.startsWith(text, u"ä"));
            QVERIFY(collation.endsWith(text, u"YY") && !collation.endsWith(text, u"é"));
        }
        const std::u16string padded = u'a' + std::u16string(tail.size(), u'\0') + u'b';
        QCOMPARE(collation.find(tail + padded + tail, u"ab").value().length, padded.size());
        QVERIFY(collation.startsWith(padded + tail, u"ab") &&
                collation.endsWith(tail + padded, u"ab"));
    }

    void longAndShortTextsHaveOneOrder() {
        const Collation& collation = Collation::of(culture("de-DE"));
        const std::u16string weightless(2 * CancelTicker::stretch, u'\0');
        for (const std::u16string text : {u"", u"a", u"Ärger 𐐨", u"Straße", u"語"}) {
            QVERIFY(collation.sortKey(text + weightless) == collation.sortKey(text));
            QVERIFY(collation.compare(text + weightless, u"b") == collation.compare(text, u"b"));
        }
        const std::u16string heavy(weightless.size(), u'語');
        QVERIFY(collation.sortKey(heavy + u'a') < collation.sortKey(heavy + u'A'));
    }

    void ligaturesEqualTheirLettersUnlessTheyAreLetters() {
        QVERIFY(Collation::of(culture("en-US")).compare(u"Cæsar, Straße", u"Caesar, Strasse") == 0);
        QVERIFY(Collation::of(culture("da-DK")).compare(u"æ", u"z") > 0);
    }

    void everyLanguageHasAnOrder() {
        for (const std::string& tag : Culture::allTags()) {
            if (tag.find('-') == std::string::npos) {
                QVERIFY2(Collation::of(culture(tag)).compare(u"1", u"2") < 0, tag.c_str());
            }
        }
    }

    void codePagesGoBothWays() {
        const std::tuple<int, std::u16string_view, std::string_view> samples[] = {
            {1252, u"€é", "\x80\xE9"},
            {28591, u"\u0080é", "\x80\xE9"},
            {1251, u"Яд", "\xDF\xE4"},
            {932, u"日", "\x93\xFA"},
            {850, u"é", "\x82"},
            {1201, u"€a", "\x20\xAC\0a"sv},
            {12000, u"𐐀", "\0\x04\x01\0"sv},
            {855, u"ђ", "\x80"}};
        for (const auto& [number, text, bytes] : samples) {
            QCOMPARE(toUtf8(decode(bytes, CodePage{number})), toUtf8(text));
            QCOMPARE(encode(text, CodePage{number}), bytes);
        }
        const std::u16string many(3'000'000, u'日');
        QVERIFY(decode(encode(many, CodePage{932}), CodePage{932}) == many);
    }

    void whatDoesNotFitIsMarked() {
        QCOMPARE(encode(u"a日", CodePage::Windows1252), "a?");
        QCOMPARE(toUtf8(decode("a\xE9", CodePage::Ascii)), "a?");
        QCOMPARE(toUtf8(decode("a\x93", CodePage{932})), "a\uFFFD");
        QVERIFY(!isKnownCodePage(CodePage{7}) && !isKnownCodePage(CodePage{-1}));
        QVERIFY(isValidUtf8("longer than a word: é😀") && !isValidUtf8("\xED\xA0\x80"));
        QVERIFY(!isValidUtf8("12345678\xC0\x80") && !isValidUtf8("12345678\xE2\x82"));
    }

    void aByteOrderMarkOverrules() {
        QCOMPARE(toUtf8(decodeMarked("\xEF\xBB\xBFé", CodePage::Windows1252)), "é");
        QCOMPARE(toUtf8(decodeMarked("\xFE\xFF\0a"sv, CodePage::Utf8)), "a");
        QVERIFY(codePageNamed("latin2") == CodePage{28592} && !codePageNamed("no such thing"));
    }

    void unmarkedFilesAreRecognised() {
        const std::pair<int, std::u16string_view> samples[] = {
            {65001, u"Name;Größe\n"},
            {1200, u"Name;Größe\n"},
            {1201, u"Name;Größe\n"},
            {1252, u"Name;Größe\nMüller;12 €\n"},
            {1252, u"id,città\n1,São Paulo\n2,Besançon\n"},
            {1251, u"Город;Название товара\nМосква;Новый стол для работы и отдыха\n"},
            {932, u"名前,住所\nやまだ,東京都のちよだくにあります\nすずき,大阪府のきたくです\n"}};
        for (const auto& [number, text] : samples) {
            QCOMPARE(static_cast<int>(detectCodePage(encode(text, CodePage{number}))), number);
        }
    }
};

QTEST_APPLESS_MAIN(CultureTest)
#include "culture_test.moc"
