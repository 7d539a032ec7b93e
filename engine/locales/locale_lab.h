#pragma once

#include "calculation/calculator.h"

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

/// Finds what depends on the culture by calculating under many. The clock and the random numbers
/// are held still, and the workbook is left as it is. Each function throws Cancelled.
namespace cascade {

using Cultures = std::vector<std::shared_ptr<const Culture>>;

/// One of each family of separators, grouping, date order, digits, calendar and letter case.
Cultures typicalCultures();
/// Every locale with a region that ICU has.
Cultures everyCulture();

struct FormulaInLocale {
    std::shared_ptr<const Culture> locale;
    std::u16string typed;
    std::u16string literal;   ///< With the locale as the culture. Empty if the formula is faulty.
    std::u16string displayed; ///< Or the message of its error or diagnostic.
    bool failed = false;
};

/// One formula as each locale types, calculates and shows it. It sees the cells as they are.
std::vector<FormulaInLocale> showAcrossLocales(Calculator& calculator, const Formula& formula,
                                               Place place, const Cultures& locales);

/// The cultures under which a cell has one value.
struct CultureGroup {
    std::u16string literal;
    std::vector<std::string> tags;
};

/// The sub-expression that gives different values from the same operands.
struct CultureCause {
    CellId cell = CellId::None; ///< The differing cell, or a function that it calls.
    std::size_t column = 0;     ///< If that is an input table, which calculated column.
    Span span;
    /// That cell's formula with the workbook's culture named in the call, and with a format that
    /// every culture reads alike. Offered only when it was tried,
    /// and gave under the other culture what the workbook's gives.
    std::optional<Formula> pinned;
};

struct CultureDifference {
    CellId cell = CellId::None;
    bool isExpected = false;           ///< The cell is marked as meant to vary.
    std::vector<CultureGroup> groups;  ///< At least two, in the order of the cultures.
    std::optional<CultureCause> cause; ///< Empty if the cell only passes a difference on.
    std::vector<CellId> inheritedFrom; ///< Its inputs that differ.
};

/// The cells whose value differs between the cultures, in the workbook's order. `progress` hears
/// how many cultures are done.
std::vector<CultureDifference>
compareCultures(const Calculator& calculator, const Cultures& cultures,
                const std::function<void(std::size_t)>& progress = {});

/// The edit that accepts a cause's pinned formula.
Edit pinCulture(const Contents& contents, const CultureCause& cause);

} // namespace cascade
