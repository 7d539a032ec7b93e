#include "m/library/table/spreading.h"

#include "core/runtime/function_ref.h"
#include "core/values/lazy_lists.h"
#include "tables/lazy_column.h"

namespace cascade::m {

std::vector<Ref<const Column>> spread(const Context& context, std::size_t rowCount,
                                      FunctionRef<Value(std::size_t)> rowAt, std::size_t width,
                                      const CellReader& reader) {
    checkTableSize(rowCount, width);
    std::vector<std::vector<Value>> slots(width);
    for (std::vector<Value>& column : slots) {
        column.reserve(rowCount);
    }
    for (std::size_t index = 0; index < rowCount; ++index) {
        context.checkCancelled();
        const Value row = outcomeOf([&] { return rowAt(index); });
        for (std::size_t column = 0; column < width; ++column) {
            slots[column].push_back(row.isError() ? row
                                                  : outcomeOf([&] { return reader(row, column); }));
        }
    }
    std::vector<Ref<const Column>> columns;
    columns.reserve(width);
    for (std::vector<Value>& column : slots) {
        columns.push_back(makeColumn(std::move(column)));
    }
    return columns;
}

std::vector<Ref<const Column>> spreadLazily(const Column& rows, std::size_t width,
                                            const CellReader& reader) {
    std::vector<Ref<const Column>> columns;
    columns.reserve(width);
    for (std::size_t column = 0; column < width; ++column) {
        columns.push_back(
            lazyColumn(rows.size(), [rows = share(rows), reader, column](std::size_t index) {
                const Value row = rows->outcome(index);
                return row.isError() ? row : reader(row, column);
            }));
    }
    return columns;
}

CellReader pieceReader(std::size_t width, Value filler, ExtraValues extraValues) {
    return [width, filler = std::move(filler), extraValues](const Value& row,
                                                            std::size_t column) -> Value {
        const List& pieces = expectList(row);
        if (extraValues == ExtraValues::Error && pieces.has(width)) {
            return errorValue(
                Reason::DataFormat,
                message("There were more columns in the result than the {} expected.", width), row);
        }
        if (!pieces.has(column)) {
            return filler;
        }
        if (extraValues == ExtraValues::List && column + 1 == width) {
            return slicedList(share(pieces), column);
        }
        return pieces.slot(column);
    };
}

Ref<const Table> tableOfRecords(const Context& context, const List& records, const Layout& layout,
                                MissingField missingField) {
    const CellReader field = [&](const Value& row, std::size_t column) -> Value {
        const Record& record = expectRecord(row);
        const Text& name = layout.columns[column].name;
        if (column < record.size() && record.names()[column] == name) {
            return record.slot(column);
        }
        if (missingField == MissingField::UseNull && !record.names().contains(name)) {
            return {};
        }
        return record.slot(fieldIndex(record, name));
    };
    const std::size_t rowCount = rowCountOf(records);
    const auto recordAt = [&](std::size_t index) { return records.outcome(index); };
    return layout.filledWith(spread(context, rowCount, recordAt, layout.size(), field), rowCount);
}

} // namespace cascade::m
