#include "powerfx/evaluation/adoption.h"

#include "core/runtime/stack.h"
#include "core/values/type_value.h"
#include "culture/time_zone.h"
#include "plans/reading.h"
#include "plans/row_steps.h"
#include "powerfx/evaluation/functions.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/table_building.h"
#include "tables/aggregates.h"
#include "tables/batch/row_formulas.h"
#include "tables/lazy_column.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

TypeKind declaredTypeOf(const Value& type) {
    const std::optional<Kind> kind =
        type.is(Kind::Type) ? type.as<TypeValue>().valueKind() : std::nullopt;
    return kind ? scalarTypeOf(*kind) : TypeKind::Unknown;
}

/// The type of items that have these two types. It never fails: what is mixed is Dynamic.
Type merged(const Type& first, const Type& second) {
    if (second.is(TypeKind::Blank) || first == second) {
        return first;
    }
    if (first.is(TypeKind::Blank)) {
        return second;
    }
    if (first.isNumeric() && second.isNumeric()) {
        return TypeKind::Float;
    }
    if (!first.hasFields() || first.kind() != second.kind()) {
        return TypeKind::Dynamic;
    }
    std::vector<FieldType> fields = first.fields();
    for (FieldType& field : second.fields()) {
        if (const std::optional<std::size_t> shared = first.findField(field.name)) {
            fields[*shared].type =
                withStack([&] { return merged(fields[*shared].type, field.type); });
        } else {
            fields.push_back(std::move(field));
        }
    }
    return first.is(TypeKind::Table) ? Type::table(std::move(fields))
                                     : Type::record(std::move(fields));
}

Value exactNumber(double number) {
    // A whole number keeps all its digits, where a conversion keeps 15.
    if (std::abs(number) < 0x1p63 && number == std::trunc(number)) {
        return Decimal(static_cast<std::int64_t>(number));
    }
    return decimalOrOverflow(Decimal::fromDouble(number));
}

/// Works in two passes: the first finds the type, and the second makes the value fit it.
class Adoption {
public:
    explicit Adoption(Context& context) : context_(context) {}

    Type typeOf(const Value& value) {
        switch (value.kind()) {
        case Kind::Number:
            return declaredTypeOf(value.ascribedType()) == TypeKind::Decimal ? TypeKind::Decimal
                                                                             : TypeKind::Float;
        case Kind::Record:
            return nested([&] { return typeOfRecord(value.as<Record>()); });
        case Kind::List:
            return nested([&] { return Type::column(typeOfItems(value.as<List>(), {})); });
        case Kind::Table:
            return nested([&] { return typeOfTable(value.as<Table>()); });
        case Kind::Function:
            return typeOfFunction(value.as<Function>());
        default:
            const TypeKind scalar = scalarTypeOf(value.kind());
            return scalar == TypeKind::Unknown ? TypeKind::Blank : scalar;
        }
    }

    Value fitted(const Value& value, const Type& type) {
        switch (value.kind()) {
        case Kind::Number:
            if (type.is(TypeKind::Decimal)) {
                return exactNumber(value.asNumber());
            }
            return finiteOrError(value.asNumber());
        case Kind::Decimal:
            return type.is(TypeKind::Float) ? Value(value.toDouble()) : value.plain();
        case Kind::Duration:
            return value.asDuration().totalDays();
        case Kind::DateTimeZone:
            return context_.timeZone().toLocal(value.asDateTimeZone().utc()).local;
        case Kind::Record:
            return nested([&] { return fittedRecord(value.as<Record>(), type); });
        case Kind::List:
            return nested([&] { return fittedList(value.as<List>(), type); });
        case Kind::Table:
            return nested([&] { return fittedTable(value.as<Table>(), type); });
        case Kind::Function:
            return type.is(TypeKind::Function) ? value.plain() : unsupported(value);
        case Kind::Binary:
        case Kind::Type:
            return unsupported(value);
        default:
            return value.plain();
        }
    }

    /// A stream's type cannot wait for all of its values. The first rows decide.
    Type typeOfStream(const Table& table) {
        constexpr std::size_t sampleSize = 1'000;
        const Type sampled = typeOfTable(*plans::readRows(table, 0, sampleSize).rows);
        std::vector<FieldType> fields = sampled.fields();
        for (FieldType& field : fields) {
            field.type = field.type.is(TypeKind::Blank) ? TypeKind::Dynamic : field.type;
        }
        return Type::table(std::move(fields));
    }

