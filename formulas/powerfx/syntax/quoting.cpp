#include "powerfx/syntax/quoting.h"

#include "core/runtime/cancel_scope.h"

namespace cascade::powerfx {

std::u16string unquoted(std::u16string_view source, const Token& token) {
    std::u16string_view text = textOf(source, token.span);
    std::u16string_view doubled;
    if (token.kind == TokenKind::InterpolationText) {
        doubled = u"\"{}";
    } else if (token.kind == TokenKind::Text || token.kind == TokenKind::QuotedName) {
        doubled = text.substr(0, 1);
        text = text.substr(1, text.size() - (token.isUnclosed ? 1 : 2));
    }
    std::u16string result;
    for (std::size_t index = 0; index < text.size(); ++index) {
        result += text[index];
        if (doubled.find(text[index]) != std::u16string_view::npos) {
            ++index;
        }
    }
    return result;
}

std::u16string inQuotes(std::u16string_view text, char16_t quote) {
    std::u16string result(1, quote);
    for (const char16_t unit : text) {
        CancelScope::check();
        result.append(unit == quote ? 2 : 1, unit);
    }
    return result += quote;
}

std::u16string quotedIfNeeded(std::u16string_view name) {
    return isPlainName(name) ? std::u16string(name) : inQuotes(name, u'\'');
}

} // namespace cascade::powerfx
