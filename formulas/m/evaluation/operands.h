#pragma once

#include "core/values/kinds.h"
#include "m/evaluation/nodes.h"

/// What the evaluation of every form shares.
namespace cascade::m {

/// Runs work that may raise or return an error, and returns that error as beginning at `node`.
template <typename Work>
Value located(const Node& node, const Frame& frame, const Work& work) {
    try {
        Value result = work();
        if (result.isError()) [[unlikely]] {
            result = frame.locate(result, node);
        }
        return result;
    } catch (const RaisedError& raised) {
        return frame.locate(raised.error(), node);
    }
}

/// A node's value, borrowed where the node is a constant or a variable that is calculated.
class Operand {
public:
    Operand(const Node& node, Frame& frame) {
        if (const auto* variable = node.as<node::Variable>()) {
            value_ = &peek(frame[variable->slot]);
            if (isReadyValue(value_->kind())) [[likely]] {
                return;
            }
        } else if (const auto* constant = node.as<node::Constant>()) {
            value_ = &constant->value;
            return;
        }
        held_ = node.evaluate(frame);
        value_ = &held_;
    }
    Operand(const Operand&) = delete;
    Operand& operator=(const Operand&) = delete;
    ~Operand() = default;

    const Value& operator*() const { return *value_; }
    const Value* operator->() const { return value_; }

private:
    Value held_;
    const Value* value_ = nullptr;
};

/// Fills the bindings' locals, and gives them. Those that have a slot in `given` take that.
std::span<Value> bindAll(const node::Bindings& form, Frame& frame,
                         std::span<const std::optional<Value>> given = {});
/// Gives the steps their locals, after which the body can run.
void enterLet(const node::Let& form, Frame& frame);

/// Where the record has the form's field. Records that one node meets mostly have it in one place.
std::optional<std::size_t> positionOf(const node::Field& form, const Names& names);

} // namespace cascade::m
