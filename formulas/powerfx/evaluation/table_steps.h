#pragma once

#include "plans/plan.h"
#include "powerfx/evaluation/node.h"

#include <functional>

namespace cascade::powerfx {

/// A function that makes its rows of one row at a time of its source: `Filter`, `AddColumns` and
/// their kin. Of a stream it makes a plan, and of anything else it gives the result at once.
struct StepNode final : Node {
    /// Of a held table, or of the record that some of them take in its place.
    using Work = std::function<Value(const Value& source, Frame& frame)>;

    StepNode(Type type, Span span, NodeRef source, plans::Step step, Work work)
        : Node(std::move(type), span), source(std::move(source)), step(std::move(step)),
          work(std::move(work)) {}

    Value evaluate(Frame& frame) const override { return held(evaluateRows(frame)); }
    Value evaluateRows(Frame& frame) const override;

    NodeRef source;
    plans::Step step;
    Work work;
};

/// A function that reads the rows of its source once and in order, and so can take a stream:
/// `Sum`, `LookUp` and their kin. A source that gives a blank or an error is its result.
struct RowsNode : Node {
    using Work = std::function<Value(const Table& source, Frame& frame)>;

    RowsNode(Type type, Span span, NodeRef source, Work work)
        : Node(std::move(type), span), source(std::move(source)), work(std::move(work)) {}

    Value evaluate(Frame& frame) const override;

    NodeRef source;
    Work work;
};

/// The formula as a step's, over rows of this type.
plans::RowFormula planned(const RowFormula& formula, const Type& rows);

/// The node's value: a stream if it gives one that is long, and that a formula that `uses` this
/// may read in chunks.
Value evaluateSource(const Node& source, const Uses& uses, Frame& frame);

} // namespace cascade::powerfx
