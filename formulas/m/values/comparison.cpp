#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "m/values/expect.h"
#include "m/values/operators.h"

#include <algorithm>
#include <cmath>

/// Equality, and the hash and the order that agree with it.
namespace cascade::m {
namespace {

template <typename T>
int signOf(const T& left, const T& right) {
    const auto order = left <=> right;
    return order < 0 ? -1 : order > 0 ? 1 : 0;
}

int compareNumbers(const Value& left, const Value& right, Precision precision) {
    const double first = left.toDouble();
    const double second = right.toDouble();
    if (std::isunordered(first, second)) {
        return signOf(!std::isnan(first), !std::isnan(second));
    }
    if (precision == Precision::Decimal && std::isfinite(first) && std::isfinite(second)) {
        return signOf(toDecimal(left), toDecimal(right));
    }
    return signOf(first, second);
}

/// Where values of a type come among those of the others.
std::size_t rankOf(const Value& value) {
    constexpr TypeKind order[] = {TypeKind::Null,     TypeKind::Time,         TypeKind::Date,
                                  TypeKind::DateTime, TypeKind::DateTimeZone, TypeKind::Duration,
                                  TypeKind::Number,   TypeKind::Logical,      TypeKind::Text,
                                  TypeKind::Binary};
    const auto* found = std::ranges::find(order, typeKindOf(value.kind()));
    if (found == std::end(order)) {
        fail("Values of type {} have no order.", titleOf(typeKindOf(value.kind())));
    }
    return static_cast<std::size_t>(found - std::begin(order));
}

class Equality {
public:
    explicit Equality(Precision precision) : precision_(precision) {}

    bool holds(const Value& left, const Value& right) {
        if (left.isNumeric() && right.isNumeric()) {
            return !std::isnan(left.toDouble()) && compareNumbers(left, right, precision_) == 0;
        }
        if (left.kind() != right.kind()) {
            return false;
        }
        switch (left.kind()) {
        case Kind::Text:
            return left.asText() == right.asText();
        case Kind::List:
            return inside([&] { return holds(left.as<List>(), right.as<List>()); });
        case Kind::Record:
            return inside([&] { return holds(left.as<Record>(), right.as<Record>()); });
        case Kind::Table:
            return inside([&] { return holds(left.as<Table>(), right.as<Table>()); });
        case Kind::Type:
            return typesEqual(left.as<Type>(), right.as<Type>());
        case Kind::Function:
            return left.plain().isIdenticalTo(right.plain());
        default:
            return compare(left, right) == 0;
        }
    }

private:
    bool inside(FunctionRef<bool()> comparison) {
        if (++depth_ > limits::callDepth) {
            throw LimitExceeded("The values are nested too deeply to compare. They may contain "
                                "themselves.");
        }
        const bool result = withStack(comparison);
        --depth_;
        return result;
    }

    /// Values that share their parts can be vastly larger than the memory that they take.
    bool itemsHold(const Value& left, const Value& right) {
        limits::checkItemCount(static_cast<double>(++itemsCompared_));
        return holds(left, right);
    }

    bool holds(const List& left, const List& right) {
        std::size_t index = 0;
        for (; left.has(index) && right.has(index); ++index) {
            if (const Value item = left.at(index); !itemsHold(item, right.at(index))) {
                return false;
            }
        }
        return !left.has(index) && !right.has(index);
    }

    /// Neither the order of fields counts, nor that of columns.
    static bool sameNames(const Names& left, const Names& right) {
        return &left == &right ||
               (left.size() == right.size() &&
                std::ranges::all_of(left, [&](const Text& name) { return right.contains(name); }));
    }

    bool holds(const Record& left, const Record& right) {
        if (!sameNames(left.names(), right.names())) {
            return false;
        }
        for (std::size_t index = 0; index < left.size(); ++index) {
            if (const Value item = left.at(index);
                !itemsHold(item, fieldOf(right, left.names()[index]))) {
                return false;
            }
        }
        return true;
    }

    bool holds(const Table& left, const Table& right) {
        if (left.rowCount() != right.rowCount() || !sameNames(left.names(), right.names())) {
            return false;
        }
        for (std::size_t index = 0; index < left.columnCount(); ++index) {
            if (!holds(left.column(index), right.column(columnIndex(right, left.names()[index])))) {
                return false;
            }
        }
        return true;
    }

