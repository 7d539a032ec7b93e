#include "calculation/cycles.h"

#include "calculation/inputs.h"
#include "core/text/message.h"
#include "graph/ordering.h"

#include <algorithm>

namespace cascade {
namespace {

/// Up to this many members, each error shows the way round from its own cell. Beyond it that
/// would take quadratic time and memory, so the members share one error.
constexpr std::size_t mostOwnPaths = 200;

/// The value of a function cell, for the functions that call it and that it calls.
class ForwardValue final : public Lazy {
public:
    void define(Ref<const Program> program, Ref<Context> context, std::vector<Value> inputs) {
        program_ = std::move(program);
        context_ = std::move(context);
        inputs_ = std::move(inputs);
    }

private:
    Value compute() const override { return program_->run(*context_, inputs_); }

    void forget() const override {
        context_ = nullptr;
        inputs_.clear();
    }

    Ref<const Program> program_;
    mutable Ref<Context> context_;
    mutable std::vector<Value> inputs_;
};

Value cycleError(const Contents& contents, const std::vector<NodeId>& path, std::size_t members) {
    std::string way;
    for (const NodeId node : path) {
        way += message("{} → ", contents.displayName(cellOf(node)));
    }
    way += toUtf8(contents.displayName(cellOf(path.front())));
    const bool showsAll = members <= mostOwnPaths || members == path.size();
    const std::string text =
        showsAll ? message("Circular reference: {}.", way)
                 : message("Circular references among {} cells, such as: {}.", members, way);
    return withOrigin(makeError(u"Expression.Error", text), {.cell = cellOf(path.front())});
}

} // namespace

std::vector<Outcome> recursiveFunctions(ResultStore& store, const std::vector<CellId>& members,
                                        Moment moment) {
    std::unordered_map<CellId, Ref<ForwardValue>> forwards;
    for (const CellId id : members) {
        const CellRecord& cell = store.record(id);
        if (!cell.program || !cell.language->allowsRecursion()) {
            return {};
        }
        forwards.emplace(id, make<ForwardValue>());
    }

    const auto context = make<Context>(store.environment(), moment);
    Inputs inputs;
    for (const CellId id : members) {
        const CellRecord& cell = store.record(id);
        for (const InputSource& source : store.inputSources(id)) {
            if (const auto forward = forwards.find(source.cell); forward != forwards.end()) {
                inputs.values.emplace_back(Ref<const Lazy>(forward->second));
            } else {
                inputs.add(store, *cell.language, store.placeOf(id), source);
            }
        }
        forwards[id]->define(cell.program, context, std::exchange(inputs.values, {}));
        context->addKnot(forwards[id]);
    }
    const Ref<const KeepAlive> keepAlive = make<KeepAlive>(context, std::move(inputs.keepAlives));

    std::vector<Outcome> functions;
    for (const CellId id : members) {
        Value value = valueOrFailure([&] { return forwards[id]->outcome(); });
        if (!value.is(Kind::Function)) {
            return {};
        }
        functions.push_back({{std::move(value)}, keepAlive});
    }
    return functions;
}

std::vector<Value> cycleErrors(const ResultStore& store, const std::vector<CellId>& members) {
    std::vector<NodeId> nodes(members.size());
    std::ranges::transform(members, nodes.begin(), nodeOf);
    const CyclePaths paths(store.graph(), nodes);
    std::vector<Value> errors;
    errors.reserve(members.size());
    for (std::size_t index = 0; index < members.size(); ++index) {
        errors.push_back(index == 0 || members.size() <= mostOwnPaths
                             ? cycleError(store.contents(), paths.through(index), members.size())
                             : errors.front());
    }
    return errors;
}

} // namespace cascade
