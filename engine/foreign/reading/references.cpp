#include "foreign/reading/references.h"

#include "core/text/message.h"
#include "m/binding/name_resolution.h"
#include "m/syntax/parser.h"
#include "m/tokens/lexer.h"
#include "m/tokens/quoting.h"

#include <map>

namespace cascade::foreign {
namespace {

/// Takes every name that it is asked about for a cell.
class AllCells final : public Resolver {
public:
    Resolution resolve(const Reference&) override { return {Resolution::Status::Found}; }
    bool isSheet(std::u16string_view, Span) override { return true; }
    std::uint32_t catalog(Catalog) override { return 0; }
    Home home() override { return {}; }
    std::vector<Text> similarNames(std::u16string_view) override { return {}; }
};

std::vector<OuterName> identifiersOf(std::u16string_view source) {
    std::vector<OuterName> names;
    Diagnostics ignored;
    for (const auto& [kind, span] : m::tokenize(source)) {
        if (kind == m::TokenKind::Identifier) {
            names.push_back({.name = Text(textOf(source, span)), .span = span});
        } else if (kind == m::TokenKind::QuotedIdentifier) {
            names.push_back({.name = m::unquote(source, span, ignored), .span = span});
        }
    }
    return names;
}

} // namespace

QueryNames::QueryNames(Text source) : source_(std::move(source)) {
    const m::SyntaxTree tree = m::parseExpression(source_);
    if (!tree.diagnostics.empty()) {
        outer_ = identifiersOf(source_);
        return;
    }
    AllCells resolver;
    const m::NameResolution resolution =
        m::resolveNames(tree, resolver, {}, m::Provenance::Formula);
    std::map<std::uint32_t, const m::Syntax*> uses; // By their starts.
    for (const m::Syntax& node : tree.nodes) {
        if (node.kind == m::SyntaxKind::Binding || node.kind == m::SyntaxKind::Parameter) {
            local_.insert(node.name);
        } else if (resolution.facts[node.id].isCell) {
            uses[node.span.start] = &node;
        }
    }
    for (const auto& [start, use] : uses) {
        if (use->kind == m::SyntaxKind::SectionAccess) {
            outer_.push_back({(*use)[0].name, use->name, use->span});
        } else {
            outer_.push_back({.name = use->name, .span = use->nameSpan});
        }
    }
}

Text QueryNames::rewritten(
    FunctionRef<std::optional<std::u16string>(const OuterName&)> replacement) const {
    std::u16string text;
    std::uint32_t copied = 0;
    for (const OuterName& name : outer_) {
        if (const std::optional<std::u16string> written = replacement(name)) {
            text.append(textOf(source_, {copied, name.span.start})).append(*written);
            copied = name.span.end;
        }
    }
    return text.append(source_.view().substr(copied));
}

Text firstFreeName(const Text& wanted, FunctionRef<bool(const Text&)> isTaken) {
    Text name = wanted;
    for (int number = 2; isTaken(name); ++number) {
        name = Text::fromUtf8(message("{} ({})", wanted, number));
    }
    return name;
}

} // namespace cascade::foreign
