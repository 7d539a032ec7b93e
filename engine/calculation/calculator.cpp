#include "calculation/calculator.h"

#include "calculation/recalculation.h"
#include "core/text/spelling.h"

namespace cascade {

Calculator::Calculator(const Contents& contents, std::shared_ptr<const Environment> environment)
    : contents_(contents), environment_(std::move(environment)), states_(contents.cellIdLimit()) {
    graph_.reserve(states_.size());
    unbindAll();
}

std::vector<CellId> Calculator::recalculate(Moment moment, CalculationListener* listener) {
    moment_ = moment;
    return Recalculation(*this, listener).complete();
}

std::vector<CellId> Calculator::recalculateOrGiveUp(Moment moment, const std::string& why) {
    moment_ = moment;
    return Recalculation(*this, nullptr, why).complete();
}

const Result& Calculator::resultAsSeenBy(const Language& language, CellId id) {
    return state(id).language == &language ? state(id).outcome.result
                                           : resultAsSeenBy(language, InputSource{id});
}

const Result& Calculator::resultAsSeenBy(const Language& language, const InputSource& source) {
    CalculationState& cell = state(source.cell);
    if (cell.language == &language) {
        return cell.outcome.result;
    }
    std::vector<RareCellState::View>& views = cell.ensureRare().views;
    for (const RareCellState::View& view : views) {
        if (view.language == &language && view.fields == source.fields) {
            return view.result;
        }
    }
    views.push_back(
        {&language, source.fields,
         adoptOrFail(language, cell.outcome.result.value, *makeContext(), source.fields)});
    return views.back().result;
}

std::span<const CellId> Calculator::cycleAvoidedBy(CellId id) const {
    return contents_.contains(id) && state(id).rare ? state(id).rare->avoidedCycle
                                                    : std::span<const CellId>();
}

std::span<const Diagnostic> Calculator::diagnostics(CellId id) const {
    return state(id).rare ? state(id).rare->diagnostics : std::span<const Diagnostic>();
}

std::vector<InputSource> Calculator::inputSources(CellId id) const {
    if (const auto& rare = state(id).rare; rare && !rare->inputs.empty()) {
        return rare->inputs;
    }
    std::vector<InputSource> sources;
    for (const auto link : graph_.inputs(nodeOf(id))) {
        sources.push_back({cellOf(link.node)});
    }
    return sources;
}

Moment Calculator::momentOf(CellId id) const {
    const Ref<const Lease>& lease = outcome(id).lease;
    return lease ? lease->context().moment() : moment_;
}

std::vector<Text> Calculator::similarNames(std::u16string_view name) {
    if (const auto known = suggestions_.find(name); known != suggestions_.end()) {
        return known->second;
    }
    // A file full of different missing names must not take quadratic time to open.
    constexpr std::size_t mostComparisons = 5'000'000;
    if (suggestions_.size() * contents_.cellIdLimit() > mostComparisons) {
        return {};
    }
    SpellingSuggester suggester(name);
    for (const CellId id : contents_.allCells()) {
        suggester.consider(contents_.cell(id).name);
    }
    return suggestions_[Text(name)] = suggester.nearest();
}

} // namespace cascade
