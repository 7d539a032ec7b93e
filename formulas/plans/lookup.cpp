#include "plans/lookup.h"

#include "core/runtime/stack.h"
#include "plans/batches.h"
#include "tables/batch/parallel_batches.h"
#include "tables/column_view.h"

namespace cascade::plans {
namespace {

/// Power Fx takes a blank condition for false, which makes no row a candidate.
const Expression& withoutDefault(const Expression& condition) {
    const auto* fallback = condition ? condition->as<form::Coalesce>() : nullptr;
    const Value* byDefault = fallback ? constantOf(fallback->right) : nullptr;
    return byDefault && byDefault->isIdenticalTo(false) ? fallback->left : condition;
}

bool isProbe(const Expression& expression) {
    const auto* shared = expression ? expression->as<form::Shared>() : nullptr;
    return shared ? shared->part != nullptr : constantOf(expression) != nullptr;
}

/// Empty for an error, which every row that comes so far would meet.
std::optional<Value> valueOf(const Expression& probe, Evaluator& evaluator) {
    const Value* written = constantOf(probe);
    std::optional<Value> value =
        written ? *written : evaluator.calculate(*probe->as<form::Shared>()->part);
    return value && !value->isError() ? value : std::nullopt;
}

void addSharedParts(const Node& node, std::vector<const Object*>& parts) {
    if (const auto* shared = node.as<form::Shared>()) {
        if (shared->inner && shared->inner->as<form::Apply>() && shared->inner->isWhole()) {
            // No evaluator keeps the value of a mere operator.
            withStack([&] { addSharedParts(*shared->inner, parts); });
        } else {
            parts.push_back(shared->part);
        }
    }
    for (const Expression& operand : node.operands()) {
        withStack([&] { addSharedParts(*operand, parts); });
    }
}

/// The expression's value for each row, with an error where batches do not know it.
std::shared_ptr<const Ref<const Column>> calculated(const Expression& expression,
                                                    const Table& table, Evaluator& evaluator) {
    const batch::Plan plan = inBatches(expression, table, evaluator, OpaqueParts::Calculate);
    std::optional<Cells> cells =
        batch::isUsable(plan.expression)
            ? batch::evaluateAll(evaluator.context(), *plan.expression, table.rowCount())
            : std::nullopt;
    constexpr std::size_t rowsPerUnknown = 16;
    if (!cells ||
        (plan.mayImprove && cells->count(CellState::Unknown) > cells->size() / rowsPerUnknown)) {
        return nullptr;
    }
    const Value undecided = makeError(u"Expression.Error", "The row must be tried.");
    std::vector<OtherCell> others;
    for (RowIndex row = 0; row < cells->states().size(); ++row) {
        if (cells->state(row) == CellState::Unknown) {
            others.push_back({row, undecided});
        }
    }
    return std::make_shared<const Ref<const Column>>(
        storedColumn(std::move(*cells), std::move(others)));
}

} // namespace

std::optional<Lookup> Lookup::of(const Expression& condition) {
    Lookup lookup;
    lookup.add(condition);
    if (lookup.equalities_.empty()) {
        return std::nullopt;
    }
    lookup.guards_.resize(lookup.guardsBeforeEquality_);
    lookup.suitsBatches_ = condition->suitsBatches();
    return lookup;
}

/// Returns whether the conjuncts after it count too.
bool Lookup::add(const Expression& conjunct) {
    const Expression& test = withoutDefault(conjunct);
    if (!test) {
        return false;
    }
    if (const auto* both = test->as<form::Connect>(); both && !both->decidingValue) {
        return withStack([&] { return add(both->left) && add(both->right); });
    }
    const auto* apply = test->as<form::Apply>();
    if (apply && apply->neverFails && apply->operands.size() == 2) {
        const bool probesLeft = isProbe(apply->operands[0]);
        const Expression& side = apply->operands[probesLeft ? 1 : 0];
        const Expression& probe = apply->operands[probesLeft ? 0 : 1];
        if (side && side->isWhole() && side->readsRow() && isProbe(probe)) {
            const bool isEquality = apply->scalar.kernel == batch::Kernel::Equal;
            (isEquality ? equalities_ : guards_).push_back({rowSideOf(side), probe});
            guardsBeforeEquality_ = isEquality ? guards_.size() : guardsBeforeEquality_;
            return true;
        }
    }
    if (isProbe(test)) {
        guards_.push_back({.probe = test});
        return true;
    }
    if (!test->isWhole() || !test->readsRow()) {
        return false;
    }
    // A guard whose shared parts differ from call to call would spoil the keys before it.
    RowSide side = rowSideOf(expression(form::Require{
        test, [](Kind kind) { return kind == Kind::Logical || kind == Kind::Null; }, test}));
    if (!side.sharedParts.empty() && !equalities_.empty()) {
        return false;
    }
    guards_.push_back({std::move(side)});
    return true;
}

Lookup::RowSide Lookup::rowSideOf(const Expression& expression) {
    RowSide side{expression};
    addSharedParts(*expression, side.sharedParts);
    return side;
}

/// Null until it has been wanted more than once for the same values of its shared parts.
Ref<const Column> Lookup::columnOf(const RowSide& side, const Table& table, Evaluator& evaluator) {
    if (const auto* column = side.expression->as<form::Column>()) {
        return Ref<const Column>(columnIn(table, *column));
    }
    const Context& context = evaluator.context();
    Recipe recipe{.objects = {side.identity}, .rules = {&context.culture(), &context.timeZone()}};
    for (const Object* part : side.sharedParts) {
        std::optional<Value> value = part ? evaluator.known(*part) : std::nullopt;
        if (!value || !isPlain(*value)) {
            return nullptr;
        }
        recipe.scalars.push_back(std::move(*value));
    }
    const auto column = table.memo<Derived<Ref<const Column>>>().get(
        recipe, 2, [&] { return calculated(side.expression, table, evaluator); });
    return column ? *column : nullptr;
}

std::optional<Candidates> Lookup::candidates(const Table& table, Evaluator& evaluator,
                                             const KeyRules& rules) const {
    if (!evaluator.context().allowsBatches() || table.rowCount() == 0) {
        return std::nullopt;
    }
    Search search;
    bool isReady = true;
    const auto take = [&](const Comparison& comparison, std::vector<Ref<const Column>>& columns) {
        std::optional<Value> value = Value();
        if (comparison.probe && isReady) {
            value = valueOf(comparison.probe, evaluator);
        }
        if (comparison.rowSide.expression) {
            columns.push_back(columnOf(comparison.rowSide, table, evaluator));
            isReady = isReady && value && columns.back();
        } else {
            isReady = isReady && value && (value->is(Kind::Logical) || value->isNull());
        }
        return value.value_or(Value());
    };
    for (const Comparison& guard : guards_) {
        take(guard, search.guards);
    }
    for (const Comparison& equality : equalities_) {
        search.sought.push_back(take(equality, search.keys));
    }
    std::optional<Candidates> found =
        isReady ? candidatesFor(evaluator.context(), search, rules) : std::nullopt;
    // Batches scan about so many rows in the time that the evaluator takes for one.
    constexpr std::size_t rowsPerCall = 32;
    const bool isScanQuicker =
        found && suitsBatches_ &&
        found->rows().size() > std::max(table.rowCount() / rowsPerCall, 2 * rowsPerCall);
    return isScanQuicker ? std::nullopt : found;
}

} // namespace cascade::plans
