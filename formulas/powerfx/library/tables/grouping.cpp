#include "powerfx/binding/call_binder.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/library/language_families.h"
#include "powerfx/library/tables/aggregates.h"
#include "powerfx/values/key_rules.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"
#include "tables/selection.h"

#include <variant>

namespace cascade::powerfx {
namespace {

/// How to make one row of each group: its keys, and then a table of its rows.
struct Grouping {
    std::vector<std::size_t> keys;
    std::vector<std::size_t> kept; ///< The columns of the nested tables.
    Type nested;
    Type type;

    Grouping(const Type& source, std::vector<std::size_t> keyColumns,
             std::vector<std::size_t> keptColumns, const Text& name)
        : keys(std::move(keyColumns)), kept(std::move(keptColumns)),
          nested(Type::table(fieldsAt(source, kept))) {
        std::vector<FieldType> fields = fieldsAt(source, keys);
        fields.push_back({name, nested});
        type = Type::table(std::move(fields));
    }

    /// An error in a key is the result.
    Value apply(const Table& table, const Context& context) const {
        std::vector<Ref<const Column>> keyColumns;
        for (const std::size_t key : keys) {
            if (Value error = firstError(table.column(key)); error.isError()) {
                return error;
            }
            keyColumns.push_back(share(table.column(key)));
        }
        const Groups found = groupRows(context, keyColumns, table.rowCount(), keyRules);
        const RowBuckets buckets(found.groupOfRow, found.firstRows.size());
        const Value members = withColumnsAt(table, nested, kept);
        std::vector<Value> groups(buckets.size());
        for (std::size_t group = 0; group < groups.size(); ++group) {
            context.checkCancelled();
            const std::span<const RowIndex> rows = buckets[group];
            groups[group] = withRows(members.as<Table>(), {rows.begin(), rows.end()});
        }
        TableParts parts{.names = type.names(), .rowCount = groups.size()};
        for (const Ref<const Column>& column : keyColumns) {
            parts.columns.push_back(take(*column, found.firstRows));
        }
        parts.columns.push_back(makeColumn(std::move(groups)));
        return makeTable(std::move(parts));
    }
};

void checkKey(CallBinder& call, std::size_t index, const Type& type) {
    if (type.kind() >= TypeKind::Dynamic) {
        call.refuse(index, message("Rows are grouped by plain values, but this column is {}.",
                                   type.describe()));
    }
}

void bindGroupBy(CallBinder& call) {
    const NodeRef source = call.plainSource(0);
    const std::size_t last = call.size() - 1;
    const std::vector<std::size_t> keys = call.columns(1, last, source->type);
    const Text name = call.columnName(last);
    for (std::size_t key = 0; key < keys.size(); ++key) {
        checkKey(call, key + 1, source->type.fieldType(keys[key]));
        if (source->type.fieldName(keys[key]) == name) {
            call.refuse(last, message("There is already a column named '{}'.", name));
        }
    }
    if (!call.hasFailed()) {
        const Grouping grouping(source->type, keys, otherColumns(source->type, keys), name);
        call.giveForTable(grouping.type, source, [grouping](const Table& table, Frame& frame) {
            return grouping.apply(table, frame.context());
        });
    }
}

/// The columns that `Summarize` groups by: its arguments without `As`.
std::vector<std::size_t> bindSummaryKeys(CallBinder& call, const Type& table) {
    std::vector<std::size_t> keys;
    for (std::size_t index = 1; index < call.size(); ++index) {
        const SyntaxKind kind = call.syntax(index).kind;
        if (kind == SyntaxKind::Call || kind == SyntaxKind::Binary) {
            call.refuse(index, "A formula in Summarize needs a name: Sum(ThisGroup, x) As Total.");
        } else if (kind != SyntaxKind::As) {
            if (const std::optional<std::size_t> key = call.column(index, table)) {
                checkKey(call, index, table.fieldType(*key));
                if (std::ranges::count(keys, *key) == 0) {
                    keys.push_back(*key);
                }
            }
        }
    }
    if (keys.empty()) {
        call.refuseAt(call.span(), "Summarize needs at least one column to group by.");
    }
    return keys;
}

/// One column of the summary, as a formula over the table of groups.
NodeRef bindSummaryColumn(CallBinder& call, std::size_t index, const Type& groups, ScopeId scope) {
    const SyntaxNode& syntax = call.syntax(index);
    if (syntax.kind != SyntaxKind::As) {
        const std::optional<std::size_t> key = groups.findField(syntax.text);
        if (!key) {
            return call.binder().unresolved(syntax.span);
        }
        return make<ScopeFieldNode>(groups.fieldType(*key), syntax.span, scope,
                                    static_cast<std::uint32_t>(*key));
    }
    const SyntaxNode& formula = call.binder().tree().child(syntax);
    NodeRef node = call.bindPart(formula);
    if (node->type.hasFields()) {
        call.refuse(index, message("A formula in Summarize must give a plain value, but this is "
                                   "{}. GroupBy keeps each group's rows.",
                                   node->type.describe()));
    } else if (formula.kind == SyntaxKind::Name) {
        call.refuse(index, "In Summarize, 'As' names a formula over ThisGroup, and not a column.");
    }
    return node;
}

/// The errors of a group's running result begin at its formula, in that group's row.
Ref<const Column> located(const Column& results, const RowFormula& formula, Frame& frame) {
    std::vector<Value> cells = results.slots();
    for (std::size_t row = 0; row < cells.size(); ++row) {
        const RowScope scope(frame.context(), row);
        cells[row] = frame.located(std::move(cells[row]), formula.body->span);
    }
    return makeColumn(std::move(cells));
}

/// A column of a summary that needs only a running result: which key it is, or its total.
using RunningColumn = std::variant<std::size_t, GroupTotal>;

/// Empty unless each formula is a key, or one aggregate over `ThisGroup`.
std::vector<RunningColumn> runningColumns(const Grouping& grouping,
                                          const std::vector<RowFormula>& formulas) {
    const auto group = static_cast<std::uint32_t>(grouping.keys.size());
    std::vector<RunningColumn> columns;
    for (const RowFormula& formula : formulas) {
        const auto* field = dynamic_cast<const ScopeFieldNode*>(formula.body.get());
        if (field && field->scope == formula.scope && field->field < group) {
            columns.emplace_back(field->field);
        } else if (auto total = totalOverGroup(*formula.body, formula.scope, group)) {
            columns.emplace_back(std::move(*total));
        } else {
            return {};
        }
    }
    return columns;
}

plans::Step stepOf(const Grouping& grouping, std::span<const RunningColumn> columns,
                   const Type& rows) {
    if (columns.empty()) {
        return plans::step::AllRows{"Summarize"};
    }
    plans::step::Group group;
    for (const RunningColumn& column : columns) {
        if (const auto* total = std::get_if<GroupTotal>(&column)) {
            group.columns.push_back(
                {total->function, total->formula ? planned(*total->formula, rows) : nullptr});
        } else {
            const std::size_t key = grouping.keys[std::get<std::size_t>(column)];
            group.columns.push_back({{}, plans::columnOf(*rows.names(), key)});
        }
    }
    return group;
}

/// The summary of a stream, which is read once and not held.
Value summarizeStream(const Table& table, const Grouping& grouping,
                      std::span<const RunningColumn> columns,
                      const std::vector<RowFormula>& formulas, const Type& type, Frame& frame) {
    std::vector<plans::Aggregate> aggregates;
    for (const RunningColumn& column : columns) {
        if (const auto* total = std::get_if<GroupTotal>(&column)) {
            aggregates.push_back(aggregateOf(*total, frame));
        }
    }
    const plans::Summary summary =
        plans::summarize(frame.context(), table, grouping.keys, aggregates, aggregateRules())
            .value();
    TableParts parts{.names = type.names(), .rowCount = summary.groupCount};
    auto next = summary.aggregates.begin();
    for (std::size_t index = 0; index < columns.size(); ++index) {
        const auto* key = std::get_if<std::size_t>(&columns[index]);
        parts.columns.push_back(key ? summary.keys[*key]
                                    : located(**next++, formulas[index], frame));
    }
    return makeTable(std::move(parts));
}

void bindSummarize(CallBinder& call) {
    const NodeRef source = call.plainSource(0);
    const bool isAmbiguous = source->type.findField(u"ThisGroup").has_value();
    if (isAmbiguous) {
        call.refuse(0, "Summarize cannot take a table with a column named ThisGroup.");
    }
    const std::vector<std::size_t> keys = bindSummaryKeys(call, source->type);
    const Grouping grouping(source->type, isAmbiguous ? std::vector<std::size_t>() : keys,
                            otherColumns(source->type, {}), u"ThisGroup");
    const auto names = make<ScopeNames>();
    names->type = source->type.is(TypeKind::Unknown) ? Type() : grouping.type.asRecord();
    names->repeats = true;
    names->isRow = true;
    const Binder::OpenScope scope(call.binder(), names);
    std::vector<FieldType> fields;
    std::vector<RowFormula> formulas;
    for (std::size_t index = 1; index < call.size(); ++index) {
        const Text name(call.syntax(index).text);
        formulas.push_back({bindSummaryColumn(call, index, grouping.type, scope.id()), scope.id()});
        if (std::ranges::count(fields, name, &FieldType::name) > 0) {
            call.refuse(index, message("There is already a column named '{}'.", name));
        }
        fields.push_back({name, formulas.back().body->type});
    }
    if (call.hasFailed()) {
        return;
    }
    const Type type = Type::table(std::move(fields));
    const std::vector<RunningColumn> running = runningColumns(grouping, formulas);
    const auto work = [grouping, running, formulas, type](const Table& table, Frame& frame) {
        if (!table.isHeld() && !running.empty()) {
            return summarizeStream(table, grouping, running, formulas, type, frame);
        }
        Value groups = grouping.apply(table, frame.context());
        if (groups.isError()) {
            return groups;
        }
        std::vector<Ref<const Column>> columns;
        columns.reserve(formulas.size());
        for (const RowFormula& formula : formulas) {
            columns.push_back(evaluateColumn(formula, groups.as<Table>(), frame));
        }
        return withColumns(groups.as<Table>(), type, std::move(columns));
    };
    call.give(make<AllRowsNode>(
        type, call.span(), source,
        [grouping, running, rows = source->type](Frame&) {
            return stepOf(grouping, running, rows);
        },
        work));
}

Value ungroup(const Table& table, std::size_t column, const Type& source, const Type& type,
              const Context& context) {
    std::vector<Value> groups;
    std::vector<RowIndex> owners;
    for (RowIndex row = 0; row < table.rowCount(); ++row) {
        context.checkCancelled();
        Value group = table.column(column).slot(row);
        if (group.isError()) {
            return group;
        }
        if (!group.isNull()) {
            limits::checkItemCount(
                static_cast<double>(owners.size() + group.as<Table>().rowCount()));
            owners.insert(owners.end(), group.as<Table>().rowCount(), row);
            groups.push_back(std::move(group));
        }
    }
    const Value members = joinedTables(source.fieldType(column), groups);
    TableParts parts{.names = type.names(), .rowCount = owners.size()};
    for (const std::size_t outer : otherColumns(source, std::array{column})) {
        parts.columns.push_back(take(table.column(outer), owners));
    }
    std::ranges::copy(members.as<Table>().parts().columns, std::back_inserter(parts.columns));
    return makeTable(std::move(parts));
}

void bindUngroup(CallBinder& call) {
    const NodeRef source = call.plainSource(0);
    const std::optional<std::size_t> column = call.column(1, source->type);
    if (!column) {
        return;
    }
    const Type& nested = source->type.fieldType(*column);
    if (!nested.is(TypeKind::Table)) {
        call.refuse(
            1, message("Ungroup needs a column of tables, but this one is {}.", nested.describe()));
    }
    std::vector<FieldType> fields =
        fieldsAt(source->type, otherColumns(source->type, std::array{*column}));
    for (const FieldType& field : nested.fields()) {
        if (std::ranges::count(fields, field.name, &FieldType::name) > 0) {
            call.refuse(
                1, message("Both the table and its groups have a column named '{}'.", field.name));
        }
        fields.push_back(field);
    }
    if (!call.hasFailed()) {
        const Type type = Type::table(std::move(fields));
        call.giveForTable(type, source,
                          [column, from = source->type, type](const Table& table, Frame& frame) {
                              return ungroup(table, *column, from, type, frame.context());
                          });
    }
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "GroupBy",
     .parameters = {takes::table("table"), takes::column("column").repeated(),
                    takes::column("groups")},
     .description = "A row for each set of values in the columns, with its rows as a nested table.",
     .example = R"(GroupBy([{k: "a", n: 1}, {k: "a", n: 2}], k, rows))",
     .exampleResult = R"(Table({k:"a",rows:Table({n:1},{n:2})}))",
     .bind = bindGroupBy},
    {.name = "Summarize",
     .parameters = {takes::table("table"), takes::column("column").repeated(),
                    takes::column("formula As name").repeated().optional()},
     .description = "A row for each set of values in the columns, with formulas over ThisGroup.",
     .example = R"(Summarize([{k: "a", n: 1}, {k: "a", n: 2}], k, Sum(ThisGroup, n) As total))",
     .exampleResult = R"(Table({k:"a",total:3}))",
     .bind = bindSummarize},
    {.name = "Ungroup",
     .parameters = {takes::table("table"), takes::column("column")},
     .description = "The rows of the tables in a column, each beside the rest of its outer row.",
     .example = R"(Ungroup([{k: "a", rows: [1, 2]}], rows))",
     .exampleResult = R"(Table({Value:1,k:"a"},{Value:2,k:"a"}))",
     .bind = bindUngroup},
});

} // namespace

Family groupingFamily() {
    return {"Tables", functions};
}

} // namespace cascade::powerfx
