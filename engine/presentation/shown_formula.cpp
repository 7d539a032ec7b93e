#include "presentation/shown_formula.h"

#include "core/language/authoring.h"

#include <algorithm>

namespace cascade {

ShownFormula::ShownFormula(const Formula& formula, Dialect dialect)
    : text_(formula.shownIn(dialect)), dialect_(formula.dialectWhenShownIn(dialect)) {
    if (text_.size() == formula.source.size()) {
        return;
    }
    // Conversion replaces tokens one for one.
    const Authoring& authoring = formula.language->authoring();
    const std::vector<Highlight> stored = authoring.highlight(formula.source, formula.dialect);
    const std::vector<Highlight> shown = authoring.highlight(text_, dialect_);
    for (std::size_t token = 0; token < std::min(stored.size(), shown.size()); ++token) {
        anchors_.push_back({stored[token].span.start, shown[token].span.start});
        anchors_.push_back({stored[token].span.end, shown[token].span.end});
    }
}

Span ShownFormula::toShown(Span stored) const {
    return {translate(stored.start, &Anchor::stored, &Anchor::shown),
            translate(stored.end, &Anchor::stored, &Anchor::shown)};
}

Span ShownFormula::toStored(Span shown) const {
    return {translate(shown.start, &Anchor::shown, &Anchor::stored),
            translate(shown.end, &Anchor::shown, &Anchor::stored)};
}

std::u16string_view ShownFormula::excerpt(Span stored) const {
    const Span shown = toShown(stored);
    return std::u16string_view(text_).substr(std::min<std::size_t>(shown.start, text_.size()),
                                             shown.length());
}

std::uint32_t ShownFormula::translate(std::uint32_t offset, std::uint32_t Anchor::* from,
                                      std::uint32_t Anchor::* to) const {
    const Anchor& anchor = *(std::ranges::upper_bound(anchors_, offset, {}, from) - 1);
    return anchor.*to + (offset - anchor.*from);
}

} // namespace cascade
