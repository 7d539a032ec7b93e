#include "powerfx/binding/advice.h"

#include "core/text/spelling.h"
#include "powerfx/binding/foreign_names.h"
#include "powerfx/library/library.h"
#include "powerfx/syntax/quoting.h"
#include "powerfx/values/coercion.h"

#include <array>

namespace cascade::powerfx {
namespace {

std::string powerAppsMessage(std::u16string_view name) {
    return message("{} exists only inside Power Apps: it needs an app's screens, controls, user or "
                   "data sources.{}",
                   name, name == u"UpdateContext" ? " In an action, Set changes an input." : "");
}

std::string adviceOnName(const Binder& binder, std::u16string_view name) {
    if (name == u"ThisRecord") {
        return " It is the row inside a function such as Filter, unless 'As' renames that row.";
    }
    if (name == u"ThisItem") {
        return " It is the row in a calculated column. Elsewhere the row is ThisRecord.";
    }
    if (findFunction(name)) {
        return message(" To call the function, write {}(…).", name);
    }
    if (const Enumeration* enumeration = findEnumeration(name)) {
        return explainMismatch({}, Type::of(*enumeration));
    }
    SpellingSuggester suggester(name);
    for (const ScopeNames* scope = binder.scopes(); scope; scope = scope->outer.get()) {
        if (!scope->showsFields && scope->type.findField(name)) {
            return message(" The row is named {0}, so write {0}.{1}.", quotedIfNeeded(scope->whole),
                           quotedIfNeeded(name));
        }
        suggester.consider(scope->whole);
        if (scope->showsFields) {
            suggester.considerAll(*scope->type.names());
        }
    }
    for (const Enumeration* enumeration : enumerations()) {
        if (enumeration->find(name)) {
            return message(" Did you mean {}.{}?", enumeration->name, name);
        }
        suggester.consider(toUtf16(enumeration->name));
    }
    suggester.considerAll(binder.resolver().similarNames(name));
    suggester.considerAll(std::array{u"true", u"false"});
    return suggester.hint();
}

/// `Record {a, b}`
std::string withFieldNames(const Type& type) {
    constexpr std::size_t mostNames = 8;
    std::string names;
    for (std::size_t index = 0; index < std::min(type.fieldCount(), mostNames); ++index) {
        names += message("{}{}", index == 0 ? "" : ", ", quotedIfNeeded(type.fieldName(index)));
    }
    return message("{} {{{}{}}}", type.name(), names, type.fieldCount() > mostNames ? ", …" : "");
}

} // namespace

std::string unknownNameMessage(const Binder& binder, const SyntaxNode& name) {
    std::string advice = adviceOnName(binder, name.text);
    if (advice.empty() && isPowerAppsObject(name.text)) {
        return powerAppsMessage(name.text);
    }
    if (advice.empty() && name.token == TokenKind::QuotedName) {
        advice = " Single quotes hold a name, and double quotes hold text.";
    }
    return message("The name '{}' isn't known.{}", name.text, advice);
}

std::string unknownFunctionMessage(const Binder& binder, std::u16string_view name) {
    if (isPowerAppsFunction(name)) {
        return powerAppsMessage(name);
    }
    if (const std::string_view own = counterpartOf(name); !own.empty()) {
        return message("The function '{}' isn't known. Power Fx has {} for that.", name, own);
    }
    SpellingSuggester suggester(name);
    for (const LibraryFunction& function : functions()) {
        suggester.consider(toUtf16(function.declaration->name));
    }
    suggester.considerAll(binder.resolver().similarNames(name));
    return message("The function '{}' isn't known.{}", name, suggester.hint());
}

std::string hintOnCell(const Binder& binder, std::u16string_view name) {
    SpellingSuggester suggester(name);
    suggester.considerAll(binder.resolver().similarNames(name));
    return suggester.hint();
}

std::string missingFieldMessage(const Type& owner, std::u16string_view name) {
    if (!owner.hasFields()) {
        return message("A value of type {} has no fields, so it has no '{}'.", owner.name(), name);
    }
    SpellingSuggester suggester(name);
    suggester.considerAll(*owner.names());
    // Before Power Fx 1.0, the column that Distinct and Split give was named Result.
    const bool isOldName = name == u"Result" && owner.findField(u"Value");
    // Only the names are listed: the types of fields of M that nothing reads are not known.
    return message("{} has no {} named '{}'.{}", withFieldNames(owner),
                   owner.is(TypeKind::Table) ? "column" : "field", name,
                   isOldName ? " Did you mean 'Value'?" : suggester.hint());
}

std::string explainMismatch(const Type& found, const Type& wanted) {
    if (wanted.is(TypeKind::Enumeration)) {
        return message(" Write one of its members, such as {}.{}.", wanted.name(),
                       wanted.enumeration().members.front().name);
    }
    if (found.is(TypeKind::Dynamic)) {
        return " AsType gives a Dynamic value a type.";
    }
    if (found.is(TypeKind::Function)) {
        return " To call the function, write its arguments in brackets after it.";
    }
    if (found.is(TypeKind::Table) && !wanted.hasFields()) {
        return " First, LookUp or Sum gives one value of a table.";
    }
    if (found.is(TypeKind::Record) && !wanted.hasFields() && found.fieldCount() > 0) {
        return message(" Pick one of its fields, such as .{}.", quotedIfNeeded(found.fieldName(0)));
    }
    if (found.hasFields() && found.kind() == wanted.kind()) {
        for (const FieldType& field : found.fields()) {
            const std::optional<std::size_t> target = wanted.findField(field.name);
            if (!target) {
                return message(" There is no place for '{}'.", field.name);
            }
            if (!canCoerce(field.type, wanted.fieldType(*target))) {
                return message(" '{}' is {} in one and {} in the other.", field.name,
                               wanted.fieldType(*target).describe(), field.type.describe());
            }
        }
    }
    return "";
}

} // namespace cascade::powerfx
