#include "m/library/table/rows.h"

#include "core/runtime/function_ref.h"
#include "core/text/text_search.h"
#include "m/evaluation/stream_access.h"
#include "m/library/items.h"
#include "m/library/table/arguments.h"
#include "m/library/table/row_functions.h"
#include "m/library/table/streaming.h"
#include "plans/ranges.h"
#include "plans/reading.h"
#include "tables/computed_column.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

enum class End : std::uint8_t { First, Last };

const Function& conditionFrom(const Value& countOrCondition) {
    if (!countOrCondition.is(Kind::Function)) {
        fail("A count of rows or a condition is needed, not {}.", describe(countOrCondition));
    }
    return countOrCondition.as<Function>();
}

/// The rows that meet a condition, from one end of a held table.
plans::Run runOf(Context& context, const Table& table, const Function& condition, End end,
                 RandomKey key) {
    plans::Run run;
    run.failure = outcomeOf([&] {
        for (; run.length < table.rowCount(); ++run.length) {
            const std::size_t row =
                end == End::First ? run.length : table.rowCount() - 1 - run.length;
            const RandomScope random(key.at(table.firstRow() + row));
            if (!meets(context, condition, table.row(row), table.firstRow() + row)) {
                break;
            }
        }
        return Value();
    });
    return run;
}

/// How many of the last rows a count or a condition covers.
std::size_t lengthOfEnd(Context& context, const Table& table, const Value& countOrCondition) {
    if (countOrCondition.isNumeric()) {
        return std::min(expectCount(countOrCondition), table.rowCount());
    }
    const plans::Run run =
        runOf(context, table, conditionFrom(countOrCondition), End::Last, context.nextRandomKey());
    orRaise(run.failure);
    return run.length;
}

/// Up to `count` rows from `offset`.
Ref<const Table> range(const Table& table, std::size_t offset, std::size_t count = SIZE_MAX) {
    if (!table.isHeld()) {
        return plans::range(table, {offset, count});
    }
    offset = std::min(offset, table.rowCount());
    return slice(table, offset, std::min(count, table.rowCount() - offset));
}

/// The first argument, held if it should not be read as a stream.
const Table& rowsOf(const Call& call) {
    takesStream(call);
    return call.table(0);
}

/// The first rows that a count or a condition covers, or else those after them.
Ref<const Table> byFirstRows(Context& context, const Table& table, const Value& countOrCondition,
                             bool keeps) {
    if (countOrCondition.isNumeric()) {
        const std::size_t count = expectCount(countOrCondition);
        return keeps ? range(table, 0, count) : range(table, count);
    }
    const Ref<const Function> condition = share(conditionFrom(countOrCondition));
    const auto meeting = [context = share(context), condition,
                          key = context.nextRandomKey()](const Table& rows) {
        return runOf(*context, rows, *condition, End::First, key);
    };
    if (!table.isHeld()) {
        return plans::whileMeeting(table, {keeps, rowFormulaOf(context, table, *condition)},
                                   meeting);
    }
    const auto [length, failure] = meeting(table);
    const bool skips = !keeps && failure.isNull();
    return tableOf({skips ? range(table, length) : range(table, 0, keeps ? length : 0), failure});
}

Ref<const Table> rowsWhere(const Call& call, FunctionRef<bool(std::size_t)> keeps) {
    const Table& table = call.table(0);
    Rows rows;
    for (RowIndex row = 0; row < table.rowCount(); ++row) {
        call.context().checkCancelled();
        if (keeps(row)) {
            rows.push_back(row);
        }
    }
    return take(table, std::move(rows));
}

Value lastRows(const Call& call) {
    const Table& table = call.table(0);
    if (call[1].isNumeric() && takesStream(call)) {
        return plans::lastRows(table, call.count(1));
    }
    const std::size_t length = lengthOfEnd(call.context(), table, call[1]);
    return range(table, table.rowCount() - length);
}

