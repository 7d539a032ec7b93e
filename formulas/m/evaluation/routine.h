#pragma once

#include "core/evaluation/context.h"
#include "core/runtime/stack.h"
#include "m/evaluation/slots.h"
#include "m/values/typed_function.h"

#include <optional>
#include <vector>

/// Compiled M. A formula, each function in it, and each expression that waits until it is needed
/// (a `let` step, a field, a list item) is a Routine: a tree of Nodes over its own variables. It
/// copies what it uses from the routine around it, so nothing keeps a whole scope alive.
namespace cascade::m {

/// Where a routine finds a variable, which may be Lazy or an error.
struct Slot {
    enum class Area : std::uint8_t {
        Argument, ///< A parameter. The formula's own routine has the cells that it reads here.
        Captured, ///< A copy of `Routine::captures[index]`.
        Local,    ///< Set by a `let` or a record in the routine.
    };

    Area area = Area::Local;
    std::uint32_t index = 0;
};

enum class NodeKind : std::uint8_t {
    Constant,
    Variable,
    Unary,
    Binary,
    Logical,
    Coalesce,
    If,
    TypeTest,
    Field,
    Projection,
    Item,
    Call,
    LibraryCall,
    Function,
    Let,
    Record,
    List,
    Raise,
    Try,
    Computed,
    Invariant,
    Observed,
};

struct Frame;

/// One expression. m/evaluation/nodes.h has its forms.
class Node : public Object {
public:
    NodeKind kind() const { return kind_; }
    Span span() const { return span_; }

    /// The node's form, or null if it has another: `node.as<node::Binary>()`.
    template <typename Form>
    const Form* as() const;

    /// Never Lazy. An error is returned, with its origin, and not raised.
    Value evaluate(Frame& frame) const {
        return hasStackRoom() ? compute(frame) : computeOnNewStack(frame);
    }

protected:
    Node(NodeKind kind, Span span) : kind_(kind), span_(span) {}

private:
    virtual Value compute(Frame& frame) const = 0;
    Value computeOnNewStack(Frame& frame) const;

    NodeKind kind_;
    Span span_;
};

using NodeRef = Ref<const Node>;

struct Routine : Object {
    NodeRef body;
    std::vector<Slot> captures; ///< In the routine around this one.
    std::uint32_t localCount = 0;
    CellId cell = CellId::None;
    bool isInFormula = true; ///< False inside Expression.Evaluate, whose errors begin at its call.
    Text step;               ///< The innermost `let` step around the routine.
};

struct FunctionRoutine final : Routine {
    Text name; ///< Of the step or field that the function is, if any.
    FunctionShape shape;
    /// The local that holds the closure itself, if it calls itself or has invariants.
    std::optional<std::uint32_t> selfLocal;
    std::uint32_t invariantCount = 0;
    Memos memos; ///< What plans have found out about the body.
};

/// What a run takes over from the one that started it, or that left it waiting.
struct Lineage {
    std::optional<std::size_t> row; ///< For origins.
    /// The calls that led here. A value that waited counts those that made it and not those that
    /// read it, so a long loop whose every state reads the one before is no runaway recursion.
    std::size_t callDepth = 0;
};

/// One run of a routine.
struct Frame {
    Context& context;
    const Routine& routine;
    const Value* arguments = nullptr;
    const Value* captured = nullptr;
    Value* locals = nullptr;
    Lineage lineage;
    bool isEarlyCall = false; ///< Inside a call that is tried early. See evaluateEarly.

    const Value& operator[](Slot slot) const {
        const Value* area = slot.area == Slot::Area::Argument   ? arguments
                            : slot.area == Slot::Area::Captured ? captured
                                                                : locals;
        return area[slot.index];
    }

    /// The variables that a routine inside this one uses.
    Slots capture(const Routine& inner) const;
    /// The error, beginning at this node unless it began earlier.
    Value locate(const Value& error, const Node& node) const;
    /// The same for the errors that a stream will raise when it is read.
    void locate(const RowSource& source, const Node& node) const;
};

} // namespace cascade::m
