#include "powerfx/evaluation/site_node.h"

#include <unordered_set>

namespace cascade::powerfx {
namespace {

class FrameScope final : public Scope {
public:
    FrameScope(const Frame& frame, const ScopeNames* innermost)
        : frame_(frame), innermost_(innermost) {}

    std::vector<Variable> variables() const override {
        std::vector<Variable> variables;
        std::unordered_set<Text> seen;
        const auto add = [&](const Text& name, Value value, const Type& type) {
            if (!name.empty() && seen.insert(name).second) {
                variables.push_back({name, {std::move(value), toStaticType(type)}});
            }
        };
        for (const ScopeNames* names = innermost_; names; names = names->outer.get()) {
            const ScopeState& state = frame_.scope(names->id);
            const Type& type = names->type;
            for (std::size_t index = 0; names->showsFields && index < type.fieldCount(); ++index) {
                add(type.fieldName(index), state.field(index), type.fieldType(index));
            }
            add(names->whole, state.whole(), type);
        }
        return variables;
    }

private:
    const Frame& frame_;
    const ScopeNames* innermost_;
};

struct SiteNode final : Node {
    SiteNode(NodeRef operand, const Site& site, Ref<const ScopeNames> scopes)
        : Node(operand->type, operand->span), operand(std::move(operand)), site(site),
          scopes(std::move(scopes)), hostType(toStaticType(type)) {
        uses = this->operand->uses;
    }

    Value evaluate(Frame& frame) const override { return observe(&Node::evaluate, frame); }
    Value evaluateRows(Frame& frame) const override { return observe(&Node::evaluateRows, frame); }

    Value observe(Value (Node::*evaluation)(Frame&) const, Frame& frame) const {
        Observer* observer = frame.context().observer();
        if (!observer) {
            return (*operand.*evaluation)(frame);
        }
        const FrameScope scope(frame, scopes.get());
        observer->enter(site, scope);
        Value value = (*operand.*evaluation)(frame);
        observer->leave(site, scope, {value, hostType});
        return value;
    }

    NodeRef operand;
    Site site;
    Ref<const ScopeNames> scopes;
    Ref<const StaticType> hostType;
};

} // namespace

NodeRef observed(NodeRef node, const Site& site, Ref<const ScopeNames> scopes) {
    return make<SiteNode>(std::move(node), site, std::move(scopes));
}

} // namespace cascade::powerfx
