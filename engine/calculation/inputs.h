#pragma once

#include "calculation/cell_resolver.h"
#include "calculation/outcome.h"

#include <exception>
#include <memory>
#include <vector>

namespace cascade {

/// Unwinds a run that read, through a catalog, a cell that is still pending.
struct CellNotReady : std::exception {
    explicit CellNotReady(CellId cell) : cell(cell) {}

    CellId cell;
};

/// The values for one run of a Program, with what keeps them usable.
struct Inputs {
    std::vector<Value> values;
    std::vector<Ref<const KeepAlive>> keepAlives;
    /// While this is set and alive, reading a pending cell through a catalog throws CellNotReady.
    /// Otherwise it is an error: such a cell waits for the reader.
    std::shared_ptr<const void> waitToken;

    /// Keeps its memory.
    void clear() {
        values.clear();
        keepAlives.clear();
    }
    void addCell(ResultStore& store, const Language& language, const InputSource& source);
    void add(ResultStore& store, const Language& language, Place place, const InputSource& source);
};

/// The current values of what a formula at `place` was bound to. Reserved inputs are null.
Inputs gatherInputs(ResultStore& store, const Language& language, Place place,
                    std::span<const InputSource> sources);

/// Language::adopt, with a limit that it meets as the result's error. For `fields`, see
/// InputSource.
Result adoptOrFail(const Language& language, const Value& foreign, Context& context,
                   std::span<const Text> fields = {});

} // namespace cascade