    Precision precision_;
    std::size_t depth_ = 0;
    std::size_t itemsCompared_ = 0;
};

std::size_t mixed(std::size_t seed, std::size_t value) {
    const std::size_t product = (std::rotl(seed, 5) ^ value) * 0x9E3779B97F4A7C15U;
    return product ^ (product >> 32);
}

std::size_t hashToDepth(const Value& value, int depth);

std::size_t hashOfItems(const List& list, int depth) {
    constexpr std::size_t mostItems = 64;
    std::size_t hash = 1;
    for (std::size_t index = 0; index < mostItems && list.has(index); ++index) {
        CancelScope::check();
        hash = mixed(hash, hashToDepth(list.at(index), depth));
    }
    return hash;
}

/// A sum, so that the order of the names does not count.
std::size_t hashOfNamed(const Names& names, FunctionRef<std::size_t(std::size_t)> hashAt) {
    std::size_t hash = 2;
    for (std::size_t index = 0; index < names.size(); ++index) {
        CancelScope::check();
        hash += mixed(std::hash<Text>()(names[index]), hashAt(index));
    }
    return hash;
}

std::size_t hashOfContainer(const Value& value, int depth) {
    if (value.is(Kind::List)) {
        return hashOfItems(value.as<List>(), depth);
    }
    if (value.is(Kind::Record)) {
        const auto& record = value.as<Record>();
        return hashOfNamed(record.names(),
                           [&](std::size_t index) { return hashToDepth(record.at(index), depth); });
    }
    const auto& table = value.as<Table>();
    return hashOfNamed(table.names(),
                       [&](std::size_t index) { return hashOfItems(table.column(index), depth); });
}

std::size_t hashToDepth(const Value& value, int depth) {
    const auto ofBits = [](auto bits) { return mixed(3, static_cast<std::size_t>(bits)); };
    switch (value.kind()) {
    case Kind::Logical:
        return ofBits(value.asLogical());
    case Kind::Number:
    case Kind::Decimal: {
        const double number = value.toDouble();
        const auto bits = std::bit_cast<std::uint64_t>(number);
        return number == 0 || std::isnan(number) ? 0 : ofBits(bits ^ (bits >> 32));
    }
    case Kind::Date:
        return ofBits(value.asDate().days);
    case Kind::Time:
        return ofBits(value.asTime().ticks);
    case Kind::DateTime:
        return ofBits(value.asDateTime().ticks);
    case Kind::DateTimeZone:
        return ofBits(value.asDateTimeZone().utc().ticks);
    case Kind::Duration:
        return ofBits(value.asDuration().ticks);
    case Kind::Text:
        return std::hash<Text>()(value.asText());
    case Kind::Binary:
        return std::hash<std::string_view>()(value.as<Binary>().bytes());
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
        return depth == 0 ? 0 : hashOfContainer(value, depth - 1);
    case Kind::Null:
    case Kind::Color:
    case Kind::Guid:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return ofBits(value.kind());
}

} // namespace

bool equal(const Value& left, const Value& right, Precision precision) {
    return Equality(precision).holds(left, right);
}

std::size_t hashOf(const Value& value) {
    // Looking no deeper keeps the hash of a value that contains itself finite.
    constexpr int deepest = 4;
    return hashToDepth(value, deepest);
}

int compare(const Value& left, const Value& right, Precision precision) {
    if (left.isNumeric() && right.isNumeric()) {
        return compareNumbers(left, right, precision);
    }
    if (left.isNull() || right.isNull()) {
        return signOf(!left.isNull(), !right.isNull());
    }
    switch (left.kind() == right.kind() ? left.kind() : Kind::Null) {
    case Kind::Logical:
        return signOf(left.asLogical(), right.asLogical());
    case Kind::Date:
        return signOf(left.asDate(), right.asDate());
    case Kind::Time:
        return signOf(left.asTime(), right.asTime());
    case Kind::DateTime:
        return signOf(left.asDateTime(), right.asDateTime());
    case Kind::DateTimeZone:
        return signOf(left.asDateTimeZone(), right.asDateTimeZone());
    case Kind::Duration:
        return signOf(left.asDuration(), right.asDuration());
    case Kind::Text:
        return signOf(left.asText(), right.asText());
    case Kind::Binary:
        return signOf(left.as<Binary>().bytes(), right.as<Binary>().bytes());
    case Kind::Null:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Color:
    case Kind::Guid:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return signOf(rankOf(left), rankOf(right));
}

} // namespace cascade::m
