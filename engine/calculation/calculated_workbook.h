#pragma once

#include "calculation/calculator.h"
#include "workbook/workbook.h"

namespace cascade {

/// A Workbook with a Calculator that follows its edits, for a program that edits and calculates on
/// one thread. A change only marks what is out of date; `recalculate` brings the values up to date.
class CalculatedWorkbook : public Workbook {
public:
    explicit CalculatedWorkbook(Contents initial = Contents::blank(), WorkbookOptions options = {})
        : Workbook(std::move(initial)), calculator_(contents(), std::move(options)) {}

    Calculator& calculator() { return calculator_; }
    const Calculator& calculator() const { return calculator_; }

    /// Each is the Calculator's.
    const WorkbookOptions& options() const { return calculator_.options(); }
    std::vector<CellId> recalculate(CalculationListener* listener = nullptr) {
        return calculator_.recalculate(listener);
    }
    const Result& result(CellId id) const { return calculator_.result(id); }

private:
    void noteEdit(const Edit& inverse) final { calculator_.noteEdit(inverse); }

    Calculator calculator_;
};

} // namespace cascade
