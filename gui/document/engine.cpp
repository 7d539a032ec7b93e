#include "document/engine.h"

#include "calculation/budgets.h"
#include "calculation/rounds.h"
#include "core/text/unicode.h"
#include "core/values/error.h"
#include "presentation/order_warnings.h"
#include "value_text/display.h"
#include "workbook/parameter.h"

#include <algorithm>

namespace cascade::gui {
namespace {

using Event = News::Item::Event;

/// A formula can trace faster than anyone reads.
constexpr std::size_t mostTracesAtOnce = 1'000;
constexpr double secondsToSettle = 0.2;
/// The panels wait for the worker meanwhile.
constexpr double secondsForOrderCheck = 1;

bool isScalar(Kind kind) {
    return kind <= Kind::Guid;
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
    options_.trace = [this](const std::string& text) {
        const std::scoped_lock lock(newsMutex_);
        if (news_.traces.size() < mostTracesAtOnce) {
            news_.traces.push_back(text);
        }
    };
}

void Engine::load(Contents contents) {
    workbook_.emplace(std::move(contents), options_);
    changes_.emplace(calculator());
}

void Engine::setFiles(std::shared_ptr<const FileSystem> files) {
    options_.files = std::move(files);
    workbook_->setOptions(options_);
}

void Engine::setLocale(std::shared_ptr<const Culture> locale) {
    locale_ = std::move(locale);
    for (const CellId cell : contents().allCells()) {
        if (!calculator().isPending(cell) && !isScalar(workbook_->result(cell).value.kind())) {
            report({cell, Event::Redescribed, describe(cell)});
        }
    }
}

void Engine::recalculate() {
    calculateWith([this] { workbook_->recalculate(this); });
}

void Engine::giveUp(const std::string& why) {
    calculator().giveUpInterrupted(why);
    calculateWith([&] {
        const auto resume = [this] { workbook_->recalculate(this); };
        recalculateInRounds(calculator(), resume, *options_.cancel, secondsToSettle, why);
    });
}

void Engine::calculateWith(FunctionRef<void()> work) {
    try {
        if (!calculator().isUpToDate()) {
            changes_.emplace(calculator());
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
        report({cell, Event::Redescribed, describe(cell)});
    }
    return !uncheckedOrders_.empty();
}

News Engine::takeNews() {
    const std::scoped_lock lock(newsMutex_);
    return std::exchange(news_, {});
}

void Engine::planned(std::span<const NodeId> cells) {
    const std::scoped_lock lock(newsMutex_);
    for (const NodeId node : cells) {
        news_.items.push_back({cellOf(node), Event::Planned});
    }
}

void Engine::ran(const Run& run) {
    changes_->ran(run);
    orderWarnings_.erase(run.cell);
    if (calculator().environment()->rules == Rules::Excel) {
        uncheckedOrders_.insert(run.cell);
    }
    report({run.cell, Event::Ran, describe(run.cell)});
}

void Engine::spared(CellId cell) {
    changes_->spared(cell);
    report({cell, Event::Spared});
}

std::unique_ptr<CellStatus> Engine::describe(CellId cell) {
    const Result& result = workbook_->result(cell);
    const Language* language = contents().cell(cell).language();
    auto status = std::make_unique<CellStatus>(CellStatus{
        .kind = result.value.kind(),
        .typeName = language ? language->typeName(result) : "",
        .problems = briefProblemsOf(calculator(), cell),
        .isOnCycle = calculator().isOnCycle(cell),
        .isPending = false,
    });
    if (result.value.isError()) {
        status->summary = toUtf16(status->problems.front().message);
    } else if (isScalar(status->kind)) {
        status->scalar = result.value.plain();
    } else {
        status->summary = displayText(result.value, *locale_);
    }
    std::ranges::move(warningsOf(calculator(), cell), std::back_inserter(status->problems));
    if (const auto parameter =
            result.value.isAnnotated() ? parameterOf(contents().cell(cell)) : std::nullopt) {
        status->choices = choicesOf(result.value);
        if (parameter->needsValue) {
            Problem& problem =
                status->problems.emplace_back(Problem{.cell = cell, .isWarning = true});
            problem.message = "This parameter has no value. Type one.";
        }
    }
    if (const auto found = orderWarnings_.find(cell); found != orderWarnings_.end()) {
        std::ranges::copy(found->second, std::back_inserter(status->problems));
    }
    return status;
}

void Engine::report(News::Item item) {
    const std::scoped_lock lock(newsMutex_);
    news_.items.push_back(std::move(item));
}

} // namespace cascade::gui
