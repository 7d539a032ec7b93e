#include "m/library/text/layout.h"

#include "m/library/items.h"
#include "m/library/pair.h"

namespace cascade::m {
namespace {

/// Within 32 bits, so that no sum of them overflows.
std::size_t extentFrom(const Value& number) {
    expectInt32(number);
    return expectCount(number);
}

} // namespace

FieldRanges layoutFromLengths(const Call& call) {
    FieldRanges layout;
    std::size_t offset = 0;
    for (const Value& length : calculatedItems(call.context(), call.list(0), Nulls::Keep)) {
        layout.push_back({offset, extentFrom(length)});
        offset += *layout.back().length;
    }
    return layout;
}

FieldRanges layoutFromPositions(const Call& call) {
    FieldRanges layout;
    for (const Value& position : calculatedItems(call.context(), call.list(0), Nulls::Keep)) {
        const std::size_t offset = extentFrom(position);
        if (!layout.empty()) {
            if (offset < layout.back().offset) {
                fail("The positions must ascend, but {} follows {}.", offset, layout.back().offset);
            }
            layout.back().length = offset - layout.back().offset;
        }
        layout.push_back({.offset = offset});
    }
    return layout;
}

FieldRanges layoutFromRanges(const Call& call) {
    FieldRanges layout;
    for (const Value& range : calculatedItems(call.context(), call.list(0), Nulls::Keep)) {
        const List& pair = expectList(range);
        if (!isPair(pair)) {
            fail("A range must be a list of an offset and a length, which may be null.");
        }
        layout.push_back({extentFrom(pair.at(0)), pair.at(1).isNull()
                                                      ? std::nullopt
                                                      : std::optional(extentFrom(pair.at(1)))});
    }
    return layout;
}

} // namespace cascade::m
