#pragma once

#include "core/evaluation/context.h"
#include "core/values/settled.h"

namespace cascade::plans {

/// What an evaluation keeps of a part of a row formula that is the same for all rows.
///
/// The part is calculated when a row first needs it, and never sooner: it may be slow or endless,
/// and lie in a branch that no row takes. A `stamp` tells apart the states of what the part reads,
/// where that can change within one evaluation.
class Hoisted {
public:
    /// Null until it is calculated.
    const Value* known(std::uint64_t stamp = 0) const {
        return state_ == State::Known && stamp_ == stamp ? &value_ : nullptr;
    }
    /// Whether it drew random numbers, so that each row must calculate its own.
    bool varies(std::uint64_t stamp = 0) const {
        return state_ == State::Varies && stamp_ == stamp;
    }

    /// The kept value, or else what `calculate` gives. With `mayDrawLater`, the lazy parts of that
    /// might draw random numbers.
    template <typename Calculate>
    Value get(const Context& context, std::uint64_t stamp, bool mayDrawLater,
              const Calculate& calculate) {
        if (const Value* value = known(stamp)) {
            return *value;
        }
        const std::uint64_t draws = context.randomDraws();
        Value value = calculate();
        if (!varies(stamp)) {
            const bool drew = context.randomDraws() != draws || (mayDrawLater && !isSettled(value));
            state_ = drew ? State::Varies : State::Known;
            stamp_ = stamp;
            value_ = drew ? Value() : value;
        }
        return value;
    }

private:
    enum class State : std::uint8_t { Waiting, Known, Varies };

    Value value_;
    std::uint64_t stamp_ = 0;
    State state_ = State::Waiting;
};

} // namespace cascade::plans
