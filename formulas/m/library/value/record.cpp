#include "m/library/declaration.h"
#include "m/library/enumerations.h"
#include "m/library/pair.h"
#include "m/values/missing_names.h"
#include "m/values/operators.h"

#include <algorithm>
#include <unordered_map>

namespace cascade::m {
namespace {

Value recordOf(std::vector<Text> names, std::vector<Value> slots) {
    return makeRecord(distinctNames(std::move(names), "field"), std::move(slots));
}

/// Applies MissingField: raises, or adds the absent fields as nulls, or leaves them absent.
Ref<const Record> completed(const Record& record, const std::vector<Text>& names,
                            const Value& missingField) {
    const MissingField policy = missingFieldFrom(missingField);
    const std::vector<Text> missing = namesMissingFrom(record.names(), names);
    if (missing.empty() || policy == MissingField::Ignore) {
        return share(record);
    }
    if (policy == MissingField::Error) {
        raiseMissingFields(missing, record.names());
    }
    const Value nulls = recordOf(missing, std::vector<Value>(missing.size()));
    return combineRecords(record, nulls.as<Record>());
}

/// One `{name, something}`, or a list of them.
struct NamedPairs {
    explicit NamedPairs(const List& list) {
        if (list.has(0) && !list.at(0).is(Kind::List)) {
            add(list);
            return;
        }
        for (const Value& pair : list) {
            add(expectList(pair));
        }
    }

    void add(const List& pair) {
        if (!isPair(pair)) {
            fail("Expected a list of two items: a field's name, and what to make of it.");
        }
        limits::checkItemCount(static_cast<double>(names.size()));
        names.push_back(expectSharedText(pair.at(0)));
        values.push_back(pair.at(1));
    }

