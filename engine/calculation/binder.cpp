#include "calculation/binder.h"

#include "workbook/languages.h"

#include <algorithm>

namespace cascade {

Binder::Report Binder::bind(CellId id, FormulaShape* shape) {
    assert(isDue(store_.state(id)));
    if (store_.record(id).hasSubstitute()) {
        dependencies_.libraryNamesakes.clear();
        return {};
    }
    const Cell& source = store_.contents().cell(id);
    const Language* language = source.language();
    CellResolver resolver(store_, language ? *language : powerFxLanguage(), store_.placeOf(id));
    resolver.reuse(std::move(dependencies_));
    Compilation compiled;
    Report report;
    try {
        const Value failure = valueOrFailure([&] {
            if (!shape) {
                shape_.scan(source, id);
            }
            compiled = sharedPrograms_.compile(source, shape ? *shape : shape_, resolver);
            return Value();
        });
        if (failure.isError()) {
            compiled = {.diagnostics = {{.message = failure.as<Error>().message.utf8()}}};
        }
    } catch (const Cancelled&) {
        // Only a change to what the cell has asked for so far can let it get further.
        report.wasCancelled = true;
    }
    dependencies_ = std::move(resolver.dependencies());
    report.foundNewEdges =
        keep(id, std::move(compiled), dependencies_) || store_.state(id) == CellState::Unbound;
    // Whether an action may change a cell depends on how that cell is written, not on its type.
    const bool lasts = !report.wasCancelled && !dependencies_.sawPendingCell && !source.isAction();
    store_.setState(id, lasts ? CellState::NeedsRun : CellState::NeedsBinding);
    return report;
}

Binder::Report Binder::bindWithDemand(CellId id, CellId input) {
    store_.record(id).ensureRare().demanded.push_back(input);
    return bind(id);
}

Binder::Report Binder::bindAroundCycle(CellId id, const std::vector<CellId>& members) {
    store_.record(id).ensureRare().avoidedCycle = members;
    cycleAvoiders_.insert(id);
    return bind(id);
}

void Binder::copyBinding(CellId id, const ResultStore& other) {
    assert(&other.contents() == &store_.contents());
    const CellRecord& original = other.record(id);
    CellRecord& cell = store_.record(id);
    cell.program = original.program;
    if (const auto& rare = original.rare;
        rare && !(rare->diagnostics.empty() && rare->inputs.empty())) {
        cell.ensureRare().diagnostics = rare->diagnostics;
        cell.rare->inputs = rare->inputs;
    }
    nodes_.clear();
    for (const auto link : other.graph().inputs(nodeOf(id))) {
        nodes_.push_back(link.node);
    }
    store_.graph().setInputs(nodeOf(id), nodes_);
}

void Binder::forgetSharedPrograms() {
    sharedPrograms_ = {};
}

bool Binder::dependsOnMoreThanEdges(CellId id) const {
    return readsAllCells(id) || cycleAvoiders_.contains(id);
}

std::vector<CellId> Binder::cellsThatDependOnMoreThanEdges() const {
    std::vector<CellId> cells(readersOfAllCells_.begin(), readersOfAllCells_.end());
    cells.insert(cells.end(), cycleAvoiders_.begin(), cycleAvoiders_.end());
    return cells;
}

/// Returns whether the cell's edges changed.
bool Binder::keep(CellId id, Compilation compiled, const Dependencies& dependencies) {
    const Cell& source = store_.contents().cell(id);
    const bool edgesChanged = setDependencies(id, dependencies);
    CellRecord& cell = store_.record(id);
    cell.program = source.isAction() ? nullptr : std::move(compiled.program);
    cell.type = cell.program ? std::move(compiled.type) : nullptr;
    if (cell.rare || !compiled.diagnostics.empty()) {
        cell.ensureRare().diagnostics = std::move(compiled.diagnostics);
    }
    if (const Language* language = source.language(); cell.language != language) {
        cell.language = language;
        cell.changedIn = CellRecord::never;
    }
    return edgesChanged;
}

bool Binder::setDependencies(CellId id, const Dependencies& dependencies) {
    watchNames(id, dependencies.watchedNames);
    const auto enrol = [id](std::set<CellId>& members, bool belongs) {
        if (belongs) {
            members.insert(id);
        } else if (!members.empty()) {
            members.erase(id);
        }
    };
    enrol(readersOfHome_, dependencies.askedForHome);
    enrol(readersOfAllCells_,
          dependencies.uses(Catalog::Sheets) || dependencies.uses(Catalog::Visible));
    enrol(readersOfInputTables_, dependencies.uses(Catalog::InputTables));

    CellRecord& cell = store_.record(id);
    nodes_.clear();
    for (const InputSource& input : dependencies.inputs) {
        if (input.cell != CellId::None && input.fields.empty()) {
            nodes_.push_back(nodeOf(input.cell));
        }
    }
    if (nodes_.size() != dependencies.inputs.size()) {
        const auto addEdge = [this](CellId input) {
            if (std::ranges::find(nodes_, nodeOf(input)) == nodes_.end()) {
                nodes_.push_back(nodeOf(input));
            }
        };
        cell.ensureRare().inputs = dependencies.inputs;
        for (const InputSource& input : dependencies.inputs) {
            if (!input.fields.empty()) {
                addEdge(input.cell);
            }
        }
        std::ranges::for_each(cell.rare->demanded, addEdge);
    } else if (cell.rare) {
        cell.rare->inputs.clear();
    }
    return store_.graph().setInputs(nodeOf(id), nodes_);
}

void Binder::watchNames(CellId id, const std::vector<Text>& names) {
    nodes_.clear();
    for (const Text& name : names) {
        nodes_.push_back(nameNodes_.try_emplace(name, nameNodes_.size()).first->second);
    }
    std::ranges::sort(nodes_);
    nodes_.erase(std::unique(nodes_.begin(), nodes_.end()), nodes_.end());
    watchedNames_.setInputs(nodeOf(id), nodes_);
}

} // namespace cascade
