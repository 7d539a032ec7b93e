#include "tables/aggregates.h"

#include "core/evaluation/context.h"
#include "tables/column_view.h"
#include "tables/small_decimal.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace cascade {
namespace {

using Take = FunctionRef<bool(const Cells&)>;

auto batchesOf(const Context& context, const Column& column) {
    return [&context, view = viewOf(column)](Take take) {
        for (std::size_t first = 0; first < view.size(); first += batchSize) {
            context.checkCancelled();
            if (!take(view.read(first, std::min(batchSize, view.size() - first)))) {
                return false;
            }
        }
        return true;
    };
}

/// Gives `take` each batch that has a Present cell. Fails when it does, at an Unknown cell, and at
/// a second kind.
bool scan(BatchSource source, Take take) {
    std::optional<Kind> kind;
    return source([&](const Cells& batch) {
        if (!batch.kind() || batch.count(CellState::Unknown) > 0) {
            return false;
        }
        if (batch.count(CellState::Present) == 0) {
            return true;
        }
        return std::exchange(kind, batch.kind()).value_or(*batch.kind()) == batch.kind() &&
               take(batch);
    });
}

double plusNumbers(double sum, const Cells& batch) {
    const std::span<const double> numbers = batch.elements<double>();
    for (std::size_t row = 0; row < numbers.size(); ++row) {
        if (batch.state(row) == CellState::Present) {
            sum += numbers[row];
        }
    }
    return sum;
}

std::optional<SmallDecimal> plusDecimals(SmallDecimal start, const Cells& batch) {
    const std::span<const Cells::Integer> numbers = batch.elements<Cells::Integer>();
    std::optional<SmallDecimal> sum = start;
    for (std::size_t row = 0; row < numbers.size() && sum; ++row) {
        if (batch.state(row) == CellState::Present) {
            sum = sum->plus(SmallDecimal::fromBits(numbers[row]));
        }
    }
    return sum;
}

/// Moves `best` on to the batch's extreme if that is better, and then gives its row.
template <typename Key, typename Element, typename KeyOf>
std::optional<std::size_t> improve(std::optional<Key>& best, const Cells& batch, Extreme extreme,
                                   const KeyOf& keyOf) {
    const std::span<const Element> elements = batch.elements<Element>();
    std::optional<std::size_t> found;
    for (std::size_t row = 0; row < elements.size(); ++row) {
        const Key key = keyOf(elements[row]);
        if (batch.state(row) == CellState::Present &&
            (!best || (extreme == Extreme::Least ? key < *best : *best < key))) {
            best = key;
            found = row;
        }
    }
    return found;
}

} // namespace

std::optional<Total> totalFrom(BatchSource source) {
    Total total;
    const bool isWhole = scan(source, [&](const Cells& batch) {
        const bool isFirst = total.count == 0;
        total.count += batch.count(CellState::Present);
        if (batch.kind() == Kind::Number) {
            // Only the negative zero leaves every number as it is.
            total.sum = plusNumbers(isFirst ? -0.0 : total.sum.asNumber(), batch);
            return true;
        }
        if (batch.kind() != Kind::Decimal) {
            return false;
        }
        const std::optional<SmallDecimal> sum =
            plusDecimals(*SmallDecimal::of(isFirst ? Decimal() : total.sum.asDecimal()), batch);
        total.sum = sum ? Value(sum->toDecimal()) : Value();
        return sum.has_value();
    });
    return isWhole ? std::optional(total) : std::nullopt;
}

std::optional<Total> totalOf(const Context& context, const Column& column) {
    return totalFrom(batchesOf(context, column));
}

std::optional<Value> extremeOf(const Context& context, const Column& column, Extreme extreme) {
    using Integer = Cells::Integer;
    Value result;
    std::optional<double> number;
    std::optional<SmallDecimal> decimal;
    std::optional<Integer> integer;
    const bool isWhole = scan(batchesOf(context, column), [&](const Cells& batch) {
        std::optional<std::size_t> row;
        switch (*batch.kind()) {
        case Kind::Logical:
        case Kind::Text:
            return false;
        case Kind::Number:
            if (std::ranges::any_of(batch.elements<double>(),
                                    [](double each) { return std::isnan(each); })) {
                return false;
            }
            row = improve<double, double>(number, batch, extreme, std::identity());
            break;
        case Kind::Decimal:
            row = improve<SmallDecimal, Integer>(decimal, batch, extreme, SmallDecimal::fromBits);
            break;
        default:
            row = improve<Integer, Integer>(integer, batch, extreme, std::identity());
        }
        if (row) {
            result = batch.value(*row);
        }
        return true;
    });
    return isWhole ? std::optional(result) : std::nullopt;
}

std::optional<std::size_t> presentCount(const Context& context, const Column& column) {
    std::size_t count = 0;
    const bool isWhole = scan(batchesOf(context, column), [&](const Cells& batch) {
        count += batch.count(CellState::Present);
        return true;
    });
    return isWhole ? std::optional(count) : std::nullopt;
}

Value firstError(const Column& column) {
    const ColumnView view = viewOf(column);
    if (const Cells* all = view.storage(); all && all->kind() && all->states().empty()) {
        return {};
    }
    for (std::size_t first = 0; first < view.size(); first += batchSize) {
        const Cells batch = view.read(first, std::min(batchSize, view.size() - first));
        for (std::size_t row = 0; row < batch.states().size(); ++row) {
            if (batch.state(row) != CellState::Unknown) {
                continue;
            }
            if (Value value = column.outcome(first + row); value.isError()) {
                return value;
            }
        }
    }
    return {};
}

} // namespace cascade
