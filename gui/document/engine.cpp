#include "document/engine.h"

#include "calculation/budgets.h"
#include "calculation/rounds.h"
#include "core/text/unicode.h"
#include "core/values/error.h"
#include "core/values/kinds.h"
#include "presentation/order_warnings.h"
#include "value_text/display.h"
#include "workbook/languages.h"
#include "workbook/parameter.h"

#include <algorithm>

namespace cascade::gui {
namespace {

using Event = News::Event;

constexpr double secondsToSettle = 0.2;
/// The panels wait for the worker meanwhile.
constexpr double secondsForOrderCheck = 1;

/// Whether the cell's status needs nothing but its new value. Describing a cell takes longer than
/// most cells take to run.
bool changesOnlyScalar(const CalculationListener::Run& run) {
    const Value& value = run.after.result.value;
    return run.change != Change::Type && !run.hasDiagnostics && !run.after.keepAlive &&
           value.kind() == run.before.result.value.kind() && isReadableScalar(value.kind()) &&
           !value.isAnnotated();
}

/// One error can spoil a great many cells, and its message can be as long as a cycle. Only the cell
/// in which such a message began keeps all of it.
std::vector<Problem> briefProblemsOf(const Calculator& calculator, CellId cell) {
    constexpr std::size_t longestCopied = 300;
    const Value& value = calculator.outcome(cell).result.value;
    const Error* error = value.isError() ? &value.as<Error>() : nullptr;
    if (!error || error->message.size() <= longestCopied || !error->origin ||
        error->origin->cell == cell) {
        return problemsOf(calculator, cell);
    }
    return problemsOf(
        calculator, cell,
        makeError({.message = oneLine(error->message, longestCopied), .origin = error->origin}));
}

} // namespace

Engine::Engine(WorkbookOptions options, std::shared_ptr<const Culture> locale)
    : options_(std::move(options)), locale_(std::move(locale)) {
    options_.trace = [this](const std::string& text) { news_.addTrace(text); };
}

void Engine::load(Contents contents) {
    contents_ = std::move(contents);
    calculator_.emplace(contents_, options_);
    changes_.emplace(*calculator_);
}

void Engine::apply(Edits edits) {
    for (Edit& change : edits) {
        calculator_->noteEdit(contents_.apply(std::move(change)));
    }
}

void Engine::setFiles(std::shared_ptr<const FileSystem> files) {
    options_.files = std::move(files);
    calculator_->setOptions(options_);
}

void Engine::setLocale(std::shared_ptr<const Culture> locale) {
    locale_ = std::move(locale);
    for (const CellId cell : contents().allCells()) {
        if (!calculator().isPending(cell) &&
            !isReadableScalar(calculator_->result(cell).value.kind())) {
            report(cell, Event::Redescribed);
        }
    }
}

void Engine::recalculate() {
    calculateWith([this] { calculator_->recalculate(this); });
}

void Engine::giveUp(const std::string& why) {
    calculator().giveUpInterrupted(why);
    calculateWith([&] {
        const auto resume = [this] { calculator_->recalculate(this); };
        recalculateInRounds(calculator(), resume, *options_.cancel, secondsToSettle, why);
    });
}

void Engine::calculateWith(FunctionRef<void()> work) {
    try {
        if (!calculator().isUpToDate()) {
            changes_->clear();
            checksOrders_ = calculator().environment()->rules == Rules::Excel;
            work();
        }
    } catch (const Cancelled&) {
        return;
    } catch (const std::bad_alloc&) {
        return;
    }
}

bool Engine::checkNextOrder() {
    if (uncheckedOrders_.empty()) {
        return false;
    }
    const CellId cell = *uncheckedOrders_.begin();
    const Deadline deadline(*options_.cancel, secondsForOrderCheck);
    try {
        if (contents().contains(cell)) {
            orderWarnings_[cell] = orderWarningsOf(calculator(), cell);
        }
    } catch (const Cancelled&) {
        if (!deadline.hasPassed()) {
            throw;
        }
    }
    uncheckedOrders_.erase(cell);
    if (!orderWarnings_[cell].empty()) {
        report(cell, Event::Redescribed);
    }
    return !uncheckedOrders_.empty();
}

void Engine::planned(std::span<const NodeId> cells) {
    news_.addPlanned(cells);
}

/// It comes for every cell, so all of the usual case is inline.
[[gnu::flatten]] void Engine::ran(const Run& run) {
    changes_->ran(run);
    if (checksOrders_ || !orderWarnings_.empty()) {
        renewOrderCheck(run.cell);
    }
    if (changesOnlyScalar(run)) [[likely]] {
        news_.add(run.cell, Event::RanToScalar, run.after.result.value);
    } else {
        report(run.cell, Event::Ran);
    }
}

[[gnu::noinline]] void Engine::renewOrderCheck(CellId cell) {
    orderWarnings_.erase(cell);
    if (checksOrders_ && contents_.cell(cell).language() == &mLanguage()) {
        uncheckedOrders_.insert(cell);
    }
}

void Engine::spared(CellId cell) {
    changes_->spared(cell);
    news_.add(cell, Event::Spared);
}

CellStatus Engine::describe(CellId cell) {
    const Result& result = calculator_->result(cell);
    const Language* language = contents().cell(cell).language();
    CellStatus status{
        .kind = result.value.kind(),
        .typeName = language ? language->typeName(result) : "",
        .problems = briefProblemsOf(calculator(), cell),
        .isOnCycle = calculator().isOnCycle(cell),
        .isPending = false,
    };
    if (result.value.isError()) {
        status.summary = toUtf16(status.problems.front().message);
    } else if (isReadableScalar(status.kind)) {
        status.scalar = result.value.plain();
    } else {
        status.summary = displayText(result.value, *locale_);
    }
    std::ranges::move(warningsOf(calculator(), cell), std::back_inserter(status.problems));
    if (const auto parameter =
            result.value.isAnnotated() ? parameterOf(contents().cell(cell)) : std::nullopt) {
        status.choices = choicesOf(result.value);
        if (parameter->needsValue) {
            Problem& problem =
                status.problems.emplace_back(Problem{.cell = cell, .isWarning = true});
            problem.message = "This parameter has no value. Type one.";
        }
    }
    if (const auto found = orderWarnings_.find(cell); found != orderWarnings_.end()) {
        std::ranges::copy(found->second, std::back_inserter(status.problems));
    }
    return status;
}

[[gnu::noinline]] void Engine::report(CellId cell, News::Event event) {
    news_.add(cell, event, describe(cell));
}

} // namespace cascade::gui
