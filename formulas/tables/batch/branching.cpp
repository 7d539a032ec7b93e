#include "tables/batch/operation.h"

#include <algorithm>
#include <cstring>

/// The operations that need an operand for only some of the rows.
namespace cascade::batch {
namespace {

using Logical = Cells::Logical;

Cells cellsFrom(const Expression& expression, const Batch& batch) {
    return expression && std::memchr(batch.wanted.data(), 1, batch.size()) != nullptr
               ? expression->evaluate(batch)
               : Cells::without(CellState::Unknown, batch.size());
}

/// Makes Unknown the cells of a kind that is not accepted.
void rejectKinds(Cells& cells, const std::function<bool(Kind)>& accepts) {
    if (cells.kind() && accepts(*cells.kind()) && (cells.states().empty() || accepts(Kind::Null))) {
        return;
    }
    for (std::size_t row = 0; row < cells.size(); ++row) {
        if (!accepts(cells.value(row).kind())) {
            cells.setState(row, CellState::Unknown);
        }
    }
}

/// Cells with Logical elements, which are Unknown where the value is neither a logical nor null.
Cells logicalsFrom(const Expression& expression, const Batch& batch) {
    Cells cells = cellsFrom(expression, batch);
    if (cells.kind() == Kind::Logical) {
        return cells;
    }
    Cells logicals(Kind::Logical, cells.size());
    for (std::size_t row = 0; row < cells.size(); ++row) {
        if (cells.state(row) == CellState::Unknown || !logicals.trySet(row, cells.value(row))) {
            logicals.setState(row, CellState::Unknown);
        }
    }
    return logicals;
}

/// The wanted rows whose logical is present and is `truth`.
Mask rowsWith(bool truth, const Cells& logicals, const Batch& batch) {
    Mask rows(batch.size());
    std::ranges::transform(
        batch.wanted, logicals.elements<Logical>(), rows.begin(),
        [truth](auto wanted, Logical element) { return wanted & (element ^ (truth ? 0 : 1)); });
    const std::span<const CellState> states = logicals.states();
    for (std::size_t row = 0; row < states.size(); ++row) {
        rows[row] &= states[row] == CellState::Present ? 1 : 0;
    }
    return rows;
}

/// The cells of `chosen` in these rows, and those of `others` in the rest.
Cells merged(const Mask& rows, Cells chosen, Cells others) {
    const auto size = static_cast<RowIndex>(rows.size());
    Rows places(size);
    for (RowIndex row = 0; row < size; ++row) {
        places[row] = row + rows[row] * size;
    }
    const Cells both[] = {std::move(others), std::move(chosen)};
    Cells cells = Cells::joined(both).gathered(places);
    cells.compact();
    return cells;
}

class Condition final : public Operation {
public:
    explicit Condition(Expression operand) : operand_(std::move(operand)) {}

    Cells evaluate(const Batch& batch) const override { return logicalsFrom(operand_, batch); }

private:
    Expression operand_;
};

class Choice final : public Operation {
public:
    Choice(Expression condition, Expression whenTrue, Expression whenFalse)
        : condition_(std::move(condition)), whenTrue_(std::move(whenTrue)),
          whenFalse_(std::move(whenFalse)) {}

    Cells evaluate(const Batch& batch) const override {
        const Cells condition = logicalsFrom(condition_, batch);
        const Mask trueRows = rowsWith(true, condition, batch);
        const Mask falseRows = rowsWith(false, condition, batch);
        Cells cells = merged(trueRows, cellsFrom(whenTrue_, batch.only(trueRows)),
                             cellsFrom(whenFalse_, batch.only(falseRows)));
        for (std::size_t row = 0; row < condition.states().size(); ++row) {
            if (condition.state(row) != CellState::Present) {
                cells.setState(row, CellState::Unknown);
            }
        }
        return cells;
    }

private:
    Expression condition_;
    Expression whenTrue_;
    Expression whenFalse_;
};

class Connective final : public Operation {
public:
    Connective(bool decidingValue, Expression left, Expression right)
        : deciding_(decidingValue ? 1 : 0), left_(std::move(left)), right_(std::move(right)) {}

