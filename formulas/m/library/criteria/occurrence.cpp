#include "m/library/criteria/occurrence.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "m/values/expect.h"

namespace cascade::m {

Occurrence occurrenceFrom(const Value& occurrence) {
    if (occurrence.isNull()) {
        return Occurrence::First;
    }
    // Power Query takes any number but those of the first and the last as all.
    const std::int64_t number = expectInteger(occurrence);
    return number == 0 ? Occurrence::First : number == 1 ? Occurrence::Last : Occurrence::All;
}

Value matchingPositions(Occurrence occurrence, std::size_t count,
                        FunctionRef<bool(std::size_t)> matches) {
    std::vector<Value> positions;
    for (std::size_t step = 0; step < count; ++step) {
        CancelScope::check();
        const std::size_t position = occurrence == Occurrence::Last ? count - 1 - step : step;
        if (!matches(position)) {
            continue;
        }
        if (occurrence != Occurrence::All) {
            return numberOf(position);
        }
        limits::checkItemCount(static_cast<double>(positions.size() + 1));
        positions.push_back(numberOf(position));
    }
    return occurrence == Occurrence::All ? makeList(std::move(positions)) : Value(-1.0);
}

} // namespace cascade::m
