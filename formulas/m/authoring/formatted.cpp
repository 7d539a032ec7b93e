#include "core/runtime/stack.h"
#include "m/authoring/authoring.h"
#include "m/syntax/parser.h"
#include "m/tokens/lexer.h"

#include <algorithm>

namespace cascade::m {
namespace {

constexpr std::size_t lineWidth = 100;
constexpr std::size_t indentWidth = 4;
constexpr std::size_t deepestIndent = 60;

/// A token, with how it follows the one before when both are on one line.
struct Piece {
    Token token;
    bool hasSpaceBefore = true;
    bool startsLine = false; ///< In the source.
    /// The width of all the pieces up to this one on one line. What cannot share a line counts as
    /// more than a whole one.
    std::size_t reach = 0;
};

/// Writes every token of the source in order, and so cannot lose or change any. The tree decides
/// only where lines break: whatever does not fit on its line has its parts on lines of their own.
class Formatter {
public:
    Formatter(std::u16string_view source, const SyntaxTree& tree) : source_(source) {
        for (const Token& token : tokenize(source)) {
            addPiece(token);
        }
        for (const Syntax& syntax : tree.nodes) {
            adjustSpacing(syntax);
        }
        measure();
        layOut(*tree.root, 0);
        writeUpTo(static_cast<std::uint32_t>(source.size()));
    }

    std::u16string take() { return std::move(text_); }

private:
    void addPiece(const Token& token) {
        const Token previous = pieces_.empty() ? Token() : pieces_.back().token;
        const auto isTight = [](TokenKind kind) {
            return kind == TokenKind::DotDot || kind == TokenKind::Bang;
        };
        const bool joinsPrevious =
            isCloser(token.kind) || isTight(token.kind) || token.kind == TokenKind::Comma ||
            token.kind == TokenKind::Semicolon || token.kind == TokenKind::Question;
        const bool joinsNext =
            isOpener(previous.kind) || isTight(previous.kind) || previous.kind == TokenKind::At;
        // Without its spaces, `... .. .5` would read differently.
        const bool meetsDot = !pieces_.empty() && token.kind != TokenKind::End &&
                              source_[previous.span.end - 1] == u'.' &&
                              source_[token.span.start] == u'.';
        pieces_.push_back(
            {token, token.kind == TokenKind::Comment || meetsDot || !(joinsPrevious || joinsNext),
             std::ranges::any_of(textOf(source_, {previous.span.end, token.span.start}),
                                 isNewLine)});
    }

    /// The first piece that starts at or after the position, which may be the End.
    std::size_t indexAt(std::uint32_t position) const {
        const auto found =
            std::ranges::lower_bound(pieces_.begin(), pieces_.end() - 1, position, {},
                                     [](const Piece& piece) { return piece.token.span.start; });
        return static_cast<std::size_t>(found - pieces_.begin());
    }

    const Token& tokenAfter(std::uint32_t position) const {
        std::size_t index = indexAt(position);
        while (pieces_[index].token.kind == TokenKind::Comment) {
            ++index;
        }
        return pieces_[index].token;
    }

    void joinAt(std::uint32_t position) {
        Piece& piece = pieces_[indexAt(position)];
        piece.hasSpaceBefore = piece.token.kind == TokenKind::Comment;
    }

    void adjustSpacing(const Syntax& syntax) {
        const bool isPostfix = syntax.kind >= SyntaxKind::Call &&
                               syntax.kind <= SyntaxKind::Projection && syntax[0].span.length() > 0;
        if (isPostfix) {
            joinAt(syntax[0].span.end);
        } else if (syntax.kind == SyntaxKind::Unary && syntax.unary != UnaryOperator::Not) {
            joinAt(syntax.span.start + 1);
        }
        // The blanks inside a field's name are part of it, so it is written as one piece.
        const std::size_t first = indexAt(syntax.nameSpan.start);
        for (std::size_t index = first + 1; index < indexAt(syntax.nameSpan.end); ++index) {
            pieces_[first].token.span.end = syntax.nameSpan.end;
            pieces_[index].token.span.end = pieces_[index].token.span.start;
            pieces_[index].hasSpaceBefore = false;
        }
    }

    bool isLineComment(const Piece& piece) const {
        return piece.token.kind == TokenKind::Comment &&
               source_[piece.token.span.start + 1] == u'/';
    }

    void measure() {
        std::size_t reach = 0;
        for (Piece& piece : pieces_) {
            const bool needsLine = piece.token.kind == TokenKind::Let || isLineComment(piece) ||
                                   (piece.token.kind == TokenKind::Comment && piece.startsLine);
            reach += piece.token.span.length() + (piece.hasSpaceBefore ? 1 : 0) +
                     (needsLine ? lineWidth : 0);
            piece.reach = reach;
        }
    }

    /// Whether all up to the end of the node fits on the line, with a comma after it.
    bool fits(const Syntax& syntax) const {
        const std::size_t end = indexAt(syntax.span.end);
        if (end <= next_) {
            return true;
        }
        const std::size_t before = next_ == 0 ? 0 : pieces_[next_ - 1].reach;
        return pendingIndent_.value_or(text_.size() - lineStart_) + pieces_[end - 1].reach -
                   before <
               lineWidth;
    }

    void startLine(std::size_t indent) {
        text_ += text_.empty() ? u"" : u"\n";
        lineStart_ = text_.size();
        text_.append(std::min(indent, deepestIndent), u' ');
    }