Value lastRow(const Call& call) {
    const Ref<const Table> end =
        takesStream(call) ? plans::lastRows(call.table(0), 1) : share(call.table(0));
    return end->rowCount() == 0 ? call[1] : end->row(end->rowCount() - 1);
}

Value withoutFirstRows(const Call& call) {
    return byFirstRows(call.context(), rowsOf(call), call.has(1) ? call[1] : numberOf(1), false);
}

Value withoutLastRows(const Call& call) {
    const Table& table = call.table(0);
    const std::size_t length =
        lengthOfEnd(call.context(), table, call.has(1) ? call[1] : numberOf(1));
    return range(table, 0, table.rowCount() - length);
}

Value removeRows(const Call& call) {
    const std::size_t offset = call.count(1);
    const std::size_t count = call.has(2) ? call.count(2) : 1;
    return rowsWhere(call, [&](std::size_t row) { return row < offset || row - offset >= count; });
}

Value alternateRows(const Call& call) {
    const std::size_t offset = call.count(1);
    const std::size_t skipped = call.count(2);
    const std::size_t period = skipped + call.count(3);
    return rowsWhere(call, [&](std::size_t row) {
        return row < offset || skipped == 0 || (row - offset) % period >= skipped;
    });
}

Value reverseRows(const Call& call) {
    Rows rows(call.table(0).rowCount());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        rows[row] = static_cast<RowIndex>(rows.size() - 1 - row);
    }
    return take(call.table(0), std::move(rows));
}

Value singleRow(const Call& call) {
    const Table& table = call.table(0);
    if (table.rowCount() != 1) {
        fail("The table must have exactly one row, but it has {}.", table.rowCount());
    }
    return table.row(0);
}

Value firstValue(const Call& call) {
    const std::optional<Value> row = rowAt(call.context(), call.table(0), 0);
    return !row || call.table(0).columnCount() == 0 ? call[1] : row->as<Record>().at(0);
}

Value split(const Call& call) {
    const std::size_t pageSize = call.count(1);
    if (pageSize == 0) {
        fail("The page size must be at least 1.");
    }
    const std::size_t pageCount = (call.table(0).rowCount() + pageSize - 1) / pageSize;
    return lazyColumn(pageCount, [table = share(call.table(0)), pageSize](std::size_t page) {
        return Value(range(*table, page * pageSize, pageSize));
    });
}

Value keepRows(const Call& call) {
    return tableOf(selectRows(call.context(), call.table(0), call.function(1)));
}

/// Whether the condition gives `answer` for some row. It stops at the first.
bool someRowGives(const Call& call, bool answer) {
    bool isFound = false;
    const auto search = [&](const Table& rows) {
        for (std::size_t row = 0; row < rows.rowCount() && !isFound; ++row) {
            isFound = meets(call.context(), call.function(1), rows.row(row),
                            rows.firstRow() + row) == answer;
        }
        return !isFound;
    };
    if (takesStream(call)) {
        plans::forEachChunk(call.table(0), search);
    } else {
        search(call.table(0));
    }
    return isFound;
}

Value rowsWithText(const Call& call) {
    const std::u16string_view sought = call.text(1);
    return rowsWhere(call, [&](std::size_t row) {
        return std::ranges::any_of(call.table(0).parts().columns, [&](const auto& column) {
            const Value cell = column->at(row);
            return cell.is(Kind::Text) && findText(cell.asText(), sought) != nowhere;
        });
    });
}

template <bool KeepsErrors>
Value rowsByErrors(const Call& call) {
    const Table& table = call.table(0);
    const std::vector<Ref<const Column>> columns =
        call.has(1) ? cellsOf(columnsAt(table, columnIndexes(table, call[1])))
                    : table.parts().columns;
    std::vector<bool> hasError(table.rowCount());
    for (const Ref<const Column>& column : columns) {
        const CalculatedCells cells(call.context(), *column);
        for (std::size_t row = 0; row < hasError.size() && !cells.isTyped(); ++row) {
            if (cells.outcome(row).isError()) {
                hasError[row] = true;
            }
        }
    }
    return rowsWhere(call, [&](std::size_t row) { return hasError[row] == KeepsErrors; });
}

