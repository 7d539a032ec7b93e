#include "export/xlsx/number_format.h"

#include "core/values/kinds.h"
#include "culture/casing.h"
#include "culture/excel_format.h"

#include <algorithm>

namespace cascade::xlsx {
namespace {

/// Takes the escaped characters at the front. Excel has meanings for more letters than Cascade has,
/// so all that is literal goes in quotes.
std::u16string takeLiteral(std::u16string_view& rest) {
    std::u16string literal = u"\"";
    for (; rest.size() > 1 && rest[0] == u'\\' && !rest.starts_with(u"\\.f");
         rest.remove_prefix(2)) {
        literal += rest[1] == u'"' ? u"\"\\\"\"" : rest.substr(1, 1);
    }
    return literal + u'"';
}

/// Takes a symbol of a date or time, with its repetitions.
std::u16string takeMomentField(std::u16string_view& rest) {
    constexpr std::size_t mostPlacesOfSecond = 3;
    const char16_t symbol = rest.front();
    const std::size_t count = std::min(rest.find_first_not_of(symbol), rest.size());
    rest.remove_prefix(count);
    switch (symbol) {
    case u'%':
        return u"";
    case u't':
        return count == 1 ? u"A/P" : u"AM/PM";
    case u'f':
        return u'.' + std::u16string(std::min(count, mostPlacesOfSecond), u'0');
    default:
        return std::u16string(count, static_cast<char16_t>(toLower(symbol)));
    }
}

std::u16string translateSection(std::u16string_view rest, NumberFormat::Subject& subject) {
    using enum NumberFormat::Subject;
    std::u16string code;
    while (!rest.empty()) {
        if (rest.starts_with(u"\\.f")) { // The point belongs to the fraction of a second.
            rest.remove_prefix(2);
        } else if (rest[0] == u'\\') {
            code += takeLiteral(rest);
        } else if (subject == Number) {
            code += rest[0];
            rest.remove_prefix(1);
        } else {
            subject = rest.substr(0, 1).find_first_of(u"dMy") == 0 ? Date : subject;
            code += takeMomentField(rest);
        }
    }
    return code;
}

} // namespace

bool NumberFormat::suits(Kind kind) const {
    switch (subject) {
    case Subject::Number:
        return isNumeric(kind);
    case Subject::Date:
        return isLocalDate(kind);
    default:
        return kind == Kind::Time || kind == Kind::DateTime;
    }
}

std::optional<NumberFormat> translateFormat(std::u16string_view format) {
    constexpr std::size_t longestCode = 255;
    if (format.empty()) {
        return NumberFormat();
    }
    const ExcelFormat parsed(format);
    NumberFormat result{.subject = parsed.showsMoments() ? NumberFormat::Subject::Clock
                                                         : NumberFormat::Subject::Number};
    const auto& [positive, negative, zero] = parsed.sections();
    const std::u16string first = translateSection(positive, result.subject);
    result.code = first;
    // Where a section is empty, Cascade uses the first, and Excel shows nothing.
    if (!negative.empty() || !zero.empty()) {
        result.code +=
            u';' + (negative.empty() ? u'-' + first : translateSection(negative, result.subject));
    }
    if (!zero.empty()) {
        result.code += u';' + translateSection(zero, result.subject);
    }
    const bool isUsable = parsed.fault().empty() && result.code.size() <= longestCode;
    return isUsable ? std::optional(result) : std::nullopt;
}

} // namespace cascade::xlsx
