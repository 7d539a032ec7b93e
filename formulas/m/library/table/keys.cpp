#include "core/runtime/limits.h"
#include "m/library/items.h"
#include "m/library/pair.h"
#include "m/library/table/arguments.h"
#include "m/library/table/combining.h"
#include "m/library/table/row_functions.h"
#include "m/values/key_rules.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <algorithm>
#include <memory>

namespace cascade::m {
namespace {

/// The names in a list, which must be distinct columns of the table.
std::vector<Text> keyColumns(const Table& table, const Value& list) {
    expectList(list);
    std::vector<Text> names = expectNames(list);
    requireNamedOnce(names);
    columnIndexes(table, names);
    return names;
}

Value withCheckedKeys(const Table& table, std::vector<TableKey> keys) {
    if (std::ranges::count_if(keys, &TableKey::isPrimary) > 1) {
        fail("A table can have only one primary key.");
    }
    return withKeys(table, std::move(keys));
}

Value listKeys(const Call& call) {
    std::vector<Value> records;
    for (const TableKey& key : call.table(0).keys()) {
        records.emplace_back(
            makeRecord({{u"Columns", textList(key.columns)}, {u"Primary", key.isPrimary}}));
    }
    return makeList(std::move(records));
}

Value addKey(const Call& call) {
    std::vector<TableKey> keys = call.table(0).keys();
    keys.push_back({keyColumns(call.table(0), call[1]), call.logical(2)});
    return withCheckedKeys(call.table(0), std::move(keys));
}

Value replaceKeys(const Call& call) {
    std::vector<TableKey> keys;
    for (const Value& key : calculatedItems(call.context(), call.list(1), Nulls::Keep)) {
        keys.push_back({keyColumns(call.table(0), fieldOf(expectRecord(key), u"Columns")),
                        expectLogical(fieldOf(key.as<Record>(), u"Primary"))});
    }
    return withCheckedKeys(call.table(0), std::move(keys));
}

/// A partition key is part of the type that is ascribed to the table.
std::optional<std::vector<Text>> partitionKeyOf(const Value& table) {
    return typeOf(table).as<Type>().parts().partitionKey;
}

Value withPartitionKey(const Value& table, std::optional<std::vector<Text>> key) {
    TypeParts type = typeOf(table).as<Type>().parts();
    type.partitionKey = std::move(key);
    return table.annotated(table.metadata(), makeType(std::move(type)));
}

Value fromPartitions(const Call& call) {
    const Text name = call[0].shareText();
    std::vector<Value> tables;
    std::vector<Text> key;
    for (const Value& partition : calculatedItems(call.context(), call.list(1), Nulls::Keep)) {
        const List& pair = expectList(partition);
        if (!isPair(pair)) {
            fail("Each partition must be a list of its value and its table.");
        }
        const Value rows = pair.at(1);
        const Table& table = expectTable(rows);
        if (tables.empty()) {
            key = partitionKeyOf(rows).value_or(key);
        }
        tables.emplace_back(withColumnAdded(
            table, {name, constantColumn(pair.outcome(0), table.rowCount()), call[2]}));
    }
    if (tables.empty()) {
        tables.emplace_back(assembleTable({{name, makeColumn({}), call[2]}}, 0));
    }
    key.push_back(name);
    return withPartitionKey(combineTables(tables), key);
}

/// A table that is not partitioned is one partition, which no column describes.
Value partitionValues(const Call& call) {
    const Table& table = call.table(0);
    const std::optional<std::vector<Text>> key = partitionKeyOf(call[0]);
    if (!key) {
        return assembleTable({}, 1);
    }
    const Ref<const Table> values =
        assembleTable(columnsAt(table, columnIndexes(table, *key)), table.rowCount());
    return take(*values,
                groupRows(call.context(), values->parts().columns, table.rowCount()).firstRows);
}

Value partition(const Call& call) {
    const Table& table = call.table(0);
    const std::int64_t count = expectInt32(call[2]);
    if (count < 1) {
        fail("The number of groups must be at least 1, not {}.", count);
    }
    limits::checkItemCount(static_cast<double>(count));
    const Ref<const Column> hashes = cellFunctionColumn(
        call.context(), table.column(columnIndex(table, call.text(1))), call.function(3));
    Rows groupOfRow;
    groupOfRow.reserve(table.rowCount());
    forEachItem(call.context(), *hashes, [&](const Value& hash) {
        groupOfRow.push_back(static_cast<RowIndex>((expectInteger(hash) % count + count) % count));
    });
    const auto buckets =
        std::make_shared<const RowBuckets>(groupOfRow, static_cast<std::size_t>(count));
    return lazyColumn(buckets->size(), [table = share(table), buckets](std::size_t group) {
        const std::span<const RowIndex> rows = (*buckets)[group];
        return Value(take(*table, Rows(rows.begin(), rows.end())));
    });
}

constexpr Declaration declarations[] = {
    {"Table.Keys(table as table) as list", "Gives a record for each of the table's declared keys.",
     R"(Table.Keys(Table.Distinct(#table({"id"}, {{1}}), "id")))",
     R"({[Columns = {"id"}, Primary = true]})", listKeys},
    {"Table.AddKey(table as table, columns as list, isPrimary as logical) as table",
     "Declares that some columns identify a row. Nothing checks that they do.",
     R"(Table.Keys(Table.AddKey(#table({"id"}, {}), {"id"}, false)))",
     R"({[Columns = {"id"}, Primary = false]})", addKey},
    {"Table.ReplaceKeys(table as table, keys as list) as table",
     "Replaces the declared keys with records like those of Table.Keys.",
     R"(Table.Keys(Table.ReplaceKeys(Table.AddKey(#table({"id"}, {}), {"id"}, true), {})))", "{}",
     replaceKeys},
    {"Table.Partition(table as table, column as text, groups as number, hash as function) as list",
     "Deals the rows into so many tables, by the remainder of a column's hash.",
     R"(Table.Partition(#table({"a"}, {{3}, {4}}), "a", 2, each _))",
     R"({#table({"a"}, {{4}}), #table({"a"}, {{3}})})", partition},
    {"Table.FromPartitions(partitionColumn as text, partitions as list, optional "
     "partitionColumnType as nullable type) as table",
     "Appends tables that each come in a list with a value, which goes in a new column.",
     R"(Table.FromPartitions("year", {{2025, #table({"a"}, {{1}})}, {2026, #table({"a"}, {{2}})}}))",
     R"(#table({"a", "year"}, {{1, 2025}, {2, 2026}}))", fromPartitions},
    {"Table.PartitionKey(table as table) as nullable list",
     "Names the columns by which the table is partitioned, or gives null.",
     R"(Table.PartitionKey(Table.FromPartitions("year", {})))", R"({"year"})",
     [](const Call& call) {
         const std::optional<std::vector<Text>> key = partitionKeyOf(call[0]);
         return key ? Value(textList(*key)) : Value();
     }},
    {"Table.ReplacePartitionKey(table as table, partitionKey as nullable list) as table",
     "Declares the columns by which the table is partitioned, or with null that it is not.",
     R"(Table.PartitionKey(Table.ReplacePartitionKey(#table({"year"}, {}), {"year"})))",
     R"({"year"})",
     [](const Call& call) {
         return withPartitionKey(call[0], call.has(1)
                                              ? std::optional(keyColumns(call.table(0), call[1]))
                                              : std::nullopt);
     }},
    {"Table.PartitionValues(table as table) as table",
     "Gives a row for each partition, with the values of the partition key.",
     R"(Table.PartitionValues(Table.FromPartitions("year", {{2026, #table({"a"}, {{1}, {2}})}})))",
     R"(#table({"year"}, {{2026}}))", partitionValues},
};

} // namespace

Family tableKeysFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
