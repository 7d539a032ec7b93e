#include "locales/pins.h"

#include "core/text/message.h"
#include "culture/culture.h"
#include "culture/format_separators.h"
#include "powerfx/syntax/parser.h"
#include "powerfx/syntax/quoting.h"
#include "workbook/languages.h"

namespace cascade {
namespace {

/// Where the call is Power Fx's `Text` with a written format: the call with that format spelled
/// so that every culture reads it as `culture` does, or empty if none is. Any other is unchanged.
std::optional<std::u16string> withPinnedFormat(std::u16string_view call, const Culture& culture) {
    using powerfx::SyntaxKind;
    const powerfx::SyntaxTree tree = powerfx::parseFormula(call, Dialect::Dot);
    const powerfx::SyntaxNode& root = tree.root();
    if (root.kind != SyntaxKind::Call || root.childCount < 3 || tree.child(root).text != u"Text" ||
        tree.child(root, 2).kind != SyntaxKind::Text) {
        return std::u16string(call);
    }
    const powerfx::SyntaxNode& format = tree.child(root, 2);
    const std::optional<std::u16string> pinned = unmistakable(
        isClearlyInDotForm(format.text) ? std::u16string(format.text)
                                        : asPowerFxReads(format.text, culture.numbers()));
    if (!pinned) {
        return std::nullopt;
    }
    return std::u16string(call).replace(format.span.start, format.span.length(),
                                        powerfx::inQuotes(*pinned, u'"'));
}

} // namespace

std::vector<Formula> pinCandidates(const Formula& formula, Span call, const Culture& culture) {
    constexpr std::size_t mostSkipped = 2;
    const bool isM = formula.language == &mLanguage();
    const std::u16string_view written = formula.source.view().substr(call.start, call.length());
    const std::optional<std::u16string> text =
        isM ? std::u16string(written) : withPinnedFormat(written, culture);
    if (!text || !text->ends_with(u')')) {
        return {};
    }
    std::vector<Formula> candidates;
    const auto add = [&](std::u16string_view replacement) {
        candidates.push_back(formula);
        candidates.back().source =
            std::u16string(formula.source.view()).replace(call.start, call.length(), replacement);
    };
    // The culture as a further argument, after some that are left empty.
    std::u16string open = text->substr(0, text->size() - 1);
    for (std::size_t skipped = 0; skipped <= mostSkipped; ++skipped) {
        add(toUtf16(message("{}, \"{}\")", open, culture.tag())));
        open += isM ? u", null" : u", Blank()";
    }
    if (*text != written) {
        add(*text); // It may name a language already.
    }
    return candidates;
}

} // namespace cascade
