#include "models/debugger/debug_session.h"

#include "core/values/settled.h"
#include "debug/call_stack.h"
#include "document/engine.h"
#include "document/strings.h"
#include "models/debugger/pause_report.h"
#include "presentation/problems.h"
#include "presentation/tabular.h"
#include "value_text/display.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade::gui {
namespace {

constexpr std::size_t mostNodes = 4'000;
constexpr std::size_t mostRows = 5;
constexpr std::size_t longestMessage = 200;

bool hasLazyParts(const Value& value) {
    return hasParts(value) && !isSettled(value);
}

} // namespace

DebugSnapshot DebugSession::serve(Engine& engine, const DebugRequest& request) {
    request_ = request;
    request_.commands.clear();
    notice_.clear();
    catchUp(engine);
    if (!debugger_) {
        return reportRefusal(engine);
    }
    for (const DebugCommand& command : request.commands) {
        openedVariable_.reset();
        command(*this);
        bookmark_.emplace(*debugger_);
    }
    return report(engine);
}

void DebugSession::catchUp(Engine& engine) {
    const bool isNewStart = request_.start != start_;
    if (!isNewStart && request_.calculation == calculation_ &&
        request_.subject.includesParts == subject_.includesParts) {
        return;
    }
    // Until the end, so that this is done again if it is cancelled.
    calculation_ = UINT64_MAX;
    debugger_.reset();
    lookedAt_.reset();
    traced_.reset();
    trail_.reset();
    openedVariable_.reset();
    inspected_ = {};
    if (isNewStart) {
        bookmark_.reset();
        subject_ = request_.subject;
    }
    subject_.includesParts = request_.subject.includesParts;
    try {
        if (isNewStart && request_.origin) {
            beginAtOrigin(engine);
        }
        if (bookmark_) {
            bookmark_->setIncludesParts(subject_.includesParts);
            debugger_ = bookmark_->resume(engine.calculator());
        } else if (!debugger_) {
            debugger_.emplace(engine.calculator(), subject_);
        }
        bookmark_.emplace(*debugger_);
    } catch (const EditRefused& refusal) {
        refusal_ = refusal.what();
    }
    if (!trail_) {
        findTrail(engine);
    }
    start_ = request_.start;
    calculation_ = request_.calculation;
}

void DebugSession::beginAtOrigin(Engine& engine) {
    if (!engine.contents().contains(subject_.cell)) {
        return;
    }
    const ErrorTrail trail = followError(engine.calculator(), *request_.origin, subject_.cell);
    trail_ = {*request_.origin, subject_.cell,
              PauseReport::describe(trail, {}, engine.contents(), engine.locale())};
    debugger_ = debugOrigin(engine.calculator(), trail);
    subject_ = debugger_ ? debugger_->replay().subject() : Subject{trail.origin.cell};
}

void DebugSession::findTrail(Engine& engine) {
    if (!engine.contents().contains(subject_.cell)) {
        return;
    }
    const Value& value = engine.calculator().outcome(subject_.cell).result.value;
    if (hasLazyParts(value) && !subject_.includesParts) {
        return;
    }
    const Value error = valueOrFailure([&] { return firstErrorIn(value); });
    if (error.isError() && debugger_) {
        const ErrorTrail trail = followError(engine.calculator(), error, subject_.cell);
        const QString message = toQt(oneLine(error.as<Error>().message, longestMessage));
        trail_ = {trail.origin, subject_.cell,
                  PauseReport::describe(trail, message, engine.contents(), engine.locale())};
    }
}

void DebugSession::step(Debugger::Stride stride, Direction direction) {
    lookedAt_.reset();
    if (!debugger_->step(stride, direction)) {
        notice_ =
            direction == Direction::Forward ? tr("This is the end.") : tr("This is the start.");
    }
}

void DebugSession::run(Direction direction) {
    lookedAt_.reset();
    if (debugger_->run(request_.breakpoints, request_.breaksOnError, direction)) {
        notice_ = debugger_->pause().result ? tr("An error is raised here.")
                                            : tr("Stopped at a breakpoint.");
    } else {
        notice_ = direction == Direction::Forward ? tr("Ran to the end.") : tr("Ran to the start.");
    }
}

void DebugSession::restart() {
    lookedAt_.reset();
    debugger_ = debugger_->lookBack(0, 0);
}

void DebugSession::goTo(EventNumber event) {
    adoptShown().goTo(event);
}

void DebugSession::lookAt(std::size_t activation) {
    const std::vector<Activation> stack = callStack(*debugger_);
    lookedAt_.reset();
    if (activation > 0 && activation < stack.size()) {
        lookedAt_ = debugger_->lookBack(stack[activation].visit, stack[activation].event);
    }
}

void DebugSession::goToRow(std::size_t rowFormula, std::size_t row) {
    searchRows(
        rowFormula, tr("The formula did not run for that row."),
        [row](Debugger& debugger, const RowFormula& rows) { return debugger.goToRow(rows, row); });
}

void DebugSession::goToFailingRow(std::size_t rowFormula) {
    searchRows(rowFormula, tr("No row fails."), &Debugger::goToFailingRow);
}

