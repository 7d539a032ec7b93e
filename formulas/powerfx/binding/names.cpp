#include "powerfx/binding/names.h"

#include "core/text/spelling.h"
#include "powerfx/binding/advice.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/library/library.h"
#include "powerfx/syntax/quoting.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/table_building.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

using Status = Resolution::Status;

/// Reads the whole of a scope's row or record.
struct ScopeRecordNode final : Node {
    ScopeRecordNode(Type type, Span span, ScopeId scope)
        : Node(std::move(type), span), scope(scope) {}
    Value evaluate(Frame& frame) const override { return frame.scope(scope).whole(); }

    ScopeId scope;
};

bool namesWhole(const ScopeNames& scope, std::u16string_view name) {
    // The row of a calculated column is a row in scope like any other.
    return !scope.whole.empty() &&
           (scope.whole == name ||
            (scope.showsFields && scope.whole == u"ThisItem" && name == u"ThisRecord"));
}

const ScopeNames* scopeWith(const Binder& binder, std::u16string_view name) {
    for (const ScopeNames* scope = binder.scopes(); scope; scope = scope->outer.get()) {
        if (namesWhole(*scope, name) || (scope->showsFields && (scope->type.is(TypeKind::Unknown) ||
                                                                scope->type.findField(name)))) {
            return scope;
        }
    }
    return nullptr;
}

const HostVariable* hostVariable(const Binder& binder, std::u16string_view name) {
    const std::span<const HostVariable> variables = binder.options().variables;
    const auto found = std::ranges::find_if(
        variables, [name](const HostVariable& variable) { return variable.name == name; });
    return found == variables.end() ? nullptr : &*found;
}

bool isLocalName(const Binder& binder, std::u16string_view name) {
    return scopeWith(binder, name) || hostVariable(binder, name);
}

NodeRef readField(Binder& binder, const ScopeNames& scope, const SyntaxNode& syntax) {
    if (scope.type.is(TypeKind::Unknown)) {
        return binder.unresolved(syntax.span);
    }
    const std::optional<std::size_t> field = scope.type.findField(syntax.text);
    if (!field) {
        return binder.refuse(syntax.mark, missingFieldMessage(scope.type, syntax.text));
    }
    const auto position = static_cast<std::uint32_t>(*field);
    binder.noteRead({scope.id, position});
    return make<ScopeFieldNode>(scope.type.fieldType(position), syntax.span, scope.id, position);
}

/// Null if the name is not local.
NodeRef readLocal(Binder& binder, const SyntaxNode& syntax) {
    if (const ScopeNames* scope = scopeWith(binder, syntax.text)) {
        if (!namesWhole(*scope, syntax.text)) {
            return readField(binder, *scope, syntax);
        }
        binder.noteRead({scope->id});
        return make<ScopeRecordNode>(scope->type, syntax.span, scope->id);
    }
    const HostVariable* variable = hostVariable(binder, syntax.text);
    return variable ? binder.readInput(variable->input, variable->type, syntax.span) : nullptr;
}

/// Null if there is no such cell.
NodeRef readCell(Binder& binder, const Resolution& cell, const SyntaxNode& syntax) {
    if (cell.status == Status::Refused) {
        return binder.refuse(syntax.mark, cell.problem, DiagnosticKind::Name);
    }
    return cell.status == Status::Found ? binder.readInput(cell.input, cell.type, syntax.span)
                                        : nullptr;
}

NodeRef refuseName(Binder& binder, const SyntaxNode& syntax) {
    const std::string text = binder.resolver().isSheet(syntax.text, syntax.mark)
                                 ? message("'{0}' is a sheet. Name one of its cells: {1}!Cell.",
                                           syntax.text, quotedIfNeeded(syntax.text))
                                 : unknownNameMessage(binder, syntax);
    return binder.refuse(syntax.mark, text, DiagnosticKind::Name);
}

/// The names that a chain of members selects in turn, as `a` and `b` in `R.a.b`.
using Selection = std::span<const std::u16string_view>;

/// The selection that begins with this member. It stops where a name is still being typed, since
/// completion describes all that could stand there.
std::vector<std::u16string_view> selectionFrom(const Binder& binder, const SyntaxNode& member) {
    const SyntaxTree& tree = binder.tree();
    std::vector<std::u16string_view> names;
    // A member has one child, and so comes right after it in the tree.
    for (const SyntaxNode* node = &member;
         node != std::to_address(tree.nodes.end()) && node->kind == SyntaxKind::Member &&
         !(binder.probe() && binder.probe()->touches(node->mark));
         ++node) {
        names.push_back(node->text);
    }
    return names;
}

