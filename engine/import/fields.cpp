#include "import/fields.h"

#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"

#include <algorithm>
#include <array>

namespace cascade {

bool isBlank(const Value& value) {
    return value.isNull() || (value.is(Kind::Text) && trimWhiteSpace(value.asText()).empty());
}

bool isDash(std::u16string_view text) {
    return !text.empty() && text.find_first_not_of(u"-–—−") == std::u16string_view::npos;
}

bool isPlaceholder(std::u16string_view text) {
    constexpr auto words = std::to_array<std::u16string_view>(
        {u"n/a", u"na", u"#n/a", u"n.a.", u"k.a.", u"nan", u"inf", u"-inf", u"infinity",
         u"-infinity", u"null", u"none", u"tbd", u"?", u"\\N"});
    const bool isSpreadsheetError =
        text.starts_with(u'#') && (text.ends_with(u'!') || text.ends_with(u'?'));
    return isDash(text) || isSpreadsheetError ||
           std::ranges::any_of(words, [text](auto word) { return equalsIgnoringCase(text, word); });
}

bool isYear(std::u16string_view text) {
    return text.size() == 4 && std::ranges::all_of(text, isAsciiDigit) && text >= u"1900" &&
           text < u"2200";
}

bool mentions(std::u16string_view heading, std::initializer_list<std::u16string_view> words) {
    return std::ranges::any_of(words, [heading](std::u16string_view word) {
        const std::size_t start = findIgnoringCase(heading, word);
        const std::size_t end = start + word.size();
        return start != std::u16string_view::npos &&
               (end == heading.size() ||
                categoryOf(heading[end]) != CharacterCategory::LowercaseLetter);
    });
}

std::vector<std::u16string_view> digitGroups(std::u16string_view text, char16_t separator) {
    std::vector<std::u16string_view> groups;
    for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
        end = std::min(text.find(separator, start), text.size());
        groups.push_back(text.substr(start, end - start));
        if (start == end || !std::ranges::all_of(groups.back(), isAsciiDigit)) {
            return {};
        }
    }
    return groups;
}

std::u16string_view monthOfDottedMonth(std::u16string_view text) {
    const std::vector<std::u16string_view> groups = digitGroups(text, u'.');
    if (groups.size() != 2 || isYear(groups[0]) == isYear(groups[1])) {
        return {};
    }
    const std::u16string_view month = groups[isYear(groups[0]) ? 1 : 0];
    const bool isMonth =
        month.size() == 1 ? month != u"0" : month.size() == 2 && month >= u"01" && month <= u"12";
    return isMonth ? month : std::u16string_view();
}

char16_t separatorOfShortDate(std::u16string_view text) {
    const std::u16string_view date = text.substr(0, text.find_first_of(u" T"));
    for (const char16_t separator : std::u16string_view(u"-/.")) {
        const std::vector<std::u16string_view> groups = digitGroups(date, separator);
        if (groups.size() == 3 &&
            std::ranges::all_of(groups, [](auto group) { return group.size() <= 2; })) {
            return separator;
        }
    }
    return 0;
}

} // namespace cascade
