#include "m/values/expect.h"
#include "m/values/typed_function.h"
#include "plans/row_steps.h"

#include <algorithm>

/// The type of a value, and the replacing of it.
namespace cascade::m {
namespace {

const Value& typeFor(PrimitiveType primitive) {
    return primitiveType(primitive.kind, primitive.isNullable);
}

/// The specification makes it plain `record`, and yet Type.RecordFields lists its fields.
Value typeOfRecord(const Record& record) {
    TypeParts parts{.kind = TypeKind::Record};
    for (const Text& name : record.names()) {
        parts.fields.push_back({name, primitiveType(TypeKind::Any)});
    }
    return makeType(std::move(parts));
}

Value typeOfTable(const Table& table) {
    std::vector<TypeField> columns;
    columns.reserve(table.columnCount());
    for (std::size_t index = 0; index < table.columnCount(); ++index) {
        columns.push_back({table.names()[index], columnTypeOf(table, index)});
    }
    return tableType(std::move(columns), table.keys());
}

Value typeOfFunction(const Function& function) {
    const FunctionShape shape = shapeOf(function);
    std::vector<TypeField> parameters;
    parameters.reserve(shape.parameters.size());
    for (const Parameter& parameter : shape.parameters) {
        parameters.push_back({parameter.name, typeFor(parameter.type), parameter.isOptional});
    }
    return functionType(std::move(parameters), typeFor(shape.result));
}

/// The names that the type gives to a record's fields or a table's columns, by position.
Ref<const Names> namesFrom(const Type& type, std::size_t count, std::string_view what) {
    if (type.parts().isOpen || std::ranges::any_of(type.fields(), &TypeField::isOptional)) {
        fail("A type that is open, or has an optional {}, cannot be ascribed.", what);
    }
    if (type.fields().size() != count) {
        fail("The value has {} {}s, but the type has {}.", count, what, type.fields().size());
    }
    std::vector<Text> names;
    names.reserve(count);
    for (const TypeField& field : type.fields()) {
        names.push_back(field.name);
    }
    return makeNames(std::move(names));
}

Ref<const Table> retyped(const Table& table, const Type& type) {
    if (!table.isHeld()) {
        return plans::eachRow(
            table, plans::step::Choose(),
            [type = share(type)](const Table& rows) { return Chunk{retyped(rows, *type)}; });
    }
    TableParts parts = table.parts();
    parts.names = namesFrom(type, table.columnCount(), "column");
    for (std::size_t index = 0; index < table.columnCount(); ++index) {
        parts.types[index] = type.fields()[index].type;
    }
    parts.keys = type.parts().keys;
    return makeTable(std::move(parts));
}

void requireSameArity(const Function& function, const Type& type) {
    const FunctionShape shape = shapeOf(function);
    if (!std::ranges::equal(shape.parameters, type.fields(), {}, &Parameter::isOptional,
                            &TypeField::isOptional)) {
        fail("The type must have as many parameters as the function: {} required, {} in all.",
             shape.requiredCount(), shape.parameters.size());
    }
}

} // namespace

Value typeOf(const Value& value) {
    if (Value ascribed = value.ascribedType(); !ascribed.isNull()) {
        return ascribed;
    }
    switch (value.kind()) {
    case Kind::Record:
        return typeOfRecord(value.as<Record>());
    case Kind::Table:
        return typeOfTable(value.as<Table>());
    case Kind::Function:
        return typeOfFunction(value.as<Function>());
    default:
        return primitiveType(typeKindOf(value.kind()));
    }
}

const Value& columnTypeOf(const Table& table, std::size_t column) {
    const Value& type = table.columnType(column);
    return type.isNull() ? primitiveType(TypeKind::Any) : type;
}

Value withType(const Value& value, const Value& type) {
    const Type& wanted = expectType(type);
    if (wanted.typeKind() != typeKindOf(value.kind())) {
        fail("The type {} cannot be ascribed to {}.", keywordOf(wanted.typeKind()),
             describe(value));
    }
    Value result = value;
    if (value.is(Kind::Table)) {
        result = retyped(value.as<Table>(), wanted);
    } else if (value.is(Kind::Record)) {
        const auto& record = value.as<Record>();
        result = makeRecord(namesFrom(wanted, record.size(), "field"), record.slots());
    } else if (value.is(Kind::Function)) {
        requireSameArity(value.as<Function>(), wanted);
    }
    return result.annotated(value.metadata(), value.isNull() ? type : nonNullableType(type));
}

} // namespace cascade::m
