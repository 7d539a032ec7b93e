#include "m/authoring/authoring.h"

#include "m/library/library.h"
#include "m/syntax/parser.h"
#include "m/tokens/lexer.h"
#include "m/tokens/quoting.h"

#include <algorithm>

namespace cascade::m {
namespace {

TokenRole roleOf(TokenKind kind) {
    switch (kind) {
    case TokenKind::Comment:
    case TokenKind::UnclosedComment:
        return TokenRole::Comment;
    case TokenKind::Number:
        return TokenRole::Number;
    case TokenKind::Text:
    case TokenKind::Verbatim:
    case TokenKind::UnclosedQuote:
        return TokenRole::Text;
    case TokenKind::Identifier:
    case TokenKind::QuotedIdentifier:
        return TokenRole::Name;
    case TokenKind::Comma:
    case TokenKind::Semicolon:
        return TokenRole::Separator;
    case TokenKind::HashKeyword:
        return TokenRole::Keyword;
    case TokenKind::Invalid:
    case TokenKind::Dot:
        return TokenRole::Invalid;
    default:
        return isKeyword(kind)  ? TokenRole::Keyword
               : isOpener(kind) ? TokenRole::OpenBracket
               : isCloser(kind) ? TokenRole::CloseBracket
                                : TokenRole::Operator;
    }
}

/// Corrects what the tokens alone suggest with what the tree knows.
class Highlighter {
public:
    explicit Highlighter(std::u16string_view source) {
        for (const Token& token : tokenize(source)) {
            if (token.kind != TokenKind::End) {
                highlights_.push_back({token.span, roleOf(token.kind)});
            }
        }
        const SyntaxTree tree = parseDocument(source);
        for (const Span word : tree.contextualKeywords) {
            mark(word, TokenRole::Keyword);
        }
        for (const Syntax& syntax : tree.nodes) {
            markNames(syntax);
        }
        std::erase_if(highlights_, [](const Highlight& each) { return each.span.length() == 0; });
    }

    std::vector<Highlight> take() { return std::move(highlights_); }

private:
    /// The tokens of the span become one, as those of `[Unit price]` do.
    void mark(Span span, TokenRole role) {
        const auto startOf = [](const Highlight& each) { return each.span.start; };
        const auto first = std::ranges::lower_bound(highlights_, span.start, {}, startOf);
        for (auto each = first; each != highlights_.end() && each->span.start < span.end; ++each) {
            *each = {each == first ? span : Span{each->span.start, each->span.start}, role};
        }
    }

    void markNames(const Syntax& syntax) {
        if (syntax.kind == SyntaxKind::Field) {
            mark(syntax.nameSpan, TokenRole::Field);
        } else if (syntax.kind == SyntaxKind::Record || syntax.kind == SyntaxKind::RecordType ||
                   syntax.kind == SyntaxKind::Projection) {
            const std::size_t target = syntax.kind == SyntaxKind::Projection ? 1 : 0;
            for (const Syntax* field : std::span(syntax.children).subspan(target)) {
                mark(field->nameSpan, TokenRole::Field);
            }
        } else if (syntax.kind == SyntaxKind::Call && syntax[0].kind == SyntaxKind::Name) {
            mark(syntax[0].nameSpan, TokenRole::Function);
        }
    }

