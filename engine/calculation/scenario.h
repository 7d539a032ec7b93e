#pragma once

#include "calculation/calculator.h"

#include <memory>
#include <vector>

namespace cascade {

/// Some results of a workbook as they would be if some of its cells had other values.
///
/// It runs only the cells between those inputs and those results, and takes the Programs and all
/// other values from a Calculator, its base. It changes neither that nor the contents, so any
/// number of Scenarios can share them. The base must be up to date, and must not be edited or
/// recalculated while a Scenario is in use.
///
/// A cell reads the same clock and random numbers as it did in the base, and `Trace` is not heard.
/// Making a Scenario costs more than calculating it again, so keep one for many trials.
class Scenario {
public:
    struct Input {
        CellId cell = CellId::None; ///< Any that has a value. Its formula is passed over.
        Value value;                ///< Of either language, or the host's. The cell's adopts it.
    };

    /// A lazy value or a function belongs to one thread at a time.
    enum class Thread : std::uint8_t {
        SameAsBase, ///< The base's lazy values and functions are shared.
        /// Those that it needs are calculated again, so each Scenario may have a thread of its own.
        /// The base's own values must not be read meanwhile, nor be given as inputs if lazy.
        Any,
    };

    /// Calculates nothing yet. Throws EditRefused if an input is an action.
    Scenario(const Calculator& base, const std::vector<Input>& inputs,
             const std::vector<CellId>& results, Thread thread = Thread::SameAsBase);
    Scenario(const Scenario&) = delete;
    Scenario& operator=(const Scenario&) = delete;
    ~Scenario();

    /// Gives one of the inputs another value.
    void set(CellId input, const Value& value);
    /// Returns the cells that got a result, in order: the inputs that were set, and the cells that
    /// ran because of them. Throws Cancelled by the base's flag; the next call then carries on.
    std::vector<CellId> calculate();
    /// Of one of the results or inputs, after `calculate`.
    const Outcome& outcome(CellId cell) const;

private:
    class Calculation;

    std::unique_ptr<Calculation> calculation_;
};

} // namespace cascade