/// Null if it is neither local nor a cell.
NodeRef readName(Binder& binder, const SyntaxNode& syntax, Selection selection = {}) {
    if (syntax.kind == SyntaxKind::Name) {
        if (NodeRef local = readLocal(binder, syntax)) {
            return local;
        }
    }
    const Enumeration* enumeration = selection.empty() ? nullptr : findEnumeration(syntax.text);
    const Reference reference{.name = syntax.text,
                              .span = syntax.mark,
                              .ownsLibraryMember = enumeration && enumeration->find(selection[0]),
                              .fields = selection};
    return readCell(binder, binder.resolver().resolve(reference), syntax);
}

NodeRef bindScopedName(Binder& binder, const SyntaxNode& syntax) {
    const SyntaxNode& table = binder.tree().child(syntax);
    for (const ScopeNames* scope = binder.scopes(); scope; scope = scope->outer.get()) {
        if (scope->table == table.text) {
            // Not for its value: the host must learn that this is a use of the table's name.
            resolveCell(binder, table);
            binder.offerMembers(syntax.mark, scope->type);
            return readField(binder, *scope, syntax);
        }
    }
    return binder.refuse(table.span,
                         message("No row of '{}' is in scope here. Table[@Column] reads the row "
                                 "of a function, such as Filter, that is given that table by name.",
                                 table.text),
                         DiagnosticKind::Name);
}

NodeRef bindSelf(Binder& binder, const SyntaxNode& syntax) {
    const Home home = binder.resolver().home();
    if (home.name.empty()) {
        return binder.refuse(syntax.span,
                             "'Self' is the cell that holds a formula, and this "
                             "formula is in no cell.",
                             DiagnosticKind::Name);
    }
    const Type type = Type::record(
        {{u"Name", TypeKind::Text}, {u"Note", TypeKind::Text}, {u"Sheet", TypeKind::Text}});
    return make<ConstantNode>(type, syntax.span,
                              makeRecord(type.names(), {home.name, home.note, home.sheet}));
}

NodeRef bindSheetCell(Binder& binder, std::u16string_view sheet, const SyntaxNode& member,
                      Selection selection) {
    if (binder.probe() && binder.probe()->touches(member.mark)) {
        binder.probe()->sheet = Text(sheet);
    }
    const Resolution cell = binder.resolver().resolve(
        {.sheet = sheet, .name = member.text, .span = member.mark, .fields = selection});
    if (NodeRef node = readCell(binder, cell, member)) {
        return node;
    }
    return binder.refuse(member.mark,
                         message("The sheet '{}' has no cell named '{}'.{}", sheet, member.text,
                                 hintOnCell(binder, member.text)),
                         DiagnosticKind::Name);
}

NodeRef bindEnumerationMember(Binder& binder, const Enumeration& enumeration,
                              const SyntaxNode& syntax) {
    const Type type = Type::of(enumeration);
    binder.offerMembers(syntax.mark, type);
    if (const EnumerationMember* member = enumeration.find(syntax.text)) {
        return make<ConstantNode>(type, syntax.span, enumeration.valueOf(*member));
    }
    SpellingSuggester suggester(syntax.text);
    for (const EnumerationMember& member : enumeration.members) {
        suggester.consider(toUtf16(member.name));
    }
    return binder.refuse(
        syntax.mark,
        message("{} has no member named '{}'.{}", enumeration.name, syntax.text, suggester.hint()),
        DiagnosticKind::Name);
}

Value fieldOfDynamic(const Value& owner, const Text& name) {
    if (owner.is(Kind::Record)) {
        const std::optional<std::size_t> field = owner.as<Record>().names().find(name);
        return field ? owner.as<Record>().slot(*field) : Value();
    }
    if (owner.isNull() || owner.isError()) {
        return owner;
    }
    return errorOf(ErrorKind::InvalidArgument,
                   "This Dynamic value is a {}, and not a record with a field '{}'.",
                   kindName(owner.kind()), name);
}

NodeRef selectField(Binder& binder, const NodeRef& owner, const SyntaxNode& syntax) {
    const Type& type = owner->type;
    binder.offerMembers(syntax.mark, type);
    if (type.is(TypeKind::Unknown)) {
        return binder.unresolved(syntax.span);
    }
    if (type.is(TypeKind::Dynamic)) {
        return makeNode(type, syntax.span, [owner, name = Text(syntax.text)](Frame& frame) {
            return fieldOfDynamic(owner->evaluate(frame), name);
        });
    }
    const std::optional<std::size_t> field =
        type.hasFields() ? type.findField(syntax.text) : std::nullopt;
    if (!field) {
        return binder.refuse(syntax.mark, missingFieldMessage(type, syntax.text));
    }
    if (type.is(TypeKind::Table)) {
        const Type column = Type::table({{type.fieldName(*field), type.fieldType(*field)}});
        return makeNode(column, syntax.span, [owner, column, index = *field](Frame& frame) {
            const Value table = owner->evaluate(frame);
            return table.is(Kind::Table) ? withColumns(table.as<Table>(), column,
                                                       {share(table.as<Table>().column(index))})
                                         : table;
        });
    }
    if (const auto* whole = dynamic_cast<const ScopeRecordNode*>(owner.get())) {
        const auto position = static_cast<std::uint32_t>(*field);
        binder.narrowLastRead(position);
        return make<ScopeFieldNode>(type.fieldType(position), syntax.span, whole->scope, position);
    }
    return makeNode(type.fieldType(*field), syntax.span, [owner, index = *field](Frame& frame) {
        const Value record = owner->evaluate(frame);
        return record.is(Kind::Record) ? record.as<Record>().slot(index) : record;
    });
}

