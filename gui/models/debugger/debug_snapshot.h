#pragma once

#include "debug/search.h"
#include "models/outline/outline_row.h"

#include <QString>

#include <optional>
#include <vector>

namespace cascade::gui {

/// Where a formula is kept.
struct FormulaHome {
    CellId cell = CellId::None;
    std::size_t column = 0; ///< Of an input table: which calculated column.

    /// Null if there is none, or none any more.
    const Formula* formulaIn(const Contents& contents) const;
    bool operator==(const FormulaHome&) const = default;
};

/// What one sub-expression gave.
struct PlacedValue {
    Span span;
    QString value;
    QString description; ///< With the type and the row.
    bool wasSkipped = false;
    bool isError = false;
    bool isStep = false;
    EventNumber after = 0;
};

/// A formula with its evaluation written into it. Spans count in the formula as it is stored.
struct AnnotatedFormula {
    FormulaHome home;
    Formula formula; ///< Without a language if there is nothing to show.
    std::optional<Span> current;
    bool hasFailed = false;          ///< At `current`.
    std::vector<PlacedValue> values; ///< Each before those inside it.
};

struct ShownRowFormula {
    QString title;
    std::size_t rowCount = 0;
    std::optional<std::size_t> row; ///< In which the debugger is paused.
};

struct ShownTrail {
    Origin origin;
    CellId holder = CellId::None;
    QString text;
};

/// All that the debugger shows at one pause, as plain data.
struct DebugSnapshot {
    Subject subject;
    bool canStep = false;
    QString title;  ///< The cells that have been entered.
    QString status; ///< What is happening, or why nothing can.
    QString notice; ///< What came of the last command, if that is not to be seen.
    AnnotatedFormula formula;
    std::optional<ShownTrail> trail;
    bool hasLazyParts = false;
    QString inspectedName; ///< See DebugSession::inspected.

    OutlineRows tree; ///< A key is the event that ends the row's evaluation.
    std::optional<std::size_t> currentTreeRow;
    OutlineRows variables; ///< The watches, and then the names in scope. A key is the position.
    OutlineRows callStack; ///< A key is the position.
    bool hasSteps = false;
    OutlineRows steps; ///< Keyed as the tree is.
    std::vector<ShownRowFormula> rowFormulas;
};

} // namespace cascade::gui
