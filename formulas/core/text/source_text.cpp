#include "core/text/source_text.h"

namespace cascade {

Span trimmed(std::u16string_view source, Span span) {
    constexpr std::u16string_view blanks = u" \t\r\n\x1A\uFEFF";
    const std::u16string_view text = textOf(source, span);
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::u16string_view::npos) {
        return {span.start, span.start};
    }
    return {span.start + static_cast<std::uint32_t>(first),
            span.start + static_cast<std::uint32_t>(text.find_last_not_of(blanks)) + 1};
}

std::u16string_view commentText(std::u16string_view source, Span comment) {
    const std::uint32_t closer = source[comment.start + 1] == u'*' ? 2 : 0;
    return textOf(source, trimmed(source, {comment.start + 2, comment.end - closer}));
}

} // namespace cascade
