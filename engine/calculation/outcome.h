#pragma once

#include "core/evaluation/context.h"
#include "core/values/result.h"

#include <span>
#include <vector>

namespace cascade {

/// Keeps usable the lazy values of one evaluation, and of those that it read.
///
/// Values that refer to themselves are never freed by counting references. Their Context knows
/// them (Context::addKnot), and empties them when its KeepAlive goes. One KeepAlive holds only
/// those of its inputs, so they form no cycle of their own.
class KeepAlive final : public Object {
public:
    KeepAlive(Ref<Context> context, std::vector<Ref<const KeepAlive>> inputs)
        : context_(std::move(context)), inputs_(std::move(inputs)) {}
    ~KeepAlive() override {
        if (!isHandedOver_) {
            context_->cutKnots();
        }
    }

    const Context& context() const { return *context_; }
    /// For the cell's next run to resume, whose own KeepAlive then looks after it.
    Ref<Context> handOver() const {
        isHandedOver_ = true;
        return context_;
    }

private:
    Ref<Context> context_;
    std::vector<Ref<const KeepAlive>> inputs_;
    mutable bool isHandedOver_ = false;
};

/// A result that stays whole for as long as it is held. Keep this, not the bare Value, across a
/// recalculation.
struct Outcome {
    Result result;
    Ref<const KeepAlive> keepAlive; ///< Null when the evaluation left nothing lazy, and no notes.

    std::span<const std::string> warnings() const {
        return keepAlive ? keepAlive->context().warnings() : std::span<const std::string>();
    }
};

/// The error of a calculation for which no more memory could be had.
Value outOfMemoryError();
/// The error of a cell whose calculation was cancelled and given up.
Value stoppedError(CellId cell, const std::string& why);

/// Runs `work`, and returns as an error value what ends an evaluation but not the others: a
/// raised error, a limit, or a lack of memory.
template <typename Work>
Value valueOrFailure(const Work& work) {
    try {
        return outcomeOf(work);
    } catch (const LimitExceeded& limit) {
        return makeError(u"Limit.Error", limit.what());
    } catch (const std::bad_alloc&) {
        return outOfMemoryError();
    } catch (const std::length_error&) {
        return makeError(u"Limit.Error", "The calculation needs a value that is too large.");
    }
}

} // namespace cascade