    /// A cell that is not of its column's type becomes an error.
    Ref<const Table> fittedChunk(const Table& rows, const Type& type) {
        TableParts parts = rows.parts();
        for (std::size_t index = 0; index < parts.columns.size(); ++index) {
            const Text& name = rows.names()[index];
            const Type& wanted = type.fieldType(type.findField(name).value());
            if (fits(typeOfItems(rows.column(index), {}), wanted)) {
                continue;
            }
            std::vector<Value> cells = rows.column(index).slots();
            for (Value& cell : cells) {
                if (const Type own = typeOf(forced(cell)); !fits(own, wanted)) {
                    cell =
                        errorOf(ErrorKind::InvalidArgument,
                                "The column '{}' is {} in the first rows of this long table, but "
                                "this value is {}. Give the column a type in M.",
                                name, wanted.describe(), own.describe());
                }
            }
            parts.columns[index] = makeColumn(std::move(cells));
        }
        return share(fittedTable(*makeTable(std::move(parts)), type).as<Table>());
    }

private:
    static bool fits(const Type& found, const Type& wanted) {
        return (found.isNumeric() && wanted.isNumeric()) || merged(wanted, found) == wanted;
    }

    template <typename Work>
    std::invoke_result_t<Work> nested(const Work& work) {
        context_.checkCancelled();
        if (++depth_ > limits::nesting) {
            raise(errorOf(ErrorKind::NotSupported,
                          "Power Fx cannot read this value: it contains itself, or is nested more "
                          "than {} deep.",
                          limits::nesting));
        }
        auto result = withStack(work);
        --depth_;
        return result;
    }

    static Value unsupported(const Value& value) {
        return errorOf(ErrorKind::NotSupported, "Power Fx cannot hold this {} value.",
                       kindName(value.kind()));
    }

    Type typeOfRecord(const Record& record) {
        std::vector<Type> types;
        types.reserve(record.size());
        for (std::size_t index = 0; index < record.size(); ++index) {
            types.push_back(typeOf(record.outcome(index)));
        }
        return Type::record(share(record.names()), std::move(types));
    }

    /// The items with none left to calculate, if they are a column of scalars of one kind.
    Ref<const Column> scalarColumn(const List& items) const {
        Ref<const Column> column(dynamic_cast<const Column*>(&items));
        if (column && !column->storedKind()) {
            column = calculatedColumn(context_, *column);
        }
        const std::optional<Kind> stored = column ? column->storedKind() : std::nullopt;
        return stored && scalarTypeOf(*stored) != TypeKind::Unknown ? column : nullptr;
    }

    Type typeOfItems(const List& items, const Type& declared) {
        const Ref<const Column> scalars = scalarColumn(items);
        Type found = scalars ? scalarTypeOf(*scalars->storedKind()) : TypeKind::Unknown;
        if (found.is(TypeKind::Unknown)) {
            found = TypeKind::Blank;
            limits::checkItemCount(static_cast<double>(items.size()));
            for (std::size_t index = 0; index < items.size(); ++index) {
                context_.checkCancelled();
                found = merged(found, typeOf(items.outcome(index)));
            }
        }
        // M does not check a column against its type, so the values have the last word.
        const bool agrees =
            found.is(TypeKind::Blank) || (found.isNumeric() && declared.isNumeric());
        return agrees && !declared.is(TypeKind::Unknown) ? declared : found;
    }

    Type typeOfTable(const Table& table) {
        std::vector<Type> types;
        types.reserve(table.columnCount());
        for (std::size_t index = 0; index < table.columnCount(); ++index) {
            types.push_back(
                typeOfItems(table.column(index), declaredTypeOf(table.columnType(index))));
        }
        return Type::record(table.parts().names, std::move(types)).asTable();
    }

    Value fittedRecord(const Record& record, const Type& type) {
        const bool isDynamic = type.is(TypeKind::Dynamic);
        const Ref<const Names> names = isDynamic ? share(record.names()) : type.names();
        std::vector<Value> fields(names->size());
        for (std::size_t index = 0; index < fields.size(); ++index) {
            if (const std::optional<std::size_t> source = record.names().find((*names)[index])) {
                fields[index] =
                    fitted(record.outcome(*source), isDynamic ? type : type.fieldType(index));
            }
        }
        return makeRecord(names, std::move(fields));
    }

    bool fitsAlready(const Column& scalars, const Type& type) const {
        const Kind kind = *scalars.storedKind();
        if (kind == Kind::Number && type.is(TypeKind::Float)) {
            // If a sum is finite, so is each of its terms.
            const std::optional<Total> total = totalOf(context_, scalars);
            return total && (total->count == 0 || std::isfinite(total->sum.asNumber()));
        }
        return kind == Kind::Null || (type.is(scalarTypeOf(kind)) && kind != Kind::Duration &&
                                      kind != Kind::DateTimeZone);
    }

    Ref<const Column> fittedScalars(const Column& scalars, const Type& type) {
        const auto fit = [&type](Context& context, std::span<Value> items) {
            return Adoption(context).fitted(items[0], type);
        };
        const auto kernel =
            type.is(TypeKind::Decimal) ? batch::Kernel::ToDecimal : batch::Kernel::None;
        const auto lower = [&] {
            return batch::Plan{
                batch::apply(context_, {fit, kernel}, {batch::cellsOf(scalars, scalars.size())})};
        };
        return batch::eagerColumn(context_, scalars.size(), lower,
                                  [&](RowIndex row) { return fitted(scalars.outcome(row), type); });
    }

