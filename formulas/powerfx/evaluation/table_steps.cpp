#include "powerfx/evaluation/table_steps.h"

#include "plans/reading.h"
#include "plans/row_steps.h"
#include "plans/whole_steps.h"
#include "powerfx/evaluation/lowering.h"
#include "powerfx/values/table_building.h"

#include <memory>

namespace cascade::powerfx {
namespace {

/// A copy of a frame that outlives the formula's run, for a step that works when it is read.
class SavedFrame {
public:
    SavedFrame(const Frame& original, std::uint32_t scopes)
        : context_(share(original.context())),
          inputs_(original.inputs().begin(), original.inputs().end()),
          frame_(*context_, original.cell(), inputs_, original.layout(), store_) {
        for (ScopeId scope = 0; scope < original.layout().scopes; ++scope) {
            if ((scopes & Uses::bitOf(scope)) != 0) {
                frame_.enterRecord(scope, original.scope(scope).whole());
            }
        }
    }

    Frame& frame() { return frame_; }

private:
    Ref<Context> context_;
    std::vector<Value> inputs_;
    ResultStore store_;
    Frame frame_;
};

} // namespace

Value StepNode::evaluateRows(Frame& frame) const {
    Value input = evaluateSource(*source, uses, frame);
    if (!isStream(input)) {
        const bool hasRows = input.is(Kind::Table) || input.is(Kind::Record);
        return hasRows ? frame.located(work(input, frame), span) : input;
    }
    return plans::eachRow(
        input.as<Table>(), step,
        [node = share(*this),
         saved = std::make_shared<SavedFrame>(frame, uses.scopes)](const Table& rows) {
            return Chunk{share(orRaise(node->work(share(rows), saved->frame())).as<Table>())};
        });
}

Value RowsNode::evaluate(Frame& frame) const {
    return apply(evaluateSource(*source, uses, frame), frame);
}

Value RowsNode::apply(const Value& input, Frame& frame) const {
    return frame.located(
        input.is(Kind::Table) ? outcomeOf([&] { return work(input.as<Table>(), frame); }) : input,
        span);
}

Value AllRowsNode::evaluateRows(Frame& frame) const {
    const Value input = evaluateSource(*source, uses, frame);
    if (!isStream(input)) {
        return apply(input, frame);
    }
    const auto saved = std::make_shared<SavedFrame>(frame, uses.scopes);
    const auto later = [&](const Work& own) {
        return [node = share(*this), &own, saved](const Table& rows) {
            const Value result = outcomeOf([&] { return own(rows, saved->frame()); });
            return share(orRaise(saved->frame().located(result, node->span)).as<Table>());
        };
    };
    const auto plan = [&]() -> Value {
        return plans::afterAllRows(tableOfRows(type, {}).as<Table>(), step(frame),
                                   {share(input.as<Table>())},
                                   {later(work), later(merge ? merge : work)});
    };
    return frame.located(outcomeOf(plan), span);
}

plans::RowFormula planned(const RowFormula& formula, const Type& rows) {
    return [formula, rows] { return lower(formula, rows.names().get()); };
}

Value evaluateSource(const Node& source, const Uses& uses, Frame& frame) {
    Value value = source.evaluateRows(frame);
    // A stream may be read twice, or not at all, and every run of an impure formula counts.
    const bool staysStream = isStream(value) && uses.isPure() &&
                             !uses.reads(Uses::lastDistinctScope) &&
                             plans::isLongStream(frame.context(), value.as<Table>());
    return staysStream ? value : held(std::move(value));
}

} // namespace cascade::powerfx
