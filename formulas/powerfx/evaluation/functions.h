#pragma once

#include "core/values/function.h"
#include "powerfx/evaluation/node.h"

/// Functions as values: those that users define in Power Fx, and those of M and the host.
namespace cascade::powerfx {

/// A bound formula, and the frame that it needs.
struct Routine {
    NodeRef root;
    FrameLayout layout;
};

/// What all the values of one function cell share.
struct FunctionDefinition final : Object {
    Type type;
    CellId cell = CellId::None;
    Routine plain;    ///< Its parameters are the record in scope 0.
    Routine observed; ///< The same with sites, for when a debugger watches the caller.
};

/// The function, with its own copy of the cells that its body reads.
Value makeUserFunction(Ref<const FunctionDefinition> definition, std::span<const Value> inputs);

/// A parameter of another language's function that takes anything has the type Unknown, and a
/// result that is not declared a scalar is Dynamic.
Type typeOfFunction(const Function& function);

/// The arguments are coerced to the types of the function's parameters.
NodeRef makeFunctionCall(NodeRef function, Nodes arguments, Span span);

} // namespace cascade::powerfx
