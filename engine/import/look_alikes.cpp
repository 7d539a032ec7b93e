#include "import/look_alikes.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/function_ref.h"
#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "import/fields.h"

#include <algorithm>

namespace cascade {
namespace {

using Groups = std::vector<std::u16string_view>;

/// Whether it has texts, and all pass. Blanks and placeholders do not count.
bool allTexts(const Column& column, FunctionRef<bool(std::u16string_view)> passes) {
    bool hasAny = false;
    for (std::size_t row = 0; row < column.size(); ++row) {
        CancelScope::check();
        const Value value = column.outcome(row);
        if (isBlank(value) || value.isError()) {
            continue;
        }
        if (!value.is(Kind::Text)) {
            return false;
        }
        const std::u16string_view text = trimWhiteSpace(value.asText());
        if (passes(text)) {
            hasAny = true;
        } else if (!isPlaceholder(text)) {
            return false;
        }
    }
    return hasAny;
}

/// `192.168.100.101` is also a number with dots between its thousands.
std::optional<LookAlike> asAddresses(const Column& column) {
    const auto isAddress = [](std::u16string_view text) {
        const Groups groups = digitGroups(text, u'.');
        return groups.size() == 4 && std::ranges::all_of(groups, [](std::u16string_view group) {
                   return group.size() < 3 || (group.size() == 3 && group <= u"255");
               });
    };
    return allTexts(column, isAddress)
               ? std::optional(LookAlike{"an IP address", firstText(column)})
               : std::nullopt;
}

/// A program that writes powers of ten also writes a fraction or a sign somewhere.
std::optional<LookAlike> asCodes(const Column& column) {
    Text example;
    const bool arePlain = allTexts(column, [&example](std::u16string_view text) {
        if (std::ranges::all_of(text, isAsciiDigit)) {
            return true;
        }
        const bool isCode =
            digitGroups(text, u'E').size() == 2 || digitGroups(text, u'e').size() == 2;
        example = example.empty() && isCode ? Text(text) : example;
        return isCode || std::ranges::all_of(text, [](char16_t unit) {
                   return isAsciiDigit(unit) || isLetter(unit);
               });
    });
    return arePlain && !example.empty() ? std::optional(LookAlike{"a code", example})
                                        : std::nullopt;
}

/// Rates such as 1.2025 and 1.1987 all have the same digit where the month would be.
std::optional<LookAlike> asMonths(const Column& column) {
    std::set<std::u16string> months;
    bool hasYearLast = true;
    const bool areMonths = allTexts(column, [&](std::u16string_view text) {
        const std::u16string_view month = monthOfDottedMonth(text);
        if (!month.empty()) {
            months.emplace(month);
            hasYearLast = hasYearLast && text.starts_with(std::u16string(month) + u'.');
        }
        return !month.empty();
    });
    if (!areMonths || months.empty()) {
        return std::nullopt;
    }
    const auto isPadded = [](const std::u16string& month) { return month.size() == 2; };
    const bool isLikelier = hasYearLast
                                ? months.size() > 1 || isPadded(*months.begin())
                                : months.size() > 1 && std::ranges::any_of(months, isPadded);
    return LookAlike{"a month", firstText(column), isLikelier};
}

/// As numbers, 1.1 and 1.10 are the same, and 1.10 comes before 1.9.
std::optional<LookAlike> asVersions(const Column& column, std::u16string_view heading) {
    const bool isNamedSo =
        mentions(heading, {u"version", u"versión", u"versione", u"versão", u"versie", u"release",
                           u"firmware", u"revision", u"chapter", u"section"});
    constexpr std::size_t mostVersions = 1'000;
    std::set<std::u16string> versions;
    bool hasThirdPart = false;
    const bool areVersions = allTexts(column, [&](std::u16string_view text) {
        const Groups groups = digitGroups(text, u'.');
        if (groups.size() > 1) {
            versions.emplace(text);
        }
        hasThirdPart = hasThirdPart || (groups.size() > 2 && groups.back().size() < 3);
        const bool isShort =
            groups.size() != 2 || (groups[0].size() < 3 && groups[1].size() < 3 &&
                                   (groups[1].size() == 1 || groups[1][0] != u'0'));
        return !groups.empty() && (isNamedSo || (isShort && versions.size() <= mostVersions));
    });
    if (!areVersions || versions.empty()) {
        return std::nullopt;
    }
    if (isNamedSo || hasThirdPart) {
        return LookAlike{"a version", Text(*versions.rbegin())};
    }
    const auto hasOnePlace = [](std::u16string_view text) { return text[text.size() - 2] == u'.'; };
    const bool hasShortOnes = std::ranges::any_of(versions, hasOnePlace);
    const bool isMoney =
        mentions(heading, {u"price", u"amount", u"cost", u"total", u"fee", u"balance"});
    std::optional<LookAlike> found;
    for (const std::u16string& version : versions) {
        if (isMoney || !hasShortOnes || hasOnePlace(version) || !version.ends_with(u'0')) {
            continue;
        }
        const bool followsNine = version.ends_with(u".10") &&
                                 versions.contains(version.substr(0, version.size() - 2) + u'9');
        if (followsNine || versions.contains(version.substr(0, version.size() - 1))) {
            return LookAlike{"a version", Text(version)};
        }
        found = LookAlike{"a version", Text(version), false};
    }
    return found;
}

/// A clock shows two digits of the minute, which `16:9` and `2:1` lack.
std::optional<LookAlike> asRatios(const Column& column) {
    Text example;
    const bool arePairs = allTexts(column, [&example](std::u16string_view text) {
        const Groups groups = digitGroups(text, u':');
        if (example.empty() && groups.size() == 2 && groups[1].size() == 1) {
            example = Text(text);
        }
        return groups.size() == 2;
    });
    return arePairs && !example.empty() ? std::optional(LookAlike{"a ratio or a score", example})
                                        : std::nullopt;
}

/// A bank's sort code, `20-11-45`, may happen to be a date. Real dates lie close together.
std::optional<LookAlike> asSortCodes(const Column& column, std::u16string_view heading,
                                     const Readings& readings) {
    const auto isDashed = [](std::u16string_view text) {
        return separatorOfShortDate(text) == u'-';
    };
    if (mentions(heading, {u"date", u"datum", u"data", u"dato", u"fecha", u"day", u"dag", u"tag",
                           u"born", u"birth", u"dob"}) ||
        !allTexts(column, isDashed)) {
        return std::nullopt;
    }
    constexpr std::int32_t tenYears = 3'653;
    const bool isScattered = std::ranges::all_of(readings, [](const ColumnReading& reading) {
        return reading.dayRange > tenYears || reading.misfits > reading.placeholders;
    });
    return LookAlike{"a code", firstText(column),
                     isScattered ||
                         mentions(heading, {u"code", u"sort", u"number", u"part", u"sku"})};
}

} // namespace

std::optional<LookAlike> lookAlikeOf(const Column& column, std::u16string_view heading,
                                     const Readings& readings) {
    if (readings.front().kind == Kind::Date) {
        const bool areVersions = mentions(heading, {u"version", u"firmware"}) &&
                                 separatorOfShortDate(firstText(column)) == u'.';
        return areVersions ? LookAlike{"a version", firstText(column)}
                           : asSortCodes(column, heading, readings);
    }
    if (readings.front().kind != Kind::Number) {
        return asRatios(column);
    }
    for (const auto test : {asAddresses, asCodes, asMonths}) {
        if (std::optional<LookAlike> found = test(column)) {
            return found;
        }
    }
    return asVersions(column, heading);
}

} // namespace cascade
