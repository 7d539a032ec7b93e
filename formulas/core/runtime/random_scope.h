#pragma once

#include "core/runtime/span.h"

#include <cstdint>
#include <utility>

namespace cascade {

/// The finaliser of SplitMix64, a generator whose whole state is a counter.
constexpr std::uint64_t scrambled(std::uint64_t bits, std::uint64_t counter) {
    bits += counter * 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/// Names one part of an evaluation by the path that leads to it: through which calls, at which
/// row. The path is the same whenever, and in whatever order, lazy values are read.
struct RandomKey {
    std::uint64_t bits = 0;

    RandomKey at(std::uint64_t row) const { return {scrambled(bits, row + 1)}; }
    /// One run of a function meets each span of its source at most once.
    RandomKey at(Span span) const { return at(std::uint64_t{span.end} << 32 | span.start); }
};

/// While one lasts, this thread draws the random numbers of its key. That is what lets a debugger
/// repeat an evaluation whose lazy parts were read in an order that nobody recorded.
///
/// Power Fx opens none: it calculates in one order, so counting its draws is enough.
class RandomScope {
public:
    explicit RandomScope(RandomKey key) : key_(key), outer_(std::exchange(innermost(), this)) {}
    RandomScope(const RandomScope&) = delete;
    RandomScope& operator=(const RandomScope&) = delete;
    ~RandomScope() { innermost() = outer_; }

    /// Null outside any scope.
    static RandomScope*& innermost() {
        thread_local constinit RandomScope* scope = nullptr;
        return scope;
    }
    static RandomKey key() { return innermost() ? innermost()->key_ : RandomKey(); }
    /// A key that the innermost scope has not given yet.
    static RandomKey nextKey() {
        RandomScope* scope = innermost();
        return scope ? scope->key_.at(scope->keysGiven_++) : RandomKey();
    }

private:
    RandomKey key_;
    std::uint64_t keysGiven_ = 0;
    RandomScope* outer_;
};

} // namespace cascade
