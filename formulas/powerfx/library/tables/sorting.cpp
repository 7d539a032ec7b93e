#include "tables/sorting.h"

#include "culture/collation.h"
#include "powerfx/binding/advice.h"
#include "powerfx/binding/call_binder.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/reshaping.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/key_rules.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"

namespace cascade::powerfx {
namespace {

constexpr auto sortOrderMembers = std::to_array<EnumerationMember>(
    {{.name = "Ascending", .text = u"ascending"}, {.name = "Descending", .text = u"descending"}});

constexpr Enumeration sortOrders{
    .name = "SortOrder", .description = "The direction of a sort.", .members = sortOrderMembers};

bool isSortable(const Type& type) {
    const TypeKind kind = type.heldKind();
    return kind <= TypeKind::DateTime && kind != TypeKind::Void;
}

std::string unsortableMessage(const Type& type) {
    return message("Rows are sorted by numbers, text, dates, times or Booleans, but this is {}.",
                   type.describe());
}

/// The sort is stable, and blanks come last in either direction.
Value sorted(const Table& table, std::span<const SortKey> keys, const Context& context) {
    for (const SortKey& key : keys) {
        if (Value error = firstError(*key.values); error.isError()) {
            return error;
        }
    }
    const OrderRules rules{.keys = keyRules,
                           .compare = compareScalars,
                           .collation = &Collation::of(context.culture()),
                           .putsNullsLast = true};
    return withRows(table, sortedRows(context, keys, table.rowCount(), rules));
}

/// Raises an error in the argument. One that was left out, or is blank, is ascending.
bool isDescending(const NodeRef& order, Frame& frame) {
    const Value value = order ? orRaise(order->evaluate(frame)) : Value();
    return !value.isNull() && value.asText() == sortOrderMembers[1].text;
}

void bindSort(CallBinder& call) {
    const Source source = call.source(0);
    const RowFormula key = call.formula(source, 1);
    if (!isSortable(key.body->type)) {
        call.refuse(1, unsortableMessage(key.body->type));
    }
    const NodeRef order = call.has(2) ? call.argument(2, Type::of(sortOrders)) : nullptr;
    call.give(make<AllRowsNode>(
        source.type(), call.span(), source.node,
        [formula = planned(key, source.type()), order](Frame& frame) {
            return plans::step::Sort{{{formula, isDescending(order, frame)}}};
        },
        [key, order](const Table& table, Frame& frame) {
            const bool descends = isDescending(order, frame);
            return sorted(table, std::array{SortKey{evaluateColumn(key, table, frame), descends}},
                          frame.context());
        }));
}

/// One key of `SortByColumns`.
struct Criterion {
    NodeRef name;  ///< Gives the column's name.
    NodeRef order; ///< A SortOrder, a table of the column's values in order, or null.
};

/// A bare name is the column's if there is one. Anything else is a formula that gives the name.
NodeRef bindColumnName(CallBinder& call, std::size_t index, const Type& table) {
    const SyntaxNode& syntax = call.syntax(index);
    call.binder().offerMembers(syntax.mark, table);
    const bool isName = syntax.kind == SyntaxKind::Name;
    const std::optional<std::size_t> column = table.findField(syntax.text);
    if ((isName || syntax.kind == SyntaxKind::Text) && (column || table.is(TypeKind::Unknown))) {
        if (column && !isSortable(table.fieldType(*column))) {
            call.refuse(index, unsortableMessage(table.fieldType(*column)));
        }
        return make<ConstantNode>(TypeKind::Text, syntax.span, Text(syntax.text));
    }
    Diagnostics& diagnostics = call.binder().diagnostics();
    const std::size_t reported = diagnostics.size();
    NodeRef name = call.argument(index);
    if (isName && diagnostics.size() > reported) {
        diagnostics.back().message = missingFieldMessage(table, syntax.text);
    } else if (syntax.kind == SyntaxKind::Text) {
        call.refuse(index, missingFieldMessage(table, syntax.text));
    } else if (!name->type.is(TypeKind::Text)) {
        call.refuse(index, message("SortByColumns needs a column, or its name as text, but this "
                                   "is {}.",
                                   name->type.describe()));
    }
    return name;
}

/// The values of an order are compared with the column's, and not converted to them.
bool canOrder(const Type& listed, const Type& column) {
    return isUntyped(listed) || isUntyped(column) || listed == column ||
           (listed.isNumeric() && column.isNumeric()) ||
           (listed.isTemporal() && column.isTemporal());
}

NodeRef bindOrder(CallBinder& call, std::size_t index, const Type& table) {
    NodeRef order = call.argument(index);
    if (!order->type.is(TypeKind::Table)) {
        return call.require(index, std::move(order), Type::of(sortOrders), "order");
    }
    const SyntaxNode& name = call.syntax(index - 1);
    const bool isWritten = name.kind == SyntaxKind::Name || name.kind == SyntaxKind::Text;
    const std::optional<std::size_t> column = table.findField(name.text);
    if (order->type.fieldCount() != 1) {
        call.refuse(index, message("A table that gives an order must have one column, but this is "
                                   "{}.",
                                   order->type.describe()));
    } else if (isWritten && column &&
               !canOrder(order->type.fieldType(0), table.fieldType(*column))) {
        call.refuse(index, message("The column is {}, but this order is of {}.",
                                   table.fieldType(*column).describe(),
                                   order->type.fieldType(0).describe()));
    }
    return order;
}

/// Each value's position in the table that `order` gives, and blank for one that is not in it.
Ref<const Column> ranksOf(const Column& values, const Type& type, const Node& order, Frame& frame) {
    const Type& listedType = order.type.fieldType(0);
    const bool converts = canOrder(listedType, type) && !isUntyped(type);
    const Type wanted = Type::table({{order.type.fieldName(0), converts ? type : listedType}});
    const Value table =
        orRaise(coerceValue(order.evaluate(frame), order.type, wanted, {frame, order.span}));
    const Ref<const Column> listed =
        table.isNull() ? makeColumn({}) : share(table.as<Table>().column(0));
    orRaise(firstError(*listed));
    const KeyIndex index(frame.context(), {&listed, 1}, listed->size(), keyRules);
    for (const Value& value : *listed) {
        if (!value.isNull() && index.find({&value, 1}).size() > 1) {
            raise(errorOf(ErrorKind::InvalidArgument, "A value occurs twice in this order."));
        }
    }
    std::vector<Value> ranks = values.slots();
    for (Value& rank : ranks) {
        if (!rank.isError() && !rank.isNull()) {
            const std::span<const RowIndex> found = index.find({&rank, 1});
            rank = found.empty() ? Value() : Value(static_cast<double>(found[0]));
        }
    }
    return makeColumn(std::move(ranks));
}

std::size_t positionOf(const Criterion& criterion, const Type& type, Frame& frame) {
    const Value name = orRaise(criterion.name->evaluate(frame));
    const std::u16string_view text = name.isNull() ? u"" : name.asText();
    const std::optional<std::size_t> column = type.findField(text);
    if (!column || !isSortable(type.fieldType(*column))) {
        raise(errorOf(ErrorKind::InvalidFunctionUsage,
                      column ? unsortableMessage(type.fieldType(*column))
                             : missingFieldMessage(type, text)));
    }
    return *column;
}

bool listsValues(const Criterion& criterion) {
    return criterion.order && criterion.order->type.is(TypeKind::Table);
}

SortKey keyOf(const Criterion& criterion, const Table& table, const Type& type, Frame& frame) {
    const std::size_t column = positionOf(criterion, type, frame);
    const Column& values = table.column(column);
    if (listsValues(criterion)) {
        return {ranksOf(values, type.fieldType(column), *criterion.order, frame)};
    }
    return {share(values), isDescending(criterion.order, frame)};
}

plans::Step stepOf(const std::vector<Criterion>& criteria, const Type& type, Frame& frame) {
    if (std::ranges::any_of(criteria, listsValues)) {
        return plans::step::AllRows{"SortByColumns"};
    }
    plans::step::Sort sort;
    for (const Criterion& criterion : criteria) {
        const std::size_t column = positionOf(criterion, type, frame);
        sort.keys.push_back(
            {plans::columnOf(*type.names(), column), isDescending(criterion.order, frame)});
    }
    return sort;
}

void bindSortByColumns(CallBinder& call) {
    const NodeRef source = call.plainSource(0);
    const Type& type = source->type;
    std::vector<Criterion> criteria;
    for (std::size_t index = 1; index < call.size(); index += 2) {
        Criterion& criterion = criteria.emplace_back(Criterion{bindColumnName(call, index, type)});
        if (call.has(index + 1)) {
            criterion.order = bindOrder(call, index + 1, type);
        }
    }
    call.give(make<AllRowsNode>(
        type, call.span(), source,
        [type, criteria](Frame& frame) { return stepOf(criteria, type, frame); },
        [type, criteria](const Table& table, Frame& frame) {
            std::vector<SortKey> keys;
            keys.reserve(criteria.size());
            for (const Criterion& criterion : criteria) {
                keys.push_back(keyOf(criterion, table, type, frame));
            }
            return sorted(table, keys, frame.context());
        }));
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Sort",
     .parameters = {takes::table("table"), takes::any("formula"),
                    takes::member("order", sortOrders).byDefault("SortOrder.Ascending")},
     .description = "The rows in the order of a formula's values. Blanks come last.",
     .example = "Sort([2, 3, 1], Value, SortOrder.Descending)",
     .exampleResult = "Table({Value:3},{Value:2},{Value:1})",
     .bind = bindSort},
    {.name = "SortByColumns",
     .parameters = {takes::table("table"), takes::column("column").repeated(),
                    takes::any("order").repeated().optional()},
     .description =
         "The rows sorted by columns, each in a SortOrder or as a table of values lists.",
     .example = R"(SortByColumns(["low", "high"], Value, ["high", "middle", "low"]))",
     .exampleResult = R"(Table({Value:"high"},{Value:"low"}))",
     .bind = bindSortByColumns},
});

constexpr std::array enumerations{&sortOrders};

} // namespace

Family sortingFamily() {
    return {"Tables", functions, enumerations};
}

} // namespace cascade::powerfx
