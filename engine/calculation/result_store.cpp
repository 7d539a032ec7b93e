#include "calculation/result_store.h"

#include "calculation/inputs.h"
#include "core/evaluation/source_cache.h"
#include "core/text/spelling.h"

#include <algorithm>

namespace cascade {

ResultStore::ResultStore(const Contents& contents, std::shared_ptr<const Environment> environment,
                         CellState initial)
    : contents_(contents), environment_(std::move(environment)),
      states_(contents.cellIdLimit(), initial), records_(contents.cellIdLimit()) {
    graph_.reserve(records_.size());
}

void ResultStore::followContents() {
    states_.resize(contents_.cellIdLimit(), CellState::Current);
    records_.resize(contents_.cellIdLimit());
    similarNames_.clear();
}

void ResultStore::setEnvironment(std::shared_ptr<const Environment> environment) {
    environment_ = std::move(environment);
}

bool ResultStore::hasPendingInput(CellId id) const {
    return std::ranges::any_of(graph_.inputs(nodeOf(id)),
                               [this](auto link) { return isPending(cellOf(link.node)); });
}

bool ResultStore::markStale(CellId id, CellState need) {
    const bool wasSettled = !isPending(id);
    if (wasSettled) {
        stale_.push_back(nodeOf(id));
    }
    raise(id, need);
    assert(isDue(state(id)));
    return wasSettled;
}

void ResultStore::clear(CellId id) {
    assert(graph_.inputs(nodeOf(id)).empty() && graph_.readers(nodeOf(id)).empty());
    cellsWithContext_.erase(id);
    record(id) = {};
    setState(id, CellState::Current);
}

void ResultStore::exchangeRareParts(CellId id, Outcome& outcome) {
    CellRecord& cell = record(id);
    if (outcome.keepAlive) {
        cellsWithContext_.insert(id);
    } else if (cell.outcome.keepAlive) {
        cellsWithContext_.erase(id);
    }
    std::swap(cell.outcome.keepAlive, outcome.keepAlive);
    if (cell.rare) {
        cell.rare->views.clear();
        cell.rare->substitute.reset();
        cell.rare->cancelledRun = nullptr;
        cell.rare->keptWork = nullptr;
    }
}

void ResultStore::dropKeptWork() {
    for (const CellId id : cellsWithContext_) {
        if (const auto& rare = record(id).rare) {
            rare->keptWork = nullptr;
        }
    }
    if (environment_->sources) {
        environment_->sources->clear();
    }
}

void ResultStore::rebindReadersOf(CellId id) {
    for (const auto link : graph_.readers(nodeOf(id))) {
        // A reader that is settled already is a member of the same cycle.
        if (isPending(cellOf(link.node)) && record(cellOf(link.node)).bindsTypes()) {
            raise(cellOf(link.node), CellState::NeedsBinding);
        }
    }
}

void ResultStore::closeRevision() {
    assert(stale_.empty());
    // When the count wraps round, a cell may run needlessly.
    revision_ = std::max(revision_ + 1, CellRecord::longAgo + 1);
}

const Result& ResultStore::resultAsSeenBy(const Language& language, const InputSource& source) {
    CellRecord& cell = record(source.cell);
    if (cell.language == &language) {
        return cell.outcome.result;
    }
    std::vector<CellRecord::Rare::View>& views = cell.ensureRare().views;
    for (const CellRecord::Rare::View& view : views) {
        if (view.language == &language && view.fields == source.fields) {
            return view.result;
        }
    }
    views.push_back(
        {&language, source.fields,
         adoptOrFail(language, cell.outcome.result.value, *makeContext(), source.fields)});
    return views.back().result;
}

std::span<const Diagnostic> ResultStore::diagnostics(CellId id) const {
    return record(id).rare ? record(id).rare->diagnostics : std::span<const Diagnostic>();
}

std::vector<InputSource> ResultStore::inputSources(CellId id) const {
    if (const auto& rare = record(id).rare; rare && !rare->inputs.empty()) {
        return rare->inputs;
    }
    std::vector<InputSource> sources;
    for (const auto link : graph_.inputs(nodeOf(id))) {
        sources.push_back({cellOf(link.node)});
    }
    return sources;
}

std::span<const CellId> ResultStore::cycleAvoidedBy(CellId id) const {
    return contents_.contains(id) && record(id).rare ? record(id).rare->avoidedCycle
                                                     : std::span<const CellId>();
}

std::vector<Text> ResultStore::similarNames(std::u16string_view name) {
    if (const auto known = similarNames_.find(name); known != similarNames_.end()) {
        return known->second;
    }
    // A file full of different missing names must not take quadratic time to open.
    constexpr std::size_t mostComparisons = 5'000'000;
    if (similarNames_.size() * contents_.cellIdLimit() > mostComparisons) {
        return {};
    }
    SpellingSuggester suggester(name);
    for (const CellId id : contents_.allCells()) {
        suggester.consider(contents_.cell(id).name);
    }
    return similarNames_[Text(name)] = suggester.nearest();
}

} // namespace cascade
