#include "core/evaluation/context.h"
#include "tables/batch/operation.h"
#include "tables/batch/parallel_batches.h"
#include "tables/batch/scalar_calls.h"
#include "tables/column_view.h"

#include <algorithm>
#include <numeric>

/// Constants, columns, and the functions of them.
namespace cascade::batch {
namespace {

class Constant final : public Operation {
public:
    explicit Constant(Value value) : value_(std::move(value)), cell_(Cells::of({&value_, 1})) {}

    Cells evaluate(const Batch& batch) const override { return cell_.repeated(batch.size()); }
    const Value* constant() const override { return &value_; }

private:
    Value value_;
    Cells cell_;
};

class Reading final : public Operation {
public:
    explicit Reading(ColumnView view) : view_(std::move(view)) {}

    const ColumnView& view() const { return view_; }
    Cells evaluate(const Batch& batch) const override {
        return view_.read(batch.first, batch.size());
    }

private:
    ColumnView view_;
};

class Application final : public Operation {
public:
    Application(Scalar scalar, std::vector<Expression> operands)
        : scalar_(std::move(scalar)), operands_(std::move(operands)) {}

    Cells evaluate(const Batch& batch) const override {
        std::vector<Cells> operands;
        operands.reserve(operands_.size());
        for (const Expression& operand : operands_) {
            operands.push_back(operand->evaluate(batch));
        }
        return callScalar(scalar_, operands, batch);
    }

private:
    Scalar scalar_;
    std::vector<Expression> operands_;
};

/// A function of one column that has few distinct texts or dates, calculated once for each.
class Tabulation final : public Operation {
public:
    /// `results` has a cell for each text code, or each day from `firstDay`, and then one for null.
    Tabulation(ColumnView keys, Cells::Integer firstDay, Cells results)
        : keys_(std::move(keys)), firstDay_(firstDay), results_(std::move(results)) {}

    /// The keys themselves, if there are few enough.
    static Ref<const Tabulation> of(const ColumnView& keys);

    const Cells& results() const { return results_; }
    Expression with(Cells results) const {
        return make<Tabulation>(keys_, firstDay_, std::move(results));
    }

    Cells evaluate(const Batch& batch) const override {
        const Cells keys = keys_.read(batch.first, batch.size());
        Rows places(keys.size());
        if (keys.kind() == Kind::Text) {
            std::ranges::copy(keys.elements<TextCode>(), places.begin());
        } else {
            std::ranges::transform(keys.elements<Cells::Integer>(), places.begin(), [&](auto day) {
                return static_cast<RowIndex>(day - firstDay_);
            });
        }
        const std::span<const CellState> states = keys.states();
        for (std::size_t row = 0; row < states.size(); ++row) {
            if (states[row] != CellState::Present) {
                places[row] = static_cast<RowIndex>(results_.size() - 1);
            }
        }
        Cells cells = results_.gathered(places);
        for (std::size_t row = 0; row < states.size(); ++row) {
            if (states[row] == CellState::Unknown) {
                cells.setState(row, CellState::Unknown);
            }
        }
        cells.compact();
        return cells;
    }

private:
    ColumnView keys_;
    Cells::Integer firstDay_;
    Cells results_;
};

/// The first and the last day. The first is the later if there is none.
std::pair<Cells::Integer, Cells::Integer> rangeOfDays(const Cells& dates) {
    Cells::Integer first = INT32_MAX;
    Cells::Integer last = INT32_MIN;
    const std::span<const Cells::Integer> days = dates.elements<Cells::Integer>();
    for (std::size_t row = 0; row < days.size(); ++row) {
        if (dates.state(row) == CellState::Present) {
            first = std::min(first, days[row]);
            last = std::max(last, days[row]);
        }
    }
    return {first, last};
}

Ref<const Tabulation> Tabulation::of(const ColumnView& keys) {
    constexpr std::size_t rowsPerKey = 4;
    const std::size_t mostKeys = keys.size() / rowsPerKey;
    const Cells& storage = *keys.storage();
    Cells distinct;
    Cells::Integer firstDay = 0;
    if (storage.kind() == Kind::Text && storage.texts().size() < mostKeys) {
        distinct = storage.like(storage.texts().size() + 1);
        const std::span<TextCode> codes = distinct.elements<TextCode>();
        std::iota(codes.begin(), codes.end() - 1, TextCode{0});
    } else if (storage.kind() == Kind::Date && storage.size() <= keys.size() * rowsPerKey) {
        const auto [first, last] = rangeOfDays(storage);
        if (last < first || static_cast<std::size_t>(last - first) >= mostKeys) {
            return nullptr;
        }
        distinct = storage.like(static_cast<std::size_t>(last - first) + 2);
        const std::span<Cells::Integer> days = distinct.elements<Cells::Integer>();
        std::iota(days.begin(), days.end() - 1, first);
        firstDay = first;
    } else {
        return nullptr;
    }
    distinct.setState(distinct.size() - 1, CellState::Null);
    return make<Tabulation>(keys, firstDay, std::move(distinct));
}

Ref<const Tabulation> tabulationOf(const Operation& operand, Kernel kernel) {
    if (const auto* reading = dynamic_cast<const Reading*>(&operand)) {
        const bool kernelIsQuicker =
            kernel != Kernel::None && reading->view().storage()->kind() == Kind::Date;
        return kernelIsQuicker ? nullptr : Tabulation::of(reading->view());
    }
    return Ref<const Tabulation>(dynamic_cast<const Tabulation*>(&operand));
}

bool varies(const Expression& operand) {
    return operand->constant() == nullptr;
}

} // namespace

Expression constant(Value value) {
    return make<Constant>(std::move(value));
}

Expression cellsOf(const Column& column, std::size_t rowsWanted) {
    ColumnView view = column.view(rowsWanted);
    return view.storage() ? Expression(make<Reading>(std::move(view))) : nullptr;
}

Expression apply(const Context& context, Scalar scalar, std::vector<Expression> operands) {
    if (!std::ranges::all_of(operands, isUsable)) {
        return nullptr;
    }
    const auto varying = std::ranges::find_if(operands, varies);
    if (varying == operands.end()) {
        const std::optional<Cells> cell =
            evaluateAll(context, *make<Application>(std::move(scalar), std::move(operands)), 1);
        return cell && cell->state(0) != CellState::Unknown ? constant(cell->value(0)) : nullptr;
    }
    const Ref<const Tabulation> tabulation = std::ranges::count_if(operands, varies) == 1
                                                 ? tabulationOf(**varying, scalar.kernel)
                                                 : nullptr;
    if (!tabulation) {
        return make<Application>(std::move(scalar), std::move(operands));
    }
    *varying = make<Reading>(ColumnView(tabulation->results(), *tabulation));
    std::optional<Cells> results =
        evaluateAll(context, *make<Application>(std::move(scalar), std::move(operands)),
                    tabulation->results().size());
    return results ? tabulation->with(std::move(*results)) : nullptr;
}

} // namespace cascade::batch
