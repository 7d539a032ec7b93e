#include "powerfx/library/regex/pattern_reader.h"

#include "core/text/message.h"
#include "powerfx/library/regex/pattern.h"

#include <algorithm>
#include <cstdint>

namespace cascade::powerfx {

char32_t PatternReader::takeCharacter() {
    return nextCodePoint(pattern_, position_);
}

bool PatternReader::take(std::u16string_view expected) {
    const bool isNext = rest().starts_with(expected);
    position_ += isNext ? expected.size() : 0;
    return isNext;
}

std::u16string_view PatternReader::takeWhile(FunctionRef<bool(char32_t)> accepts) {
    const std::size_t start = position_;
    while (!atEnd() && accepts(pattern_[position_])) {
        ++position_;
    }
    return pattern_.substr(start, position_ - start);
}

std::optional<std::size_t> PatternReader::takeNumber() {
    std::optional<std::size_t> number;
    for (const char16_t digit : takeWhile([](char32_t unit) { return isAsciiDigit(unit); })) {
        number = std::min(number.value_or(0) * 10 + (digit - u'0'), SIZE_MAX / 16);
    }
    return number;
}

void PatternReader::refuse(std::size_t start, std::string_view complaint) const {
    constexpr std::size_t longestQuote = 40;
    const std::size_t length = std::max<std::size_t>(position_ - start, 1);
    throw BadPattern(message("At character {} of the pattern, '{}{}' {}.", start + 1,
                             pattern_.substr(start, std::min(length, longestQuote)),
                             length > longestQuote ? "…" : "", complaint));
}

} // namespace cascade::powerfx
