#include "powerfx/library/tables/aggregates.h"

#include "powerfx/binding/call_binder.h"
#include "powerfx/binding/operations.h"
#include "powerfx/evaluation/call_node.h"
#include "powerfx/evaluation/lowering.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/key_rules.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"

#include <array>
#include <cmath>

namespace cascade::powerfx {
namespace {

using Aggregate = plans::AggregateFunction;

/// Takes values of one type that are no errors, and passes over the blanks.
class Accumulator {
public:
    /// It goes on from the running result of `count` values.
    Accumulator(Aggregate aggregate, Context& context, Value soFar = {}, std::size_t count = 0)
        : aggregate_(aggregate), context_(context), result_(std::move(soFar)),
          count_(static_cast<std::int64_t>(count)) {}

    const Value& soFar() const { return result_; }

    void add(const Value& value) {
        if (value.isNull()) {
            return;
        }
        const bool isFirst = count_++ == 0;
        if (!isFirst && (aggregate_ == Aggregate::Sum || aggregate_ == Aggregate::Average)) {
            result_ = apply(BinaryOperator::Add, value);
        } else if (isFirst || beatsResult(value)) {
            result_ = value;
        }
    }

    /// Takes a whole column as the first values, if a kernel can.
    bool tryAll(const Column& values) {
        if (aggregate_ == Aggregate::Least || aggregate_ == Aggregate::Greatest) {
            const std::optional<Value> extreme =
                extremeOf(context_, values,
                          aggregate_ == Aggregate::Least ? Extreme::Least : Extreme::Greatest);
            result_ = extreme.value_or(Value());
            return extreme.has_value();
        }
        return tryTotal(totalOf(context_, values));
    }

    bool tryTotal(const std::optional<Total>& total) {
        if (!total || (total->sum.is(Kind::Number) && !std::isfinite(total->sum.asNumber()))) {
            return false;
        }
        result_ = total->sum;
        count_ = static_cast<std::int64_t>(total->count);
        return true;
    }

    Value result() const {
        if (aggregate_ != Aggregate::Average) {
            return result_;
        }
        if (count_ == 0) {
            return errorOf(ErrorKind::Div0, "There are no numbers to take the average of.");
        }
        return apply(BinaryOperator::Divide, result_.is(Kind::Decimal)
                                                 ? Value(Decimal(count_))
                                                 : Value(static_cast<double>(count_)));
    }

private:
    bool beatsResult(const Value& value) const {
        const std::weak_ordering order = compareScalars(value, result_);
        return aggregate_ == Aggregate::Least ? order < 0 : order > 0;
    }

    /// Neither operand is blank, so their type does not matter.
    Value apply(BinaryOperator operation, const Value& operand) const {
        return applyBinary(operation, TypeKind::Unknown, result_, operand, context_);
    }

    Aggregate aggregate_;
    Context& context_;
    Value result_;
    std::int64_t count_;
};

Value aggregateColumn(Aggregate aggregate, const Column& values, Context& context) {
    Accumulator accumulator(aggregate, context);
    if (accumulator.tryAll(values)) {
        return accumulator.result();
    }
    for (std::size_t row = 0; row < values.size(); ++row) {
        context.checkCancelled();
        Value value = values.slot(row);
        if (value.isError()) {
            return value;
        }
        accumulator.add(value);
    }
    return accumulator.result();
}

/// The total of a formula over a long table, without a column of its values, if batches can.
std::optional<Total> streamedTotal(const RowFormula& formula, const Table& table, Frame& frame) {
    if (table.rowCount() <= batchSize || !formula.body->uses.isPure() ||
        !frame.context().allowsBatches()) {
        return std::nullopt;
    }
    // This calculates what all rows share.
    formula.evaluate(frame, table, 0);
    const batch::Expression values = inBatches(formula, table, frame).expression;
    return values ? totalOf(frame.context(), *values, table.rowCount()) : std::nullopt;
}

plans::Aggregate planOf(Aggregate aggregate, const RowFormula& formula, Frame& frame) {
    return {aggregate,
            [&formula, &frame](const Table& rows) { return evaluateColumn(formula, rows, frame); }};
}

Value aggregateRows(Aggregate aggregate, const RowFormula& formula, const Table& table,
                    Frame& frame) {
    if (!table.isHeld()) {
        const std::array aggregates{planOf(aggregate, formula, frame)};
        return plans::summarize(frame.context(), table, {}, aggregates, aggregateRules())
            .value()
            .aggregates[0]
            ->slot(0);
    }
    if (Accumulator whole(aggregate, frame.context());
        (aggregate == Aggregate::Sum || aggregate == Aggregate::Average) &&
        whole.tryTotal(streamedTotal(formula, table, frame))) {
        return whole.result();
    }
    return aggregateColumn(aggregate, *evaluateColumn(formula, table, frame), frame.context());
}

Value aggregateScalars(Aggregate aggregate, const Nodes& operands, Frame& frame) {
    Accumulator accumulator(aggregate, frame.context());
    std::vector<Value> errors;
    for (const NodeRef& operand : operands) {
        if (Value value = operand->evaluate(frame); value.isError()) {
            errors.push_back(std::move(value));
        } else {
            accumulator.add(value);
        }
    }
    return errors.empty() ? accumulator.result() : combinedErrors(errors);
}

/// `Sum(table, formula)` and its kin.
struct RowAggregateNode final : RowsNode {
    RowAggregateNode(Type type, Span span, NodeRef source, Aggregate aggregate, RowFormula formula)
        : RowsNode(std::move(type), span, std::move(source),
                   [this](const Table& table, Frame& frame) {
                       return aggregateRows(this->aggregate, this->formula, table, frame);
                   }),
          aggregate(aggregate), formula(std::move(formula)) {}

