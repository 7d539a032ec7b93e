#include "core/text/unicode.h"
#include "m/authoring/authoring.h"
#include "m/authoring/column_inference.h"
#include "m/syntax/parser.h"
#include "m/tokens/lexer.h"
#include "m/tokens/quoting.h"

#include <algorithm>
#include <unordered_set>

namespace cascade::m {
namespace {

/// Stands in for the name that is being typed, so that the parser finds its place in the tree.
constexpr std::u16string_view placeholder = u"_x";

/// The word at the position, or the empty span there. Nothing inside a comment or a literal.
std::optional<Span> wordAt(std::u16string_view source, std::uint32_t position) {
    const std::vector<Token> tokens = tokenize(source);
    const auto token = std::ranges::find_if(tokens, [&](const Token& each) {
        return each.span.start < position && position <= each.span.end;
    });
    if (token == tokens.end()) {
        return Span{position, position};
    }
    const char16_t first = source[token->span.start];
    if (token->kind == TokenKind::UnclosedQuote && first == u'#') {
        return Span{token->span.start, position};
    }
    if (isIdentifier(token->kind) || isKeyword(token->kind) ||
        (first == u'#' && token->kind != TokenKind::Verbatim)) {
        return token->span;
    }
    if (token->kind == TokenKind::Dot && token != tokens.begin() &&
        (token - 1)->kind == TokenKind::Identifier && (token - 1)->span.end == token->span.start) {
        return covering((token - 1)->span, token->span);
    }
    const bool isClosed = token->kind != TokenKind::Number &&
                          token->kind != TokenKind::UnclosedQuote &&
                          token->kind != TokenKind::UnclosedComment &&
                          !textOf(source, token->span).starts_with(u"//");
    return isClosed && position == token->span.end ? std::optional(Span{position, position})
                                                   : std::nullopt;
}

SyntaxPath pathTo(const Syntax& root, Span span) {
    SyntaxPath path{&root};
    while (true) {
        const auto& children = path.back()->children;
        const auto child = std::ranges::find_if(
            children, [&](const Syntax* each) { return each->span.contains(span); });
        if (child == children.end()) {
            return path;
        }
        path.push_back(*child);
    }
}

class Completer {
public:
    Completer(ValuePreview& values, const CompileOptions& options, Span word)
        : values_(values), options_(options), result_{.replaced = word} {}

    Completions take() { return std::move(result_); }

    /// `place` is the placeholder's span in the tree.
    void complete(const SyntaxTree& tree, Span place) {
        SyntaxPath path = pathTo(*tree.root, place);
        const Syntax& leaf = *path.back();
        const bool isNamed = leaf.nameSpan.contains(place);
        if (std::ranges::count(tree.expectedTypes, place.start) > 0) {
            addTypeKeywords();
        } else if (isNamed && leaf.kind == SyntaxKind::Name) {
            addNames(path);
        } else if (isNamed && leaf.kind == SyntaxKind::SectionAccess) {
            result_.sheet = leaf[0].name;
            result_.offersCells = true;
        } else if (isNamed && (leaf.kind == SyntaxKind::Field ||
                               (leaf.kind == SyntaxKind::Label &&
                                path[path.size() - 2]->kind == SyntaxKind::Projection))) {
            // A field's name may be several words.
            result_.replaced = {leaf.nameSpan.start,
                                result_.replaced.end + leaf.nameSpan.end - place.end};
            addColumns(std::move(path));
        } else if (!isNamed) {
            addKeywords({u"and", u"as", u"catch", u"else", u"in", u"is", u"meta", u"or",
                         u"otherwise", u"then"});
        }
    }

private:
    void add(Completion completion) {
        if (seen_.insert(completion.label).second) {
            result_.candidates.push_back(std::move(completion));
        }
    }

    void addKeywords(std::initializer_list<std::u16string_view> words) {
        for (const std::u16string_view word : words) {
            add({Text(word), Text(word), Completion::Source::Keyword});
        }
    }

    void addTypeKeywords() {
        addKeywords({u"nullable"});
        for (int kind = 0; kind < static_cast<int>(TypeKind::Action); ++kind) {
            addKeywords({toUtf16(keywordOf(static_cast<TypeKind>(kind)))});
        }
    }

    void addColumns(SyntaxPath path) {
        if (path.back()->kind == SyntaxKind::Label) {
            path.pop_back();
        }
        path.push_back(path.back()->children[0]);
        for (const Text& column : likelyColumns(path, values_)) {
            add({column, quoteFieldName(column), Completion::Source::Column});
        }
    }

    void addLocals(const SyntaxPath& path) {
        for (std::size_t depth = path.size() - 1; depth-- > 0;) {
            const Syntax& scope = *path[depth];
            if (scope.kind != SyntaxKind::Let && scope.kind != SyntaxKind::Record &&
                scope.kind != SyntaxKind::Function) {
                continue;
            }
            for (const Syntax* local : scope.declared()) {
                if (!local->name.empty() &&
                    (local != path[depth + 1] || path.back()->isInclusive)) {
                    add({local->name, quoteName(local->name), Completion::Source::Local});
                }
            }
        }
        for (const HostVariable& variable : options_.variables) {
            add({variable.name, quoteName(variable.name), Completion::Source::Local});
        }
    }

    /// Inside `each`, a bare word may be the start of a column's name.
    void addRowColumns(SyntaxPath path) {
        const Syntax row{.kind = SyntaxKind::Name, .name = u"_"};
        path.back() = &row;
        for (const Text& column : likelyColumns(path, values_)) {
            result_.candidates.push_back(
                {column, u'[' + quoteFieldName(column) + u']', Completion::Source::Column});
        }
    }

    void addNames(const SyntaxPath& path) {
        addLocals(path);
        const SyntaxKind parent = path.size() > 1 ? path[path.size() - 2]->kind : SyntaxKind::Name;
        if (parent >= SyntaxKind::NullableType && parent <= SyntaxKind::TypeField) {
            addTypeKeywords();
        } else {
            addRowColumns(path);
            addKeywords({u"each", u"error", u"false", u"if", u"let", u"not", u"null", u"true",
                         u"try", u"type", u"#infinity", u"#nan", u"#sections", u"#shared"});
        }
        for (const LibraryEntry& entry : libraryEntries()) {
            const Text name = Text::fromUtf8(entry.name);
            add({name, name,
                 entry.isFunction ? Completion::Source::Function : Completion::Source::Constant,
                 entry.description});
        }
        result_.offersCells = true;
    }

    ValuePreview& values_;
    const CompileOptions& options_;
    Completions result_;
    std::unordered_set<Text> seen_;
};

} // namespace

Completions completionsAt(std::u16string_view source, std::uint32_t position, ValuePreview& values,
                          const CompileOptions& options) {
    position = std::min(position, static_cast<std::uint32_t>(source.size()));
    const std::optional<Span> word = wordAt(source, position);
    if (!word) {
        return {.replaced = {position, position}};
    }
    std::u16string probe(source);
    probe.replace(word->start, word->length(), placeholder);
    const Span place{word->start, word->start + static_cast<std::uint32_t>(placeholder.size())};
    Completer completer(values, options, *word);
    completer.complete(parseExpression(probe), place);

    Completions completions = completer.take();
    std::u16string_view prefix = textOf(source, {completions.replaced.start, position});
    if (prefix.starts_with(u"#\"")) {
        prefix.remove_prefix(2);
        prefix.remove_suffix(prefix.ends_with(u'"') ? 1 : 0);
    }
    completions.prefix = Text(prefix);
    return completions;
}

} // namespace cascade::m
