#include "m/evaluation/routine.h"

#include "tables/row_source.h"

namespace cascade::m {

Value Node::computeOnNewStack(Frame& frame) const {
    return withStack([&] { return compute(frame); });
}

Slots Frame::capture(const Routine& inner) const {
    Slots copies(inner.captures.size());
    Value* next = copies.data();
    for (const Slot slot : inner.captures) {
        *next++ = peek((*this)[slot]);
    }
    return copies;
}

Value Frame::locate(const Value& error, const Node& node) const {
    if (!routine.isInFormula) {
        return error;
    }
    return withOrigin(error, {routine.cell, node.span(), lineage.row, routine.step});
}

void Frame::locate(const RowSource& source, const Node& node) const {
    if (routine.isInFormula) {
        source.locate({routine.cell, node.span(), lineage.row, routine.step});
    }
}

} // namespace cascade::m
