#include "m/evaluation/operands.h"
#include "m/evaluation/row_lookup.h"
#include "m/evaluation/stream_access.h"
#include "m/values/missing_names.h"
#include "plans/reading.h"
#include "plans/row_steps.h"

#include <algorithm>
#include <atomic>

/// Fields, projections and items.
namespace cascade::m {
namespace {

[[noreturn]] void refuseTarget(std::string_view what, const Value& target) {
    fail("Cannot select {} from {}.", what, describe(target));
}

Value selectField(const Context& context, const node::Field& form, const Value& target) {
    if (target.is(Kind::Record)) {
        const auto& record = target.as<Record>();
        if (const std::optional<std::size_t> position = positionOf(form, record.names())) {
            return record.outcome(*position);
        }
        return form.isOptional ? Value() : fieldOf(record, form.name);
    }
    if (target.is(Kind::Table)) {
        const auto& table = target.as<Table>();
        if (form.isOptional && !table.names().contains(form.name)) {
            return {};
        }
        return columnList(context, table, columnIndex(table, form.name));
    }
    if (!target.isNull() || !form.isOptional) {
        refuseTarget(message("the field '{}'", form.name), target);
    }
    return {};
}

Value projectRecord(const node::Projection& form, const Record& record) {
    std::vector<Value> slots;
    for (const Text& name : *form.names) {
        const std::optional<std::size_t> index = record.names().find(name);
        if (!index && !form.isOptional) {
            raiseMissingFields(namesMissingFrom(record.names(), form.names->all()), record.names());
        }
        slots.push_back(index ? record.slot(*index) : Value());
    }
    return makeRecord(form.names, std::move(slots));
}

Ref<const Table> projectTable(const node::Projection& form, const Table& table) {
    TableParts parts{.names = form.names, .rowCount = table.rowCount()};
    for (const Text& name : *form.names) {
        const std::optional<std::size_t> index = table.names().find(name);
        if (!index && !form.isOptional) {
            raiseMissingColumns(namesMissingFrom(table.names(), form.names->all()), table.names());
        }
        parts.columns.push_back(index ? share(table.column(*index))
                                      : constantColumn({}, table.rowCount()));
        parts.types.push_back(index ? table.columnType(*index) : Value());
    }
    std::ranges::copy_if(table.keys(), std::back_inserter(parts.keys), [&](const TableKey& key) {
        return std::ranges::all_of(key.columns,
                                   [&](const Text& name) { return form.names->contains(name); });
    });
    return makeTable(std::move(parts));
}

Value project(const Context& context, const node::Projection& form, const Value& target) {
    if (target.is(Kind::Record)) {
        return projectRecord(form, target.as<Record>());
    }
    if (target.is(Kind::Table)) {
        const auto& table = target.as<Table>();
        if (!plans::isStream(context, table)) {
            return projectTable(form, table);
        }
        return plans::eachRow(table, plans::step::Choose(), [form](const Table& rows) {
            return Chunk{projectTable(form, rows)};
        });
    }
    if (!target.isNull() || !form.isOptional) {
        refuseTarget("fields", target);
    }
    return {};
}

Value selectItem(Context& context, const node::Item& form, const Value& target,
                 const Value& selector) {
    if (target.is(Kind::Table) && selector.is(Kind::Record)) {
        const std::optional<std::size_t> row =
            rowWithKey(context, target.as<Table>(), selector.as<Record>());
        if (!row && !form.isOptional) {
            raiseMissingKey(target.as<Table>(), selector.as<Record>());
        }
        return row ? target.as<Table>().row(*row) : Value();
    }
    if (!target.is(Kind::List) && !target.is(Kind::Table)) {
        if (!target.isNull() || !form.isOptional) {
            refuseTarget("an item", target);
        }
        return {};
    }
    // A negative position is an error even with `?`. Previous-row look-ups meet it, so it is
    // returned and not raised.
    const std::int64_t position = expectInteger(selector);
    if (position < 0) {
        return errorValue(Reason::Expression,
                          message("A position cannot be negative, but is {}.", position));
    }
    const auto index = static_cast<std::size_t>(position);
    const bool isList = target.is(Kind::List);
    if (isList && target.as<List>().has(index)) {
        return target.as<List>().outcome(index);
    }
    if (std::optional<Value> row =
            isList ? std::nullopt : rowAt(context, target.as<Table>(), index)) {
        return std::move(*row);
    }
    if (form.isOptional) {
        return {};
    }
    return errorValue(Reason::Expression,
                      message("There are not enough {} for position {}, which counts from 0.",
                              isList ? "items in the list" : "rows in the table", index));
}

} // namespace

std::optional<std::size_t> positionOf(const node::Field& form, const Names& names) {
    const std::atomic_ref last(form.lastPosition);
    if (const std::uint32_t guess = last.load(std::memory_order_relaxed);
        guess < names.size() && names[guess] == form.name) {
        return guess;
    }
    const std::optional<std::size_t> position = names.find(form.name);
    last.store(static_cast<std::uint32_t>(position.value_or(0)), std::memory_order_relaxed);
    return position;
}

Value node::evaluate(const Field& form, const Node& node, Frame& frame) {
    const Operand target(*form.target, frame);
    if (target->isError()) {
        return *target;
    }
    return located(node, frame, [&] { return selectField(frame.context, form, *target); });
}

Value node::evaluate(const Projection& form, const Node& node, Frame& frame) {
    const Operand target(*form.target, frame);
    if (target->isError()) {
        return *target;
    }
    return located(node, frame, [&] { return project(frame.context, form, *target); });
}

Value node::evaluate(const Item& form, const Node& node, Frame& frame) {
    const Operand target(*form.target, frame);
    if (target->isError()) {
        return *target;
    }
    const Operand selector(*form.selector, frame);
    if (selector->isError()) {
        return *selector;
    }
    return located(node, frame,
                   [&] { return selectItem(frame.context, form, *target, *selector); });
}

} // namespace cascade::m
