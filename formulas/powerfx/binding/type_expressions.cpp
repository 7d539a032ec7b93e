#include "powerfx/binding/type_expressions.h"

#include "core/runtime/stack.h"
#include "core/text/spelling.h"
#include "powerfx/binding/calls.h"
#include "powerfx/binding/names.h"
#include "powerfx/values/errors.h"

#include <array>

namespace cascade::powerfx {
namespace {

struct TypeName {
    std::u16string_view name;
    TypeKind kind;
};

constexpr auto typeNames = std::to_array<TypeName>({
    {u"Boolean", TypeKind::Boolean},
    {u"Color", TypeKind::Color},
    {u"Date", TypeKind::Date},
    {u"DateTime", TypeKind::DateTime},
    {u"Decimal", TypeKind::Decimal},
    {u"Dynamic", TypeKind::Dynamic},
    {u"Float", TypeKind::Float},
    {u"GUID", TypeKind::Guid},
    {u"Hyperlink", TypeKind::Text},
    {u"Number", TypeKind::Decimal},
    {u"Text", TypeKind::Text},
    {u"Time", TypeKind::Time},
    {u"UntypedObject", TypeKind::Dynamic},
});

Type refuse(Binder& binder, Span span, std::string text) {
    return binder.refuse(span, std::move(text), DiagnosticKind::Name)->type;
}

Type bindTypeName(Binder& binder, const SyntaxNode& syntax) {
    SpellingSuggester suggester(syntax.text);
    for (const TypeName& known : typeNames) {
        if (syntax.kind == SyntaxKind::Name && known.name == syntax.text) {
            return known.kind;
        }
        suggester.consider(known.name);
    }
    const std::optional<Resolution> cell = resolveCell(binder, syntax);
    if (cell && cell->status == Resolution::Status::Refused) {
        return refuse(binder, syntax.mark, cell->problem);
    }
    if (!cell || cell->status == Resolution::Status::Missing) {
        return refuse(binder, syntax.mark,
                      message("The type '{}' isn't known.{}", syntax.text, suggester.hint()));
    }
    const Type type = binder.readInput(cell->input, cell->type, syntax.span)->type;
    if (type.is(TypeKind::Type) || type.is(TypeKind::Unknown)) {
        return type.result();
    }
    return refuse(binder, syntax.mark,
                  message("'{}' is {}, and not a type.", syntax.text, type.describe()));
}

Type bindRecordType(Binder& binder, const SyntaxNode& syntax) {
    std::vector<Text> names;
    std::vector<Type> types;
    for (std::size_t index = 0; index < syntax.childCount; ++index) {
        const SyntaxNode& field = binder.tree().child(syntax, index);
        names.emplace_back(field.text);
        types.push_back(bindTypeExpression(binder, binder.tree().child(field)));
        if (types.back().is(TypeKind::Unknown)) {
            return {};
        }
    }
    if (const std::optional<Text> repeated = firstRepeated(names)) {
        return refuse(binder, syntax.span, message("This has two fields named '{}'.", *repeated));
    }
    return Type::record(makeNames(std::move(names)), std::move(types));
}

Type bindTableType(Binder& binder, const SyntaxNode& syntax) {
    const Type item = bindTypeExpression(binder, binder.tree().child(syntax));
    if (item.is(TypeKind::Unknown)) {
        return {};
    }
    return item.is(TypeKind::Record) ? item.asTable() : Type::column(item);
}

Type bindRowType(Binder& binder, const SyntaxNode& syntax) {
    const Type table = bindTypeExpression(binder, syntax);
    if (table.is(TypeKind::Table) || table.is(TypeKind::Unknown)) {
        return table.hasFields() ? table.asRecord() : table;
    }
    return refuse(binder, syntax.span,
                  message("RecordOf needs a table type, but this is {}.", table.describe()));
}

bool isName(const SyntaxNode& syntax) {
    return syntax.kind == SyntaxKind::Name || syntax.kind == SyntaxKind::GlobalName ||
           syntax.kind == SyntaxKind::Member;
}

bool calls(const Binder& binder, const SyntaxNode& syntax, std::u16string_view function) {
    return syntax.kind == SyntaxKind::Call && syntax.childCount == 2 &&
           calledName(binder.tree(), syntax) == function;
}

Type bindByKind(Binder& binder, const SyntaxNode& syntax) {
    if (isName(syntax)) {
        return bindTypeName(binder, syntax);
    }
    if (syntax.kind == SyntaxKind::Record) {
        return bindRecordType(binder, syntax);
    }
    if (syntax.kind == SyntaxKind::Table && syntax.childCount == 1) {
        return bindTableType(binder, syntax);
    }
    if (calls(binder, syntax, u"Type")) {
        return bindTypeExpression(binder, binder.tree().child(syntax, 1));
    }
    if (calls(binder, syntax, u"RecordOf")) {
        return bindRowType(binder, binder.tree().child(syntax, 1));
    }
    return refuse(binder, syntax.span,
                  "A type is needed here, such as Text, {Name: Text} or [Number].");
}

} // namespace

Type bindTypeExpression(Binder& binder, const SyntaxNode& syntax) {
    Type type = withStack([&] { return bindByKind(binder, syntax); });
    checkExtent(type);
    return type;
}

Type bindTypeArgument(Binder& binder, const SyntaxNode& syntax) {
    if (syntax.kind == SyntaxKind::Missing) {
        return {};
    }
    if (isName(syntax) || calls(binder, syntax, u"Type")) {
        return bindTypeExpression(binder, syntax);
    }
    return refuse(binder, syntax.span,
                  "A type is needed here: a name such as Text, or Type({Name: Text}).");
}

} // namespace cascade::powerfx