Value rowCount(const Call& call) {
    return numberOf(plans::countRows(call.context(), call.table(0)));
}

constexpr Declaration declarations[] = {
    {"Table.RowCount(table as table) as number", "Counts the rows.",
     R"(Table.RowCount(#table({"a"}, {{7}, {8}})))", "2", rowCount},
    {"Table.ApproximateRowCount(table as table) as number",
     "Counts the rows. Here the count is always exact.",
     R"(Table.ApproximateRowCount(#table({"a"}, {{7}, {8}})))", "2", rowCount},
    {"Table.IsEmpty(table as table) as logical", "Tells whether the table has no rows.",
     R"(Table.IsEmpty(#table({"a"}, {})))", "true",
     [](const Call& call) -> Value { return !rowAt(call.context(), call.table(0), 0); }},
    {"Table.First(table as table, optional default as any) as any",
     "Gives the first row, or the default if there is none.",
     R"(Table.First(#table({"a"}, {{7}, {8}})))", "[a = 7]",
     [](const Call& call) { return rowAt(call.context(), call.table(0), 0).value_or(call[1]); }},
    {"Table.Last(table as table, optional default as any) as any",
     "Gives the last row, or the default if there is none.",
     R"(Table.Last(#table({"a"}, {{7}, {8}})))", "[a = 8]", lastRow},
    {"Table.FirstValue(table as table, optional default as any) as any",
     "Gives the first cell of the first row, or the default if there is none.",
     R"(Table.FirstValue(#table({"a", "b"}, {{7, 8}})))", "7", firstValue},
    {"Table.SingleRow(table as table) as record",
     "Gives the only row. Any other number of rows is an error.",
     R"(Table.SingleRow(#table({"a"}, {{7}})))", "[a = 7]", singleRow},
    {"Table.FirstN(table as table, countOrCondition as any) as table",
     "Keeps the first rows: so many, or while they meet a condition.",
     R"(Table.FirstN(#table({"a"}, {{1}, {9}, {2}}), each [a] < 5))", R"(#table({"a"}, {{1}}))",
     [](const Call& call) -> Value { return firstRows(call.context(), rowsOf(call), call[1]); }},
    {"Table.LastN(table as table, countOrCondition as any) as table",
     "Keeps the last rows: so many, or back while they meet a condition.",
     R"(Table.LastN(#table({"a"}, {{1}, {9}, {2}}), 2))", R"(#table({"a"}, {{9}, {2}}))", lastRows},
    {"Table.Skip(table as table, optional countOrCondition as any) as table",
     "Drops the first rows: one, so many, or while they meet a condition.",
     R"(Table.Skip(#table({"a"}, {{1}, {9}, {2}}), 2))", R"(#table({"a"}, {{2}}))",
     withoutFirstRows},
    {"Table.RemoveFirstN(table as table, optional countOrCondition as any) as table",
     "Drops the first rows, as Table.Skip does.",
     R"(Table.RemoveFirstN(#table({"a"}, {{1}, {9}})))", R"(#table({"a"}, {{9}}))",
     withoutFirstRows},
    {"Table.RemoveLastN(table as table, optional countOrCondition as any) as table",
     "Drops the last rows: one, so many, or back while they meet a condition.",
     R"(Table.RemoveLastN(#table({"a"}, {{1}, {9}})))", R"(#table({"a"}, {{1}}))", withoutLastRows},
    {"Table.Range(table as table, offset as number, optional count as nullable number) as table",
     "Keeps the rows from a position: so many, or all.",
     R"(Table.Range(#table({"a"}, {{1}, {9}, {2}}), 1, 1))", R"(#table({"a"}, {{9}}))",
     [](const Call& call) -> Value {
         return range(rowsOf(call), call.count(1), call.has(2) ? call.count(2) : SIZE_MAX);
     }},
    {"Table.RemoveRows(table as table, offset as number, optional count as nullable number) as "
     "table",
     "Drops rows from a position: so many, or one.",
     R"(Table.RemoveRows(#table({"a"}, {{1}, {9}, {2}}), 1))", R"(#table({"a"}, {{1}, {2}}))",
     removeRows},
    {"Table.AlternateRows(table as table, offset as number, skip as number, take as number) as "
     "table",
     "Keeps the rows before a position, and then drops and keeps rows by turns.",
     R"(Table.AlternateRows(#table({"a"}, {{1}, {2}, {3}, {4}}), 0, 1, 1))",
     R"(#table({"a"}, {{2}, {4}}))", alternateRows},
    {"Table.ReverseRows(table as table) as table", "Gives the rows from last to first.",
     R"(Table.ReverseRows(#table({"a"}, {{1}, {2}})))", R"(#table({"a"}, {{2}, {1}}))",
     reverseRows},
    {"Table.Split(table as table, pageSize as number) as list",
     "Cuts the table into pages of so many rows.",
     R"(Table.Split(#table({"a"}, {{1}, {2}, {3}}), 2))",
     R"({#table({"a"}, {{1}, {2}}), #table({"a"}, {{3}})})", split},
    {"Table.SplitAt(table as table, count as number) as list",
     "Cuts the table in two, after so many rows.", R"(Table.SplitAt(#table({"a"}, {{1}, {2}}), 1))",
     R"({#table({"a"}, {{1}}), #table({"a"}, {{2}})})",
     [](const Call& call) -> Value {
         return makeList(
             {range(call.table(0), 0, call.count(1)), range(call.table(0), call.count(1))});
     }},
    {"Table.SelectRows(table as table, condition as function) as table",
     "Keeps the rows that meet a condition. Null counts as false.",
     R"(Table.SelectRows(#table({"a"}, {{1}, {null}, {9}}), each [a] > 5))",
     R"(#table({"a"}, {{9}}))",
     [](const Call& call) {
         return rowByRow(call, keepRows, [&] {
             return plans::step::Filter{
                 rowFormulaOf(call.context(), call.table(0), call.function(1))};
         });
     }},
    {"Table.MatchesAllRows(table as table, condition as function) as logical",
     "Tells whether every row meets a condition.",
     R"(Table.MatchesAllRows(#table({"a"}, {{1}, {9}}), each [a] > 5))", "false",
     [](const Call& call) -> Value { return !someRowGives(call, false); }},
    {"Table.MatchesAnyRows(table as table, condition as function) as logical",
     "Tells whether some row meets a condition.",
     R"(Table.MatchesAnyRows(#table({"a"}, {{1}, {9}}), each [a] > 5))", "true",
     [](const Call& call) -> Value { return someRowGives(call, true); }},
    {"Table.FindText(table as table, text as text) as table",
     "Keeps the rows in which some text contains this one.",
     R"(Table.FindText(#table({"tree"}, {{"larch"}, {"oak"}}), "arc"))",
     R"(#table({"tree"}, {{"larch"}}))", eachRow<rowsWithText>},
    {"Table.RemoveRowsWithErrors(table as table, optional columns as nullable list) as table",
     "Drops the rows that have an error, in any column or in those named.",
     R"(Table.RemoveRowsWithErrors(#table({"a"}, {{1}, {error "lost"}})))",
     R"(#table({"a"}, {{1}}))", eachRow<rowsByErrors<false>>},
    {"Table.SelectRowsWithErrors(table as table, optional columns as nullable list) as table",
     "Keeps the rows that have an error, in any column or in those named.",
     R"(Table.SelectRowsWithErrors(#table({"n", "a"}, {{1, 5}, {2, error "lost"}}))[n])", "{2}",
     eachRow<rowsByErrors<true>>},
};

} // namespace

Ref<const Table> firstRows(Context& context, const Table& table, const Value& countOrCondition) {
    return byFirstRows(context, table, countOrCondition, true);
}

Family tableRowsFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