    /// A comment stays beside the token before it, or on its own line, as it was written.
    void write(const Piece& piece) {
        const bool isComment = piece.token.kind == TokenKind::Comment;
        const bool isTrailing = isComment && !piece.startsLine && !text_.empty() &&
                                (isLineComment(piece) || (&piece + 1)->startsLine);
        const bool mustBreak = endsLine_ || (isComment && piece.startsLine);
        if (!isTrailing && (pendingIndent_ || mustBreak)) {
            startLine(pendingIndent_.value_or(text_.empty() ? 0 : continuation_));
        } else if (piece.hasSpaceBefore && !text_.empty()) {
            text_ += u' ';
        }
        text_ += textOf(source_, piece.token.span);
        endsLine_ = isLineComment(piece);
        if (pendingIndent_ && !isTrailing && (!isComment || !(&piece + 1)->startsLine)) {
            continuation_ = *std::exchange(pendingIndent_, std::nullopt) + indentWidth;
        }
    }

    void writeUpTo(std::uint32_t position) {
        for (const std::size_t end = indexAt(position); next_ < end; ++next_) {
            if (pieces_[next_].token.span.length() > 0) {
                write(pieces_[next_]);
            }
        }
    }

    /// Ends the line after the last token before the position, comments aside.
    void breakBefore(std::uint32_t position, std::size_t indent) {
        std::size_t index = indexAt(position);
        while (index > next_ && pieces_[index - 1].token.kind == TokenKind::Comment) {
            --index;
        }
        writeUpTo(pieces_[index].token.span.start);
        pendingIndent_ = indent;
    }

    void onOwnLine(const Syntax& syntax, std::size_t indent) {
        breakBefore(syntax.span.start, indent);
        layOut(syntax, indent);
    }

    void layOut(const Syntax& syntax, std::size_t indent) {
        writeUpTo(syntax.span.start);
        if (syntax.kind == SyntaxKind::Section || !fits(syntax)) {
            withStack([&] { layOutBroken(syntax, indent); });
        }
        writeUpTo(syntax.span.end);
    }

    void layOutBroken(const Syntax& syntax, std::size_t indent) {
        switch (syntax.kind) {
        case SyntaxKind::Section:
            for (const Syntax* member : syntax.children) {
                onOwnLine(*member, indent);
            }
            return;
        case SyntaxKind::Let:
            return layOutLet(syntax, indent);
        case SyntaxKind::If:
            return layOutIf(syntax, indent);
        case SyntaxKind::Call:
            layOut(syntax[0], indent);
            return layOutItems(syntax, 1, indent);
        case SyntaxKind::List:
        case SyntaxKind::Record:
        case SyntaxKind::RecordType:
        case SyntaxKind::Parenthesized:
            return layOutItems(syntax, 0, indent);
        case SyntaxKind::Binary:
        case SyntaxKind::And:
        case SyntaxKind::Or:
        case SyntaxKind::Coalesce:
        case SyntaxKind::TryOtherwise:
        case SyntaxKind::TryCatch:
            return layOutOperation(syntax, indent);
        default:
            for (const Syntax* child : syntax.children) {
                const bool isBlock = child->kind == SyntaxKind::Let ||
                                     (child->kind == SyntaxKind::If && child == &syntax.last());
                isBlock ? onOwnLine(*child, indent + indentWidth) : layOut(*child, indent);
            }
        }
    }

    void layOutLet(const Syntax& let, std::size_t indent) {
        for (const Syntax* step : let.declared()) {
            onOwnLine(*step, indent + indentWidth);
        }
        breakBefore(tokenAfter(let.declared().back()->span.end).span.start, indent);
        onOwnLine(let.last(), indent + indentWidth);
    }

    void layOutIf(const Syntax& conditional, std::size_t indent) {
        layOut(conditional[0], indent);
        onOwnLine(conditional[1], indent + indentWidth);
        breakBefore(tokenAfter(conditional[1].span.end).span.start, indent);
        if (conditional[2].kind == SyntaxKind::If) {
            withStack([&] { layOutIf(conditional[2], indent); });
        } else {
            onOwnLine(conditional[2], indent + indentWidth);
        }
    }

    /// Plain literals fill their lines, and other items have one each.
    void layOutItems(const Syntax& syntax, std::size_t first, std::size_t indent) {
        const std::span<const Syntax* const> items = std::span(syntax.children).subspan(first);
        if (items.empty() || fits(syntax)) {
            return;
        }
        const bool fills =
            syntax.kind == SyntaxKind::List && std::ranges::all_of(items, [](const Syntax* item) {
                return item->kind == SyntaxKind::Literal;
            });
        for (const Syntax* item : items) {
            if (item == items.front() || !fills || !fits(*item)) {
                onOwnLine(*item, indent + indentWidth);
            }
            writeUpTo(item->span.end);
        }
        breakBefore(syntax.span.end - 1, indent);
    }

    void layOutOperation(const Syntax& operation, std::size_t indent) {
        layOut(operation[0], indent);
        const bool breaks = !fits(operation);
        if (breaks) {
            breakBefore(tokenAfter(operation[0].span.end).span.start, indent + indentWidth);
        }
        layOut(operation[1], indent + (breaks ? indentWidth : 0));
    }

    std::u16string_view source_;
    std::vector<Piece> pieces_;
    std::size_t next_ = 0;
    std::u16string text_;
    std::size_t lineStart_ = 0;
    std::optional<std::size_t> pendingIndent_ = 0; ///< Of a line that the next token is to start.
    std::size_t continuation_ = 0;                 ///< Of a line that only a comment forces.
    bool endsLine_ = false;
};

} // namespace

std::u16string formatted(std::u16string_view source) {
    const SyntaxTree tree = parseDocument(source);
    return tree.diagnostics.empty() ? Formatter(source, tree).take() : std::u16string(source);
}

} // namespace cascade::m
