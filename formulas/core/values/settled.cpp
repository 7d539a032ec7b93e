#include "core/values/settled.h"

#include "core/values/binary.h"
#include "core/values/guid.h"
#include "core/values/kinds.h"
#include "core/values/record.h"
#include "core/values/table_value.h"

#include <algorithm>

namespace cascade {
namespace {

/// Bounds the work on values that are deep, huge or refer to themselves.
constexpr int deepestNesting = 16;
constexpr std::size_t mostItemsCompared = 100'000;

class Comparison {
public:
    bool same(const Value& leftSlot, const Value& rightSlot, int depth = 0) {
        const Value& left = peek(leftSlot);
        const Value& right = peek(rightSlot);
        if (left.isIdenticalTo(right)) {
            return true;
        }
        if (left.kind() != right.kind() || left.isAnnotated() || right.isAnnotated() ||
            depth == deepestNesting) {
            return false;
        }
        switch (left.kind()) {
        case Kind::Text:
            return left.asText() == right.asText();
        case Kind::Guid:
            return left.as<Guid>().bytes() == right.as<Guid>().bytes();
        case Kind::Binary:
            return left.as<Binary>().isHeld() && right.as<Binary>().isHeld() &&
                   left.as<Binary>().bytes() == right.as<Binary>().bytes();
        case Kind::List:
            return sameLists(left.as<List>(), right.as<List>(), depth + 1);
        case Kind::Record:
            return left.as<Record>().names().all() == right.as<Record>().names().all() &&
                   sameSlots(left.as<Record>(), right.as<Record>(), depth + 1);
        case Kind::Table:
            return sameTables(left.as<TableValue>(), right.as<TableValue>(), depth + 1);
        case Kind::Null:
        case Kind::Logical:
        case Kind::Number:
        case Kind::Decimal:
        case Kind::Date:
        case Kind::Time:
        case Kind::DateTime:
        case Kind::DateTimeZone:
        case Kind::Duration:
        case Kind::Color:
        case Kind::Function:
        case Kind::Type:
        case Kind::Error:
        case Kind::Lazy:
            break;
        }
        return false;
    }

private:
    template <typename Container>
    bool sameSlots(const Container& left, const Container& right, int depth) {
        const std::size_t size = left.size();
        if (size != right.size() || size > itemsLeft_) {
            return false;
        }
        itemsLeft_ -= size;
        for (std::size_t index = 0; index < size; ++index) {
            if (!same(left.slot(index), right.slot(index), depth)) {
                return false;
            }
        }
        return true;
    }

    bool sameLists(const List& left, const List& right, int depth) {
        return &left == &right ||
               (left.isSettled() && right.isSettled() && sameSlots(left, right, depth));
    }

    bool sameTables(const TableValue& left, const TableValue& right, int depth) {
        return left.matches(right, [&](const List& leftColumn, const List& rightColumn) {
            return sameLists(leftColumn, rightColumn, depth);
        });
    }

    std::size_t itemsLeft_ = mostItemsCompared;
};

} // namespace

bool isSettled(const Value& value) {
    // Per thread, because the walk passes through the containers' own isSettled.
    thread_local int depth = 0;
    const Value& seen = peek(value);
    if (isScalar(seen.kind()) && !seen.isAnnotated()) {
        return true;
    }
    if (depth == deepestNesting) {
        return false;
    }
    struct Level {
        Level() { ++depth; }
        ~Level() { --depth; }
    } const level;

    if (seen.isAnnotated()) {
        return isSettled(seen.plain()) && isSettled(seen.metadata()) &&
               isSettled(seen.ascribedType());
    }
    switch (seen.kind()) {
    case Kind::List:
        return seen.as<List>().isSettled();
    case Kind::Record:
        return allSettled(seen.as<Record>().slots());
    case Kind::Table:
        return seen.as<TableValue>().isSettled();
    case Kind::Error:
        return isSettled(seen.as<Error>().detail) && isSettled(seen.as<Error>().extraFields);
    case Kind::Type:
        return true;
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Date:
    case Kind::Time:
    case Kind::DateTime:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::Function:
    case Kind::Lazy:
        break;
    }
    return false;
}

bool allSettled(std::span<const Value> slots) {
    return std::ranges::all_of(slots, isSettled);
}

bool certainlySame(const Value& left, const Value& right) {
    return Comparison().same(left, right);
}

} // namespace cascade
