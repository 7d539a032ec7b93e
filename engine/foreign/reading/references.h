#pragma once

#include "core/runtime/function_ref.h"
#include "core/runtime/span.h"
#include "core/text/text.h"

#include <optional>
#include <set>
#include <vector>

namespace cascade::foreign {

/// The section in which Microsoft's hosts keep all queries.
constexpr std::u16string_view hostSection = u"Section1";

/// A name in a query that nothing in that query defines: another query's, or the library's.
struct OuterName {
    std::optional<Text> section;
    Text name;
    Span span; ///< With the section.
};

/// The names in a query, found without a workbook. Of a query that does not parse, each identifier
/// counts as an outer name.
class QueryNames {
public:
    explicit QueryNames(Text source);

    const std::vector<OuterName>& outer() const { return outer_; }
    /// Whether a step, field or parameter has that name, and so might hide a query.
    bool defines(const Text& name) const { return local_.contains(name); }
    /// The source with each outer name replaced by what `replacement` gives, if anything.
    Text rewritten(FunctionRef<std::optional<std::u16string>(const OuterName&)> replacement) const;

private:
    Text source_;
    std::vector<OuterName> outer_; ///< In the order of the text.
    std::set<Text> local_;
};

/// Power Query's way to a free name: `Sales`, `Sales (2)`, `Sales (3)`.
Text firstFreeName(const Text& wanted, FunctionRef<bool(const Text&)> isTaken);

} // namespace cascade::foreign
