#include "debug/replay.h"

#include "calculation/run_cell.h"
#include "core/evaluation/effects.h"
#include "core/text/message.h"
#include "core/values/settled.h"
#include "presentation/tabular.h"

#include <algorithm>

namespace cascade {
namespace {

/// Unwinds a run that has shown all that was wanted of it.
struct Stopped {};

/// An action that is debugged changes nothing.
class NoEffects final : public Effects {
public:
    void assign(std::uint32_t, const Result&) override {}
    void notify(NoticeKind, const std::string&) override {}
};

/// A value may be endless, or contain itself, so this goes only so far.
void calculateParts(const Value& value, std::size_t depth, std::size_t& budget) {
    constexpr std::size_t mostItems = 1'000'000;
    if (depth == 0 || !hasParts(value) || isSettled(value)) {
        return;
    }
    const Ref<const Table> table =
        asTable(value, std::min(isLongStream(value) ? previewRows : mostItems, budget));
    std::vector<Ref<const Column>> unsettled = table->parts().columns;
    std::erase_if(unsettled, [](const Ref<const Column>& column) { return column->isSettled(); });
    for (std::size_t row = 0; row < table->rowCount() && budget >= unsettled.size(); ++row) {
        budget -= unsettled.size();
        for (const Ref<const Column>& column : unsettled) {
            calculateParts(column->outcome(row), depth - 1, budget);
        }
    }
}

} // namespace

void Walker::enter(const Site& site, const Scope& scope) {
    if (site.cell == CellId::None) {
        return;
    }
    const bool beginsRow = !rows_.empty() && rows_.back().depth == stack_.size();
    stack_.push_back({site, beginsRow ? row() : std::nullopt, next_});
    meet({next_++, Phase::Before, scope, nullptr});
}

void Walker::leave(const Site& site, const Scope& scope, const Result& outcome) {
    if (site.cell == CellId::None) {
        return;
    }
    if (stack_.size() == 1 && std::exchange(calculatesParts_, false)) {
        constexpr std::size_t mostDepth = 8;
        std::size_t budget = limits::itemCount;
        outcomeOf([&] {
            calculateParts(outcome.value, mostDepth, budget);
            return Value();
        });
    }
    meet({next_++, Phase::After, scope, &outcome});
    stack_.pop_back();
}

void Walker::stop() {
    throw Stopped();
}

std::optional<std::size_t> Walker::row() const {
    return rows_.empty() ? std::nullopt : std::optional(rows_.back().index);
}

Replay::Replay(Calculator& calculator, Subject subject)
    : calculator_(&calculator), subject_(subject) {
    const Contents& contents = calculator.contents();
    if (!contents.contains(subject.cell)) {
        throw EditRefused("The cell has been removed.");
    }
    moment_ = calculator.momentOf(subject.cell);
    const Cell& cell = contents.cell(subject.cell);
    const InputTable* table = cell.inputTable();
    if (!cell.formula() && (!table || subject.column >= table->calculated.size())) {
        throw EditRefused(message("'{}' has no formula to debug.", cell.name));
    }
    if (calculator.isOnCycle(subject.cell)) {
        throw EditRefused(calculator.outcome(subject.cell).result.value.as<Error>().message.utf8());
    }
    CellResolver resolver(calculator.results(), *cell.language(),
                          {contents.sheetOf(subject.cell), subject.cell});
    const CompileOptions options{.cell = subject.cell, .forDebugging = true};
    compiled_ = table ? compileInputTable(*table, subject.column + 1, resolver, options)
                      : compileCell(cell, resolver, options);
    if (!compiled_.program) {
        throw EditRefused(compiled_.diagnostics.front().message);
    }
    std::vector<CellId> path;
    inputs_ = gather(subject.cell, resolver.dependencies().inputs, path);
}

Outcome Replay::run(Walker& walker, const std::shared_ptr<const Environment>& environment) const {
    Environment quiet = environment ? *environment : *calculator_->environment();
    quiet.trace = nullptr;
    const auto context = make<Context>(std::make_shared<Environment>(std::move(quiet)), moment_);
    Outcome outcome{{{}, compiled_.type}, make<KeepAlive>(context, inputs_.keepAlives)};
    if (const Ref<const KeepAlive>& own = calculator_->outcome(subject_.cell).keepAlive) {
        context->insistOn(own->context().outsideReads().paths);
    }
    NoEffects effects;
    walker.calculatesParts_ = subject_.includesParts;
    context->setObserver(&walker);
    context->setEffects(&effects);
    const auto detach = [&context] {
        context->setObserver(nullptr);
        context->setEffects(nullptr);
    };
    try {
        outcome.result.value =
            valueOrFailure([&] { return compiled_.program->run(*context, inputs_.values); });
    } catch (const Stopped&) {
        outcome.result = {};
    } catch (...) {
        detach();
        throw;
    }
    detach();
    return outcome;
}

CellId Replay::cellReadBy(const Site& site) const {
    const auto sources = sources_.find(site.cell);
    if (site.kind != SiteKind::CellReference || sources == sources_.end() ||
        site.input >= sources->second.size()) {
        return CellId::None;
    }
    return sources->second[site.input].cell;
}

std::vector<CellId> Replay::cellsRead() const {
    std::vector<CellId> cells;
    for (const auto& [reader, sources] : sources_) {
        for (const InputSource& source : sources) {
            if (source.cell != CellId::None) {
                cells.push_back(source.cell);
            }
        }
    }
    return cells;
}

const Formula& Replay::formulaOf(CellId cell) const {
    const Cell& source = calculator_->contents().cell(cell);
    const InputTable* table = source.inputTable();
    return table ? table->calculated.at(subject_.column).formula : *source.formula();
}

const SiteMap& Replay::sitesOf(CellId cell) const {
    std::shared_ptr<const SiteMap>& sites = sites_[cell];
    if (!sites) {
        sites = std::make_shared<SiteMap>(formulaOf(cell));
    }
    return *sites;
}

/// `path` holds the cells whose inputs are being gathered.
Inputs Replay::gather(CellId cell, const std::vector<InputSource>& sources,
                      std::vector<CellId>& path) {
    const Contents& contents = calculator_->contents();
    const Language& language = *contents.cell(cell).language();
    Inputs inputs =
        gatherInputs(calculator_->results(), language, {contents.sheetOf(cell), cell}, sources);
    sources_[cell] = sources;
    path.push_back(cell);
    for (std::size_t input = 0; input < sources.size(); ++input) {
        if (sources[input].cell == CellId::None || !inputs.values[input].is(Kind::Function)) {
            continue;
        }
        if (const std::optional<Outcome> function = debuggableFunction(sources[input].cell, path)) {
            const bool isForeign = contents.cell(sources[input].cell).language() != &language;
            const Value& own = function->result.value;
            inputs.values[input] =
                isForeign ? adoptOrFail(language, own, *calculator_->makeContext()).value : own;
            if (function->keepAlive) {
                inputs.keepAlives.push_back(function->keepAlive);
            }
        }
    }
    path.pop_back();
    return inputs;
}

/// The function cell's value, compiled so that a step into it finds every site and variable.
std::optional<Outcome> Replay::debuggableFunction(CellId cell, std::vector<CellId>& path) {
    constexpr std::size_t longestPath = 64;
    if (const auto known = functions_.find(cell); known != functions_.end()) {
        return known->second;
    }
    const Contents& contents = calculator_->contents();
    const Cell& source = contents.cell(cell);
    if (!source.formula() || path.size() == longestPath || std::ranges::count(path, cell) > 0) {
        return std::nullopt;
    }
    CellResolver resolver(calculator_->results(), *source.language(),
                          {contents.sheetOf(cell), cell});
    const Compilation compiled =
        compileCell(source, resolver, {.cell = cell, .forDebugging = true});
    if (!compiled.program) {
        return std::nullopt;
    }
    Inputs inputs = gather(cell, resolver.dependencies().inputs, path);
    const auto context = make<Context>(calculator_->environment(), calculator_->momentOf(cell));
    return functions_[cell] = runProgram(*compiled.program, *context, inputs, cell);
}

} // namespace cascade
