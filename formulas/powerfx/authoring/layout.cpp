#include "powerfx/authoring/layout.h"

#include "core/runtime/stack.h"
#include "powerfx/syntax/parser.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

constexpr std::size_t lineWidth = 80;
constexpr std::size_t indentWidth = 4;
constexpr std::size_t deepestIndent = 40;

/// A token, or a whole interpolated text, which is never laid out afresh.
struct Piece {
    TokenKind kind = TokenKind::End;
    std::u16string_view text;
    bool followsSpace = false;
    bool beganLine = false; ///< In the source.
    std::size_t closer = 0; ///< Of a bracket that opens.
    std::size_t offset = 0; ///< Where it would begin if the whole formula were on one line.
    bool isLineComment() const { return kind == TokenKind::Comment && text.starts_with(u"//"); }
};

std::vector<Piece> piecesOf(std::u16string_view source, Dialect dialect) {
    std::vector<Piece> pieces;
    std::size_t nesting = 0;
    Span span;
    std::uint32_t previousEnd = 0;
    for (const Token& token : tokenize(source, dialect)) {
        span = {nesting == 0 ? token.span.start : span.start, token.span.end};
        nesting += token.kind == TokenKind::InterpolationStart ? 1 : 0;
        nesting -= token.kind == TokenKind::InterpolationEnd ? 1 : 0;
        if (nesting == 0) {
            const bool beganLine =
                textOf(source, {previousEnd, span.start}).find_first_of(u"\r\n") !=
                std::u16string_view::npos;
            pieces.push_back(
                {.kind = token.kind, .text = textOf(source, span), .beganLine = beganLine});
            previousEnd = span.end;
        }
    }
    return pieces;
}

bool endsOperand(TokenKind kind) {
    return (kind >= TokenKind::Number && kind <= TokenKind::InterpolationEnd) ||
           closesGroup(kind) || kind == TokenKind::Percent;
}

/// Fills in the spacing, the offsets and the pairs of brackets.
void measure(std::vector<Piece>& pieces) {
    std::vector<std::size_t> open;
    bool afterOperand = false;
    bool wantsSpace = false;
    std::size_t offset = 0;
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        Piece& piece = pieces[index];
        const TokenKind kind = piece.kind;
        // After an operand, a name can only be `And` or `Or` before a bracket.
        const bool isOperatorWord = afterOperand && kind == TokenKind::Name;
        const bool selects = kind == TokenKind::Dot || (kind == TokenKind::Bang && afterOperand);
        const bool clings = closesGroup(kind) || selects || kind == TokenKind::Percent ||
                            kind == TokenKind::ListSeparator || kind == TokenKind::ChainSeparator ||
                            kind == TokenKind::Colon ||
                            (afterOperand && (kind == TokenKind::OpenParenthesis ||
                                              kind == TokenKind::OpenBracketAt));
        piece.followsSpace = (wantsSpace && !clings) || (kind == TokenKind::Comment && index > 0);
        piece.offset = offset;
        // A comment to the end of the line makes whatever holds it too wide for one line.
        offset += (piece.followsSpace ? 1 : 0) + piece.text.size() +
                  (piece.isLineComment() ? lineWidth : 0);
        if (opensGroup(kind)) {
            open.push_back(index);
        } else if (closesGroup(kind)) {
            pieces[open.back()].closer = index;
            open.pop_back();
        }
        const bool isSign = !afterOperand && (kind == TokenKind::Minus || kind == TokenKind::Bang);
        wantsSpace = !opensGroup(kind) && !selects && !isSign;
        if (kind != TokenKind::Comment) {
            afterOperand = endsOperand(kind) && !isOperatorWord;
        }
    }
}

class Layout {
public:
    explicit Layout(const std::vector<Piece>& pieces) : pieces_(pieces) {}

    std::u16string run() {
        writeItems(0, pieces_.size() - 1, 0);
        return std::move(text_);
    }

private:
    bool fits(std::size_t first, std::size_t end) const {
        const std::size_t column = breaksLine_ ? indent_ : text_.size() - lineStart_;
        return column + pieces_[end].offset - pieces_[first].offset <= lineWidth;
    }

    std::size_t after(std::size_t index) const {
        return opensGroup(pieces_[index].kind) ? pieces_[index].closer + 1 : index + 1;
    }

    void breakLine(std::size_t level) {
        breaksLine_ = !text_.empty();
        indent_ = std::min(level * indentWidth, deepestIndent);
    }

    void write(const Piece& piece) {
        // A comment that trailed something stays beside it.
        const bool trails = piece.kind == TokenKind::Comment && !piece.beganLine && !endsInComment_;
        if (piece.kind == TokenKind::Comment && piece.beganLine && piece.isLineComment()) {
            breaksLine_ = !text_.empty();
        }
        if (breaksLine_ && !trails) {
            text_ += u'\n';
            lineStart_ = text_.size();
            text_.append(indent_, u' ');
            breaksLine_ = false;
        } else if (piece.followsSpace) {
            text_ += u' ';
        }
        text_ += piece.text;
        endsInComment_ = piece.isLineComment();
        breaksLine_ = breaksLine_ || endsInComment_;
    }

    /// Each item on a line of its own.
    void writeItems(std::size_t first, std::size_t end, std::size_t level) {
        while (first < end) {
            std::size_t next = first;
            for (bool ended = false; next < end && !ended; next = after(next)) {
                ended = pieces_[next].kind == TokenKind::ListSeparator ||
                        pieces_[next].kind == TokenKind::ChainSeparator;
            }
            breakLine(level);
            for (; first < next && pieces_[first].kind == TokenKind::Comment; ++first) {
                write(pieces_[first]);
            }
            writeItem(first, next, level);
            first = next;
        }
    }

    /// An item that is too long breaks before `And` and `Or`, and then inside its brackets.
    void writeItem(std::size_t first, std::size_t end, std::size_t level) {
        const bool isShort = fits(first, end);
        for (std::size_t index = first; index < end; index = after(index)) {
            const Piece& piece = pieces_[index];
            if (!isShort && index > first &&
                (piece.kind == TokenKind::And || piece.kind == TokenKind::Or)) {
                breakLine(level);
            }
            if (!opensGroup(piece.kind) || piece.closer == index + 1 ||
                fits(index, piece.closer + 1)) {
                for (std::size_t inner = index; inner < after(index); ++inner) {
                    write(pieces_[inner]);
                }
                continue;
            }
            write(piece);
            withStack([&] { writeItems(index + 1, piece.closer, level + 1); });
            breakLine(level);
            write(pieces_[piece.closer]);
        }
    }

    const std::vector<Piece>& pieces_;
    std::u16string text_;
    std::size_t lineStart_ = 0;
    std::size_t indent_ = 0;
    bool breaksLine_ = false; ///< Before the next piece.
    bool endsInComment_ = false;
};

} // namespace

std::u16string laidOut(std::u16string_view source, Dialect dialect) {
    if (!parseFormula(source, dialect).diagnostics.empty()) {
        return std::u16string(source);
    }
    std::vector<Piece> pieces = piecesOf(source, dialect);
    measure(pieces);
    std::u16string result = Layout(pieces).run();
    // Spacing decides whether `And`, `Or` and `Not` are names, so it could change the meaning.
    const bool isSame =
        std::ranges::equal(pieces, piecesOf(result, dialect), {}, &Piece::text, &Piece::text) &&
        parseFormula(result, dialect).diagnostics.empty();
    return isSame ? result : std::u16string(source);
}

} // namespace cascade::powerfx
