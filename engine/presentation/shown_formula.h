#pragma once

#include "core/runtime/span.h"
#include "workbook/formula.h"

#include <vector>

namespace cascade {

/// A formula in the separators of whoever reads it. Diagnostics, origins and sites count in the
/// stored form, and each `;` that is shown as `;;` moves all that follows.
class ShownFormula {
public:
    ShownFormula(const Formula& formula, Dialect dialect);

    const std::u16string& text() const { return text_; }
    /// The dialect that the text is really in: a faulty formula is not converted.
    Dialect dialect() const { return dialect_; }

    Span toShown(Span stored) const;
    Span toStored(Span shown) const;
    /// The shown text of a span of the stored formula.
    std::u16string_view excerpt(Span stored) const;

private:
    /// From here on the two forms run in step, until the next anchor.
    struct Anchor {
        std::uint32_t stored = 0;
        std::uint32_t shown = 0;
    };

    std::uint32_t translate(std::uint32_t offset, std::uint32_t Anchor::* from,
                            std::uint32_t Anchor::* to) const;

    std::u16string text_;
    Dialect dialect_;
    std::vector<Anchor> anchors_{{}};
};

} // namespace cascade
