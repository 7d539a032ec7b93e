#include "m/library/library.h"
#include "m/library/table/arguments.h"
#include "m/values/key_rules.h"
#include "tables/lazy_column.h"

#include <algorithm>
#include <functional>

namespace cascade::m {
namespace {

/// One column of a profile. Both functions own all that they use.
struct Statistic {
    Text name;
    std::function<bool(Context&, const Value& type)> applies;
    std::function<Value(Context&, const Column& values)> calculate;
};

bool isAnyType(Context& /*context*/, const Value& /*type*/) {
    return true;
}

bool isNumberType(Context& /*context*/, const Value& type) {
    return type.as<Type>().typeKind() == TypeKind::Number;
}

bool hasAverage(Context& /*context*/, const Value& type) {
    const TypeKind kind = type.as<Type>().typeKind();
    return kind >= TypeKind::Number && kind <= TypeKind::Duration;
}

bool isScalarType(Context& /*context*/, const Value& type) {
    const TypeKind kind = type.as<Type>().typeKind();
    return kind >= TypeKind::Logical && kind <= TypeKind::Text;
}

Value fromLibrary(Context& context, std::string_view function, const Column& values) {
    return libraryFunction(function)(context, {share(values)});
}

std::vector<Statistic> standardStatistics() {
    const auto library = [](std::string_view function) {
        return [function](Context& context, const Column& values) {
            return fromLibrary(context, function, values);
        };
    };
    const auto count = [](Context&, const Column& values) { return numberOf(values.size()); };
    const auto nullCount = [](Context& context, const Column& values) -> Value {
        return static_cast<double>(values.size()) -
               fromLibrary(context, "List.NonNullCount", values).toDouble();
    };
    const auto distinctCount = [](Context& context, const Column& values) {
        return numberOf(groupRows(context, values).firstRows.size());
    };
    const auto deviation = [](Context& context, const Column& values) {
        const bool hasSpread = fromLibrary(context, "List.NonNullCount", values).toDouble() > 1;
        return hasSpread ? fromLibrary(context, "List.StandardDeviation", values) : Value();
    };
    return {{u"Min", isScalarType, library("List.Min")},
            {u"Max", isScalarType, library("List.Max")},
            {u"Average", hasAverage, library("List.Average")},
            {u"StandardDeviation", isNumberType, deviation},
            {u"Count", isAnyType, count},
            {u"NullCount", isAnyType, nullCount},
            {u"DistinctCount", isScalarType, distinctCount}};
}

Statistic usersStatistic(const Instruction& instruction) {
    return {instruction.name(),
            [check = share(expectFunction(instruction[1]))](Context& context, const Value& type) {
                return expectLogical((*check)(context, {type}));
            },
            [aggregate = share(expectFunction(instruction[2]))](Context& context,
                                                                const Column& values) {
                return (*aggregate)(context, {share(values)});
            }};
}

/// As in Power Query, the rows are in the order of the columns' names, and it is a column's
/// declared type that decides which statistics it has.
Value profile(const Call& call) {
    std::vector<Statistic> statistics = standardStatistics();
    if (call.has(1)) {
        for (const Instruction& instruction : instructionsFrom(
                 call, 1, {.least = 3, .most = 3, .pattern = "{name, type check, function}"})) {
            statistics.push_back(usersStatistic(instruction));
        }
    }
    TableColumns sources = columnsOf(call.table(0));
    std::ranges::sort(sources, {}, &TableColumn::name);
    const Ref<const Table> table = assembleTable(std::move(sources), call.table(0).rowCount());
    TableColumns columns{
        {u"Column", asColumn(*textList(table->names().all())), primitiveType(TypeKind::Text)}};
    for (const Statistic& statistic : statistics) {
        const auto cell = [context = share(call.context()), table, statistic](std::size_t column) {
            return statistic.applies(*context, columnTypeOf(*table, column))
                       ? statistic.calculate(*context, table->column(column))
                       : Value();
        };
        columns.push_back({statistic.name, lazyColumn(table->columnCount(), cell), {}});
    }
    return assembleTable(std::move(columns), table->columnCount());
}

constexpr Declaration declarations[] = {
    {"Table.Schema(table as table) as table",
     "Gives a row for each column, with its name, position and type.",
     R"(Table.Schema(#table(type table [age = Int64.Type], {}))[TypeName])", R"({"Int64.Type"})",
     [](const Call& call) { return schemaOf(typeOf(call[0]).as<Type>()); }},
    {"Table.Profile(table as table, optional additionalAggregates as nullable list) as table",
     "Gives a row of statistics for each column. Each further one is a list of a name, a test of "
     "the column's type, and a function of its values.",
     R"(Table.Profile(#table(type table [age = nullable number], {{2}, {null}, {6}})){0})"
     R"([[Max], [Average], [NullCount]])",
     "[Max = 6, Average = 4, NullCount = 1]", profile},
};

} // namespace

Family tableProfileFamily() {
    return {"Table", declarations};
}

} // namespace cascade::m
