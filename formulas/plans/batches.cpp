#include "plans/batches.h"

#include "core/runtime/stack.h"

#include <unordered_map>

namespace cascade::plans {
namespace {

class Translation {
public:
    Translation(const Table& table, Evaluator& evaluator, OpaqueParts opaqueParts)
        : table_(table), evaluator_(evaluator), opaqueParts_(opaqueParts) {}

    batch::Plan planOf(const Expression& whole) {
        batch::Expression operation = of(whole);
        return {std::move(operation), mayImprove_};
    }

private:
    /// A part that stands in two places becomes one operation.
    batch::Expression of(const Expression& part) {
        if (!part) {
            return nullptr;
        }
        if (const auto found = done_.find(part.get()); found != done_.end()) {
            return found->second;
        }
        batch::Expression operation = withStack([&] {
            return std::visit([this](const auto& own) { return ofForm(own); }, part->form());
        });
        return done_[part.get()] = std::move(operation);
    }

    static batch::Expression ofForm(const form::Constant& own) {
        return batch::constant(own.value);
    }

    static batch::Expression ofForm(const form::Row&) { return nullptr; }

    batch::Expression ofForm(const form::Column& own) {
        const Column* column = columnIn(table_, own);
        batch::Expression cells = column ? batch::cellsOf(*column, column->size()) : nullptr;
        mayImprove_ = mayImprove_ || (column && !column->storedKind());
        return cells;
    }

    batch::Expression ofForm(const form::Shared& own) {
        if (std::optional<Value> value = own.part ? evaluator_.known(*own.part) : std::nullopt) {
            return batch::constant(std::move(*value));
        }
        batch::Expression inner = of(own.inner);
        mayImprove_ = mayImprove_ || !inner;
        return inner;
    }

    batch::Expression ofForm(const form::Opaque& own) {
        const Ref<const Column> column = opaqueParts_ == OpaqueParts::Calculate
                                             ? evaluator_.calculateColumn(*own.part, table_)
                                             : nullptr;
        return column ? batch::cellsOf(*column, column->size()) : nullptr;
    }

    batch::Expression ofForm(const form::Apply& own) {
        std::vector<batch::Expression> operands;
        operands.reserve(own.operands.size());
        for (const Expression& operand : own.operands) {
            operands.push_back(of(operand));
        }
        return batch::apply(evaluator_.context(), own.scalar, std::move(operands));
    }

    batch::Expression ofForm(const form::Among& own) {
        const batch::Expression collection = of(own.collection);
        const Value* known = collection ? collection->constant() : nullptr;
        std::optional<batch::Scalar> test = known ? own.test(evaluator_, *known) : std::nullopt;
        return test ? batch::apply(evaluator_.context(), std::move(*test), {of(own.item)})
                    : nullptr;
    }

    batch::Expression ofForm(const form::Choose& own) {
        return batch::choose(of(own.condition), of(own.whenTrue), of(own.whenFalse));
    }

    batch::Expression ofForm(const form::Connect& own) {
        return batch::connect(own.decidingValue, of(own.left), of(own.right));
    }

    batch::Expression ofForm(const form::Coalesce& own) {
        return batch::coalesce(of(own.left), of(own.right));
    }

    batch::Expression ofForm(const form::Require& own) {
        return own.accepts ? batch::require(of(own.operand), own.accepts, of(own.result))
                           : batch::require(of(own.operand), of(own.result));
    }

    const Table& table_;
    Evaluator& evaluator_;
    OpaqueParts opaqueParts_;
    std::unordered_map<const Node*, batch::Expression> done_;
    bool mayImprove_ = false;
};

} // namespace

batch::Plan inBatches(const Expression& expression, const Table& table, Evaluator& evaluator,
                      OpaqueParts opaqueParts) {
    return Translation(table, evaluator, opaqueParts).planOf(expression);
}

} // namespace cascade::plans