    std::vector<Highlight> highlights_;
};

bool isTypeSyntax(SyntaxKind kind) {
    return kind >= SyntaxKind::PrimitiveType && kind <= SyntaxKind::TypeField;
}

/// Agrees with what the binder observes.
bool isSite(const Syntax& syntax, const Syntax* parent) {
    switch (syntax.kind) {
    case SyntaxKind::Missing:
    case SyntaxKind::Label:
    case SyntaxKind::Parenthesized:
    case SyntaxKind::Range:
    case SyntaxKind::Binding:
    case SyntaxKind::Parameter:
        return false;
    case SyntaxKind::Name:
    case SyntaxKind::Intrinsic: {
        const bool isCallee =
            parent && parent->kind == SyntaxKind::Call && parent->children[0] == &syntax;
        return !syntax.isImplicit && !(isCallee && findDeclaration(syntax.name.utf8()));
    }
    default:
        return !isTypeSyntax(syntax.kind);
    }
}

std::vector<OutlineNode> outlineOf(const Syntax& root) {
    struct Pending {
        const Syntax* syntax;
        const Syntax* parent;
        std::uint32_t depth;
        Text step;
    };
    std::vector<OutlineNode> outline;
    std::vector<Pending> pending{{&root, nullptr, 0, {}}};
    while (!pending.empty()) {
        auto [syntax, parent, depth, step] = std::move(pending.back());
        pending.pop_back();
        if (isSite(*syntax, parent)) {
            outline.push_back({syntax->span, depth++, std::exchange(step, {})});
        } else if (syntax->kind == SyntaxKind::Binding && parent->kind == SyntaxKind::Let) {
            step = syntax->name;
        }
        for (std::size_t index = syntax->children.size(); index-- > 0;) {
            pending.push_back({syntax->children[index], syntax, depth, step});
        }
    }
    return outline;
}

/// Works on tokens, because the call that is being typed is not closed yet.
std::optional<CallPosition> callAround(std::u16string_view source, std::uint32_t position) {
    // One for each open bracket or `let`, whose commas are its own. Only a call has a function.
    struct Group {
        bool isLet = false;
        std::optional<CallPosition> call;
    };
    std::vector<Group> groups;
    Token previous;
    for (const Token& token : tokenize(source)) {
        if (token.span.end > position) {
            break;
        }
        if (isOpener(token.kind) || token.kind == TokenKind::Let) {
            groups.push_back({.isLet = token.kind == TokenKind::Let});
            if (token.kind == TokenKind::OpenParenthesis &&
                (isIdentifier(previous.kind) || previous.kind == TokenKind::HashKeyword)) {
                Diagnostics ignored;
                groups.back().call = {previous.kind == TokenKind::QuotedIdentifier
                                          ? Text(unquote(source, previous.span, ignored))
                                          : Text(textOf(source, previous.span))};
            }
        } else if (isCloser(token.kind)) {
            while (!groups.empty() && groups.back().isLet) {
                groups.pop_back();
            }
            groups.resize(groups.size() - (groups.empty() ? 0 : 1));
        } else if (!groups.empty() && token.kind == TokenKind::In && groups.back().isLet) {
            groups.pop_back();
        } else if (!groups.empty() && token.kind == TokenKind::Comma && groups.back().call) {
            ++groups.back().call->argument;
        }
        previous = token.kind == TokenKind::Comment ? previous : token;
    }
    const auto innermost = std::find_if(groups.rbegin(), groups.rend(),
                                        [](const Group& group) { return group.call.has_value(); });
    return innermost == groups.rend() ? std::nullopt : innermost->call;
}

class MAuthoring final : public Authoring {
public:
    const std::vector<LibraryEntry>& library() const override { return libraryEntries(); }

    std::u16string convert(std::u16string_view source, Dialect, Dialect) const override {
        return std::u16string(source);
    }

    std::u16string format(std::u16string_view source, Dialect) const override {
        return formatted(source);
    }

    std::u16string quoteName(std::u16string_view name) const override { return m::quoteName(name); }

    std::u16string qualifiedName(std::u16string_view sheet,
                                 std::u16string_view cell) const override {
        return m::quoteName(sheet) + u'!' + m::quoteName(cell);
    }

    std::vector<Highlight> highlight(std::u16string_view source, Dialect) const override {
        return Highlighter(source).take();
    }

    std::vector<OutlineNode> outline(std::u16string_view source, Dialect) const override {
        return outlineOf(*parseExpression(source).root);
    }

    std::optional<CallPosition> callAt(std::u16string_view source, Dialect,
                                       std::uint32_t position) const override {
        return callAround(source, position);
    }

    Completions complete(std::u16string_view source, std::uint32_t position, Resolver&,
                         ValuePreview& values, const CompileOptions& options) const override {
        return completionsAt(source, position, values, options);
    }
};

} // namespace

const Authoring& authoring() {
    static const MAuthoring instance;
    return instance;
}

} // namespace cascade::m
