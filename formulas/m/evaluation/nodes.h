#pragma once

#include "core/evaluation/observer.h"
#include "m/evaluation/routine.h"
#include "m/library/native_function.h"
#include "m/values/operators.h"

#include <functional>

namespace cascade::m {

/// The forms of a Node. Each is plain data, which is lowered to plans too.
namespace node {

struct Constant {
    static constexpr NodeKind kind = NodeKind::Constant;
    Value value;
};

struct Variable {
    static constexpr NodeKind kind = NodeKind::Variable;
    Slot slot;
};

struct Unary {
    static constexpr NodeKind kind = NodeKind::Unary;
    UnaryOperator operation;
    NodeRef operand;
};

struct Binary {
    static constexpr NodeKind kind = NodeKind::Binary;
    BinaryOperator operation;
    NodeRef left;
    NodeRef right;
};

/// `and` or `or`, in three-valued logic.
struct Logical {
    static constexpr NodeKind kind = NodeKind::Logical;
    bool decidingValue; ///< False for `and`, true for `or`. On the left, it spares the right.
    NodeRef left;
    NodeRef right;
};

struct Coalesce {
    static constexpr NodeKind kind = NodeKind::Coalesce;
    NodeRef left;
    NodeRef right;
};

/// A condition that is not a logical, null included, is an error.
struct If {
    static constexpr NodeKind kind = NodeKind::If;
    NodeRef condition;
    NodeRef whenTrue;
    NodeRef whenFalse;
};

/// `is`, or `as`.
struct TypeTest {
    static constexpr NodeKind kind = NodeKind::TypeTest;
    NodeRef operand;
    PrimitiveType type;
    bool isAssertion;
};

/// In `each [Price]` the target is the Variable for argument 0.
struct Field {
    static constexpr NodeKind kind = NodeKind::Field;
    NodeRef target;
    Text name;
    bool isOptional;
    mutable std::uint32_t lastPosition = 0; ///< Only a guess, and accessed atomically.
};

struct Projection {
    static constexpr NodeKind kind = NodeKind::Projection;
    NodeRef target;
    Ref<const Names> names;
    bool isOptional;
};

struct Item {
    static constexpr NodeKind kind = NodeKind::Item;
    NodeRef target;
    NodeRef selector;
    bool isOptional;
};

struct Call {
    static constexpr NodeKind kind = NodeKind::Call;
    NodeRef callee;
    std::vector<NodeRef> arguments;
};

/// A call of a library function by its own name.
struct LibraryCall {
    static constexpr NodeKind kind = NodeKind::LibraryCall;
    Ref<const NativeFunction> function;
    std::vector<NodeRef> arguments;
};

/// Makes a Closure.
struct Function {
    static constexpr NodeKind kind = NodeKind::Function;
    Ref<const FunctionRoutine> routine;
};

struct Binding {
    Ref<const Routine> routine;
    /// Whether it or an earlier binding refers to it, so that it must exist before those do.
    bool isReferredAhead = false;
    bool isKnot = false;       ///< Whether it may reach itself.
    bool isReadByBody = false; ///< If not, only the steps that need it keep it alive.
};

/// The steps of a `let` or the fields of a record, in consecutive locals.
struct Bindings {
    std::uint32_t firstLocal = 0;
    std::vector<Binding> bindings;
    /// For a debugger: the local after the last binding holds a record of them with these names.
    Ref<const Names> scopeNames;
};

struct Let {
    static constexpr NodeKind kind = NodeKind::Let;
    Bindings steps;
    NodeRef body;
};

struct Record {
    static constexpr NodeKind kind = NodeKind::Record;
    Bindings fields;
    Ref<const Names> names;
};

struct List {
    static constexpr NodeKind kind = NodeKind::List;

    /// One item, or else the range `first..last`.
    struct Part {
        Ref<const Routine> item;
        NodeRef first;
        NodeRef last;
    };

