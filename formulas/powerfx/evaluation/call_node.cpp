#include "powerfx/evaluation/call_node.h"

#include "core/values/list.h"
#include "powerfx/evaluation/table_steps.h"
#include "powerfx/values/table_building.h"

#include <cmath>

namespace cascade::powerfx {

namespace {

/// The first of the tables' rows at this position that is an error as a whole, or blank.
Value firstErrorRow(std::span<const Value> arguments, std::size_t row) {
    for (const Value& argument : arguments) {
        const Column* faults =
            argument.is(Kind::Table) ? argument.as<Table>().rowFaults() : nullptr;
        if (faults && row < faults->size() && faults->slot(row).isError()) {
            return faults->slot(row);
        }
    }
    return {};
}

} // namespace

Value CallNode::evaluate(Frame& frame) const {
    constexpr std::size_t usualCount = 4;
    if (arguments.size() <= usualCount) {
        std::array<Value, usualCount> values;
        return evaluateInto(std::span(values).first(arguments.size()), frame);
    }
    std::vector<Value> values(arguments.size());
    return evaluateInto(values, frame);
}

Value CallNode::evaluateInto(std::span<Value> values, Frame& frame) const {
    for (std::size_t index = 0; index < values.size(); ++index) {
        const Node& argument = *arguments[index].node;
        values[index] = index == 0 && declaration.traits.readsStream
                            ? evaluateSource(argument, uses, frame)
                            : argument.evaluate(frame);
    }
    return isOverColumns ? applyOverColumns(values, frame)
                         : frame.located(apply(values, frame.context()), span);
}

Value CallNode::apply(std::span<Value> values, Context& context) const {
    bool givesBlank = false;
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (values[index].isError()) [[unlikely]] {
            return combinedErrors(values);
        }
        if (values[index].isNull()) [[unlikely]] {
            givesBlank = givesBlank || arguments[index].blankGivesBlank;
            values[index] = arguments[index].ifBlank;
        }
    }
    if (givesBlank) {
        return {};
    }
    Value result = outcomeOf([&] { return body(Call(*this, context, values)); });
    if (result.is(Kind::Number) && !std::isfinite(result.asNumber()) &&
        !resultType.is(TypeKind::Dynamic)) [[unlikely]] {
        return finiteOrError(result.asNumber());
    }
    return result;
}

Value CallNode::applyOverColumns(std::span<const Value> values, Frame& frame) const {
    std::size_t longest = 0;
    std::size_t shortest = SIZE_MAX;
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (arguments[index].isColumn) {
            if (!values[index].is(Kind::Table)) {
                return values[index];
            }
            longest = std::max(longest, values[index].as<Table>().rowCount());
            shortest = std::min(shortest, values[index].as<Table>().rowCount());
        }
    }
    std::vector<Value> results;
    std::vector<RowMatch> errorRows;
    std::vector<Value> items(values.size());
    for (std::size_t row = 0; row < shortest; ++row) {
        const RowScope scope(frame.context(), row);
        for (std::size_t index = 0; index < values.size(); ++index) {
            items[index] = arguments[index].isColumn ? values[index].as<Table>().column(0).slot(row)
                                                     : values[index];
        }
        const Value fault = firstErrorRow(values, row);
        if (fault.isError()) {
            errorRows.push_back({static_cast<RowIndex>(row), fault});
        }
        results.push_back(fault.isError() ? fault
                                          : frame.located(apply(items, frame.context()), span));
    }
    if (longest > shortest) {
        const Value error = errorOf(ErrorKind::NotApplicable,
                                    "The tables given to {} differ in length, from {} to {} rows.",
                                    declaration.name, shortest, longest);
        results.resize(longest, frame.located(error, span));
    }
    return withErrorRows(tableOfItems(makeColumn(std::move(results))).as<Table>(), errorRows);
}

std::string_view Call::name() const {
    return node_.declaration.name;
}

std::vector<double> Call::series(std::size_t index) const {
    const List& items = arguments_[index].as<List>();
    std::vector<double> numbers(items.size());
    for (std::size_t item = 0; item < numbers.size(); ++item) {
        numbers[item] = items.slot(item).asNumber();
    }
    return numbers;
}

const Type& Call::type(std::size_t index) const {
    return node_.arguments[index].type;
}

const Type& Call::resultType() const {
    return node_.resultType;
}

const Object& Call::preparedObject() const {
    return *node_.prepared;
}

Value Call::invalid(std::size_t index, std::string_view complaint) const {
    return errorOf(ErrorKind::InvalidArgument, "The {} of {} {}.",
                   node_.declaration.parameters[index].name, name(), complaint);
}

} // namespace cascade::powerfx
