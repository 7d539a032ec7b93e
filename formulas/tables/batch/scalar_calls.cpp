#include "tables/batch/scalar_calls.h"

#include "core/evaluation/context.h"
#include "tables/batch/kernels.h"

#include <algorithm>

namespace cascade::batch {
namespace {

/// Calls the function for one row after another.
class Caller {
public:
    Caller(const Scalar& scalar, std::span<const Cells> operands, const Batch& batch)
        : scalar_(scalar), operands_(operands), batch_(batch), arguments_(operands.size()),
          takesTexts_(scalar.ofText && operands[0].kind() == Kind::Text) {}

    /// Empty where the cell must stay Unknown.
    std::optional<Value> call(std::size_t row) {
        if (batch_.wanted[row] == 0 || batch_.scratch.hasNotes() || givesContainers_) {
            return std::nullopt;
        }
        batch_.scratch.checkCancelled();
        if (takesTexts_ && operands_[0].state(row) == CellState::Present) {
            const TextCode code = operands_[0].elements<TextCode>()[row];
            if (std::optional<Value> result = scalar_.ofText(operands_[0].texts().view(code))) {
                return result;
            }
        }
        for (std::size_t index = 0; index < arguments_.size(); ++index) {
            if (operands_[index].state(row) == CellState::Unknown) {
                return std::nullopt;
            }
            arguments_[index] = operands_[index].value(row);
        }
        Value result = outcomeOf([&] { return scalar_.function(batch_.scratch, arguments_); });
        if (result.is(Kind::Text) && result.asText().size() > longestText) {
            throw LimitExceeded("The text is too long for a batch.");
        }
        givesContainers_ = hasParts(result.kind());
        // Even a pure function may ask for today's year, which the formula's Context must note.
        return isPlain(result) && !batch_.scratch.hasNotes() ? std::optional(std::move(result))
                                                             : std::nullopt;
    }

private:
    const Scalar& scalar_;
    std::span<const Cells> operands_;
    const Batch& batch_;
    std::vector<Value> arguments_;
    bool takesTexts_;
    bool givesContainers_ = false; ///< Batches cannot hold those, so calling on would be in vain.
};

} // namespace

Ref<Context> scratchFor(const Context& context) {
    const std::shared_ptr<const Environment> borrowed(std::shared_ptr<void>(),
                                                      &context.environment());
    return make<Context>(borrowed, context.moment());
}

Cells callScalar(const Scalar& scalar, std::span<const Cells> operands, const Batch& batch) {
    std::optional<Cells> cells = runKernel(scalar, operands);
    if (cells && cells->states().empty()) {
        return std::move(*cells);
    }
    if (!cells) {
        cells = Cells::without(CellState::Unknown, batch.size());
    }
    Caller caller(scalar, operands, batch);
    for (std::size_t row = 0; row < batch.size(); ++row) {
        if (cells->state(row) != CellState::Unknown) {
            continue;
        }
        if (const std::optional<Value> result = caller.call(row)) {
            cells->set(row, *result);
        }
    }
    cells->compact();
    return std::move(*cells);
}

} // namespace cascade::batch
