#pragma once

#include "plans/evaluator.h"
#include "plans/expression.h"
#include "powerfx/evaluation/node.h"
#include "tables/batch/row_formulas.h"

/// Row formulas as plans. What is not lowered is left to the nodes.
namespace cascade::powerfx {

/// `columns` are the row's, and only give the plan's columns their names.
plans::Expression lower(const RowFormula& formula, const Names* columns = nullptr);
/// The formula's value for each row.
batch::Plan inBatches(const RowFormula& formula, const Table& table, Frame& frame);

/// Gives a plan the parts of one row formula, from the frame in which that runs.
class FrameEvaluator final : public plans::Evaluator {
public:
    FrameEvaluator(Frame& frame, ScopeId scope) : frame_(frame), scope_(scope) {}

    Frame& frame() const { return frame_; }
    Context& context() const override { return frame_.context(); }
    std::optional<Value> known(const Object& part) const override;
    std::optional<Value> calculate(const Object& part) override;
    Ref<const Column> calculateColumn(const Object& part, const Table& table) override;

private:
    Frame& frame_;
    ScopeId scope_;
};

/// A lowering in progress, as a library function's own node sees it.
class Lowerer {
public:
    virtual plans::Expression lower(const NodeRef& node) = 0;
    /// The formula, in whose scope is the record that the node gives.
    virtual plans::Expression lowerWithin(const NodeRef& record, const RowFormula& formula) = 0;

protected:
    ~Lowerer() = default;
};

/// A node that cannot be looked into, but that lowers itself.
struct LowerableNode : Node {
    using Node::Node;

    virtual plans::Expression lower(Lowerer& lowerer) const = 0;
};

/// As `makeNode`, and `lowering(lowerer)` is the same work as a plan.
template <typename Work, typename Lowering>
NodeRef makeLowerableNode(Type type, Span span, Work work, Lowering lowering) {
    struct Closure final : LowerableNode {
        Closure(Type type, Span span, Work work, Lowering lowering)
            : LowerableNode(std::move(type), span), work(std::move(work)),
              lowering(std::move(lowering)) {}

        Value evaluate(Frame& frame) const override { return frame.located(work(frame), span); }
        plans::Expression lower(Lowerer& lowerer) const override { return lowering(lowerer); }

        Work work;
        Lowering lowering;
    };
    return make<Closure>(std::move(type), span, std::move(work), std::move(lowering));
}

} // namespace cascade::powerfx
