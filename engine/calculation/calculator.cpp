#include "calculation/calculator.h"

#include "calculation/scheduler.h"

#include <algorithm>

namespace cascade {
namespace {

/// Reading the clock twice takes about as long as a quick cell does. So many runs of each
/// recalculation are timed all the same, which keeps the profile of an ordinary workbook exact.
constexpr std::size_t runsAlwaysTimed = 1'000;

} // namespace

Calculator::Calculator(const Contents& contents, WorkbookOptions options)
    : contents_(contents), options_(withSystemDefaults(std::move(options))),
      store_(std::make_unique<ResultStore>(contents, makeEnvironment(contents.settings(), options_),
                                           CellState::Current)),
      binder_(std::make_unique<Binder>(*store_)),
      scheduler_(std::make_unique<Scheduler>(*store_, *binder_)) {
    binder_->unbindAll();
}

Calculator::~Calculator() = default;

void Calculator::noteEdit(const Edit& inverse) {
    scheduler_->forgetCancelledRecalculation();
    if (std::holds_alternative<edit::ChangeSettings>(inverse)) {
        renewEnvironment();
    } else {
        store_->followContents();
        binder_->noteEdit(inverse);
    }
}

void Calculator::setOptions(WorkbookOptions options) {
    options_ = withSystemDefaults(std::move(options));
    scheduler_->forgetCancelledRecalculation();
    renewEnvironment();
}

void Calculator::renewEnvironment() {
    store_->setEnvironment(makeEnvironment(contents_.settings(), options_));
    binder_->unbindAll();
}

std::vector<CellId> Calculator::readersOfChangedFiles() const {
    std::vector<CellId> readers;
    for (const CellId id : store_->cellsWithContext()) {
        const Context& context = outcome(id).keepAlive->context();
        const auto isOutdated = [&context](const OutsideReads::Path& read) {
            return context.environment().files->version(read.path) != read.version;
        };
        if (std::ranges::any_of(context.outsideReads().paths, isOutdated)) {
            readers.push_back(id);
        }
    }
    return readers;
}

bool Calculator::noteChangedFiles() {
    const std::vector<CellId> readers = readersOfChangedFiles();
    for (const CellId id : readers) {
        binder_->markStale(id);
    }
    return !readers.empty();
}

void Calculator::noteTimePassed() {
    for (const CellId id : store_->cellsWithContext()) {
        const OutsideReads& reads = outcome(id).keepAlive->context().outsideReads();
        if (reads.clock || reads.random) {
            binder_->markStale(id);
        }
    }
    scheduler_->retryGivenUp();
}

const std::vector<CellId>& Calculator::interrupted() const {
    return scheduler_->interrupted();
}

void Calculator::giveUp(CellId id, const std::string& why) {
    scheduler_->giveUp(id, why);
}

void Calculator::giveUpInterrupted(const std::string& why) {
    scheduler_->giveUpInterrupted(why);
}

bool Calculator::isUpToDate() const {
    return store_->staleCells().empty();
}

std::vector<CellId> Calculator::recalculate(CalculationListener* listener) {
    return recalculate(options_.moment(), listener);
}

std::vector<CellId> Calculator::recalculate(Moment moment, CalculationListener* listener) {
    store_->setMoment(moment);
    std::vector<CellId> ran =
        scheduler_->recalculate({.listener = listener,
                                 .parallelCells = options_.parallelCells,
                                 .keepsSteps = options_.keepsSteps,
                                 .runsToTime = timesEveryRun_ ? SIZE_MAX : runsAlwaysTimed});
    timesEveryRun_ = false;
    return ran;
}

std::vector<CellId> Calculator::recalculateOrGiveUp(Moment moment, const std::string& why) {
    store_->setMoment(moment);
    return scheduler_->recalculate({.givingUp = why});
}

void Calculator::timeNextRecalculation() {
    timesEveryRun_ = true;
}

const std::shared_ptr<const Environment>& Calculator::environment() const {
    return store_->environment();
}

const DependencyGraph& Calculator::graph() const {
    return store_->graph();
}

const Outcome& Calculator::outcome(CellId id) const {
    return store_->record(id).outcome;
}

const Result& Calculator::resultAsSeenBy(const Language& language, CellId id) {
    return store_->resultAsSeenBy(language, {id});
}

std::span<const Diagnostic> Calculator::diagnostics(CellId id) const {
    return store_->diagnostics(id);
}

bool Calculator::compiles(CellId id) const {
    return store_->record(id).program || diagnostics(id).empty();
}

bool Calculator::isPending(CellId id) const {
    return store_->isPending(id);
}

bool Calculator::isOnCycle(CellId id) const {
    return store_->state(id) == CellState::Circular;
}

double Calculator::seconds(CellId id) const {
    return store_->record(id).seconds;
}

Moment Calculator::momentOf(CellId id) const {
    const Ref<const KeepAlive>& keepAlive = outcome(id).keepAlive;
    return keepAlive ? keepAlive->context().moment() : store_->moment();
}

Ref<Context> Calculator::makeContext() const {
    return store_->makeContext();
}

} // namespace cascade
