#include "powerfx/values/coercion.h"

#include "core/runtime/stack.h"
#include "powerfx/values/enumeration.h"

namespace cascade::powerfx {
namespace {

bool isScalar(const Type& type) {
    return type.kind() >= TypeKind::Boolean && type.kind() <= TypeKind::Color;
}

bool canCoerceScalar(const Type& from, const Type& to) {
    if (from.kind() == to.kind()) {
        return true;
    }
    const bool isTextOrNumber = from.is(TypeKind::Text) || from.isNumeric();
    if (to.isNumeric()) {
        return isTextOrNumber || from.isTemporal() || from.is(TypeKind::Boolean);
    }
    if (to.isTemporal()) {
        return isTextOrNumber || from.isTemporal();
    }
    switch (to.kind()) {
    case TypeKind::Boolean:
        return isTextOrNumber;
    case TypeKind::Text:
        return !from.is(TypeKind::Color);
    case TypeKind::Guid:
        return from.is(TypeKind::Text);
    default:
        return false;
    }
}

bool canCoerceMember(const Enumeration& enumeration, const Type& to) {
    if (to.is(TypeKind::Text)) {
        return true;
    }
    const bool isBacking =
        enumeration.backing == TypeKind::Float ? to.isNumeric() : to.is(enumeration.backing);
    return enumeration.givesBacking && isBacking;
}

bool canCoerceFields(const Type& from, const Type& to) {
    for (std::size_t index = 0; index < from.fieldCount(); ++index) {
        const std::optional<std::size_t> target = to.findField(from.fieldName(index));
        if (!target || !canCoerce(from.fieldType(index), to.fieldType(*target))) {
            return false;
        }
    }
    return true;
}

std::optional<Type> unionOfFields(const Type& first, const Type& second) {
    if (first.isSealed() || second.isSealed()) {
        return std::nullopt;
    }
    std::vector<FieldType> fields = first.fields();
    for (FieldType& field : second.fields()) {
        const std::optional<std::size_t> shared = first.findField(field.name);
        if (!shared) {
            fields.push_back(std::move(field));
        } else if (std::optional<Type> both = unionOf(fields[*shared].type, field.type)) {
            fields[*shared].type = std::move(*both);
        } else {
            return std::nullopt;
        }
    }
    const Type record = Type::record(std::move(fields));
    return first.is(TypeKind::Table) ? record.asTable() : record;
}

} // namespace

bool canCoerce(const Type& from, const Type& to) {
    if (from.is(TypeKind::Unknown) || from.is(TypeKind::Blank) || to.is(TypeKind::Unknown) ||
        to.is(TypeKind::Void) || from == to) {
        return true;
    }
    if (to.hasFields()) {
        return from.kind() == to.kind() && withStack([&] { return canCoerceFields(from, to); });
    }
    if (to.is(TypeKind::Enumeration)) {
        return to.enumeration().takesBacking && from.is(to.heldKind());
    }
    if (to.is(TypeKind::Dynamic)) {
        return isScalar(from);
    }
    if (from.is(TypeKind::Enumeration)) {
        return canCoerceMember(from.enumeration(), to);
    }
    if (from.is(TypeKind::Dynamic)) {
        return isScalar(to);
    }
    return isScalar(from) && isScalar(to) && canCoerceScalar(from, to);
}

bool canPass(const Type& from, const Type& to) {
    if (!to.hasFields() || from.kind() != to.kind()) {
        return canCoerce(from, to);
    }
    for (std::size_t index = 0; index < to.fieldCount(); ++index) {
        const std::optional<std::size_t> source = from.findField(to.fieldName(index));
        if (!source) {
            // With fields both missing and to spare, one is more likely misspelled than left out.
            return canCoerce(from, to);
        }
        if (!withStack([&] { return canPass(from.fieldType(*source), to.fieldType(index)); })) {
            return false;
        }
    }
    return true;
}

std::optional<Type> unionOf(const Type& first, const Type& second) {
    if (first.is(TypeKind::Void) || second.is(TypeKind::Void)) {
        return TypeKind::Void;
    }
    if (second.is(TypeKind::Blank) || first == second) {
        return first;
    }
    if (first.is(TypeKind::Blank) || first.is(TypeKind::Unknown)) {
        return second;
    }
    if (first.hasFields() && first.kind() == second.kind()) {
        return withStack([&] { return unionOfFields(first, second); });
    }
    if (first.heldKind() == TypeKind::Color && second.is(TypeKind::Color)) {
        return second;
    }
    return canCoerce(second, first) ? std::optional(first) : std::nullopt;
}

} // namespace cascade::powerfx
