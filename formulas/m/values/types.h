#pragma once

#include "core/values/type_value.h"
#include "tables/table.h"

#include <optional>
#include <string_view>
#include <vector>

/// M's types. They are passed about as Values, which may carry metadata: `value.as<Type>()`.
namespace cascade::m {

/// The primitive type that a type refines.
enum class TypeKind : std::uint8_t {
    Any,
    AnyNonNull,
    None,
    Null,
    Logical,
    Number,
    Time,
    Date,
    DateTime,
    DateTimeZone,
    Duration,
    Text,
    Binary,
    Type,
    List,
    Record,
    Table,
    Function,
    Action, ///< Has no values here, but signatures name it.
};

/// What a named type such as `Int64.Type` says of its numbers or texts. Nothing checks it.
enum class TypeClaim : std::uint8_t {
    None,
    Byte,
    Int8,
    Int16,
    Int32,
    Int64,
    Single,
    Double,
    Decimal,
    Currency,
    Percentage,
    Character,
    Guid,
    Password,
    Uri,
};

/// As M writes it: `datetime`.
std::string_view keywordOf(TypeKind kind);
/// As messages and the library write it: `DateTime`.
std::string_view titleOf(TypeKind kind);
std::optional<TypeKind> typeKindNamed(std::u16string_view keyword);
TypeKind typeKindOf(Kind kind);

/// What `is`, `as` and a parameter can ask of a value.
struct PrimitiveType {
    TypeKind kind = TypeKind::Any;
    bool isNullable = false; ///< Whether `nullable` was written.

    bool accepts(Kind valueKind) const;
};

/// A record's field, a table's column or a function's parameter.
struct TypeField {
    Text name;
    Value type;
    bool isOptional = false;
};

/// What a Type is made of. To derive a type, copy `Type::parts()` and change the copy.
struct TypeParts {
    TypeKind kind = TypeKind::Any;
    bool isNullable = false;
    TypeClaim claim = TypeClaim::None;
    /// False for `record`, `table`, `list` and `function`, which describe nothing inside.
    bool isStructured = false;
    std::vector<TypeField> fields;
    bool isOpen = false;
    Value inner; ///< A list's item type, or a function's return type.
    std::vector<TableKey> keys;
    std::optional<std::vector<Text>> partitionKey;
    Value facets; ///< A record of the facets that were set, or null.
};

class Type final : public TypeValue {
public:
    explicit Type(TypeParts parts);

    const TypeParts& parts() const { return parts_; }
    TypeKind typeKind() const { return parts_.kind; }
    TypeClaim claim() const { return parts_.claim; }
    /// Whether null is one of its values, as it is of `any` and `null`.
    bool isNullable() const { return parts_.isNullable; }
    const std::vector<TypeField>& fields() const { return parts_.fields; }
    PrimitiveType primitive() const { return {parts_.kind, parts_.isNullable}; }
    /// As Table.Schema gives it: `Int64.Type`, `Text.Type`.
    std::string name() const;

    std::optional<Kind> valueKind() const override;

private:
    TypeParts parts_;
};

Value makeType(TypeParts parts);
const Value& primitiveType(TypeKind kind, bool isNullable = false);
const Value& claimedType(TypeClaim claim);
/// The type whose `name` this is.
std::optional<Value> namedType(std::string_view name);
/// The names that `namedType` knows.
std::vector<std::string> typeNames();

/// Each keeps the type's metadata.
Value nullableType(const Value& type);
Value nonNullableType(const Value& type);

Value listType(Value item);
Value recordType(std::vector<TypeField> fields, bool isOpen = false);
Value tableType(std::vector<TypeField> columns, std::vector<TableKey> keys = {});
Value functionType(std::vector<TypeField> parameters, Value result);

/// `Value.Type`: the ascribed type, or else the value's own.
Value typeOf(const Value& value);
/// The column's type, which is `any` where the table has none.
const Value& columnTypeOf(const Table& table, std::size_t column);
/// `Value.ReplaceType`. A table takes its names, column types and keys from the type.
Value withType(const Value& value, const Value& type);

/// `Type.Is`: whether every value of `type` is one of `primitive`.
bool isCompatible(const Type& type, PrimitiveType primitive);
/// Whether the two describe the same, metadata aside.
bool typesEqual(const Type& left, const Type& right);

/// `Type.TableSchema`, and so `Table.Schema` of `typeOf(table)`.
Value schemaOf(const Type& tableType);

} // namespace cascade::m
