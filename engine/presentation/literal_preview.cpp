#include "presentation/literal_preview.h"

#include "presentation/tabular.h"

namespace cascade {
namespace {

/// Also false for a value that contains itself, which uses up any budget.
bool isReady(const Value& slot, std::size_t& budget, std::size_t depth) {
    constexpr std::size_t mostDepth = 32;
    const Value& value = peek(slot);
    if (!hasParts(value)) {
        return !value.is(Kind::Lazy);
    }
    if (depth == mostDepth || (value.is(Kind::Table) && !value.as<Table>().isHeld()) ||
        (value.is(Kind::List) && !value.as<List>().isSettled())) {
        return false;
    }
    const Ref<const Table> table = asTable(value, budget + 1);
    const std::size_t parts = table->rowCount() * std::max<std::size_t>(table->columnCount(), 1);
    if (parts > budget) {
        return false;
    }
    budget -= parts;
    for (const Ref<const Column>& column : table->parts().columns) {
        for (std::size_t row = 0; row < table->rowCount(); ++row) {
            if (!isReady(column->slot(row), budget, depth + 1)) {
                return false;
            }
        }
    }
    return true;
}

} // namespace

std::optional<std::u16string> literalIfReady(const Result& result, const Language& language,
                                             std::size_t mostParts) {
    if (!isReady(result.value, mostParts, 0)) {
        return std::nullopt;
    }
    return language.literal({peek(result.value), result.type});
}

} // namespace cascade
