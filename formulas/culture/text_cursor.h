#pragma once

#include "core/runtime/cancel_ticker.h"
#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"

#include <optional>
#include <string_view>

namespace cascade {

/// Text that is read from the front. A `take` that fails leaves it as it was.
class TextCursor {
public:
    struct Digits {
        int value = 0;
        std::size_t count = 0;
    };

    explicit TextCursor(std::u16string_view text) : rest_(text) {}

    std::u16string_view rest() const { return rest_; }
    bool atEnd() const { return rest_.empty(); }
    /// Zero past the end.
    char16_t peek(std::size_t ahead = 0) const {
        return ahead < rest_.size() ? rest_[ahead] : u'\0';
    }
    bool atDigit(std::size_t ahead = 0) const { return isAsciiDigit(peek(ahead)); }
    void skip(std::size_t count = 1) {
        rest_.remove_prefix(count);
        ticker_.pass(count);
    }

    /// Also the invisible marks of direction, which Arabic and Hebrew put around numbers.
    void skipSpace() {
        while (isWhiteSpace(peek()) || peek() == u'\u200E' || peek() == u'\u200F' ||
               peek() == u'\u061C') {
            skip();
        }
    }

    bool take(char16_t unit) { return skipIf(!atEnd() && peek() == unit, 1); }
    /// Empty text is never there.
    bool take(std::u16string_view text) {
        return skipIf(!text.empty() && rest_.starts_with(text), text.size());
    }
    bool takeIgnoringCase(std::u16string_view text) {
        return skipIf(!text.empty() && startsWithIgnoringCase(rest_, text), text.size());
    }
    bool takeAnyOf(std::u16string_view units) {
        return skipIf(!atEnd() && units.find(peek()) != std::u16string_view::npos, 1);
    }

    /// As many as there are, up to `most`, which is nine at most.
    std::optional<Digits> takeDigits(std::size_t least, std::size_t most) {
        Digits digits;
        for (; digits.count < most && atDigit(digits.count); ++digits.count) {
            digits.value = digits.value * 10 + (peek(digits.count) - u'0');
        }
        return skipIf(digits.count >= least, digits.count) ? std::optional(digits) : std::nullopt;
    }

private:
    bool skipIf(bool isThere, std::size_t count) {
        skip(isThere ? count : 0);
        return isThere;
    }

    std::u16string_view rest_;
    CancelTicker ticker_;
};

} // namespace cascade
