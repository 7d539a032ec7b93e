#pragma once

#include "calculation/calculator.h"

#include <unordered_map>
#include <vector>

namespace cascade {

/// Why cells changed: pass one to a recalculation. It keeps the old values, so keep only the last.
/// The new values are the Calculator's.
class ChangeLog final : public CalculationListener {
public:
    struct Entry {
        CellId cell = CellId::None;
        bool changed = false; ///< If not, propagation stopped here.
        Value before;
    };

    explicit ChangeLog(const Calculator& calculator) : calculator_(calculator) {}

    /// Readies it for another recalculation, in the same memory.
    void clear();
    void ran(const Run& run) override {
        entries_.emplace_back(run.cell, run.change != Change::None, run.before.result.value);
        if (run.before.keepAlive) [[unlikely]] {
            keepAlives_.push_back(run.before.keepAlive);
        }
    }
    void spared(CellId cell) override { spared_.push_back(cell); }

    /// In the order in which the cells ran.
    const std::vector<Entry>& entries() const { return entries_; }
    /// Null if the cell did not run. To break when a cell changes, look at its `changed`.
    const Entry* find(CellId cell) const;
    /// The inputs whose change made the cell run. None if it was edited itself, or read a file or
    /// the clock. Valid until the workbook changes.
    std::vector<CellId> causesOf(CellId cell) const;
    /// The cells after the edit that did not have to run, because propagation stopped before them.
    const std::vector<CellId>& sparedCells() const { return spared_; }

private:
    const Calculator& calculator_;
    std::vector<Entry> entries_;
    std::vector<Ref<const KeepAlive>> keepAlives_; ///< Of the old values.
    std::vector<CellId> spared_;
    /// Of the first `placed_` entries. Filled when needed.
    mutable std::unordered_map<CellId, std::size_t> places_;
    mutable std::size_t placed_ = 0;
};

/// The cells that took longest when they last ran, slowest first. See Calculator::seconds.
std::vector<CellId> slowestCells(const Calculator& calculator, std::size_t count);

} // namespace cascade