    Aggregate aggregate;
    RowFormula formula;
};

/// `Max(a, b)` and its kin.
struct ScalarAggregateNode final : LowerableNode {
    ScalarAggregateNode(Type type, Span span, std::string_view name, Aggregate aggregate,
                        Nodes operands)
        : LowerableNode(std::move(type), span), name(name), aggregate(aggregate),
          operands(std::move(operands)) {}

    Value evaluate(Frame& frame) const override {
        return frame.located(aggregateScalars(aggregate, operands, frame), span);
    }

    plans::Expression lower(Lowerer& lowerer) const override {
        std::vector<plans::Expression> parts;
        parts.reserve(operands.size());
        for (const NodeRef& operand : operands) {
            parts.push_back(lowerer.lower(operand));
        }
        const auto combine = [this](Context& context, std::span<Value> values) {
            Accumulator accumulator(aggregate, context);
            for (const Value& value : values) {
                accumulator.add(value);
            }
            return accumulator.result();
        };
        return plans::expression(plans::form::Apply{name, {combine}, std::move(parts)});
    }

    std::string_view name;
    Aggregate aggregate;
    Nodes operands;
};

/// The first value decides the type of all.
Type typeFor(Aggregate aggregate, const Type& first) {
    const bool picksOne = aggregate == Aggregate::Least || aggregate == Aggregate::Greatest;
    return picksOne && first.isTemporal() ? first : numberTypeFor(first);
}

void bindOverRows(CallBinder& call, Aggregate aggregate, const Source& source) {
    if (call.size() != 2) {
        call.refuseAt(call.span(), message("{0} of a table needs one formula to say which values "
                                           "are meant: {0}(table, column).",
                                           call.name()));
    }
    RowFormula formula = call.formula(source, 1);
    for (std::size_t index = 2; index < call.size(); ++index) {
        call.formula(source, index);
    }
    const Type type = typeFor(aggregate, formula.body->type);
    formula.body = call.require(1, std::move(formula.body), type, "formula");
    call.give(
        make<RowAggregateNode>(type, call.span(), source.node, aggregate, std::move(formula)));
}

void bindOverScalars(CallBinder& call, Aggregate aggregate, const Source& first) {
    if (!first.rowName.empty()) {
        call.refuse(
            0, message("'As' names the rows of a table, but this is {}.", first.type().describe()));
    }
    const Type type = typeFor(aggregate, first.type());
    Nodes operands;
    operands.reserve(call.size());
    for (std::size_t index = 0; index < call.size(); ++index) {
        operands.push_back(
            call.require(index, index == 0 ? first.node : call.argument(index), type, "value"));
    }
    call.give(
        make<ScalarAggregateNode>(type, call.span(), call.name(), aggregate, std::move(operands)));
}

template <Aggregate Wanted>
void bindAggregate(CallBinder& call) {
    Source first = call.uncheckedSource(0);
    if (first.type().is(TypeKind::Dynamic)) {
        call.refuse(0, message("{} cannot tell whether a Dynamic value is a table or a number. "
                               "Give it a type with AsType, Table or Value.",
                               call.name()));
        first.node = call.binder().unresolved(first.node->span);
    }
    // Two arguments of which the first is not known may be a table and its column.
    if (first.type().is(TypeKind::Table) || (!first.isKnown() && call.size() == 2)) {
        bindOverRows(call, Wanted, first);
    } else {
        bindOverScalars(call, Wanted, first);
    }
}

Value concatenate(const Column& texts, const Value& separator, const Context& context) {
    if (separator.isError()) {
        return separator;
    }
    std::u16string result;
    for (std::size_t row = 0; row < texts.size(); ++row) {
        context.checkCancelled();
        Value text = texts.slot(row);
        if (text.isError()) {
            return text;
        }
        result += row > 0 && !separator.isNull() ? separator.asText() : u"";
        result += text.isNull() ? u"" : text.asText();
        limits::checkTextLength(static_cast<double>(result.size()));
    }
    return result;
}

void bindConcat(CallBinder& call) {
    const Source source = call.source(0);
    const RowFormula formula = call.formula(source, 1, TypeKind::Text);
    const NodeRef separator = call.has(2) ? call.argument(2, TypeKind::Text) : nullptr;
    call.giveForTable(
        TypeKind::Text, source.node, [formula, separator](const Table& table, Frame& frame) {
            const Value between = separator ? separator->evaluate(frame) : Value();
            return concatenate(*evaluateColumn(formula, table, frame), between, frame.context());
        });
}

constexpr Parameters tableOrValues{takes::any("table or value"),
                                   takes::any("formula or value").repeated().optional()};

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Average",
     .parameters = tableOrValues,
     .description = "The mean of a formula over a table's rows, or of values. Blanks do not count.",
     .example = "Average([2, 4, 9], Value)",
     .exampleResult = "5",
     .bind = bindAggregate<Aggregate::Average>},
    {.name = "Concat",
     .parameters = {takes::table("table"), takes::text("formula"),
                    takes::text("separator").optional()},
     .description = "A formula's text for each row, joined.",
     .example = R"(Concat([1, 2, 3], Value * 2, "-"))",
     .exampleResult = R"("2-4-6")",
     .bind = bindConcat},
    {.name = "Max",
     .parameters = tableOrValues,
     .description = "The greatest number, date or time: of a formula over rows, or of values.",
     .example = "Max(4, 9, 2)",
     .exampleResult = "9",
     .bind = bindAggregate<Aggregate::Greatest>},
    {.name = "Min",
     .parameters = tableOrValues,
     .description = "The least number, date or time: of a formula over rows, or of values.",
     .example = "Min([4, 9, 2], Value)",
     .exampleResult = "2",
     .bind = bindAggregate<Aggregate::Least>},
    {.name = "Sum",
     .parameters = tableOrValues,
     .description = "The total of a formula over a table's rows, or of values. Blank if none.",
     .example = "Sum([{price: 2.5, count: 4}, {price: 1, count: 3}], price * count)",
     .exampleResult = "13",
     .bind = bindAggregate<Aggregate::Sum>},
});

} // namespace

