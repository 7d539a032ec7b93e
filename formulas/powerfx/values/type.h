#pragma once

#include "core/text/names.h"
#include "core/values/result.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cascade::powerfx {

struct Enumeration;

/// A value of any type may also be blank or an error.
enum class TypeKind : std::uint8_t {
    Unknown, ///< Of a cell that failed, or of a faulty expression. It draws no further diagnostic.
    Blank,   ///< Of `Blank()` and `Error(…)`, which fit wherever a value is wanted.
    Void,    ///< Of what gives no value, such as an action. Held as blank.
    Boolean,
    Decimal,
    Float,
    Text,
    Date,
    Time,
    DateTime, ///< A reading of the clock in the workbook's time zone.
    Guid,
    Color,
    Enumeration, ///< Held as its member's value.
    Dynamic,     ///< Held as any Value: JSON's objects are records, and its arrays are lists.
    Record,
    Table,
    Function,
    Type, ///< Of a cell that names a type.
};

struct FieldType;

/// A static type. Cheap to copy, and a scalar one allocates nothing.
///
/// A record or table value has exactly the fields of its type, in the same order, so fields are
/// read by position. Types whose fields differ only in order are unequal, but convert.
class Type {
public:
    Type() = default;
    /// For a kind without parts. A Record or Table made this way has no fields.
    Type(TypeKind kind) : kind_(kind) {}

    static Type of(const Enumeration& enumeration);
    /// The names must be distinct.
    static Type record(std::vector<FieldType> fields);
    static Type record(Ref<const Names> names, std::vector<Type> types);
    static Type table(std::vector<FieldType> columns);
    /// A table whose one column is `Value`.
    static Type column(Type item);
    /// The parameters are its fields. The first `required` of them must be given.
    static Type function(const Type& parameters, std::size_t required, Type result);

    /// The type of a cell whose formula is `Type(…)`. `result` gives back what it names.
    static Type naming(Type named);

    TypeKind kind() const { return kind_; }
    bool is(TypeKind kind) const { return kind_ == kind; }
    bool isNumeric() const { return is(TypeKind::Decimal) || is(TypeKind::Float); }
    bool isTemporal() const { return kind_ >= TypeKind::Date && kind_ <= TypeKind::DateTime; }
    bool hasFields() const { return is(TypeKind::Record) || is(TypeKind::Table); }

    const Enumeration& enumeration() const;
    /// An enumeration's backing kind, and any other type's own.
    TypeKind heldKind() const;

    /// Values of this type should share these Names.
    Ref<const Names> names() const;
    std::span<const Type> fieldTypes() const;
    std::size_t fieldCount() const { return fieldTypes().size(); }
    const Text& fieldName(std::size_t index) const;
    const Type& fieldType(std::size_t index) const { return fieldTypes()[index]; }
    std::optional<std::size_t> findField(std::u16string_view name) const;
    std::vector<FieldType> fields() const;

    /// The same fields as a record, or as a table.
    Type asRecord() const { return {TypeKind::Record, parts_}; }
    Type asTable() const { return {TypeKind::Table, parts_}; }

    /// How many types it is made of, with each use counted, as in a walk over it. Saturates.
    std::uint32_t extent() const;

    /// A sealed type, which is that of `FirstError`, can gain no field.
    Type sealed() const;
    bool isSealed() const;

    const Type& result() const;
    std::size_t requiredCount() const;

    /// One word: `Decimal`, `Table`, `SortOrder`.
    std::string name() const;
    /// With the fields, for messages: `Table {a: Text}`.
    std::string describe() const;

    bool operator==(const Type& other) const {
        return kind_ == other.kind_ && (parts_ == other.parts_ || hasSameParts(other));
    }

private:
    struct Parts;

    Type(TypeKind kind, Ref<const Object> parts) : parts_(std::move(parts)), kind_(kind) {}
    const Parts& parts() const;
    bool hasSameParts(const Type& other) const;

    Ref<const Object> parts_;
    TypeKind kind_ = TypeKind::Unknown;
};

struct FieldType {
    Text name;
    Type type;
};

/// A type as the host carries it. Null stands for Unknown, both ways.
Ref<const StaticType> toStaticType(const Type& type);
Type fromStaticType(const StaticType* type);

} // namespace cascade::powerfx
