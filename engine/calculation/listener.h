#pragma once

#include "calculation/cell_nodes.h"
#include "calculation/outcome.h"

#include <span>

namespace cascade {

/// How a cell's new result differs from its last, as far as a formula could tell.
enum class Change : std::uint8_t {
    None, ///< Its readers need not run on its account.
    Value,
    Type, ///< Or the language, or it is the first result.
};

/// Hears of a recalculation as it goes, on its thread. It must not change the workbook. Cells run
/// the same with a listener and without.
class CalculationListener {
public:
    struct Run {
        CellId cell;
        const Outcome& before; ///< Without its type.
        const Outcome& after;
        Change change;
        bool hasDiagnostics;
    };

    virtual ~CalculationListener() = default;

    /// Once, first: the cells that may change. Each is then reported once, as run or as spared.
    virtual void planned(std::span<const NodeId> /*cells*/) {}
    virtual void ran(const Run& /*run*/) {}
    /// Nothing that the cell reads has changed after all.
    virtual void spared(CellId /*cell*/) {}
};

} // namespace cascade
