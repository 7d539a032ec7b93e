#include "m/library/options.h"
#include "m/library/table/arguments.h"
#include "m/library/view_errors.h"
#include "m/values/operators.h"
#include "tables/lazy_column.h"

#include <algorithm>

/// The functions with which Power Query steers how a query reaches its source. No source here takes
/// over a step, so most of them have nothing to steer.
namespace cascade::m {
namespace {

/// These must give what the operation itself gives on the view's rows, so it does their work.
constexpr std::u16string_view equivalentHandlers[] = {
    u"GetExpression", u"OnAddColumns", u"OnCombine",       u"OnDistinct",       u"OnGroup",
    u"OnJoin",        u"OnPivot",      u"OnRenameColumns", u"OnSelectColumns",  u"OnSelectRows",
    u"OnSkip",        u"OnSort",       u"OnTake",          u"OnTestConnection", u"OnUnpivot",
};

void checkHandlers(const Record& handlers) {
    for (const Text& name : handlers.names()) {
        const bool isUsed = name == u"GetType" || name == u"GetRows" || name == u"GetRowCount";
        if (!isUsed && std::ranges::count(equivalentHandlers, name.view()) == 0) {
            fail("Table.View does not support the handler '{}'.", name);
        }
    }
}

/// What a handler gives. Empty if there is none, or if it fails and `mayFallBack`.
std::optional<Value> askHandler(Context& context, const Record& handlers, std::u16string_view name,
                                bool mayFallBack) {
    const std::optional<Value> handler = handlers.find(name);
    if (!handler) {
        return std::nullopt;
    }
    const Function& function = expectFunction(*handler);
    const Value outcome = outcomeOf([&] { return function(context, {}); });
    if (outcome.isError() && mayFallBack && !isViewError(outcome)) {
        return std::nullopt;
    }
    return orRaise(outcome);
}

/// A view that knows its type and its length asks for its rows only when a cell is read.
Ref<const Table> deferredView(const Layout& layout, std::size_t rowCount, const Value& lazyRows) {
    checkTableSize(rowCount, 1);
    std::vector<Ref<const Column>> cells;
    for (const TableColumn& column : layout.columns) {
        cells.push_back(
            lazyColumn(rowCount, [lazyRows, rowCount, name = column.name](std::size_t row) {
                const Value rows = orRaise(forced(lazyRows));
                const Table& table = expectTable(rows);
                if (table.rowCount() != rowCount) {
                    fail("The view's GetRowCount gives {}, but it has {} rows.", rowCount,
                         table.rowCount());
                }
                return table.column(columnIndex(table, name)).slot(row);
            }));
    }
    return layout.filledWith(std::move(cells), rowCount);
}

Value view(const Call& call) {
    Context& context = call.context();
    const Record& handlers = call.record(1);
    checkHandlers(handlers);
    if (!call.has(0) &&
        !(handlers.names().contains(u"GetType") && handlers.names().contains(u"GetRows"))) {
        fail("A view of no table needs the handlers GetType and GetRows.");
    }
    const Value lazyRows =
        lazily([context = share(context), table = call[0], handlers = share(handlers)] {
            return askHandler(*context, *handlers, u"GetRows", !table.isNull()).value_or(table);
        });
    const std::optional<Value> type = askHandler(context, handlers, u"GetType", call.has(0));
    if (type) {
        expectType(*type);
    }
    const Layout layout = type ? *Layout::from(*type) : Layout::of(call.table(0));
    if (const std::optional<Value> count = askHandler(context, handlers, u"GetRowCount", true)) {
        return deferredView(layout, expectCount(*count), lazyRows);
    }
    Value rows = orRaise(forced(lazyRows));
    const Table& table = expectTable(rows);
    if (!type) {
        return rows;
    }
    std::vector<Text> names;
    for (const TableColumn& column : layout.columns) {
        names.push_back(column.name);
    }
    return layout.filledWith(cellsOf(columnsAt(table, columnIndexes(table, names))),
                             table.rowCount());
}

enum class BufferMode : std::uint8_t { Eager = 1, Delayed = 2 };

/// A held cell is calculated at most once in any case, so a delayed buffer only holds the rows.
Value buffer(const Call& call) {
    const Options options(call, 1, {u"BufferMode"});
    if (memberOr(options[u"BufferMode"], "BufferMode", BufferMode::Eager) == BufferMode::Delayed) {
        call.table(0).tryHold();
        return call[0].plain();
    }
    TableParts parts = call.table(0).parts();
    for (Ref<const Column>& column : parts.columns) {
        column = calculatedColumn(call.context(), *column);
    }
    return makeTable(std::move(parts));
}

/// Relationships come from a database's foreign keys, and no table here has any.
Value relationships(const Call& call) {
    columnIndex(call.table(0), call.has(1) ? call.text(1) : u"Data");
    const Layout layout = Layout::named({u"FromTable", u"FromColumns", u"ToTable", u"ToColumns"});
    return layout.filledWith(std::vector(layout.size(), makeColumn({})), 0);
}

Value firstArgument(const Call& call) {
    return call[0];
}

constexpr Declaration declarations[] = {
    {"Table.Buffer(table as table, optional options as nullable record) as table",
     "Holds all the rows in memory, and calculates every cell now unless the option BufferMode is "
     "BufferMode.Delayed.",
     R"(Table.Buffer(#table({"a"}, {{1 + 1}})))", R"(#table({"a"}, {{2}}))", buffer},
    {"Table.StopFolding(table as table) as table",
     "Gives the table. No step is ever passed on to a source here.",
     R"(Table.StopFolding(#table({"a"}, {{1}})))", R"(#table({"a"}, {{1}}))", firstArgument},
    {"Table.ConformToPageReader(table as table, shapingFunction as function) as table",
     "Gives the table as a function shapes it. No host reads it in pages here.",
     R"(Table.ConformToPageReader(#table({"a"}, {{1}, {2}}), Table.Skip))",
     R"(#table({"a"}, {{2}}))",
     [](const Call& call) -> Value {
         return share(expectTable(call.function(1)(call.context(), {call[0]})));
     }},
    {"Table.View(table as nullable table, handlers as record) as table",
     "Gives a table whose type, rows and row count come from the handlers GetType, GetRows and "
     "GetRowCount, or from the table where one is absent or fails.",
     R"(Table.View(null, [GetType = () => type table [a = number], )"
     R"(GetRows = () => #table({"a"}, {{1}})]))",
     R"(#table({"a"}, {{1}}))", view},
    {"Table.ViewError(errorRecord as record) as record",
     "Marks an error record so that a view's handler that raises it does not fall back.",
     R"((try Table.View(#table({}, {}), [GetRows = () => )"
     R"(error Table.ViewError([Reason = "Off", Message = "closed"])]))[Error][Message])",
     R"("closed")", viewError},
    {"Table.ViewFunction(function as function) as function",
     "Gives the function. No view intercepts a call here.",
     R"(Table.ViewFunction(Table.RowCount)(#table({"a"}, {{1}})))", "1", firstArgument},
    {"Table.WithErrorContext(value as any, context as text) as any",
     "Gives the value. The context is a label for Microsoft's hosts.",
     R"(Table.WithErrorContext(7, "loading"))", "7", firstArgument},
    {"Table.ReplaceRelationshipIdentity(value as any, identity as text) as any",
     "Gives the value. The identity is a label for Microsoft's hosts.",
     R"(Table.ReplaceRelationshipIdentity(7, "orders"))", "7", firstArgument},
    {"Tables.GetRelationships(tables as table, optional dataColumn as nullable text) as table",
     "Gives the foreign keys among a navigation table's tables: none, as only databases have them.",
     R"(Table.RowCount(Tables.GetRelationships(#table({"Name", "Data"}, {}))))", "0",
     relationships},
};

} // namespace

Family tableViewsFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
