#include "powerfx/binding/calls.h"

#include "powerfx/binding/advice.h"
#include "powerfx/binding/call_binder.h"
#include "powerfx/binding/library_calls.h"
#include "powerfx/binding/names.h"
#include "powerfx/evaluation/functions.h"
#include "powerfx/library/library.h"
#include "powerfx/values/coercion.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

/// For the references and the completions in them. Their faults may only follow from the call's.
void bindArgumentsInSilence(Binder& binder, const SyntaxNode& call) {
    const std::size_t reported = binder.diagnostics().size();
    for (std::size_t index = 1; index < call.childCount; ++index) {
        binder.bind(binder.tree().child(call, index));
    }
    binder.diagnostics().resize(reported);
}

NodeRef refuseFunction(Binder& binder, const SyntaxNode& call, std::u16string_view name) {
    bindArgumentsInSilence(binder, call);
    return binder.refuse(call.mark, unknownFunctionMessage(binder, name), DiagnosticKind::Name);
}

/// Whether the name begins with what library functions have before a dot, such as `Clock.`.
bool isInLibraryNamespace(std::u16string_view name) {
    const std::string prefix = toUtf8(name.substr(0, name.find(u'.') + 1));
    return !prefix.empty() &&
           std::ranges::any_of(functions(), [&](const LibraryFunction& function) {
               return function.declaration->name.starts_with(prefix);
           });
}

NodeRef bindArgument(Binder& binder, const SyntaxNode& call, const Type& function,
                     std::size_t index) {
    NodeRef argument = binder.bind(binder.tree().child(call, index + 1));
    if (index >= function.fieldCount() || function.fieldType(index).is(TypeKind::Unknown)) {
        return argument;
    }
    const Type& wanted = function.fieldType(index);
    if (canPass(argument->type, wanted)) {
        return binder.coerce(std::move(argument), wanted);
    }
    return binder.require(std::move(argument), wanted, [&] {
        return message("The argument '{}' of {}", function.fieldName(index),
                       textOf(binder.tree().source, call.mark));
    });
}

NodeRef callValue(Binder& binder, const SyntaxNode& call, const NodeRef& function) {
    const Type& type = function->type;
    const std::u16string_view name = textOf(binder.tree().source, call.mark);
    if (!type.is(TypeKind::Function)) {
        NodeRef result = type.is(TypeKind::Unknown)
                             ? binder.unresolved(call.span)
                             : binder.refuse(call.mark, message("{} is {}, and not a function.",
                                                                name, type.describe()));
        bindArgumentsInSilence(binder, call);
        return result;
    }
    Nodes arguments;
    for (std::size_t index = 0; index + 1 < call.childCount; ++index) {
        arguments.push_back(bindArgument(binder, call, type, index));
    }
    if (arguments.size() < type.requiredCount() || arguments.size() > type.fieldCount()) {
        return binder.refuse(
            call.span,
            message("{} {}.", name,
                    countComplaint(type.requiredCount(), type.fieldCount(), arguments.size())));
    }
    binder.uses().callsUserFunction = true;
    binder.uses().readsContext = true;
    return makeFunctionCall(function, std::move(arguments), call.span);
}

NodeRef callLibrary(Binder& binder, const SyntaxNode& syntax, const Declaration& declaration,
                    Usage usage) {
    if (declaration.traits.isAction && !binder.options().allowsEffects) {
        bindArgumentsInSilence(binder, syntax);
        return binder.refuse(syntax.mark, actionOnlyMessage(declaration.name),
                             DiagnosticKind::Name);
    }
    Uses& uses = binder.uses();
    uses.isVolatile |= declaration.traits.isVolatile || declaration.traits.isAction;
    uses.readsClock |= declaration.traits.readsClock;
    uses.readsContext |= !declaration.traits.foldsConstants;
    CallBinder call(binder, syntax, declaration, usage);
    return call.bindWith(declaration.bind ? declaration.bind : bindLibraryCall);
}

/// A library function with a dot in its name, a function of another sheet, or one in a record.
NodeRef callMember(Binder& binder, const SyntaxNode& syntax, Usage usage) {
    const std::u16string name = calledName(binder.tree(), syntax);
    if (const Declaration* declaration = findFunction(name)) {
        return callLibrary(binder, syntax, *declaration, usage);
    }
    const std::size_t reported = binder.diagnostics().size();
    const NodeRef function = binder.bind(binder.tree().child(syntax));
    if (binder.diagnostics().size() > reported && isInLibraryNamespace(name)) {
        binder.diagnostics().resize(reported);
        return refuseFunction(binder, syntax, name);
    }
    return callValue(binder, syntax, function);
}

} // namespace

NodeRef bindCall(Binder& binder, const SyntaxNode& syntax, Usage usage) {
    const SyntaxNode& callee = binder.tree().child(syntax);
    if (callee.kind == SyntaxKind::Member) {
        return callMember(binder, syntax, usage);
    }
    const Declaration* declaration = findFunction(callee.text);
    if (!declaration && holdsLocalFunction(binder, callee)) {
        return callValue(binder, syntax, binder.bind(callee));
    }
    const Resolution cell = binder.resolver().resolve(
        {.name = callee.text, .span = callee.mark, .callsLibraryName = declaration != nullptr});
    if (cell.status == Resolution::Status::Refused) {
        bindArgumentsInSilence(binder, syntax);
        return binder.refuse(callee.mark, cell.problem, DiagnosticKind::Name);
    }
    if (cell.status == Resolution::Status::Found) {
        return callValue(
            binder, syntax,
            binder.finish(binder.readInput(cell.input, cell.type, callee.span), callee));
    }
    return declaration ? callLibrary(binder, syntax, *declaration, usage)
                       : refuseFunction(binder, syntax, callee.text);
}

std::u16string calledName(const SyntaxTree& tree, const SyntaxNode& call) {
    const SyntaxNode& callee = tree.child(call);
    if (callee.kind != SyntaxKind::Member) {
        return std::u16string(callee.text);
    }
    const SyntaxNode& owner = tree.child(callee);
    return owner.kind == SyntaxKind::Name && callee.token == TokenKind::Dot
               ? std::u16string(owner.text).append(u".").append(callee.text)
               : u"";
}

std::string countComplaint(std::size_t fewest, std::size_t most, std::size_t given) {
    const std::string range = most == SIZE_MAX ? message("at least {}", fewest)
                              : most == fewest ? message("{}", fewest)
                                               : message("{} to {}", fewest, most);
    const bool isOne = (most == SIZE_MAX ? fewest : most) == 1;
    return message("takes {} argument{}, but is given {}", range, isOne ? "" : "s", given);
}

} // namespace cascade::powerfx
