#include "m/library/enumerations.h"
#include "m/library/library.h"
#include "m/values/operators.h"

namespace cascade::m {
namespace {

Precision precisionOf(const Call& call) {
    return memberOr(call[2], "Precision", Precision::Double);
}

template <Value (*operation)(const Value&, const Value&, Precision)>
Value arithmetic(const Call& call) {
    return operation(call[0], call[1], precisionOf(call));
}

Value metadataOf(const Value& value) {
    return value.metadata().isNull() ? Value(makeRecord({})) : value.metadata();
}

Value withMetadata(const Value& value, const Value& metadata) {
    return value.annotated(expectRecord(metadata).size() == 0 ? Value() : metadata,
                           value.ascribedType());
}

Value removeMetadata(const Call& call) {
    if (!call.has(1)) {
        return withMetadata(call[0], makeRecord({}));
    }
    const Value kept = libraryFunction("Record.RemoveFields")(
        call.context(), {metadataOf(call[0]), call[1], numberOf(int(MissingField::Ignore))});
    return withMetadata(call[0], kept);
}

/// A library function's type carries its reference entry, which queries over `#shared` read.
Value documentedType(const Call& call) {
    const Declaration* declaration = call[0].is(Kind::Function) && call[0].ascribedType().isNull()
                                         ? findDeclaration(libraryNameOf(call.function(0)))
                                         : nullptr;
    if (!declaration) {
        return typeOf(call[0]);
    }
    const Text description = Text::fromUtf8(declaration->description);
    const Value example = makeRecord({{u"Description", description},
                                      {u"Code", Text::fromUtf8(declaration->example)},
                                      {u"Result", Text::fromUtf8(declaration->result)}});
    const std::string_view name = declaration->name();
    return withMetadata(
        typeOf(call[0]),
        makeRecord({{u"Documentation.Name", Text::fromUtf8(name)},
                    {u"Documentation.Description", description},
                    {u"Documentation.LongDescription", description},
                    {u"Documentation.Category", Text::fromUtf8(name.substr(0, name.find('.')))},
                    {u"Documentation.Examples", makeList({example})}}));
}

Value needsDataSource(const Call& call) {
    fail("{} needs a value that comes from a database or a connector, and Cascade has none.",
         call.name());
}

/// Power Query traces a value to its sources if it is one that a source can give. Cascade does not,
/// so it can answer only for the others, which have no lineage and no traits.
void requireUntraced(const Call& call) {
    if (typeKindOf(call[0].kind()) > TypeKind::Text) {
        fail("Cascade does not have {} for {}: it does not record where a value came from.",
             call.name(), describe(call[0]));
    }
}

constexpr Declaration declarations[] = {
    {"Value.Add(value1 as any, value2 as any, optional precision as nullable number) as any",
     "Adds as + does, in binary or decimal arithmetic.", "Value.Add(0.1, 0.2, Precision.Decimal)",
     "0.3", arithmetic<add>},
    {"Value.Subtract(value1 as any, value2 as any, optional precision as nullable number) as any",
     "Subtracts as - does, in binary or decimal arithmetic.",
     "Value.Subtract(1, 0.9, Precision.Decimal)", "0.1", arithmetic<subtract>},
    {"Value.Multiply(value1 as any, value2 as any, optional precision as nullable number) as any",
     "Multiplies as * does, in binary or decimal arithmetic.",
     "Value.Multiply(1.1, 1.1, Precision.Decimal)", "1.21", arithmetic<multiply>},
    {"Value.Divide(value1 as any, value2 as any, optional precision as nullable number) as any",
     "Divides as / does, in binary or decimal arithmetic.", "Value.Divide(2, 3, Precision.Decimal)",
     "0.6666666666666666666666666667", arithmetic<divide>},
    {"Value.Compare(value1 as any, value2 as any, optional precision as nullable number) as number",
     "Gives -1, 0 or 1 as the first value sorts before, with or after the second.",
     "Value.Compare(null, -5)", "-1",
     [](const Call& call) { return numberOf(compare(call[0], call[1], precisionOf(call))); }},
    {"Value.Equals(value1 as any, value2 as any, optional precision as nullable number) as logical",
     "Tells whether two values are equal, as = does.",
     "Value.Equals(0.1 + 0.2, 0.3, Precision.Decimal)", "true",
     [](const Call& call) -> Value { return equal(call[0], call[1], precisionOf(call)); }},
    {"Value.NullableEquals(value1 as any, value2 as any, optional precision as nullable number) as "
     "nullable logical",
     "Tells whether two values are equal, or gives null if either is null.",
     "Value.NullableEquals(3, null)", "null",
     [](const Call& call) {
         return call.has(1) ? Value(equal(call[0], call[1], precisionOf(call))) : Value();
     }},

    {"Value.Type(value as any) as type", "Gives a value's ascribed type, or else its own.",
     R"(Value.Type(#table({"a"}, {})))", "type table [a = any]", documentedType},
    {"Value.Is(value as any, type as type) as logical",
     "Tells whether a value is of a type's primitive type, as the operator is does.",
     "Value.Is(null, type nullable date)", "true",
     [](const Call& call) -> Value { return call.type(1).primitive().accepts(call[0].kind()); }},
    {"Value.As(value as any, type as type) as any",
     "Gives a value back if it is of a type's primitive type, and raises an error if not.",
     "Value.As(7, type number)", "7",
     [](const Call& call) {
         const PrimitiveType type = call.type(1).primitive();
         return type.accepts(call[0].kind()) ? call[0] : conversionError(call[0], type.kind);
     }},
    {"Value.ReplaceType(value as any, type as type) as any",
     "Ascribes a type to a value, without converting or checking what is inside it.",
     "Value.Type(Value.ReplaceType({1, 2}, type {number}))", "type {number}",
     [](const Call& call) { return withType(call[0], call[1]); }},

    {"Value.Metadata(value as any) as any", "Gives the record of a value's metadata.",
     R"(Value.Metadata(12 meta [Unit = "kg"]))", R"([Unit = "kg"])",
     [](const Call& call) { return metadataOf(call[0]); }},
    {"Value.ReplaceMetadata(value as any, metaValue as any) as any",
     "Gives a value with other metadata in place of its own.",
     "Value.Metadata(Value.ReplaceMetadata(1 meta [Old = 1], [New = 2]))", "[New = 2]",
     [](const Call& call) { return withMetadata(call[0], call[1]); }},
    {"Value.RemoveMetadata(value as any, optional metaValue as any) as any",
     "Gives a value without its metadata, or without the named fields of it.",
     R"(Value.Metadata(Value.RemoveMetadata(1 meta [x = 1, y = 2], "y")))", "[x = 1]",
     removeMetadata},

    // These steer Power Query's folding of queries. A value here is already calculated.
    {"Value.Alternates(alternates as list) as any",
     "Gives the first of several expressions that have the same value.",
     "Value.Alternates({2 + 2, 4})", "4",
     [](const Call& call) {
         if (!call.list(0).has(0)) {
             raiseTooFewItems();
         }
         return call.list(0).at(0);
     }},
    {"Value.Optimize(value as any) as any", "Gives a value unchanged.", "Value.Optimize(8)", "8",
     [](const Call& call) { return call[0]; }},
    {"Value.Lineage(value as any) as any",
     "Gives the empty lineage of a single value. That of a value with parts is not available.",
     "Value.Lineage(8)", R"([Name = "", Value = null, To = {}])",
     [](const Call& call) -> Value {
         requireUntraced(call);
         return makeRecord({{u"Name", Text()}, {u"Value", {}}, {u"To", makeList({})}});
     }},
    {"Value.Traits(value as any) as table",
     "Gives the empty table of a single value's traits. Those of a value with parts are not "
     "available.",
     "Value.Traits(8)", R"(#table({"Provider", "Identifier", "Value"}, {}))",
     [](const Call& call) -> Value {
         requireUntraced(call);
         return makeTable({.names = makeNames({u"Provider", u"Identifier", u"Value"}),
                           .columns = std::vector(3, makeColumn({}))});
     }},
    {"Value.VersionIdentity(value as any) as any",
     "Gives a value's version, which is null because no value here has one.",
     "Value.VersionIdentity(8)", "null", [](const Call&) { return Value(); }},
    {"Value.ViewError(errorRecord as record) as record",
     "Gives the error record that a view's handler may raise.",
     R"(Value.ViewError([Reason = "Busy"]))", R"([Reason = "Busy"])",
     [](const Call& call) { return call[0]; }},
    {"Value.ViewFunction(function as function) as function",
     "Gives a function that a view may handle, and that otherwise runs as it is.",
     "Value.ViewFunction(each _ + 1)(2)", "3", [](const Call& call) { return call[0]; }},
    {"Value.Versions(value as any) as table", "Needs a data source, so raises an error.",
     "Value.Versions(8)", "", needsDataSource},
    {"Value.Expression(value as any) as nullable record",
     "Needs a data source, so raises an error.", "Value.Expression(8)", "", needsDataSource,
     Trait::SeesNull},
    {"Value.NativeQuery(target as any, query as text, optional parameters as any, optional options "
     "as nullable record) as any",
     "Needs a data source, so raises an error.", R"(Value.NativeQuery(8, "select 1"))", "",
     needsDataSource},
    {"Value.Firewall(key as text) as any", "Needs a data source, so raises an error.",
     R"(Value.Firewall("Sales"))", "", needsDataSource},
};

} // namespace

Family valueFamily() {
    return {"Value", declarations};
}

} // namespace cascade::m
