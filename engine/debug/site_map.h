#pragma once

#include "core/runtime/span.h"
#include "workbook/formula.h"

#include <optional>
#include <unordered_map>
#include <vector>

namespace cascade {

/// The sub-expressions of one formula, found by their span.
class SiteMap {
public:
    enum class Form : std::uint8_t {
        Literal, ///< Its text says its value.
        Leaf,    ///< A name, or a call without arguments.
        Compound,
    };

    struct Entry {
        Span span;
        Form form = Form::Leaf;
        Text step; ///< The name, when this is the expression of an M `let` binding.
        std::optional<std::size_t> parent;
        std::vector<std::size_t> children; ///< In the order of the text.
    };

    explicit SiteMap(const Formula& formula);

    /// Each is before its children.
    const std::vector<Entry>& entries() const { return entries_; }
    std::optional<std::size_t> find(Span span) const;
    Form formOf(Span span) const;
    Text stepOf(Span span) const;
    /// The smallest that covers a selection.
    std::optional<Span> around(Span selection) const;

private:
    std::vector<Entry> entries_;
    std::unordered_map<std::uint64_t, std::size_t> bySpan_;
};

/// The site of `after` that stands for this site of `before`, the formula from which it was edited.
std::optional<Span> siteAfterEdit(Span site, const Formula& before, const Formula& after);

} // namespace cascade
