#include "debug/error_trail.h"

#include "core/values/kinds.h"

#include <algorithm>
#include <deque>

namespace cascade {
namespace {

/// A plain number or text that a cell gave cannot have carried an error on.
bool mayCarryError(const Value& value) {
    return !isScalar(value.kind());
}

} // namespace

ErrorTrail followError(const Calculator& calculator, const Value& error, CellId holder) {
    return followError(calculator, error.as<Error>().origin.value_or(Origin()), holder);
}

ErrorTrail followError(const Calculator& calculator, const Origin& origin, CellId holder) {
    ErrorTrail trail{origin};
    if (!calculator.contents().contains(trail.origin.cell)) {
        trail.origin = {.cell = holder, .row = trail.origin.row};
    }
    std::unordered_map<CellId, CellId> readerOf{{holder, CellId::None}};
    for (std::deque<CellId> next{holder}; !next.empty() && !readerOf.contains(trail.origin.cell);
         next.pop_front()) {
        for (const auto link : calculator.graph().inputs(nodeOf(next.front()))) {
            const CellId input = cellOf(link.node);
            if (mayCarryError(calculator.outcome(input).result.value) &&
                readerOf.emplace(input, next.front()).second) {
                next.push_back(input);
            }
        }
    }
    // Through `#shared`, a cell is read without an edge.
    readerOf.emplace(trail.origin.cell, holder);
    for (CellId cell = trail.origin.cell; cell != CellId::None; cell = readerOf[cell]) {
        trail.path.push_back(cell);
    }
    return trail;
}

std::optional<Debugger> debugOrigin(Calculator& calculator, const ErrorTrail& trail) {
    // A function's body fails while one of the cells after it runs.
    for (const CellId cell : trail.path) {
        const InputTable* table = calculator.contents().cell(cell).inputTable();
        for (std::size_t column = 0; column < (table ? table->calculated.size() : 1); ++column) {
            try {
                if (Debugger debugger(calculator, {cell, column});
                    debugger.goToOrigin(trail.origin)) {
                    return debugger;
                }
            } catch (const EditRefused&) {
                return std::nullopt;
            }
        }
        if (!calculator.outcome(cell).result.value.is(Kind::Function)) {
            break;
        }
    }
    return std::nullopt;
}

} // namespace cascade
