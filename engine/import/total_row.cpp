#include "import/total_row.h"

#include "core/runtime/cancel_scope.h"

#include <cmath>

namespace cascade {
namespace {

/// How many numbers other than zero add up to the column's last. Zero if they do not.
std::size_t termsOfTotal(const Column& column) {
    const auto numberIn = [&](std::size_t row) {
        const Value value = column.outcome(row);
        return value.isNumeric() ? value.toDouble() : 0;
    };
    double sum = 0;
    std::size_t terms = 0;
    for (std::size_t row = 0; row + 1 < column.size(); ++row) {
        CancelScope::check();
        const double number = numberIn(row);
        sum += number;
        terms += number == 0 ? 0 : 1;
    }
    constexpr double rounding = 1e-9;
    const bool isTotal =
        terms > 1 && std::abs(sum - numberIn(column.size() - 1)) < rounding * std::abs(sum);
    return isTotal ? terms : 0;
}

} // namespace

bool endsInTotalRow(const Table& typed, const std::vector<TypedColumn>& columns) {
    // A column of 1, 2 and 3 is no evidence by itself.
    constexpr std::size_t fewestTerms = 3;
    std::size_t terms = 0;
    for (std::size_t index = 0; index < columns.size(); ++index) {
        const std::optional<ColumnReading>& reading = columns[index].reading;
        if (reading && reading->kind == Kind::Number) {
            terms += termsOfTotal(typed.column(index));
        }
    }
    return terms >= fewestTerms;
}

} // namespace cascade