void DebugSession::goToRowWhere(std::size_t rowFormula, const QString& condition) {
    searchRows(rowFormula, tr("No row meets the condition."),
               [&](Debugger& debugger, const RowFormula& rows) {
                   const Language& language = *debugger.replay().formulaOf(rows.cell).language;
                   return debugger.goToRowWhere(
                       rows, Formula::typed(language, viewOf(condition), request_.dialect));
               });
}

Debugger& DebugSession::adoptShown() {
    if (lookedAt_) {
        debugger_ = std::exchange(lookedAt_, {});
    }
    return *debugger_;
}

void DebugSession::searchRows(std::size_t rowFormula, const QString& ifNone,
                              const std::function<bool(Debugger&, const RowFormula&)>& search) {
    if (traced_ != shown().replay().subject()) {
        updateTrace();
    }
    try {
        if (rowFormula >= trace_.rowFormulas.size() ||
            !search(adoptShown(), trace_.rowFormulas[rowFormula])) {
            notice_ = ifNone;
        }
    } catch (const EditRefused& refusal) {
        notice_ = refusal.what();
    }
}

void DebugSession::updateTrace() {
    const Subject& subject = shown().replay().subject();
    const TraceNode* node = traced_ == subject ? trace_.nodeOf(shown().pause().event) : nullptr;
    if (!node || node->hasUnrecordedParts) {
        trace_ = shown().trace({mostNodes, mostRows});
    }
    if (std::exchange(traced_, subject) != subject) {
        steps_.reset();
    }
}

DebugSnapshot DebugSession::report(Engine& engine) {
    updateTrace();
    const Replay& replay = shown().replay();
    const Value& result = trace_.outcome.result.value;
    const bool isM = replay.formulaOf(replay.subject().cell).language == &mLanguage();
    PauseReport report(shown(), trace_, engine.locale(), request_.dialect);
    DebugSnapshot snapshot{.subject = debugger_->visits().front().replay.subject(),
                           .canStep = true,
                           .title = report.title(),
                           .status = report.status(),
                           .notice = notice_,
                           .formula = report.formula(),
                           .trail = trail_,
                           .hasLazyParts = hasLazyParts(result) ||
                                           (hasParts(result) && isM && subject_.includesParts),
                           .callStack = report.callStackOf(*debugger_),
                           .hasSteps = hasAppliedSteps(replay),
                           .rowFormulas = report.rowFormulas()};
    std::tie(snapshot.tree, snapshot.currentTreeRow) = report.tree();
    if (snapshot.hasSteps && request_.wantsSteps) {
        if (!steps_) {
            steps_ = listAppliedSteps(replay);
        }
        snapshot.steps = report.steps(*steps_);
    }
    const TraceNode* node = trace_.nodeOf(shown().pause().event);
    inspected_ = {node ? node->result.value_or(Result()) : Result(), trace_.outcome.keepAlive};
    snapshot.variables = variables(report);
    const bool showsVariable = openedVariable_ && openedVariable_ < snapshot.variables.size();
    snapshot.inspectedName = showsVariable ? snapshot.variables[*openedVariable_].texts.front()
                                           : report.sourceOf(shown().pause().site());
    return snapshot;
}

OutlineRows DebugSession::variables(const PauseReport& report) {
    const Pause& pause = shown().pause();
    OutlineRows rows;
    const auto add = [&](const QString& name, Outcome outcome) {
        if (openedVariable_ == rows.size()) {
            outcome.result.value = valueOrFailure([&] { return forced(outcome.result.value); });
            inspected_ = outcome;
        }
        rows.push_back(report.variable(name, outcome.result));
        rows.back().key = rows.size() - 1;
    };
    for (const QString& watch : request_.watches) {
        const Evaluation evaluation = shown().watch(
            Formula::typed(*shown().formula().language, viewOf(watch), request_.dialect));
        add(watch, evaluation.outcome);
        if (!evaluation.diagnostics.empty()) {
            rows.back().texts = {watch, toQt(evaluation.diagnostics.front().message)};
            rows.back().tone = OutlineRow::Tone::Muted;
        }
        rows.back().isBold = true;
    }
    for (const Variable& variable : pause.variables) {
        add(toQt(oneLine(variable.name)), {variable.result, pause.keepAlive});
    }
    return rows;
}

DebugSnapshot DebugSession::reportRefusal(Engine& engine) const {
    const Contents& contents = engine.contents();
    if (!contents.contains(subject_.cell)) {
        return {.status = tr("Select a cell to see how it got its value.")};
    }
    DebugSnapshot snapshot{.subject = subject_,
                           .title = toQt(oneLine(contents.displayName(subject_.cell))),
                           .status = refusal_,
                           .formula = {.home = {subject_.cell, subject_.column}},
                           .trail = trail_};
    if (const Formula* formula = snapshot.formula.home.formulaIn(contents)) {
        snapshot.formula.formula = *formula;
        snapshot.formula.hasFailed = true;
        for (const Problem& problem : problemsOf(engine.calculator(), subject_.cell)) {
            if (problem.cell == subject_.cell && !snapshot.formula.current) {
                snapshot.formula.current = problem.span;
            }
        }
    }
    return snapshot;
}

} // namespace cascade::gui
