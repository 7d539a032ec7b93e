#include "tables/batch/parallel_batches.h"

#include "core/evaluation/context.h"
#include "core/runtime/cancel_scope.h"
#include "tables/batch/scalar_calls.h"
#include "tables/parallel.h"

#include <algorithm>
#include <new>

namespace cascade::batch {
namespace {

/// Puts batches together. One that has the model's form goes straight to its place, on any thread.
class Assembly {
public:
    Assembly(const Cells& model, std::size_t rowCount)
        : all_(model.like(rowCount)), parts_((rowCount + batchSize - 1) / batchSize) {}

    std::size_t batchCount() const { return parts_.size(); }

    void add(std::size_t index, Cells cells) {
        Part& part = parts_[index];
        if (cells.hasFormOf(all_) || cells.kind() == Kind::Null) {
            part.states.assign(cells.states().begin(), cells.states().end());
        }
        if (cells.hasFormOf(all_)) {
            all_.copyElements(index * batchSize, cells);
        } else if (cells.kind() != Kind::Null) {
            part.misfit = std::move(cells);
        }
    }

    Cells finish() {
        for (std::size_t index = 0; index < parts_.size(); ++index) {
            if (!parts_[index].states.empty()) {
                std::ranges::copy(parts_[index].states, &all_.editStates()[index * batchSize]);
            }
        }
        if (std::ranges::none_of(parts_,
                                 [](const Part& part) { return part.misfit.has_value(); })) {
            return std::move(all_);
        }
        std::vector<Cells> runs;
        for (Part& part : parts_) {
            const std::size_t first = runs.size() * batchSize;
            runs.push_back(part.misfit
                               ? std::move(*part.misfit)
                               : all_.sliced(first, std::min(batchSize, all_.size() - first)));
        }
        all_ = {};
        return Cells::joined(runs);
    }

private:
    struct Part {
        std::vector<CellState> states;
        std::optional<Cells> misfit;
    };

    Cells all_;
    std::vector<Part> parts_;
};

Cells evaluateBatch(const Context& context, const Operation& operation, std::size_t rowCount,
                    std::size_t index) {
    context.checkCancelled();
    const CancelScope scope(context.environment().cancel.get());
    const std::size_t first = index * batchSize;
    const Mask wanted(std::min(batchSize, rowCount - first), 1);
    return operation.evaluate({first, wanted, *scratchFor(context)});
}

/// What `work` gives, or the default of that type if it meets a limit.
template <typename Work>
std::invoke_result_t<Work> withinLimits(const Work& work) {
    try {
        return work();
    } catch (const LimitExceeded&) {
        return {};
    } catch (const std::bad_alloc&) {
        return {};
    }
}

Cells evaluateBatches(const Context& context, const Operation& operation, std::size_t rowCount) {
    const auto evaluate = [&](std::size_t index) {
        return evaluateBatch(context, operation, rowCount, index);
    };
    Cells firstBatch = evaluate(0);
    if (rowCount <= batchSize) {
        return firstBatch;
    }
    Assembly assembly(firstBatch, rowCount);
    assembly.add(0, std::move(firstBatch));
    parallelFor(assembly.batchCount() - 1,
                [&](std::size_t index) { assembly.add(index + 1, evaluate(index + 1)); });
    return assembly.finish();
}

} // namespace

std::optional<Cells> evaluateAll(const Context& context, const Operation& operation,
                                 std::size_t rowCount) {
    return withinLimits(
        [&] { return std::optional(evaluateBatches(context, operation, rowCount)); });
}

bool streamAll(const Context& context, const Operation& operation, std::size_t rowCount,
               FunctionRef<bool(const Cells&)> take) {
    constexpr std::size_t batchesPerThread = 32;
    const std::size_t batchCount = (rowCount + batchSize - 1) / batchSize;
    return withinLimits([&] {
        std::vector<Cells> wave;
        for (std::size_t first = 0; first < batchCount; first += wave.size()) {
            // The first goes alone, since most formulas that fail do so there.
            wave.resize(
                first == 0 ? 1 : std::min(batchesPerThread * threadCount(), batchCount - first));
            parallelFor(wave.size(), [&](std::size_t index) {
                wave[index] = evaluateBatch(context, operation, rowCount, first + index);
            });
            if (!std::ranges::all_of(wave, take)) {
                return false;
            }
        }
        return true;
    });
}

} // namespace cascade::batch
