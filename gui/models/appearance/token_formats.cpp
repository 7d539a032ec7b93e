#include "models/appearance/token_formats.h"

#include "models/appearance/colors.h"

#include <algorithm>

namespace cascade::gui {
namespace {

/// Invalid for a token in the colour of plain text.
QColor colorOf(TokenRole role, const Colors& colors) {
    switch (role) {
    case TokenRole::Comment:
        return colors.muted;
    case TokenRole::Keyword:
        return colors.keyword;
    case TokenRole::Number:
        return colors.number;
    case TokenRole::Text:
        return colors.text;
    case TokenRole::Function:
        return colors.function;
    case TokenRole::Field:
        return colors.field;
    case TokenRole::Invalid:
        return colors.error;
    default:
        return {};
    }
}

} // namespace

QList<QTextLayout::FormatRange> tokenFormats(std::span<const Highlight> tokens, Span line,
                                             const QPalette& palette) {
    QList<QTextLayout::FormatRange> formats;
    auto token = std::ranges::partition_point(
        tokens, [line](const Highlight& each) { return each.span.end <= line.start; });
    for (; token != tokens.end() && token->span.start < line.end; ++token) {
        if (const QColor color = colorOf(token->role, colorsFor(palette)); color.isValid()) {
            const std::uint32_t start = std::max(token->span.start, line.start);
            QTextLayout::FormatRange& range = formats.emplace_back();
            range.start = static_cast<int>(start - line.start);
            range.length = static_cast<int>(std::min(token->span.end, line.end) - start);
            range.format.setForeground(color);
        }
    }
    return formats;
}

} // namespace cascade::gui
