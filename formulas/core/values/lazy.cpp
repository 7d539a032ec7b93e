#include "core/values/lazy.h"

#include "core/runtime/stack.h"

namespace cascade {

const Value& Lazy::force() const {
    if (state_ == State::Running) {
        raise(makeError(u"Expression.Error",
                        "A cyclic reference was encountered during evaluation."));
    }
    // A guard, because catching and rethrowing would restart the unwinding at every level.
    struct Attempt {
        State& state;
        ~Attempt() { state = state == State::Running ? State::Waiting : state; }
    } const attempt{state_};

    state_ = State::Running;
    const RandomScope random(key_);
    outcome_ = outcomeOf([this] { return withStack([this] { return Value(forced(compute())); }); });
    state_ = State::Forced;
    forget();
    return outcome_;
}

void Lazy::cut(const Value& replacement) const {
    state_ = State::Forced;
    outcome_ = replacement;
    forget();
}

} // namespace cascade