    Ref<const Column> fittedItems(const List& items, const Type& type) {
        if (const Ref<const Column> scalars = scalarColumn(items)) {
            return fitsAlready(*scalars, type) ? scalars : fittedScalars(*scalars, type);
        }
        const auto* column = dynamic_cast<const Column*>(&items);
        limits::checkItemCount(static_cast<double>(items.size()));
        std::vector<Value> cells(items.size());
        bool isUnchanged = column != nullptr;
        for (std::size_t index = 0; index < cells.size(); ++index) {
            context_.checkCancelled();
            const Value item = items.outcome(index);
            cells[index] = fitted(item, type);
            isUnchanged = isUnchanged && cells[index].isIdenticalTo(item);
        }
        return isUnchanged && items.isSettled() ? share(*column) : makeColumn(std::move(cells));
    }

    Value fittedList(const List& list, const Type& type) {
        if (type.is(TypeKind::Dynamic)) {
            return Ref<const List>(fittedItems(list, type));
        }
        limits::checkItemCount(static_cast<double>(list.size()));
        return fittedColumns(type, list.size(), nullptr,
                             [&](const Text& name) { return name == u"Value" ? &list : nullptr; });
    }

    Value fittedTable(const Table& table, const Type& type) {
        if (type.is(TypeKind::Dynamic)) {
            std::vector<Value> rows(table.rowCount());
            for (std::size_t row = 0; row < rows.size(); ++row) {
                rows[row] = fitted(table.row(row), type);
            }
            return makeList(std::move(rows));
        }
        return fittedColumns(type, table.rowCount(), table.parts().rowFaults,
                             [&](const Text& name) {
                                 const std::optional<std::size_t> index = table.names().find(name);
                                 return index ? &table.column(*index) : nullptr;
                             });
    }

    Value fittedColumns(const Type& type, std::size_t rowCount, Ref<const Column> rowFaults,
                        FunctionRef<const List*(const Text&)> sourceOf) {
        TableParts parts{
            .names = type.names(), .rowCount = rowCount, .rowFaults = std::move(rowFaults)};
        for (std::size_t index = 0; index < type.fieldCount(); ++index) {
            const List* source = sourceOf(type.fieldName(index));
            parts.columns.push_back(source ? fittedItems(*source, type.fieldType(index))
                                           : makeColumn(std::vector<Value>(rowCount)));
        }
        return makeTable(std::move(parts));
    }

    Context& context_;
    std::size_t depth_ = 0;
};

} // namespace

Result adopt(const Value& foreign, Context& context) {
    Type type;
    Value value = outcomeOf([&] {
        Adoption adoption(context);
        const Value& own = forced(foreign);
        if (!own.is(Kind::Table) || plans::endsSoon(own.as<Table>())) {
            type = adoption.typeOf(own);
            return adoption.fitted(own, type);
        }
        type = adoption.typeOfStream(own.as<Table>());
        return Value(plans::eachRow(own.as<Table>(), plans::step::EachRow{"Power Fx's types"},
                                    [context = share(context), type](const Table& rows) {
                                        return Chunk{Adoption(*context).fittedChunk(rows, type)};
                                    }));
    });
    const bool hasType = !value.isError() || !(type.is(TypeKind::Blank) || type.hasFields());
    return {std::move(value), hasType ? toStaticType(type) : nullptr};
}

Value adoptAsDynamic(const Value& foreign, Context& context) {
    return outcomeOf([&] { return Adoption(context).fitted(foreign, TypeKind::Dynamic); });
}

TypeKind scalarTypeOf(Kind kind) {
    switch (kind) {
    case Kind::Null:
        return TypeKind::Blank;
    case Kind::Logical:
        return TypeKind::Boolean;
    case Kind::Number:
    case Kind::Duration:
        return TypeKind::Float;
    case Kind::Decimal:
        return TypeKind::Decimal;
    case Kind::Date:
        return TypeKind::Date;
    case Kind::Time:
        return TypeKind::Time;
    case Kind::DateTime:
    case Kind::DateTimeZone:
        return TypeKind::DateTime;
    case Kind::Color:
        return TypeKind::Color;
    case Kind::Text:
        return TypeKind::Text;
    case Kind::Guid:
        return TypeKind::Guid;
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return TypeKind::Unknown;
}

std::optional<Kind> kindHolding(const Type& type) {
    if (type.hasFields()) {
        return type.is(TypeKind::Table) ? Kind::Table : Kind::Record;
    }
    for (const Kind kind : {Kind::Logical, Kind::Number, Kind::Decimal, Kind::Date, Kind::Time,
                            Kind::DateTime, Kind::Color, Kind::Text, Kind::Guid}) {
        if (type.is(scalarTypeOf(kind))) {
            return kind;
        }
    }
    return std::nullopt;
}

} // namespace cascade::powerfx
