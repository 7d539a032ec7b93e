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
    /// The result for this value of the source.
    Value apply(const Value& input, Frame& frame) const;

    NodeRef source;
    Work work;
};

/// A function that needs all rows of its source before it gives one: `Sort`, `Summarize` and their
/// kin. Of a stream it makes a plan.
struct AllRowsNode final : RowsNode {
    using StepIn = std::function<plans::Step(Frame& frame)>;

    /// `merge` is plans::WholeWork's.
    AllRowsNode(Type type, Span span, NodeRef source, StepIn step, Work work, Work merge = {})
        : RowsNode(std::move(type), span, std::move(source), std::move(work)),
          step(std::move(step)), merge(std::move(merge)) {}

    Value evaluate(Frame& frame) const override { return held(evaluateRows(frame)); }
    Value evaluateRows(Frame& frame) const override;

    StepIn step; ///< It may raise what the work would.
    Work merge;
};

/// The formula as a step's, over rows of this type.
plans::RowFormula planned(const RowFormula& formula, const Type& rows);

/// The node's value: a stream if it gives one that is long, and that a formula that `uses` this
/// may read in chunks.
Value evaluateSource(const Node& source, const Uses& uses, Frame& frame);

} // namespace cascade::powerfx
