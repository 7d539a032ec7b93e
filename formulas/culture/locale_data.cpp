#include "culture/locale_data.h"

#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "culture/icu_calls.h"

#include <unicode/ucal.h>
#include <unicode/ucurr.h>
#include <unicode/udat.h>
#include <unicode/udatpg.h>
#include <unicode/uloc.h>
#include <unicode/unum.h>

#include <algorithm>

namespace cascade {
namespace {

constexpr auto npos = std::u16string_view::npos;

/// A tag's language, and the region that it names or most likely means.
struct Place {
    explicit Place(const std::string& tag)
        : language(tag.substr(0, tag.find('-'))),
          locale(readIcu<std::string>(uloc_addLikelySubtags, tag.c_str())),
          region(readIcu<std::string>(uloc_getCountry, locale.c_str())) {}

    /// `name` is a language, or a language and a region.
    bool is(std::string_view name) const {
        return name == language || name == language + '-' + region;
    }

    std::string language;
    std::string locale;
    std::string region;
};

std::u16string withoutDirectionMarks(std::u16string text) {
    std::erase_if(text, [](char16_t unit) {
        return unit == u'\u200E' || unit == u'\u200F' || unit == u'\u061C';
    });
    return text;
}

/// Also with plain spaces for those that do not break.
std::u16string plain(std::u16string text) {
    std::ranges::replace_if(text, isWhiteSpace, u' ');
    return withoutDirectionMarks(std::move(text));
}

IcuHandle<UNumberFormat> openNumberFormat(UNumberFormatStyle style, const Place& place) {
    const std::string locale = place.locale + "@numbers=latn";
    return {callIcu(unum_open, style, nullptr, 0, locale.c_str(), nullptr), unum_close};
}

/// From ICU's `#,##0.00 ¤` to `n $`.
std::u16string layoutOf(std::u16string_view pattern) {
    const std::size_t first = pattern.find_first_of(u"#0");
    std::u16string layout(pattern);
    layout.replace(first, pattern.find_last_of(u"#0") + 1 - first, u"n");
    std::ranges::replace(layout, u'¤', u'$');
    return layout;
}

/// For a positive number and for a negative one.
std::pair<std::u16string, std::u16string> layoutsOf(const IcuHandle<UNumberFormat>& format) {
    const std::u16string pattern = plain(readIcu(unum_toPattern, format.get(), false));
    const std::size_t split = pattern.find(u';');
    const std::u16string positive = layoutOf(pattern.substr(0, split));
    return {positive, split == npos ? u'-' + positive : layoutOf(pattern.substr(split + 1))};
}

/// The letter of .NET's formats for a field of ICU's, as often as it is to be repeated.
std::u16string fieldOf(char16_t letter, std::size_t count) {
    const auto repeated = [](char16_t unit, std::size_t times) {
        return std::u16string(times, unit);
    };
    switch (letter) {
    case u'y':
        return u"yyyy";
    case u'L':
    case u'M':
        return repeated(u'M', std::min<std::size_t>(count, 4));
    case u'E':
    case u'c':
    case u'e':
        return count == 4 ? u"dddd" : u"ddd";
    case u'a':
    case u'b':
    case u'B':
        return u"tt";
    case u'G':
        return u"g";
    case u'K':
        return repeated(u'h', count);
    case u'k':
        return repeated(u'H', count);
    default:
        return repeated(letter, count);
    }
}

/// From a date pattern of ICU's to a custom format of .NET's.
std::u16string customFormatOf(const std::u16string& icuPattern) {
    const std::u16string pattern = plain(icuPattern);
    std::u16string format;
    for (std::size_t position = 0, end = 0; position < pattern.size(); position = end) {
        const char16_t unit = pattern[position];
        if (unit == u'\'') {
            end = std::min(pattern.find(unit, position + 1), pattern.size() - 1) + 1;
            format += end == position + 2 ? u"\\'" : pattern.substr(position, end - position);
        } else if (isAsciiLetter(unit)) {
            end = std::min(pattern.find_first_not_of(unit, position), pattern.size());
            format += fieldOf(unit, end - position);
        } else {
            end = position + 1;
            format += unit;
        }
    }
    return format;
}

/// What stands between the first of these fields and the next field.
std::u16string separatorAfter(std::u16string_view format, std::u16string_view fields,
                              std::u16string_view byDefault) {
    const std::size_t start = format.find_first_not_of(fields, format.find_first_of(fields));
    const std::u16string_view rest = format.substr(std::min(start, format.size()));
    const std::u16string_view separator = rest.substr(0, rest.find_first_of(u"dMym"));
    const bool isPunctuation = !separator.empty() && std::ranges::none_of(separator, isLetter);
    return std::u16string(isPunctuation ? separator : byDefault);
}

DateOrder orderOf(std::u16string_view format) {
    const bool isDayBeforeMonth = format.find(u'd') < format.find(u'M');
    if (format.find(u'y') < format.find(u'M')) {
        return isDayBeforeMonth ? DateOrder::YearDayMonth : DateOrder::YearMonthDay;
    }
    return isDayBeforeMonth ? DateOrder::DayMonthYear : DateOrder::MonthDayYear;
}

std::pair<Calendar, std::string_view> calendarOf(const Place& place) {
    if (place.is("th")) {
        return {Calendar::Buddhist, "buddhist"};
    }
    if (place.is("ar-SA")) {
        return {Calendar::Hijri, "islamic-umalqura"};
    }
    if (place.is("fa")) {
        return {Calendar::Persian, "persian"};
    }
    return {Calendar::Gregorian, "gregorian"};
}

IcuHandle<UDateFormat> openDateFormat(UDateFormatStyle time, UDateFormatStyle date,
                                      const std::string& locale) {
    return {callIcu(udat_open, time, date, locale.c_str(), u"UTC", -1, nullptr, 0), udat_close};
}

void loadNames(DateSymbols& symbols, const std::string& locale) {
    const auto format = openDateFormat(UDAT_NONE, UDAT_SHORT, locale);
    const auto name = [&](UDateFormatSymbolType type, std::int32_t index) {
        return plain(readIcu(udat_getSymbols, format.get(), type, index));
    };
    const auto load = [&](auto& names, UDateFormatSymbolType type, std::int32_t first) {
        std::ranges::generate(names, [&] { return name(type, first++); });
    };
    load(symbols.months, UDAT_STANDALONE_MONTHS, 0);
    load(symbols.shortMonths, UDAT_STANDALONE_SHORT_MONTHS, 0);
    load(symbols.genitiveMonths, UDAT_MONTHS, 0);
    load(symbols.shortGenitiveMonths, UDAT_SHORT_MONTHS, 0);
    load(symbols.days, UDAT_STANDALONE_WEEKDAYS, UCAL_SUNDAY);
    load(symbols.shortDays, UDAT_STANDALONE_SHORT_WEEKDAYS, UCAL_SUNDAY);
    symbols.am = name(UDAT_AM_PMS, 0);
    symbols.pm = name(UDAT_AM_PMS, 1);
    symbols.era = name(UDAT_ERAS, udat_countSymbols(format.get(), UDAT_ERAS) - 1);
    symbols.firstDayOfWeek =
        ucal_getAttribute(udat_getCalendar(format.get()), UCAL_FIRST_DAY_OF_WEEK) - UCAL_SUNDAY;
}

void loadFormats(DateSymbols& symbols, const std::string& locale) {
    const auto styled = [&](UDateFormatStyle time, UDateFormatStyle date) {
        const auto format = openDateFormat(time, date, locale);
        return customFormatOf(readIcu(udat_toPattern, format.get(), false));
    };
    symbols.shortDate = styled(UDAT_NONE, UDAT_SHORT);
    symbols.longDate = styled(UDAT_NONE, UDAT_FULL);
    symbols.shortTime = styled(UDAT_SHORT, UDAT_NONE);
    symbols.longTime = styled(UDAT_MEDIUM, UDAT_NONE);

    const IcuHandle<UDateTimePatternGenerator> generator(callIcu(udatpg_open, locale.c_str()),
                                                         udatpg_close);
    const auto best = [&](const char16_t* fields) {
        return customFormatOf(readIcu(udatpg_getBestPattern, generator.get(), fields, -1));
    };
    symbols.monthDay = best(u"MMMMd");
    symbols.yearMonth = best(u"yMMMM");
}

struct WindowsFormats {
    std::string_view culture;
    std::u16string_view shortDate; ///< Each is empty where ICU's is the same.
    std::u16string_view longDate;
    std::u16string_view time; ///< Without seconds.
};

constexpr WindowsFormats windowsFormats[] = {
    {"ar-EG", u"dd/MM/yyyy", u"", u"hh:mm tt"},
    {"ar-SA", u"dd/MM/yyyy", u"dd/MMMM/yyyy", u"hh:mm tt"},
    {"da-DK", u"dd-MM-yyyy", u"d. MMMM yyyy", u"HH:mm"},
    {"en-AU", u"d/MM/yyyy", u"dddd, d MMMM yyyy"},
    {"en-CA", u"yyyy-MM-dd", u"MMMM d, yyyy"},
    {"en-GB", u"", u"dd MMMM yyyy"},
    {"en-IN", u"dd-MM-yyyy", u"dd MMMM yyyy", u"HH:mm"},
    {"es-ES", u"dd/MM/yyyy"},
    {"es-MX", u"", u"", u"hh:mm tt"},
    {"fr-CA", u"", u"d MMMM yyyy", u"HH:mm"},
    {"hi", u"dd-MM-yyyy", u"dd MMMM yyyy", u"HH:mm"},
    {"ja", u"", u"yyyy年M月d日"},
    {"ko", u"yyyy-MM-dd"},
    {"nl-NL", u"d-M-yyyy"},
    {"ru", u"", u"d MMMM yyyy 'г.'"},
    {"th", u"", u"d MMMM yyyy", u"H:mm"},
    {"zh-CN", u"", u"yyyy年M月d日", u"H:mm"},
    {"zh-TW", u"", u"yyyy年M月d日", u"tt hh:mm"},
};

void amendFormats(DateSymbols& symbols, const Place& place) {
    const auto* known = std::ranges::find_if(
        windowsFormats, [&](const WindowsFormats& formats) { return place.is(formats.culture); });
    if (known == std::end(windowsFormats)) {
        return;
    }
    if (!known->shortDate.empty()) {
        symbols.shortDate = known->shortDate;
    }
    if (!known->longDate.empty()) {
        symbols.longDate = known->longDate;
    }
    if (!known->time.empty()) {
        symbols.shortTime = symbols.longTime = known->time;
        symbols.longTime.insert(known->time.find(u"mm") + 2, u":ss");
    }
}

void amendNames(DateSymbols& symbols, const Place& place) {
    if (place.is("en")) {
        const DateSymbols english = invariantDateSymbols();
        symbols.shortMonths = english.shortMonths;
        symbols.shortDays = english.shortDays;
        symbols.am = english.am;
        symbols.pm = english.pm;
        symbols.era = english.era;
    }
    if (place.is("de-DE") || place.is("de-CH")) {
        symbols.shortMonths[2] = u"Mrz";
    }
    if (place.is("nl") || place.is("pt") || place.is("ru")) {
        for (std::u16string& month : symbols.shortMonths) {
            std::erase(month, u'.');
        }
        for (std::u16string& day : symbols.shortDays) {
            std::erase(day, u'.');
        }
    }
    if (place.is("ru")) {
        for (std::u16string& month : symbols.months) {
            month = toProper(month, Culture::invariant());
        }
        for (std::u16string& month : symbols.shortMonths) {
            month = month.substr(0, 3);
        }
    }
    if (place.is("ru") || place.is("uk")) {
        for (std::u16string& day : symbols.shortDays) {
            day = toProper(day, Culture::invariant());
        }
    }
}

} // namespace

NumberSymbols loadNumberSymbols(const std::string& tag) {
    const Place place(tag);
    const auto decimal = openNumberFormat(UNUM_DECIMAL, place);
    const auto currency = openNumberFormat(UNUM_CURRENCY, place);
    const auto symbol = [&](UNumberFormatSymbol which) {
        return withoutDirectionMarks(readIcu(unum_getSymbol, currency.get(), which));
    };

    NumberSymbols symbols;
    symbols.decimalSeparator = symbol(UNUM_DECIMAL_SEPARATOR_SYMBOL);
    symbols.groupSeparator = symbol(UNUM_GROUPING_SEPARATOR_SYMBOL);
    if (const int size = unum_getAttribute(decimal.get(), UNUM_GROUPING_SIZE); size > 0) {
        const int outer = unum_getAttribute(decimal.get(), UNUM_SECONDARY_GROUPING_SIZE);
        symbols.groupSize = size;
        symbols.outerGroupSize = outer > 0 ? outer : size;
    }
    symbols.notANumber = symbol(UNUM_NAN_SYMBOL);
    symbols.infinity = symbol(UNUM_INFINITY_SYMBOL);
    symbols.currencySymbol = symbol(UNUM_CURRENCY_SYMBOL);
    symbols.currencyCode = symbol(UNUM_INTL_CURRENCY_SYMBOL);
    symbols.currencyDecimalSeparator = symbol(UNUM_MONETARY_SEPARATOR_SYMBOL);
    symbols.currencyGroupSeparator = symbol(UNUM_MONETARY_GROUPING_SEPARATOR_SYMBOL);
    symbols.currencyDigits = unum_getAttribute(currency.get(), UNUM_MAX_FRACTION_DIGITS);
    std::tie(symbols.positiveCurrency, symbols.negativeCurrency) = layoutsOf(currency);
    std::tie(symbols.positivePercent, symbols.negativePercent) =
        layoutsOf(openNumberFormat(UNUM_PERCENT, place));

    if (symbols.currencyCode == u"XXX") {
        symbols.currencyCode.clear();
    }
    if (symbols.currencySymbol == u"￥") {
        symbols.currencySymbol = u"¥";
    }
    if (place.is("en-US")) {
        symbols.negativeCurrency = u"($n)";
    }
    return symbols;
}

DateSymbols loadDateSymbols(const std::string& tag) {
    const Place place(tag);
    const auto [calendar, calendarName] = calendarOf(place);
    const std::string locale =
        place.locale + "@calendar=" + std::string(calendarName) + ";numbers=latn";

    DateSymbols symbols;
    symbols.calendar = calendar;
    loadNames(symbols, locale);
    amendNames(symbols, place);
    loadFormats(symbols, locale);
    amendFormats(symbols, place);
    symbols.order = orderOf(symbols.shortDate);
    // In a format, `/` and `:` stand for these, so each must be itself wherever it appears.
    symbols.dateSeparator = symbols.shortDate.find(u'/') != npos
                                ? u"/"
                                : separatorAfter(symbols.shortDate, u"dMy", u"/");
    symbols.timeSeparator =
        symbols.longTime.find(u':') != npos ? u":" : separatorAfter(symbols.longTime, u"Hh", u":");
    return symbols;
}

DateSymbols invariantDateSymbols() {
    const DateSymbols::Months months = {u"January",   u"February", u"March",    u"April",
                                        u"May",       u"June",     u"July",     u"August",
                                        u"September", u"October",  u"November", u"December"};
    const DateSymbols::Days days = {u"Sunday",   u"Monday", u"Tuesday", u"Wednesday",
                                    u"Thursday", u"Friday", u"Saturday"};
    const auto shortened = [](auto names) {
        for (std::u16string& name : names) {
            name.resize(3);
        }
        return names;
    };
    return {.months = months,
            .shortMonths = shortened(months),
            .genitiveMonths = months,
            .shortGenitiveMonths = shortened(months),
            .days = days,
            .shortDays = shortened(days),
            .am = u"AM",
            .pm = u"PM",
            .era = u"A.D.",
            .dateSeparator = u"/",
            .timeSeparator = u":",
            .shortDate = u"MM/dd/yyyy",
            .longDate = u"dddd, dd MMMM yyyy",
            .shortTime = u"HH:mm",
            .longTime = u"HH:mm:ss",
            .monthDay = u"MMMM dd",
            .yearMonth = u"yyyy MMMM"};
}

} // namespace cascade
