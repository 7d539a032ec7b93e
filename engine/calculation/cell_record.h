#pragma once

#include "calculation/cell_resolver.h"
#include "calculation/outcome.h"

#include <memory>
#include <optional>
#include <vector>

namespace cascade {

/// What is known of one cell, apart from its CellState and its edges.
struct CellRecord {
    /// What few cells need, kept apart so that a recalculation walks compact memory.
    struct Rare {
        struct View {
            const Language* language = nullptr;
            std::vector<Text> fields; ///< As in InputSource.
            Result result;
        };

        Diagnostics diagnostics;
        /// Its next result, in place of binding and running it: the error of a cell that is given
        /// up, or the value of a Scenario's input.
        std::optional<Value> substitute;
        /// Knows the files that a cancelled run read, so that a change to one tries the cell again.
        Ref<const KeepAlive> cancelledRun;
        /// The clock and seed for every run, where they are not those of the recalculation.
        std::optional<Moment> fixedMoment;
        /// The Program's inputs, where they are not simply the cell's edges in order.
        std::vector<InputSource> inputs;
        /// Cells that it tried to read through a catalog before they were ready.
        std::vector<CellId> demanded;
        /// The cycle that it would be on if a name such as `Color` in `Color.Red` meant the cell.
        std::vector<CellId> avoidedCycle;
        /// Its value as other languages have adopted it.
        std::vector<View> views;
        /// What the run that gave its result left for the next one. See EarlierRun.
        Ref<Object> keptWork;
    };

    /// Values of `changedIn` that no revision has.
    static constexpr std::uint32_t never = 0; ///< It has had no result in its present language.
    static constexpr std::uint32_t longAgo = 1;

    Outcome outcome;
    Ref<const Program> program; ///< Null for a faulty formula, an action, and before binding.
    Ref<const StaticType> type; ///< The Program's.
    const Language* language = nullptr;
    std::unique_ptr<Rare> rare;
    float seconds = 0; ///< The last run that was timed.
    /// The store's revision in which the result last changed. Readers look here, so that a change
    /// need not visit them.
    std::uint32_t changedIn = never;

    bool bindsTypes() const { return language && language->bindsTypes(); }
    bool hasSubstitute() const { return rare && rare->substitute; }

    Rare& ensureRare() {
        if (!rare) {
            rare = std::make_unique<Rare>();
        }
        return *rare;
    }
};

} // namespace cascade