    std::vector<Part> parts;
};

struct Raise {
    static constexpr NodeKind kind = NodeKind::Raise;
    NodeRef operand;
};

struct Try {
    static constexpr NodeKind kind = NodeKind::Try;
    NodeRef attempt;
    NodeRef handler;   ///< Null for a bare `try`, which gives a record.
    bool callsHandler; ///< `catch`, where the handler is a function; or else `otherwise`.
};

/// Anything rare that is a function of its calculated operands: a type, `#shared`, `...`.
struct Computed {
    static constexpr NodeKind kind = NodeKind::Computed;
    std::vector<NodeRef> operands;
    std::function<Value(Context&, std::span<const Value>)> compute;
};

/// A part of a function that uses none of its parameters. Its closure calculates it once.
struct Invariant {
    static constexpr NodeKind kind = NodeKind::Invariant;
    NodeRef expression;
    Slot closure;
    std::uint32_t index;
    /// Whether it may call a function that draws random numbers, now or from a lazy result.
    bool mayDraw;
};

/// Reports to the debugger. Only a formula that is compiled for debugging has these.
struct Observed {
    static constexpr NodeKind kind = NodeKind::Observed;

    /// One variable, or a record of a `let`'s or a record's bindings.
    struct Visible {
        Slot slot;
        bool isRecord = false;
        /// The variable's. For a record, the binding around the site, which its name skips.
        std::optional<Text> name;
    };

    NodeRef expression;
    Site site;
    bool isInvariant;           ///< Whether it could have been an Invariant.
    std::vector<Visible> scope; ///< Innermost first.
};

Value evaluate(const Constant& form, const Node& node, Frame& frame);
Value evaluate(const Variable& form, const Node& node, Frame& frame);
Value evaluate(const Unary& form, const Node& node, Frame& frame);
Value evaluate(const Binary& form, const Node& node, Frame& frame);
Value evaluate(const Logical& form, const Node& node, Frame& frame);
Value evaluate(const Coalesce& form, const Node& node, Frame& frame);
Value evaluate(const If& form, const Node& node, Frame& frame);
Value evaluate(const TypeTest& form, const Node& node, Frame& frame);
Value evaluate(const Field& form, const Node& node, Frame& frame);
Value evaluate(const Projection& form, const Node& node, Frame& frame);
Value evaluate(const Item& form, const Node& node, Frame& frame);
Value evaluate(const Call& form, const Node& node, Frame& frame);
Value evaluate(const LibraryCall& form, const Node& node, Frame& frame);
Value evaluate(const Function& form, const Node& node, Frame& frame);
Value evaluate(const Let& form, const Node& node, Frame& frame);
Value evaluate(const Record& form, const Node& node, Frame& frame);
Value evaluate(const List& form, const Node& node, Frame& frame);
Value evaluate(const Raise& form, const Node& node, Frame& frame);
Value evaluate(const Try& form, const Node& node, Frame& frame);
Value evaluate(const Computed& form, const Node& node, Frame& frame);
Value evaluate(const Invariant& form, const Node& node, Frame& frame);
Value evaluate(const Observed& form, const Node& node, Frame& frame);

} // namespace node

template <typename Form>
class NodeOf final : public Node {
public:
    NodeOf(Span span, Form form) : Node(Form::kind, span), form_(std::move(form)) {}

    const Form& form() const { return form_; }

private:
    Value compute(Frame& frame) const override { return node::evaluate(form_, *this, frame); }

    Form form_;
};

template <typename Form>
const Form* Node::as() const {
    return kind_ == Form::kind ? &static_cast<const NodeOf<Form>&>(*this).form() : nullptr;
}

/// The form of a node, behind any sites that a debugger observes.
template <typename Form>
const Form* formBehindSites(const Node& node) {
    const auto* observed = node.as<node::Observed>();
    return observed ? formBehindSites<Form>(*observed->expression) : node.as<Form>();
}

template <typename Form>
NodeRef makeNode(Span span, Form form) {
    return make<NodeOf<Form>>(span, std::move(form));
}

} // namespace cascade::m
