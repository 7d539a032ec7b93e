#include "powerfx/binding/series.h"

#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"

namespace cascade::powerfx {
namespace {

const Type& seriesType() {
    static const Type type = Type::column(TypeKind::Float);
    return type;
}

Value withoutBlanks(std::vector<Value> numbers) {
    std::erase_if(numbers, [](const Value& number) { return number.isNull(); });
    return makeList(std::move(numbers));
}

NodeRef seriesOfRows(Span span, const NodeRef& table, const RowFormula& formula) {
    return makeNode(seriesType(), span, [table, formula](Frame& frame) -> Value {
        Value rows = table->evaluate(frame);
        if (!rows.is(Kind::Table)) {
            return rows.isError() ? std::move(rows) : Value(makeList({}));
        }
        const Ref<const Column> numbers = evaluateColumn(formula, rows.as<Table>(), frame);
        const Value error = firstError(*numbers);
        return error.isError() ? error : withoutBlanks(numbers->slots());
    });
}

NodeRef seriesOfColumn(CallBinder& call, const Source& source, std::size_t index) {
    const Span span = source.node->span;
    if (source.type().fieldCount() != 1) {
        call.refuse(index, message("{} needs a formula after this table, which has not just one "
                                   "column: {}.",
                                   call.name(), source.type().describe()));
        return source.node;
    }
    const Binder::OpenScope scope = call.open(source);
    NodeRef cell = make<ScopeFieldNode>(source.type().fieldType(0), span, scope.id(), 0);
    cell->uses = {.scopes = Uses::bitOf(scope.id())};
    cell = call.require(index, std::move(cell), TypeKind::Float, "column");
    return seriesOfRows(span, source.node, {cell, scope.id()});
}

NodeRef seriesOfScalars(CallBinder& call, const NodeRef& first, std::size_t& next) {
    Nodes numbers{call.require(next - 1, first, TypeKind::Float, "number")};
    for (; next < call.size(); ++next) {
        numbers.push_back(call.require(next, call.argument(next), TypeKind::Float, "number"));
    }
    return makeNode(seriesType(), call.span(), [numbers = std::move(numbers)](Frame& frame) {
        std::vector<Value> values = evaluateAll(numbers, frame);
        const Value errors = combinedErrors(values);
        return errors.isError() ? errors : withoutBlanks(std::move(values));
    });
}

} // namespace

Nodes bindSeries(CallBinder& call, std::size_t parameter, std::size_t& next) {
    const Parameters& parameters = call.declaration().parameters;
    const std::span<const Parameter> later(parameters.begin() + parameter + 1, parameters.end());
    const std::size_t first = next++;
    const Source source = call.uncheckedSource(first);
    if (source.isKnown() && !source.type().is(TypeKind::Table)) {
        if (!later.empty() || !source.rowName.empty()) {
            call.refuse(first, message("{} needs a table here, but this is {}.", call.name(),
                                       source.type().describe()));
        }
        return {seriesOfScalars(call, source.node, next)};
    }
    const std::size_t remaining = call.size() - next;
    const auto required = std::ranges::count(later, false, &Parameter::isOptional);
    if (remaining <= static_cast<std::size_t>(required)) {
        return {seriesOfColumn(call, source, first)};
    }
    RowFormula formula = call.formula(source, next++);
    if (source.type().fieldCount() == 1 && remaining <= later.size() &&
        !formula.body->uses.reads(formula.scope)) {
        return {seriesOfColumn(call, source, first), formula.body};
    }
    formula.body = call.require(next - 1, std::move(formula.body), TypeKind::Float, "formula");
    return {seriesOfRows(covering(source.node->span, formula.body->span), source.node, formula)};
}

} // namespace cascade::powerfx