const plans::AggregateRules& aggregateRules() {
    static const plans::AggregateRules rules{
        keyRules,
        [](Context& context, Aggregate aggregate, const Value& soFar, const Value& next) {
            Accumulator accumulator(aggregate, context, soFar, soFar.isNull() ? 0 : 1);
            accumulator.add(next);
            return std::optional(accumulator.soFar());
        },
        [](Context& context, Aggregate aggregate, const Value& soFar, std::size_t count) {
            return aggregate == Aggregate::Rows
                       ? Value(Decimal(static_cast<std::int64_t>(count)))
                       : Accumulator(aggregate, context, soFar, count).result();
        }};
    return rules;
}

plans::Aggregate aggregateOf(const GroupTotal& total, Frame& frame) {
    return total.formula ? planOf(total.function, *total.formula, frame) : plans::Aggregate();
}

std::optional<GroupTotal> totalOverGroup(const Node& formula, ScopeId scope, std::uint32_t group) {
    const auto isGroup = [&](const NodeRef& node) {
        const auto* field = dynamic_cast<const ScopeFieldNode*>(node.get());
        return field && field->scope == scope && field->field == group;
    };
    const auto* call = dynamic_cast<const CallNode*>(&formula);
    if (call && call->declaration.traits.countsRows && isGroup(call->arguments[0].node)) {
        return GroupTotal();
    }
    const auto* own = dynamic_cast<const RowAggregateNode*>(&withoutMemo(formula));
    if (own && isGroup(own->source) && !own->formula.body->uses.reads(scope)) {
        return GroupTotal{own->aggregate, own->formula};
    }
    return std::nullopt;
}

Family aggregateFamily() {
    return {"Aggregates", functions};
}

} // namespace cascade::powerfx
