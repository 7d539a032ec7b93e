#pragma once

#include "core/runtime/function_ref.h"

#include <optional>
#include <string>
#include <string_view>

namespace cascade::powerfx {

/// A cursor over a pattern, which refuses it by throwing BadPattern.
class PatternReader {
public:
    explicit PatternReader(std::u16string_view pattern) : pattern_(pattern) {}

    std::size_t position() const { return position_; }
    bool atEnd() const { return position_ == pattern_.size(); }
    std::u16string_view rest() const { return pattern_.substr(position_); }
    bool isAtOneOf(std::u16string_view units) const {
        return !atEnd() && units.find(pattern_[position_]) != std::u16string_view::npos;
    }

    /// Requires more of the pattern.
    char32_t takeCharacter();
    bool take(std::u16string_view expected);
    std::u16string_view takeWhile(FunctionRef<bool(char32_t)> accepts);
    /// Decimal digits, if there are any. A huge number comes out as `SIZE_MAX / 16`.
    std::optional<std::size_t> takeNumber();

    /// Quotes the pattern from `start` to here. The complaint goes on from there: "is not closed".
    [[noreturn]] void refuse(std::size_t start, std::string_view complaint) const;

private:
    std::u16string_view pattern_;
    std::size_t position_ = 0;
};

} // namespace cascade::powerfx
