#include "powerfx/values/type.h"

#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "powerfx/values/enumeration.h"

#include <algorithm>
#include <array>

namespace cascade::powerfx {
namespace {

constexpr auto kindNames = std::to_array<std::string_view>(
    {"Unknown", "Blank", "Void", "Boolean", "Decimal", "Float", "Text", "Date", "Time", "DateTime",
     "GUID", "Color", "Enumeration", "Dynamic", "Record", "Table", "Function", "Type"});
static_assert(kindNames.size() == static_cast<std::size_t>(TypeKind::Type) + 1);

struct HostedType final : StaticType {
    explicit HostedType(Type type) : type(std::move(type)) {}

    bool equals(const StaticType& other) const override {
        const auto* hosted = dynamic_cast<const HostedType*>(&other);
        return hosted && hosted->type == type;
    }

    Type type;
};

std::string describeWithin(const Type& type, int levelsLeft) {
    constexpr std::size_t mostFields = 6;
    if (!type.hasFields() || levelsLeft == 0) {
        return type.name();
    }
    std::string text = type.name() + " {";
    for (std::size_t index = 0; index < std::min(type.fieldCount(), mostFields); ++index) {
        text += message("{}{}: {}", index == 0 ? "" : ", ", type.fieldName(index),
                        describeWithin(type.fieldType(index), levelsLeft - 1));
    }
    return text + (type.fieldCount() > mostFields ? ", …}" : "}");
}

} // namespace

struct Type::Parts final : Object {
    Ref<const Names> names;
    std::vector<Type> types;
    const Enumeration* enumeration = nullptr;
    Type result;
    std::size_t required = 0;
    std::uint32_t extent = 1;
    bool isSealed = false;
};

Type Type::of(const Enumeration& enumeration) {
    auto parts = make<Parts>();
    parts->enumeration = &enumeration;
    return {TypeKind::Enumeration, std::move(parts)};
}

Type Type::record(std::vector<FieldType> fields) {
    std::vector<Text> names;
    std::vector<Type> types;
    names.reserve(fields.size());
    types.reserve(fields.size());
    for (FieldType& field : fields) {
        names.push_back(std::move(field.name));
        types.push_back(std::move(field.type));
    }
    return record(makeNames(std::move(names)), std::move(types));
}

Type Type::record(Ref<const Names> names, std::vector<Type> types) {
    auto parts = make<Parts>();
    parts->names = std::move(names);
    parts->types = std::move(types);
    std::uint64_t extent = 1;
    for (const Type& field : parts->types) {
        extent += field.extent();
    }
    parts->extent = static_cast<std::uint32_t>(std::min<std::uint64_t>(extent, UINT32_MAX));
    return {TypeKind::Record, std::move(parts)};
}

Type Type::table(std::vector<FieldType> columns) {
    return record(std::move(columns)).asTable();
}

Type Type::column(Type item) {
    static const Ref<const Names> names = makeNames({u"Value"});
    return record(names, {std::move(item)}).asTable();
}

Type Type::function(const Type& parameters, std::size_t required, Type result) {
    auto parts = make<Parts>();
    parts->names = parameters.names();
    parts->types = parameters.parts().types;
    parts->required = required;
    parts->result = std::move(result);
    return {TypeKind::Function, std::move(parts)};
}

Type Type::naming(Type named) {
    return {TypeKind::Type, function(TypeKind::Record, 0, std::move(named)).parts_};
}

const Type::Parts& Type::parts() const {
    static const Type empty = record({});
    return static_cast<const Parts&>(parts_ ? *parts_ : *empty.parts_);
}

const Enumeration& Type::enumeration() const {
    assert(is(TypeKind::Enumeration));
    return *parts().enumeration;
}

TypeKind Type::heldKind() const {
    return is(TypeKind::Enumeration) ? enumeration().backing : kind_;
}

Ref<const Names> Type::names() const {
    return parts().names;
}

std::span<const Type> Type::fieldTypes() const {
    return parts().types;
}

const Text& Type::fieldName(std::size_t index) const {
    return (*parts().names)[index];
}

std::optional<std::size_t> Type::findField(std::u16string_view name) const {
    return parts().names ? parts().names->find(name) : std::nullopt;
}

std::vector<FieldType> Type::fields() const {
    std::vector<FieldType> fields;
    fields.reserve(fieldCount());
    for (std::size_t index = 0; index < fieldCount(); ++index) {
        fields.push_back({fieldName(index), fieldType(index)});
    }
    return fields;
}

std::uint32_t Type::extent() const {
    return parts_ ? parts().extent : 1;
}

Type Type::sealed() const {
    auto copy = make<Parts>();
    copy->names = names();
    copy->types = parts().types;
    copy->extent = extent();
    copy->isSealed = true;
    return {kind_, std::move(copy)};
}

bool Type::isSealed() const {
    return parts().isSealed;
}

const Type& Type::result() const {
    return parts().result;
}

std::size_t Type::requiredCount() const {
    return parts().required;
}

std::string Type::name() const {
    return std::string(is(TypeKind::Enumeration) ? enumeration().name
                                                 : kindNames[static_cast<std::size_t>(kind_)]);
}

std::string Type::describe() const {
    return describeWithin(*this, 2);
}

bool Type::hasSameParts(const Type& other) const {
    const Parts& mine = parts();
    const Parts& theirs = other.parts();
    if (is(TypeKind::Enumeration)) {
        return mine.enumeration == theirs.enumeration;
    }
    return withStack([&] {
        return mine.isSealed == theirs.isSealed && mine.required == theirs.required &&
               (mine.names == theirs.names || mine.names->all() == theirs.names->all()) &&
               mine.types == theirs.types && mine.result == theirs.result;
    });
}

Ref<const StaticType> toStaticType(const Type& type) {
    static const auto scalars = [] {
        std::array<Ref<const StaticType>, static_cast<std::size_t>(TypeKind::Enumeration)> types;
        for (std::size_t kind = 1; kind < types.size(); ++kind) {
            types[kind] = make<HostedType>(static_cast<TypeKind>(kind));
        }
        return types;
    }();
    if (type.kind() < TypeKind::Enumeration) {
        return scalars[static_cast<std::size_t>(type.kind())];
    }
    return make<HostedType>(type);
}

Type fromStaticType(const StaticType* type) {
    return type ? static_cast<const HostedType*>(type)->type : Type();
}

} // namespace cascade::powerfx
