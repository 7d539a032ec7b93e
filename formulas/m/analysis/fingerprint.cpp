#include "m/analysis/fingerprint.h"

#include "core/runtime/cancel_scope.h"
#include "m/values/operators.h"
#include "tables/key_numbers.h"
#include "tables/table.h"

#include <bit>
#include <cmath>

namespace cascade::m {
namespace {

/// A value may contain itself, and a list may be endless.
constexpr int deepestLevel = 3;
constexpr std::size_t mostItems = 1'000'000;

std::uint64_t hashOfNumber(double number) {
    constexpr double negligible = 1e-9;
    constexpr int droppedBits = 20;
    if (std::isnan(number) || std::abs(number) < negligible) {
        return std::isnan(number) ? 1 : 0;
    }
    return (std::bit_cast<std::uint64_t>(number) + (1U << (droppedBits - 1))) >> droppedBits;
}

class Fingerprinter {
public:
    explicit Fingerprinter(RowOrder order) : order_(order) {}

    std::uint64_t of(const Value& value, int level) {
        CancelScope::check();
        if (value.isNumeric()) {
            return mixBits(hashOfNumber(value.toDouble()) + static_cast<unsigned>(Kind::Number));
        }
        return mixBits(ofContent(value, level) + static_cast<unsigned>(value.kind()));
    }

    std::size_t errorCount() const { return errorCount_; }

private:
    std::uint64_t ofContent(const Value& value, int level) {
        const bool opens = level < deepestLevel;
        switch (value.kind()) {
        case Kind::Table:
            return opens ? ofTable(value.as<Table>(), level + 1) : 0;
        case Kind::List:
            return opens ? ofList(value.as<List>(), level + 1) : 0;
        case Kind::Record:
            return opens ? ofRecord(value.as<Record>(), level + 1) : 0;
        case Kind::Error:
            ++errorCount_;
            return 0;
        case Kind::Function:
        case Kind::Type:
            return 0;
        default:
            return hashOf(value);
        }
    }

    /// Hashes are added up, so their order is lost unless the position is part of each.
    std::uint64_t placed(std::uint64_t hash, std::size_t position) const {
        return mixBits(order_ == RowOrder::Counts ? hash + position : hash);
    }

    std::uint64_t ofTable(const Table& table, int level) {
        std::vector<std::uint64_t> rows(table.rowCount());
        for (std::size_t column = 0; column < table.columnCount(); ++column) {
            const std::uint64_t name = hashUnits(table.names()[column]);
            for (std::size_t row = 0; row < rows.size(); ++row) {
                rows[row] += mixBits(name + of(table.column(column).outcome(row), level));
            }
        }
        std::uint64_t sum = 0;
        for (std::size_t row = 0; row < rows.size(); ++row) {
            sum += placed(rows[row], row);
        }
        return sum;
    }

    std::uint64_t ofList(const List& list, int level) {
        std::uint64_t sum = 0;
        for (std::size_t index = 0; index < mostItems && list.has(index); ++index) {
            sum += placed(of(list.outcome(index), level), index);
        }
        return sum;
    }

    std::uint64_t ofRecord(const Record& record, int level) {
        std::uint64_t sum = 0;
        for (std::size_t field = 0; field < record.size(); ++field) {
            sum += mixBits(hashUnits(record.names()[field]) + of(record.outcome(field), level));
        }
        return sum;
    }

    RowOrder order_;
    std::size_t errorCount_ = 0;
};

} // namespace

Fingerprint fingerprintOf(const Value& value, RowOrder order) {
    Fingerprinter fingerprinter(order);
    const std::uint64_t hash = fingerprinter.of(value, 0);
    return {hash, fingerprinter.errorCount()};
}

} // namespace cascade::m
