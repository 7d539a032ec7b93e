#pragma once

#include "core/runtime/random_scope.h"
#include "core/values/error.h"
#include "core/values/value.h"

#include <optional>

namespace cascade {

/// A value that is calculated when first needed, at most once.
///
/// Containers offer each item in three ways: `slot` as it is stored, perhaps Lazy, for moving it
/// about; `outcome`, calculated, with an error as a value; and `at`, which raises that error.
///
/// A lazy value belongs to one thread at a time. Work goes parallel only over settled values,
/// in which nothing is left to calculate (core/values/settled.h).
class Lazy : public Object {
public:
    static constexpr Kind kind = Kind::Lazy;

    /// Never Lazy. A raised error is kept as the outcome. After any other exception (a limit, a
    /// cancellation) the value is as it was, and can be forced again.
    const Value& outcome() const { return isForced() ? outcome_ : force(); }
    bool isForced() const { return state_ == State::Forced; }

    /// Drops everything held, which frees a value that refers to itself. See Context::addKnot.
    void cut(const Value& replacement) const;

protected:
    explicit Lazy(RandomKey key = RandomScope::nextKey()) : key_(key) {}

    /// May raise, and may return an error or another lazy value.
    virtual Value compute() const = 0;
    /// Lets go of what `compute` needed.
    virtual void forget() const = 0;

private:
    enum class State : std::uint8_t { Waiting, Running, Forced };

    const Value& force() const;

    mutable State state_ = State::Waiting;
    RandomKey key_; ///< Of the random numbers that `compute` draws.
    mutable Value outcome_;
};

/// What a slot holds once calculated: never Lazy, perhaps an error.
inline const Value& forced(const Value& slot) {
    return slot.is(Kind::Lazy) ? slot.as<Lazy>().outcome() : slot;
}

/// The slot's value if that needs no calculation, and otherwise the Lazy itself.
inline const Value& peek(const Value& slot) {
    return slot.is(Kind::Lazy) && slot.as<Lazy>().isForced() ? slot.as<Lazy>().outcome() : slot;
}

/// A slot that calls `work` when first needed. `work` must own all that it uses. One that is made
/// only as its container is read needs a `key` that does not depend on when that is.
template <typename Work>
Value lazily(Work work, RandomKey key = RandomScope::nextKey()) {
    class Deferred final : public Lazy {
    public:
        Deferred(Work work, RandomKey key) : Lazy(key), work_(std::move(work)) {}

    private:
        Value compute() const override { return (*work_)(); }
        void forget() const override { work_.reset(); }

        mutable std::optional<Work> work_;
    };
    return Ref<const Lazy>(make<Deferred>(std::move(work), key));
}

} // namespace cascade