/// After `!` a sheet comes first, so that nothing can capture `Sheet!Cell`.
bool namesSheetFirst(Binder& binder, const SyntaxNode& member) {
    const SyntaxNode& owner = binder.tree().child(member);
    return member.token == TokenKind::Bang && owner.kind == SyntaxKind::Name &&
           binder.resolver().isSheet(owner.text, owner.mark);
}

} // namespace

NodeRef bindName(Binder& binder, const SyntaxNode& syntax) {
    switch (syntax.kind) {
    case SyntaxKind::ScopedName:
        return bindScopedName(binder, syntax);
    case SyntaxKind::Self:
        return bindSelf(binder, syntax);
    case SyntaxKind::Parent:
        return binder.refuse(syntax.span,
                             "'Parent' is the cell's sheet. Name one of its cells: Parent.Cell.",
                             DiagnosticKind::Name);
    default:
        NodeRef node = readName(binder, syntax);
        return node ? node : refuseName(binder, syntax);
    }
}

NodeRef bindMember(Binder& binder, const SyntaxNode& syntax) {
    const SyntaxNode& owner = binder.tree().child(syntax);
    const std::vector<std::u16string_view> names = selectionFrom(binder, syntax);
    const Selection afterSheet = Selection(names).subspan(names.empty() ? 0 : 1);
    if (owner.kind == SyntaxKind::Parent) {
        return bindSheetCell(binder, binder.resolver().home().sheet, syntax, afterSheet);
    }
    if (owner.kind != SyntaxKind::Name && owner.kind != SyntaxKind::GlobalName) {
        return selectField(binder, binder.bind(owner), syntax);
    }
    if (namesSheetFirst(binder, syntax)) {
        return bindSheetCell(binder, owner.text, syntax, afterSheet);
    }
    const Enumeration* enumeration = findEnumeration(owner.text);
    if (NodeRef node = readName(binder, owner, names)) {
        // `Color.Red` keeps its meaning beside a plain column or cell that is named Color.
        const bool hasMembers = node->type.hasFields() || node->type.is(TypeKind::Dynamic) ||
                                node->type.is(TypeKind::Unknown);
        if (hasMembers || !enumeration) {
            return selectField(binder, binder.finish(std::move(node), owner), syntax);
        }
    } else if (binder.resolver().isSheet(owner.text, owner.mark)) {
        return bindSheetCell(binder, owner.text, syntax, afterSheet);
    }
    return enumeration ? bindEnumerationMember(binder, *enumeration, syntax)
                       : refuseName(binder, owner);
}

bool holdsLocalFunction(const Binder& binder, const SyntaxNode& name) {
    if (name.kind != SyntaxKind::Name) {
        return false;
    }
    if (const ScopeNames* scope = scopeWith(binder, name.text)) {
        const std::optional<std::size_t> field = scope->type.findField(name.text);
        return field && scope->type.fieldType(*field).is(TypeKind::Function);
    }
    const HostVariable* variable = hostVariable(binder, name.text);
    return variable && fromStaticType(variable->type).is(TypeKind::Function);
}

std::optional<Resolution> resolveCell(Binder& binder, const SyntaxNode& syntax) {
    Resolver& resolver = binder.resolver();
    if (syntax.kind == SyntaxKind::GlobalName ||
        (syntax.kind == SyntaxKind::Name && !isLocalName(binder, syntax.text))) {
        return resolver.resolve({.name = syntax.text, .span = syntax.mark});
    }
    if (syntax.kind != SyntaxKind::Member) {
        return std::nullopt;
    }
    const SyntaxNode& owner = binder.tree().child(syntax);
    if (owner.kind == SyntaxKind::Parent) {
        const Text sheet = resolver.home().sheet;
        return resolver.resolve({sheet.view(), syntax.text, syntax.mark});
    }
    const auto namesSheet = [&] {
        const std::optional<Resolution> cell =
            owner.kind == SyntaxKind::Name ? resolveCell(binder, owner) : std::nullopt;
        return cell && cell->status == Status::Missing && resolver.isSheet(owner.text, owner.mark);
    };
    if (namesSheetFirst(binder, syntax) || namesSheet()) {
        return resolver.resolve({owner.text, syntax.text, syntax.mark});
    }
    return std::nullopt;
}

} // namespace cascade::powerfx
