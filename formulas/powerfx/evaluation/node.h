#pragma once

#include "core/runtime/span.h"
#include "powerfx/evaluation/frame.h"
#include "powerfx/values/type.h"

#include <utility>
#include <vector>

namespace cascade::powerfx {

/// What an expression's value depends on. A scope that opens inside it does not count.
struct Uses {
    /// Scopes from this one on share the last bit.
    static constexpr ScopeId lastDistinctScope = 31;

    std::uint32_t scopes = 0; ///< One bit for each ScopeId.
    bool readsInputs : 1 = false;
    /// Culture, time zone or clock: the same throughout an evaluation, but unknown while binding.
    bool readsContext : 1 = false;
    bool readsClock : 1 = false;
    bool callsUserFunction : 1 = false; ///< Which may turn out to be volatile.
    bool isVolatile : 1 = false;        ///< Each evaluation counts: random numbers, effects.

    static constexpr std::uint32_t bitOf(ScopeId scope) {
        return 1U << std::min(scope, lastDistinctScope);
    }

    bool reads(ScopeId scope) const { return (scopes & bitOf(scope)) != 0; }
    /// Whether it reads this scope or one inside it.
    bool readsFrom(ScopeId scope) const { return scopes >= bitOf(scope); }
    /// Whether evaluating it more or less often, or sooner, could change nothing.
    bool isPure() const { return !isVolatile && !callsUserFunction; }
    /// Whether one evaluation serves for all the rows of this scope.
    bool isInvariantIn(ScopeId scope) const { return isPure() && !readsFrom(scope); }
    bool isConstant() const { return isInvariantIn(0) && !readsInputs && !readsContext; }

    void add(const Uses& other) {
        scopes |= other.scopes;
        readsInputs |= other.readsInputs;
        readsContext |= other.readsContext;
        readsClock |= other.readsClock;
        callsUserFunction |= other.callsUserFunction;
        isVolatile |= other.isVolatile;
    }
};

inline bool isStream(const Value& value) {
    return value.is(Kind::Table) && !value.as<Table>().isHeld();
}

/// Passes a value through. A stream is held, or else gives way to its failure.
inline Value held(Value value) {
    if (isStream(value) && !value.as<Table>().tryHold()) [[unlikely]] {
        return value.as<Table>().failure();
    }
    return value;
}

/// One step of a compiled formula. The binder fills in `uses`; after that a node never changes.
struct Node : Object {
    Node(Type type, Span span) : span(span), type(std::move(type)) {}

    /// Gives a value of `type`, a blank, or an error that has its origin. Never raises.
    /// A table is held.
    virtual Value evaluate(Frame& frame) const = 0;
    /// The same for a caller that can take a stream.
    virtual Value evaluateRows(Frame& frame) const { return evaluate(frame); }

    Span span;
    Uses uses{.isVolatile = true}; ///< Until the binder knows better.
    Type type;
};

using NodeRef = Ref<Node>;
using Nodes = std::vector<NodeRef>;

/// A node that calls `work(frame)`, for what nothing needs to look into. Errors that the work
/// returns without an origin begin at `span`.
template <typename Work>
NodeRef makeNode(Type type, Span span, Work work) {
    struct Closure final : Node {
        Closure(Type type, Span span, Work work)
            : Node(std::move(type), span), work(std::move(work)) {}

        Value evaluate(Frame& frame) const override { return frame.located(work(frame), span); }

        Work work;
    };
    return make<Closure>(std::move(type), span, std::move(work));
}

/// An expression that is evaluated with a row of a table in scope.
struct RowFormula {
    NodeRef body;
    ScopeId scope = 0;

    Value evaluate(Frame& frame, const Table& table, std::size_t row) const {
        const RowScope announced(frame.context(), table.firstRow() + row);
        frame.enterRow(scope, table, row);
        return body->evaluate(frame);
    }
};

} // namespace cascade::powerfx
