#include "m/values/types.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"
#include "core/text/unicode.h"

#include <algorithm>
#include <array>
#include <span>

namespace cascade::m {
namespace {

struct KindFacts {
    std::string_view keyword;
    std::string_view title;
    std::optional<Kind> valueKind;
};

constexpr auto kindFacts = std::to_array<KindFacts>({
    {"any", "Any"},
    {"anynonnull", "AnyNonNull"},
    {"none", "None"},
    {"null", "Null", Kind::Null},
    {"logical", "Logical", Kind::Logical},
    {"number", "Number", Kind::Number},
    {"time", "Time", Kind::Time},
    {"date", "Date", Kind::Date},
    {"datetime", "DateTime", Kind::DateTime},
    {"datetimezone", "DateTimeZone", Kind::DateTimeZone},
    {"duration", "Duration", Kind::Duration},
    {"text", "Text", Kind::Text},
    {"binary", "Binary", Kind::Binary},
    {"type", "Type", Kind::Type},
    {"list", "List", Kind::List},
    {"record", "Record", Kind::Record},
    {"table", "Table", Kind::Table},
    {"function", "Function", Kind::Function},
    {"action", "Action"},
});
static_assert(kindFacts.size() == static_cast<std::size_t>(TypeKind::Action) + 1);

constexpr auto claimTitles = std::to_array<std::string_view>(
    {"Number", "Byte", "Int8", "Int16", "Int32", "Int64", "Single", "Double", "Decimal", "Currency",
     "Percentage", "Character", "Guid", "Password", "Uri"});
static_assert(claimTitles.size() == static_cast<std::size_t>(TypeClaim::Uri) + 1);

constexpr auto typeKindsOfValues = [] {
    std::array<TypeKind, static_cast<std::size_t>(Kind::Lazy) + 1> kinds{};
    for (std::size_t index = 0; index < kindFacts.size(); ++index) {
        if (const std::optional<Kind> kind = kindFacts[index].valueKind) {
            kinds[static_cast<std::size_t>(*kind)] = static_cast<TypeKind>(index);
        }
    }
    kinds[static_cast<std::size_t>(Kind::Decimal)] = TypeKind::Number;
    kinds[static_cast<std::size_t>(Kind::Guid)] = TypeKind::Text;
    kinds[static_cast<std::size_t>(Kind::Color)] = TypeKind::Text;
    return kinds;
}();

const KindFacts& factsOf(TypeKind kind) {
    return kindFacts[static_cast<std::size_t>(kind)];
}

Value withNullability(const Value& type, bool isNullable) {
    if (type.as<Type>().isNullable() == isNullable) {
        return type;
    }
    TypeParts parts = type.as<Type>().parts();
    parts.isNullable = isNullable;
    if (parts.kind == TypeKind::Any || parts.kind == TypeKind::Null) {
        parts.kind = parts.kind == TypeKind::Any ? TypeKind::AnyNonNull : TypeKind::None;
    }
    return makeType(std::move(parts)).annotated(type.metadata(), {});
}

/// Each order of a record's fields describes the same records; parameters go by position.
bool fieldsEqual(const Type& left, const Type& right) {
    if (left.fields().size() != right.fields().size()) {
        return false;
    }
    for (std::size_t index = 0; index < left.fields().size(); ++index) {
        const TypeField& field = left.fields()[index];
        auto other = right.fields().begin() + static_cast<std::ptrdiff_t>(index);
        if (other->name != field.name && left.typeKind() != TypeKind::Function) {
            other = std::ranges::find(right.fields(), field.name, &TypeField::name);
        }
        if (other == right.fields().end() || other->isOptional != field.isOptional ||
            !typesEqual(field.type.as<Type>(), other->type.as<Type>())) {
            return false;
        }
    }
    return true;
}

} // namespace

std::string_view keywordOf(TypeKind kind) {
    return factsOf(kind).keyword;
}

std::string_view titleOf(TypeKind kind) {
    return factsOf(kind).title;
}

std::optional<TypeKind> typeKindNamed(std::u16string_view keyword) {
    for (std::size_t index = 0; index < kindFacts.size(); ++index) {
        if (std::ranges::equal(kindFacts[index].keyword, keyword)) {
            return static_cast<TypeKind>(index);
        }
    }
    return std::nullopt;
}

TypeKind typeKindOf(Kind kind) {
    return typeKindsOfValues[static_cast<std::size_t>(kind)];
}

bool PrimitiveType::accepts(Kind valueKind) const {
    if (valueKind == Kind::Null) {
        return isNullable || kind == TypeKind::Any || kind == TypeKind::Null;
    }
    return kind == TypeKind::Any || kind == TypeKind::AnyNonNull || kind == typeKindOf(valueKind);
}

Type::Type(TypeParts parts) : parts_(std::move(parts)) {
    if (parts_.isNullable && parts_.kind == TypeKind::AnyNonNull) {
        parts_.kind = TypeKind::Any;
    } else if (parts_.isNullable && parts_.kind == TypeKind::None) {
        parts_.kind = TypeKind::Null;
    }
    parts_.isNullable |= parts_.kind == TypeKind::Any || parts_.kind == TypeKind::Null;
}

std::string Type::name() const {
    const std::string_view title = claim() == TypeClaim::None
                                       ? titleOf(typeKind())
                                       : claimTitles[static_cast<std::size_t>(claim())];
    return std::string(title) + ".Type";
}

std::optional<Kind> Type::valueKind() const {
    const bool isExact = claim() == TypeClaim::Int64 || claim() == TypeClaim::Currency ||
                         claim() == TypeClaim::Decimal;
    return isExact ? Kind::Decimal : factsOf(typeKind()).valueKind;
}

Value makeType(TypeParts parts) {
    return make<Type>(std::move(parts));
}

const Value& primitiveType(TypeKind kind, bool isNullable) {
    static const auto types = [] {
        std::array<Value, 2 * kindFacts.size()> made;
        for (std::size_t index = 0; index < made.size(); ++index) {
            const auto each = static_cast<TypeKind>(index / 2);
            made[index] = makeType(
                {.kind = each, .isNullable = index % 2 == 1, .isOpen = each == TypeKind::Record});
        }
        return made;
    }();
    return types[2 * static_cast<std::size_t>(kind) + (isNullable ? 1 : 0)];
}

const Value& claimedType(TypeClaim claim) {
    static const auto types = [] {
        std::array<Value, claimTitles.size()> made;
        for (std::size_t index = 0; index < made.size(); ++index) {
            const auto each = static_cast<TypeClaim>(index);
            made[index] =
                makeType({.kind = each < TypeClaim::Character ? TypeKind::Number : TypeKind::Text,
                          .claim = each});
        }
        return made;
    }();
    return types[static_cast<std::size_t>(claim)];
}

std::optional<Value> namedType(std::string_view name) {
    constexpr std::string_view suffix = ".Type";
    if (!name.ends_with(suffix)) {
        return std::nullopt;
    }
    name.remove_suffix(suffix.size());
    if (const auto* found = std::ranges::find(kindFacts, name, &KindFacts::title);
        found != kindFacts.end()) {
        return primitiveType(static_cast<TypeKind>(found - kindFacts.begin()));
    }
    if (const auto* found = std::ranges::find(claimTitles, name); found != claimTitles.end()) {
        return claimedType(static_cast<TypeClaim>(found - claimTitles.begin()));
    }
    return std::nullopt;
}

std::vector<std::string> typeNames() {
    std::vector<std::string> names;
    names.reserve(kindFacts.size() + claimTitles.size());
    for (const KindFacts& facts : kindFacts) {
        names.push_back(std::string(facts.title) + ".Type");
    }
    for (const std::string_view title : std::span(claimTitles).subspan(1)) {
        names.push_back(std::string(title) + ".Type");
    }
    return names;
}

Value nullableType(const Value& type) {
    return withNullability(type, true);
}

Value nonNullableType(const Value& type) {
    return withNullability(type, false);
}

Value listType(Value item) {
    const bool saysNothing = item.as<Type>().typeKind() == TypeKind::Any && !item.isAnnotated();
    return saysNothing
               ? primitiveType(TypeKind::List)
               : makeType({.kind = TypeKind::List, .isStructured = true, .inner = std::move(item)});
}

Value recordType(std::vector<TypeField> fields, bool isOpen) {
    if (fields.empty() && isOpen) {
        return primitiveType(TypeKind::Record);
    }
    return makeType({.kind = TypeKind::Record,
                     .isStructured = true,
                     .fields = std::move(fields),
                     .isOpen = isOpen});
}

Value tableType(std::vector<TypeField> columns, std::vector<TableKey> keys) {
    return makeType({.kind = TypeKind::Table,
                     .isStructured = true,
                     .fields = std::move(columns),
                     .keys = std::move(keys)});
}

Value functionType(std::vector<TypeField> parameters, Value result) {
    for (TypeField& parameter : parameters) {
        if (parameter.isOptional) {
            parameter.type = nullableType(parameter.type);
        }
    }
    return makeType({.kind = TypeKind::Function,
                     .isStructured = true,
                     .fields = std::move(parameters),
                     .inner = std::move(result)});
}

bool isCompatible(const Type& type, PrimitiveType primitive) {
    if (type.isNullable() && !primitive.accepts(Kind::Null)) {
        return false;
    }
    return type.typeKind() == TypeKind::None || type.typeKind() == TypeKind::Null ||
           primitive.kind == TypeKind::Any || primitive.kind == TypeKind::AnyNonNull ||
           primitive.kind == type.typeKind();
}

bool typesEqual(const Type& left, const Type& right) {
    CancelScope::check();
    const TypeParts& first = left.parts();
    const TypeParts& second = right.parts();
    if (first.kind != second.kind || first.isNullable != second.isNullable ||
        first.claim != second.claim || first.isStructured != second.isStructured) {
        return false;
    }
    return &left == &right || !first.isStructured || withStack([&] {
        return first.isOpen == second.isOpen && first.keys == second.keys &&
               fieldsEqual(left, right) &&
               (first.inner.isNull() ||
                typesEqual(first.inner.as<Type>(), second.inner.as<Type>()));
    });
}

} // namespace cascade::m
