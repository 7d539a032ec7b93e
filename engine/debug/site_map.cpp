#include "debug/site_map.h"

#include "core/language/authoring.h"

#include <algorithm>
#include <bit>
#include <span>

namespace cascade {
namespace {

std::uint64_t keyOf(Span span) {
    return std::bit_cast<std::uint64_t>(span);
}

/// Whether the tokens are a number, a text, a type's name, or such in lists: nothing to calculate.
bool spellLiteral(std::span<const Highlight> tokens, std::u16string_view source) {
    const auto textOf = [source](const Highlight& token) {
        return source.substr(token.span.start, token.span.length());
    };
    if (tokens.size() == 2 && textOf(tokens.front()) == u"type") {
        return true;
    }
    TokenRole previous = TokenRole::Separator;
    for (const Highlight& token : tokens) {
        const std::u16string_view text = textOf(token);
        const bool beginsItem = token.role == TokenRole::Number || token.role == TokenRole::Text ||
                                token.role == TokenRole::OpenBracket ||
                                (token.role == TokenRole::Keyword &&
                                 (text == u"true" || text == u"false" || text == u"null"));
        const bool fits =
            beginsItem
                ? previous == TokenRole::Separator || previous == TokenRole::OpenBracket
                : token.role == TokenRole::Separator || token.role == TokenRole::CloseBracket;
        if (!fits) {
            return false;
        }
        previous = token.role;
    }
    return tokens.size() == 1 || (!tokens.empty() && tokens.front().role == TokenRole::OpenBracket);
}

} // namespace

SiteMap::SiteMap(const Formula& formula) {
    const Authoring& authoring = formula.language->authoring();
    std::vector<std::size_t> ancestors;
    for (const OutlineNode& node : authoring.outline(formula.source, formula.dialect)) {
        ancestors.resize(node.depth);
        const auto [place, isNew] = bySpan_.try_emplace(keyOf(node.span), entries_.size());
        if (isNew) {
            entries_.push_back({.span = node.span, .step = node.step});
        }
        if (isNew && !ancestors.empty()) {
            entries_.back().parent = ancestors.back();
            entries_[ancestors.back()].children.push_back(place->second);
            entries_[ancestors.back()].form = Form::Compound;
        }
        ancestors.push_back(place->second);
    }
    const std::vector<Highlight> tokens = authoring.highlight(formula.source, formula.dialect);
    const auto firstFrom = [&tokens](std::uint32_t offset) {
        return std::ranges::partition_point(
            tokens, [offset](const Highlight& token) { return token.span.start < offset; });
    };
    for (Entry& entry : entries_) {
        if (spellLiteral({firstFrom(entry.span.start), firstFrom(entry.span.end)},
                         formula.source)) {
            entry.form = Form::Literal;
        }
    }
}

std::optional<std::size_t> SiteMap::find(Span span) const {
    const auto place = bySpan_.find(keyOf(span));
    return place == bySpan_.end() ? std::nullopt : std::optional(place->second);
}

SiteMap::Form SiteMap::formOf(Span span) const {
    const std::optional<std::size_t> entry = find(span);
    return entry ? entries_[*entry].form : Form::Compound;
}

Text SiteMap::stepOf(Span span) const {
    const std::optional<std::size_t> entry = find(span);
    return entry ? entries_[*entry].step : Text();
}

std::optional<Span> SiteMap::around(Span selection) const {
    std::optional<Span> smallest;
    for (const Entry& entry : entries_) {
        if (entry.span.contains(selection) &&
            (!smallest || entry.span.length() < smallest->length())) {
            smallest = entry.span;
        }
    }
    return smallest;
}

std::optional<Span> siteAfterEdit(Span site, const Formula& before, const Formula& after) {
    const std::u16string_view old = before.source;
    const std::u16string_view fresh = after.source;
    const auto head =
        static_cast<std::uint32_t>(std::ranges::mismatch(old, fresh).in1 - old.begin());
    const std::u16string_view oldRest = old.substr(head);
    const std::u16string_view freshRest = fresh.substr(head);
    const auto tail =
        std::mismatch(oldRest.rbegin(), oldRest.rend(), freshRest.rbegin(), freshRest.rend())
            .first -
        oldRest.rbegin();
    const auto oldEnd = static_cast<std::uint32_t>(std::ssize(old) - tail);
    const auto freshEnd = static_cast<std::uint32_t>(std::ssize(fresh) - tail);

    const auto shifted = [&](std::uint32_t offset) { return offset - oldEnd + freshEnd; };
    const SiteMap sites(after);
    if (site.end <= head) {
        return sites.around(site);
    }
    if (site.start >= oldEnd) {
        return sites.around({shifted(site.start), shifted(site.end)});
    }
    return sites.around({std::min(site.start, head), shifted(std::max(site.end, oldEnd))});
}

} // namespace cascade