    std::vector<Text> names;
    std::vector<Value> values;
};

Value addField(const Call& call) {
    const Record& record = call.record(0);
    if (record.names().contains(call.text(1))) {
        fail("The record already has a field '{}'.", call.text(1));
    }
    Value slot = call[2];
    if (call.flag(3)) {
        slot = lazily([context = share(call.context()), function = share(call.function(2))] {
            return (*function)(*context, {});
        });
    }
    return combineRecords(record, *makeRecord({{call[1].shareText(), slot}}));
}

Value combine(const Call& call) {
    std::vector<Field> fields;
    std::unordered_map<Text, std::size_t> positions;
    for (const Value& item : call.list(0)) {
        call.context().checkCancelled();
        const Record& record = expectRecord(item);
        for (std::size_t index = 0; index < record.size(); ++index) {
            const Text& name = record.names()[index];
            const auto [position, isNew] = positions.try_emplace(name, fields.size());
            if (isNew) {
                fields.push_back({name});
            }
            fields[position->second].slot = record.slot(index);
        }
    }
    return makeRecord(std::move(fields));
}

Value fromList(const Call& call) {
    const bool isTyped = call[1].is(Kind::Type) && call.type(1).typeKind() == TypeKind::Record;
    std::vector<Text> names;
    if (isTyped) {
        std::ranges::transform(call.type(1).fields(), std::back_inserter(names), &TypeField::name);
    } else {
        names = expectNames(share(call.list(1)));
    }
    if (call.list(0).has(names.size()) || call.list(0).size() != names.size()) {
        fail("There must be one value for each of the {} field names.", names.size());
    }
    const Value record = recordOf(std::move(names), call.list(0).slots());
    return isTyped ? record.annotated({}, nonNullableType(call[1])) : record;
}

Value fromTable(const Call& call) {
    const Table& table = call.table(0);
    std::vector<Text> names = expectNames(share(table.column(columnIndex(table, u"Name"))));
    return recordOf(std::move(names), table.column(columnIndex(table, u"Value")).slots());
}

Value toTable(const Call& call) {
    const Record& record = call.record(0);
    return makeTable({.names = makeNames({u"Name", u"Value"}),
                      .columns = {makeColumn({record.names().begin(), record.names().end()}),
                                  makeColumn(record.slots())},
                      .rowCount = record.size(),
                      .types = {primitiveType(TypeKind::Text), Value()},
                      .keys = {{{u"Name"}, true}}});
}

Value selected(const Record& record, const std::vector<Text>& names) {
    std::vector<Text> present;
    std::vector<Value> slots;
    for (const Text& name : names) {
        if (const std::optional<std::size_t> index = record.names().find(name)) {
            present.push_back(name);
            slots.push_back(record.slot(*index));
        }
    }
    return recordOf(std::move(present), std::move(slots));
}

Value selectFields(const Call& call) {
    const std::vector<Text> names = expectNames(call[1]);
    return selected(*completed(call.record(0), names, call[2]), names);
}

Value removeFields(const Call& call) {
    std::vector<Text> removed = expectNames(call[1]);
    const Ref<const Record> record = completed(call.record(0), removed, call[2]);
    std::ranges::sort(removed);
    std::vector<Text> kept = record->names().all();
    std::erase_if(kept,
                  [&](const Text& name) { return std::ranges::binary_search(removed, name); });
    return selected(*record, kept);
}

/// The named fields take one another's places, and the rest stay where they are.
Value reorderFields(const Call& call) {
    const Ref<const Names> order = distinctNames(expectNames(call[1]), "field");
    const Ref<const Record> record = completed(call.record(0), order->all(), call[2]);
    std::vector<Text> names = record->names().all();
    auto next = order->begin();
    for (Text& name : names) {
        if (order->contains(name)) {
            next = std::find_if(next, order->end(),
                                [&](const Text& each) { return record->names().contains(each); });
            name = *next++;
        }
    }
    return selected(*record, names);
}

Value renameFields(const Call& call) {
    const NamedPairs renames(call.list(1));
    if (const std::optional<Text> repeated = firstRepeated(renames.names)) {
        fail("The field '{}' is renamed more than once.", *repeated);
    }
    const Ref<const Record> record = completed(call.record(0), renames.names, call[2]);
    std::vector<Text> names = record->names().all();
    for (std::size_t pair = 0; pair < renames.names.size(); ++pair) {
        if (const std::optional<std::size_t> index = record->names().find(renames.names[pair])) {
            names[*index] = expectSharedText(renames.values[pair]);
        }
    }
    return recordOf(std::move(names), record->slots());
}

Value transformFields(const Call& call) {
    const NamedPairs transforms(call.list(1));
    if (const std::optional<Text> repeated = firstRepeated(transforms.names)) {
        fail("The field '{}' is transformed more than once.", *repeated);
    }
    const Ref<const Record> record = completed(call.record(0), transforms.names, call[2]);
    std::vector<Value> slots = record->slots();
    for (std::size_t pair = 0; pair < transforms.names.size(); ++pair) {
        const Ref<const Function> function = share(expectFunction(transforms.values[pair]));
        if (const std::optional<std::size_t> index = record->names().find(transforms.names[pair])) {
            slots[*index] =
                lazily([context = share(call.context()), function, slot = slots[*index]] {
                    return (*function)(*context, {orRaise(forced(slot))});
                });
        }
    }
    return makeRecord(share(record->names()), std::move(slots));
}

Value fieldValues(const Call& call) {
    return makeList(call.record(0).slots());
}

constexpr Declaration declarations[] = {
    {"Record.AddField(record as record, fieldName as text, value as any, optional delayed as "
     "nullable logical) as record",
     "Adds a field; if delayed, the value is a function that is called when the field is read.",
     R"(Record.AddField([x = 1], "y", 2))", "[x = 1, y = 2]", addField},
    {"Record.Combine(records as list) as record",
     "Merges records, of which a later one's field replaces an earlier one's.",
     "Record.Combine({[x = 1, y = 2], [y = 3]})", "[x = 1, y = 3]", combine},
    {"Record.Field(record as record, field as text) as any", "Gives the field of that name.",
     R"(Record.Field([x = 1, y = 2], "y"))", "2",
     [](const Call& call) { return fieldOf(call.record(0), call.text(1)); }},
    {"Record.FieldCount(record as record) as number", "Counts a record's fields.",
     "Record.FieldCount([x = 1, y = 2])", "2",
     [](const Call& call) { return numberOf(call.record(0).size()); }},
    {"Record.FieldNames(record as record) as list", "Lists the names of a record's fields.",
     "Record.FieldNames([x = 1, y = 2])", R"({"x", "y"})",
     [](const Call& call) -> Value { return textList(call.record(0).names().all()); }},
    {"Record.FieldOrDefault(record as nullable record, field as text, optional defaultValue as "
     "any) "
     "as any",
     "Gives the field of that name, or the default if there is none.",
     R"(Record.FieldOrDefault([x = 1], "y", 0))", "0",
     [](const Call& call) {
         return call.has(0) ? call.record(0).find(call.text(1)).value_or(call[2]) : call[2];
     }},
    {"Record.FieldValues(record as record) as list", "Lists the values of a record's fields.",
     "Record.FieldValues([x = 1, y = 2])", "{1, 2}", fieldValues},
    {"Record.FromList(list as list, fields as any) as record",
     "Makes a record of values, named by a list of names or by a record type.",
     R"(Record.FromList({1, 2}, {"x", "y"}))", "[x = 1, y = 2]", fromList},
    {"Record.FromTable(table as table) as record",
     "Makes a record from a table's columns Name and Value.",
     R"(Record.FromTable(#table({"Name", "Value"}, {{"x", 1}})))", "[x = 1]", fromTable},
    {"Record.HasFields(record as record, fields as any) as logical",
     "Tells whether a record has a field, or all of a list of them.",
     R"(Record.HasFields([x = 1], {"x", "y"}))", "false",
     [](const Call& call) -> Value {
         return std::ranges::all_of(expectNames(call[1]), [&](const Text& name) {
             return call.record(0).names().contains(name);
         });
     }},
    {"Record.RemoveFields(record as record, fields as any, optional missingField as nullable "
     "number) as record",
     "Gives a record without the named fields.", R"(Record.RemoveFields([x = 1, y = 2], "x"))",
     "[y = 2]", removeFields},
    {"Record.RenameFields(record as record, renames as list, optional missingField as nullable "
     "number) as record",
     "Renames fields, each given as a list of its old and its new name.",
     R"(Record.RenameFields([x = 1, y = 2], {"x", "width"}))", "[width = 1, y = 2]", renameFields},
    {"Record.ReorderFields(record as record, fieldOrder as list, optional missingField as nullable "
     "number) as record",
     "Puts the named fields in that order, and leaves the others in their places.",
     R"(Record.ReorderFields([x = 1, y = 2, z = 3], {"z", "x"}))", "[z = 3, y = 2, x = 1]",
     reorderFields},
    {"Record.SelectFields(record as record, fields as any, optional missingField as nullable "
     "number) as record",
     "Gives a record of only the named fields, in that order.",
     R"(Record.SelectFields([x = 1, y = 2], {"y", "z"}, MissingField.UseNull))",
     "[y = 2, z = null]", selectFields},
    {"Record.ToList(record as record) as list", "Lists the values of a record's fields.",
     "Record.ToList([x = 1, y = 2])", "{1, 2}", fieldValues},
    {"Record.ToTable(record as record) as table",
     "Makes a table with the Name and Value of each field.", "Record.ToTable([x = 1])",
     R"(#table({"Name", "Value"}, {{"x", 1}}))", toTable},
    {"Record.TransformFields(record as record, transformOperations as list, optional missingField "
     "as nullable number) as record",
     "Passes fields through functions, each given as a list of a name and a function.",
     R"(Record.TransformFields([x = 1, y = 2], {"y", each _ * 10}))", "[x = 1, y = 20]",
     transformFields},
};

} // namespace

Family recordFamily() {
    return {"Record", declarations};
}

} // namespace cascade::m
