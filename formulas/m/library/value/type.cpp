#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"
#include "m/library/options.h"
#include "m/library/value/type_parts.h"
#include "m/values/operators.h"

#include <algorithm>

namespace cascade::m {
namespace {

struct Facet {
    std::u16string_view name;
    TypeKind kind;
};

constexpr Facet facets[] = {
    {u"NumericPrecisionBase", TypeKind::Number},  {u"NumericPrecision", TypeKind::Number},
    {u"NumericScale", TypeKind::Number},          {u"IsSigned", TypeKind::Logical},
    {u"DateTimePrecision", TypeKind::Number},     {u"MaxLength", TypeKind::Number},
    {u"IsVariableLength", TypeKind::Logical},     {u"NativeTypeName", TypeKind::Text},
    {u"NativeDefaultExpression", TypeKind::Text}, {u"NativeExpression", TypeKind::Text},
};

Value replaceFacets(const Call& call) {
    const Record& given = call.record(1);
    for (std::size_t index = 0; index < given.size(); ++index) {
        const auto* facet = std::ranges::find(facets, given.names()[index].view(), &Facet::name);
        if (facet == std::end(facets)) {
            fail("There is no facet '{}'. Type.Facets lists them.", given.names()[index]);
        }
        if (const Value value = given.at(index);
            !PrimitiveType{facet->kind, true}.accepts(value.kind())) {
            raiseConversionError(value, facet->kind);
        }
    }
    TypeParts parts = call.type(0).parts();
    parts.facets = makeRecord(share(given.names()), given.slots());
    return changedType(call, std::move(parts));
}

Value checkedType(const Value& type) {
    expectType(type);
    return type;
}

const TypeParts& functionPartsOf(const Call& call) {
    const TypeParts& parts = typePartsOf(call, TypeKind::Function);
    if (!parts.isStructured) {
        fail("The type function says nothing of parameters or results.");
    }
    return parts;
}

Value fieldRecord(const std::vector<TypeField>& fields, Value (*valueOf)(const TypeField&)) {
    std::vector<Field> described;
    described.reserve(fields.size());
    for (const TypeField& field : fields) {
        described.push_back({field.name, valueOf(field)});
    }
    return makeRecord(std::move(described));
}

Value recordFields(const Call& call) {
    return fieldRecord(typePartsOf(call, TypeKind::Record).fields, [](const TypeField& field) {
        return Value(makeRecord({{u"Type", field.type}, {u"Optional", field.isOptional}}));
    });
}

Value forRecord(const Call& call) {
    const Record& described = call.record(0);
    std::vector<TypeField> fields;
    for (std::size_t index = 0; index < described.size(); ++index) {
        const Options field(call.name(), described.at(index), {u"Type", u"Optional"});
        fields.push_back(
            {described.names()[index], checkedType(field[u"Type"]), field.logical(u"Optional")});
    }
    return recordType(std::move(fields), call.logical(1));
}

Value forFunction(const Call& call) {
    const Options signature(call, 0, {u"ReturnType", u"Parameters"});
    const Value declared = fieldOf(call.record(0), u"Parameters");
    const Record& types = expectRecord(declared);
    if (call.count(1) > types.size()) {
        fail("A function of {} parameters cannot require {}.", types.size(), call.count(1));
    }
    std::vector<TypeField> parameters;
    parameters.reserve(types.size());
    for (std::size_t index = 0; index < types.size(); ++index) {
        parameters.push_back(
            {types.names()[index], checkedType(types.at(index)), index >= call.count(1)});
    }
    return functionType(std::move(parameters), checkedType(signature[u"ReturnType"]));
}

Value withOpenness(const Call& call, bool isOpen) {
    const TypeParts& parts = typePartsOf(call, TypeKind::Record);
    const Value type = recordType(parts.fields, isOpen);
    return (parts.isNullable ? nullableType(type) : type).annotated(call[0].metadata(), {});
}

/// Only a primitive second type asks about compatibility. Any other must be the same.
Value isCompatibleType(const Call& call) {
    if (!isCompatible(call.type(0), call.type(1).primitive())) {
        return false;
    }
    return !call.type(1).parts().isStructured ||
           equal(nonNullableType(call[0]), nonNullableType(call[1]));
}

Value unionOf(const Value& left, const Value& right);

/// A field that only one side has is optional.
std::vector<TypeField> unitedFields(const Type& left, const Type& right) {
    std::vector<TypeField> fields = left.fields();
    for (TypeField& field : fields) {
        const auto other = std::ranges::find(right.fields(), field.name, &TypeField::name);
        const bool isShared = other != right.fields().end();
        field.isOptional |= !isShared || other->isOptional;
        field.type = isShared ? unionOf(field.type, other->type) : field.type;
    }
    for (const TypeField& field : right.fields()) {
        CancelScope::check();
        if (std::ranges::count(left.fields(), field.name, &TypeField::name) == 0) {
            fields.push_back({field.name, field.type, true});
        }
    }
    return fields;
}

Value unionOfNonNullable(const Value& left, const Value& right) {
    const auto& first = left.as<Type>();
    const auto& second = right.as<Type>();
    if (second.typeKind() == TypeKind::None || typesEqual(first, second)) {
        return left;
    }
    if (first.typeKind() != second.typeKind()) {
        return first.typeKind() == TypeKind::None ? right : primitiveType(TypeKind::AnyNonNull);
    }
    const bool areStructured = first.parts().isStructured && second.parts().isStructured;
    if (areStructured && first.typeKind() == TypeKind::List) {
        return listType(unionOf(first.parts().inner, second.parts().inner));
    }
    if (areStructured && first.typeKind() == TypeKind::Record) {
        return recordType(unitedFields(first, second),
                          first.parts().isOpen || second.parts().isOpen);
    }
    return primitiveType(first.typeKind());
}

Value unionOf(const Value& left, const Value& right) {
    const Value type = withStack(
        [&] { return unionOfNonNullable(nonNullableType(left), nonNullableType(right)); });
    const bool isNullable = left.as<Type>().isNullable() || right.as<Type>().isNullable();
    return isNullable ? nullableType(type) : type;
}

Value unionOfAll(const Call& call) {
    Value united = primitiveType(TypeKind::None);
    for (const Value& type : call.list(0)) {
        call.context().checkCancelled();
        united = unionOf(united, checkedType(type));
    }
    return united;
}

constexpr Declaration declarations[] = {
    {"Type.Is(type1 as type, type2 as type) as logical",
     "Tells whether every value of the first type is of the second, which should be primitive.",
     "Type.Is(type {text}, type nullable list)", "true", isCompatibleType},
    {"Type.IsNullable(type as type) as logical", "Tells whether null is a value of a type.",
     "Type.IsNullable(type any)", "true",
     [](const Call& call) -> Value { return call.type(0).isNullable(); }},
    {"Type.NonNullable(type as type) as type", "Gives a type without null.",
     "Type.NonNullable(type nullable date)", "type date",
     [](const Call& call) { return nonNullableType(call[0]); }},
    {"Type.Union(types as list) as type", "Gives a type that has the values of all the types.",
     "Type.Union({Int64.Type, type nullable number})", "type nullable number", unionOfAll},
    {"Type.Facets(type as type) as record",
     "Gives the facets of a type, which describe its storage and which nothing checks.",
     "Type.Facets(type text)[MaxLength]", "null",
     [](const Call& call) -> Value { return facetsOf(call.type(0)); }},
    {"Type.ReplaceFacets(type as type, facets as record) as type",
     "Gives a type with other facets.",
     "Type.Facets(Type.ReplaceFacets(type text, [MaxLength = 8]))[MaxLength]", "8", replaceFacets},

    {"Type.ForList(itemType as list) as type",
     "Makes a list type from a list of its one item type.", "Type.ForList({type date})",
     "type {date}",
     [](const Call& call) {
         if (!call.list(0).has(0) || call.list(0).has(1)) {
             fail("Type.ForList takes a list of one type.");
         }
         return listType(checkedType(call.list(0).at(0)));
     }},
    {"Type.ListItem(type as type) as type", "Gives the item type of a list type.",
     "Type.ListItem(type {date})", "type date",
     [](const Call& call) {
         const TypeParts& parts = typePartsOf(call, TypeKind::List);
         return parts.isStructured ? parts.inner : primitiveType(TypeKind::Any);
     }},

    {"Type.ForRecord(fields as record, open as logical) as type",
     "Makes a record type from a record with the Type and Optional of each field.",
     "Type.ForRecord([id = [Type = type text, Optional = true]], false)",
     "type [optional id = text]", forRecord},
    {"Type.RecordFields(type as type) as record",
     "Gives the Type and Optional of each field of a record type.",
     "Type.RecordFields(type [id = text])", "[id = [Type = type text, Optional = false]]",
     recordFields},
    {"Type.IsOpenRecord(type as type) as logical",
     "Tells whether a record type allows fields that it does not name.",
     "Type.IsOpenRecord(type [id = text])", "false",
     [](const Call& call) -> Value { return typePartsOf(call, TypeKind::Record).isOpen; }},
    {"Type.OpenRecord(type as type) as type", "Makes a record type allow further fields.",
     "Type.OpenRecord(type [id = text])", "type [id = text, ...]",
     [](const Call& call) { return withOpenness(call, true); }},
    {"Type.ClosedRecord(type as type) as type", "Makes a record type allow no further fields.",
     "Type.ClosedRecord(type [id = text, ...])", "type [id = text]",
     [](const Call& call) { return withOpenness(call, false); }},

    {"Type.ForFunction(signature as record, min as number) as type",
     "Makes a function type from its ReturnType and Parameters, of which so many are required.",
     "Type.ForFunction([ReturnType = type text, Parameters = [day = type date]], 1)",
     "type function (day as date) as text", forFunction},
    {"Type.FunctionParameters(type as type) as record",
     "Gives the type of each parameter of a function type.",
     "Type.FunctionParameters(type function (optional day as date) as text)",
     "[day = type nullable date]",
     [](const Call& call) {
         return fieldRecord(functionPartsOf(call).fields,
                            [](const TypeField& field) { return field.type; });
     }},
    {"Type.FunctionRequiredParameters(type as type) as number",
     "Counts the parameters of a function type that are not optional.",
     "Type.FunctionRequiredParameters(Value.Type((x, optional y) => x))", "1",
     [](const Call& call) {
         return numberOf(
             std::ranges::count(functionPartsOf(call).fields, false, &TypeField::isOptional));
     }},
    {"Type.FunctionReturn(type as type) as type", "Gives the result type of a function type.",
     "Type.FunctionReturn(type function () as date)", "type date",
     [](const Call& call) { return functionPartsOf(call).inner; }},
};

} // namespace

const TypeParts& typePartsOf(const Call& call, TypeKind kind) {
    if (call.type(0).typeKind() != kind) {
        fail("{} needs a {} type, but was given the type {}.", call.name(), keywordOf(kind),
             keywordOf(call.type(0).typeKind()));
    }
    return call.type(0).parts();
}

Value changedType(const Call& call, TypeParts parts) {
    return makeType(std::move(parts)).annotated(call[0].metadata(), {});
}

Ref<const Record> facetsOf(const Type& type) {
    std::vector<Field> unset;
    for (const Facet& facet : facets) {
        unset.push_back({Text(facet.name)});
    }
    const Ref<const Record> all = makeRecord(std::move(unset));
    const Value& set = type.parts().facets;
    return set.isNull() ? all : combineRecords(*all, set.as<Record>());
}

Family typeFamily() {
    return {"Type", declarations};
}

} // namespace cascade::m