    Cells evaluate(const Batch& batch) const override {
        Cells cells = logicalsFrom(left_, batch);
        Mask open = rowsWith(deciding_ == 0, cells, batch);
        for (std::size_t row = 0; row < cells.states().size(); ++row) {
            open[row] |= cells.state(row) == CellState::Null ? batch.wanted[row] : 0;
        }
        const Cells right = logicalsFrom(right_, batch.only(open));
        const std::span<Logical> target = cells.elements<Logical>();
        const std::span<const Logical> source = right.elements<Logical>();
        const std::span<const std::uint8_t> isOpen = open;
        for (std::size_t row = 0; row < target.size(); ++row) {
            target[row] ^= isOpen[row] & (target[row] ^ source[row]);
        }
        if (cells.states().empty() && right.states().empty()) {
            return cells;
        }
        for (std::size_t row = 0; row < target.size(); ++row) {
            // A null on the left stands unless the right decides.
            if (open[row] != 0 &&
                (right.state(row) != CellState::Present || source[row] == deciding_)) {
                cells.setState(row, right.state(row));
            }
        }
        return cells;
    }

private:
    Logical deciding_;
    Expression left_;
    Expression right_;
};

class Fallback final : public Operation {
public:
    Fallback(Expression left, Expression right)
        : left_(std::move(left)), right_(std::move(right)) {}

    Cells evaluate(const Batch& batch) const override {
        Cells left = left_->evaluate(batch);
        if (left.count(CellState::Null) == 0) {
            return left;
        }
        Mask nulls = batch.wanted;
        for (std::size_t row = 0; row < nulls.size(); ++row) {
            nulls[row] &= left.state(row) == CellState::Null ? 1 : 0;
        }
        return merged(nulls, cellsFrom(right_, batch.only(nulls)), std::move(left));
    }

private:
    Expression left_;
    Expression right_;
};

class Requirement final : public Operation {
public:
    Requirement(Expression operand, std::function<bool(Kind)> accepts, Expression result)
        : operand_(std::move(operand)), accepts_(std::move(accepts)), result_(std::move(result)) {}

    Cells evaluate(const Batch& batch) const override {
        Cells operand = operand_->evaluate(batch);
        rejectKinds(operand, accepts_);
        if (operand_ == result_) {
            return operand;
        }
        Cells cells = result_->evaluate(batch);
        for (std::size_t row = 0; row < operand.states().size(); ++row) {
            if (operand.state(row) == CellState::Unknown) {
                cells.setState(row, CellState::Unknown);
            }
        }
        return cells;
    }

private:
    Expression operand_;
    std::function<bool(Kind)> accepts_;
    Expression result_;
};

} // namespace

Expression asCondition(Expression operand) {
    return isUsable(operand) ? Expression(make<Condition>(std::move(operand))) : nullptr;
}

Expression choose(Expression condition, Expression whenTrue, Expression whenFalse) {
    if (!isUsable(condition) || (!isUsable(whenTrue) && !isUsable(whenFalse))) {
        return nullptr;
    }
    return make<Choice>(std::move(condition), std::move(whenTrue), std::move(whenFalse));
}

Expression connect(bool decidingValue, Expression left, Expression right) {
    if (!isUsable(left)) {
        return nullptr;
    }
    return make<Connective>(decidingValue, std::move(left), std::move(right));
}

Expression coalesce(Expression left, Expression right) {
    if (!isUsable(left)) {
        return nullptr;
    }
    return make<Fallback>(std::move(left), std::move(right));
}

Expression require(Expression operand, std::function<bool(Kind)> accepts, Expression result) {
    if (!operand || !result) {
        return nullptr;
    }
    if (const Value* value = operand->constant()) {
        return isReadyValue(value->kind()) && accepts(value->kind()) ? result : nullptr;
    }
    return make<Requirement>(std::move(operand), std::move(accepts), std::move(result));
}

} // namespace cascade::batch
