#include "core/values/lazy_lists.h"
#include "m/library/items.h"
#include "m/values/operators.h"

#include <array>
#include <cmath>
#include <cstdlib>

namespace cascade::m {
namespace {

/// Gives the slots of List.Generate, one a call.
struct Generator {
    Ref<Context> context;
    Ref<const Function> initial;
    Ref<const Function> condition;
    Ref<const Function> step;
    Value selector;
    Value state;
    std::size_t count = 0;

    std::optional<Value> operator()() {
        Value next =
            count == 0 ? (*initial)(*context, {}) : callForItem(*context, *step, count, {state});
        if (!meets(*context, *condition, next, count)) {
            return std::nullopt;
        }
        // Only now, so that a call that was cancelled can be made again.
        state = std::move(next);
        const std::size_t index = count++;
        if (selector.isNull()) {
            return state;
        }
        return lazily([context = context, selector = selector, state = state, index] {
            return callForItem(*context, selector.as<Function>(), index, {state});
        });
    }
};

/// The second argument. It is often a quotient, and so need not be whole.
std::size_t lengthOf(const Call& call) {
    return expectCount(std::nearbyint(call.number(1)));
}

Value numbers(const Call& call) {
    const double start = call.number(0);
    const double step = call.has(2) ? call.number(2) : 1;
    return indexedList(lengthOf(call), [start, step](std::size_t index) -> Value {
        return index == 0 ? start : start + static_cast<double>(index) * step;
    });
}

/// A start, a count and a duration as the step.
Value moments(const Call& call) {
    const Ticks step = call[2].asDuration().ticks;
    return indexedList(lengthOf(call), [start = call[0].plain(), step](std::size_t index) {
        Ticks distance = 0;
        if (__builtin_mul_overflow(step, index, &distance)) {
            return errorValue(Reason::Expression, "The item is too far from the list's start.");
        }
        return outcomeOf([&] { return add(start, Duration{distance}); });
    });
}

/// Knuth's subtractive generator, seeded as .NET's Random is, so that a seed gives Excel's numbers.
class SeededRandom {
public:
    explicit SeededRandom(std::int32_t seed) {
        constexpr std::int32_t goldenRatioDigits = 161'803'398;
        std::int32_t previous = goldenRatioDigits - (seed == INT32_MIN ? modulus : std::abs(seed));
        std::int32_t current = 1;
        state_.back() = previous;
        for (std::size_t step = 1; step < size; ++step) {
            state_[21 * step % size - 1] = current;
            previous = std::exchange(current, difference(previous, current));
        }
        for (std::size_t step = 0; step < 4 * size; ++step) {
            subtractAt(step % size, 31);
        }
    }

    double next() { return subtractAt(drawn_++ % size, 21) * (1.0 / modulus); }

private:
    static constexpr std::size_t size = 55;
    static constexpr std::int32_t modulus = INT32_MAX;

    /// For a large seed the subtraction wraps round, as .NET's does.
    static std::int32_t difference(std::int32_t left, std::int32_t right) {
        const auto wrapped = static_cast<std::int32_t>(std::int64_t{left} - right);
        return wrapped < 0 ? wrapped + modulus : wrapped;
    }

    std::int32_t subtractAt(std::size_t index, std::size_t lag) {
        return state_[index] = difference(state_[index], state_[(index + lag) % size]);
    }

    std::array<std::int32_t, size> state_{};
    std::size_t drawn_ = 0;
};

Value random(const Call& call) {
    limits::checkItemCount(call.number(0));
    std::optional<SeededRandom> seeded;
    if (call.has(1)) {
        seeded.emplace(expectInt32(call[1]));
    }
    std::vector<Value> items(call.count(0));
    for (Value& item : items) {
        call.context().checkCancelled();
        item = seeded ? seeded->next() : call.context().randomFraction();
    }
    return makeList(std::move(items));
}

constexpr Declaration declarations[] = {
    {"List.Generate(initial as function, condition as function, next as function, optional "
     "selector as nullable function) as list",
     "Makes each item from the one before while a condition holds, as far as the list is read.",
     "List.Generate(() => 1, each _ < 30, each _ * 3)", "{1, 3, 9, 27}",
     [](const Call& call) -> Value {
         return generatedList(Generator{share(call.context()), share(call.function(0)),
                                        share(call.function(1)), share(call.function(2)), call[3]});
     }},
    {"List.Numbers(start as number, count as number, optional increment as nullable number) as "
     "list",
     "Makes so many evenly spaced numbers.", "List.Numbers(10, 3, -2.5)", "{10, 7.5, 5}", numbers},
    {"List.Dates(start as date, count as number, step as duration) as list",
     "Makes so many evenly spaced dates.",
     "List.Dates(#date(2026, 2, 23), 2, #duration(7, 0, 0, 0))",
     "{#date(2026, 2, 23), #date(2026, 3, 2)}", moments},
    {"List.Times(start as time, count as number, step as duration) as list",
     "Makes so many evenly spaced times of day.",
     "List.Times(#time(23, 30, 0), 2, #duration(0, 0, 45, 0))",
     "{#time(23, 30, 0), #time(0, 15, 0)}", moments},
    {"List.DateTimes(start as datetime, count as number, step as duration) as list",
     "Makes so many evenly spaced datetimes.",
     "List.DateTimes(#datetime(2026, 1, 1, 18, 0, 0), 9, #duration(0, 8, 0, 0)){1}",
     "#datetime(2026, 1, 2, 2, 0, 0)", moments},
    {"List.DateTimeZones(start as datetimezone, count as number, step as duration) as list",
     "Makes so many evenly spaced datetimes in one zone.",
     "List.DateTimeZones(#datetimezone(2026, 1, 1, 18, 0, 0, 1, 0), 9, #duration(0, 8, 0, 0)){1}",
     "#datetimezone(2026, 1, 2, 2, 0, 0, 1, 0)", moments},
    {"List.Durations(start as duration, count as number, step as duration) as list",
     "Makes so many evenly spaced durations.",
     "List.Durations(#duration(0, 20, 0, 0), 2, #duration(0, 6, 0, 0))",
     "{#duration(0, 20, 0, 0), #duration(1, 2, 0, 0)}", moments},
    {"List.Random(count as number, optional seed as nullable number) as list",
     "Makes so many random numbers from 0 up to 1, the same each time for a seed.",
     "List.Random(3, 7) = List.Random(3, 7)", "true", random, Purity::Volatile},
};

} // namespace

Family listGeneratorFamily() {
    return {"List", declarations};
}

} // namespace cascade::m
