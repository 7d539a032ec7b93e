#include "powerfx/values/table_building.h"

#include "core/runtime/limits.h"
#include "tables/aggregates.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::powerfx {

Value tableOfRows(const Type& type, std::span<const Value> rows) {
    TableParts parts{.names = type.names(), .rowCount = rows.size()};
    const auto columnOf = [rows](const auto& cellOf) {
        std::vector<Value> cells;
        cells.reserve(rows.size());
        for (const Value& row : rows) {
            cells.push_back(row.is(Kind::Record) ? cellOf(row.as<Record>()) : row);
        }
        return makeColumn(std::move(cells));
    };
    for (std::size_t index = 0; index < type.fieldCount(); ++index) {
        parts.columns.push_back(columnOf([index](const Record& row) { return row.slot(index); }));
    }
    if (!std::ranges::all_of(rows, [](const Value& row) { return row.is(Kind::Record); })) {
        parts.rowFaults = columnOf([](const Record&) { return Value(true); });
    }
    return makeTable(std::move(parts));
}

Value tableOfItems(Ref<const Column> items) {
    static const Ref<const Names> names = Type::column({}).names();
    const std::size_t rowCount = items->size();
    return makeTable({.names = names, .columns = {std::move(items)}, .rowCount = rowCount});
}

Value withColumns(const Table& table, const Type& type, std::vector<Ref<const Column>> columns) {
    return makeTable({.names = type.names(),
                      .columns = std::move(columns),
                      .rowCount = table.rowCount(),
                      .rowFaults = table.parts().rowFaults});
}

Value withColumnsAt(const Table& table, const Type& type, std::span<const std::size_t> positions) {
    std::vector<Ref<const Column>> columns;
    columns.reserve(positions.size());
    for (const std::size_t position : positions) {
        columns.push_back(share(table.column(position)));
    }
    return withColumns(table, type, std::move(columns));
}

Value withRows(const Table& table, std::vector<RowIndex> rows) {
    return take(table, std::move(rows));
}

Value withRowRange(const Table& table, std::size_t first, std::size_t count) {
    return slice(table, first, count);
}

Value withErrorRows(const Table& table, std::span<const RowMatch> errors) {
    if (errors.empty()) {
        return share(table);
    }
    const auto withErrors = [errors](std::vector<Value> cells) {
        for (const RowMatch& error : errors) {
            cells[error.row] = error.value;
        }
        return makeColumn(std::move(cells));
    };
    TableParts parts = table.parts();
    for (Ref<const Column>& column : parts.columns) {
        column = withErrors(column->slots());
    }
    parts.rowFaults = withErrors(parts.rowFaults ? parts.rowFaults->slots()
                                                 : std::vector<Value>(parts.rowCount, true));
    return makeTable(std::move(parts));
}

Value joinedTables(const Type& type, std::span<const Value> tables) {
    const auto joinedColumn = [tables](const auto& columnOf) {
        std::vector<Ref<const Column>> columns;
        columns.reserve(tables.size());
        for (const Value& table : tables) {
            columns.push_back(columnOf(table.as<Table>()));
        }
        return concatenate(columns);
    };
    TableParts parts{.names = type.names()};
    bool hasFaults = false;
    for (const Value& table : tables) {
        parts.rowCount += table.as<Table>().rowCount();
        hasFaults = hasFaults || table.as<Table>().rowFaults();
    }
    limits::checkItemCount(static_cast<double>(parts.rowCount));
    for (std::size_t index = 0; index < type.fieldCount(); ++index) {
        parts.columns.push_back(
            joinedColumn([index](const Table& table) { return share(table.column(index)); }));
    }
    if (hasFaults) {
        parts.rowFaults = joinedColumn([](const Table& table) {
            return table.rowFaults() ? table.parts().rowFaults
                                     : constantColumn(true, table.rowCount());
        });
    }
    return makeTable(std::move(parts));
}

Ref<const Column> fittedTo(const Table& table, Ref<const Column> cells) {
    if (!table.rowFaults()) {
        return cells;
    }
    std::vector<Value> fitted = cells->slots();
    for (std::size_t row = 0; row < fitted.size(); ++row) {
        if (Value fault = table.rowFaults()->slot(row); !fault.is(Kind::Logical)) {
            fitted[row] = std::move(fault);
        }
    }
    return makeColumn(std::move(fitted));
}

Ref<const Column> blankColumnFor(const Table& table) {
    return fittedTo(table, constantColumn({}, table.rowCount()));
}

} // namespace cascade::powerfx
