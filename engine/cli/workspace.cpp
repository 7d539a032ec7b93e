#include "cli/workspace.h"

#include "calculation/budgets.h"
#include "calculation/evaluate.h"
#include "calculation/rounds.h"
#include "cli/file_options.h"
#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "culture/time_zone.h"
#include "editing/parameter_values.h"
#include "editing/stand_in_edits.h"
#include "presentation/shown_formula.h"
#include "presentation/tabular.h"
#include "sources/redirected_files.h"
#include "storage/workbook_format.h"
#include "value_text/display.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <mutex>
#include <ostream>

namespace cascade::cli {
namespace {

Dialect chosenDialect(const Arguments& arguments, const Culture& locale) {
    if (!arguments.has("--dialect")) {
        return locale.dialect();
    }
    return arguments.choice("--dialect", {"dot", "comma"}) == "dot" ? Dialect::Dot : Dialect::Comma;
}

} // namespace

std::shared_ptr<const Culture> cultureNamed(std::string_view tag) {
    if (auto culture = Culture::ofLocale(tag)) {
        return culture;
    }
    throw UsageError(message("'{}' is not a known locale. Use a tag such as en-US or de-DE.", tag));
}

std::shared_ptr<const TimeZone> timeZoneNamed(std::string_view name) {
    if (auto zone = TimeZone::named(name)) {
        return zone;
    }
    throw UsageError(
        message("'{}' is not a known time zone. Use an IANA name such as Europe/Berlin.", name));
}

Parameter forceParameter() {
    return {"--force", "", "Saves even if another program has changed the file since it was read"};
}

Workspace::Workspace(const Arguments& arguments, Console& console, std::optional<std::string> path,
                     foreign::Wanted wanted, Edited edited)
    : console_(console), path_(path.value_or("")),
      locale_(arguments.has("--locale") ? cultureNamed(arguments["--locale"]) : Culture::system()),
      dialect_(chosenDialect(arguments, *locale_)),
      timeout_(arguments.positiveNumber("--timeout")) {
    WorkbookOptions options{.keepsSteps = edited == Edited::Often};
    if (arguments.has("--rules")) {
        options.rules = rulesNamed(arguments.choice("--rules", {"excel", "standard"}));
    }
    if (arguments.has("--culture")) {
        options.culture = cultureNamed(arguments["--culture"]);
    }
    if (arguments.has("--timezone")) {
        options.timeZone = timeZoneNamed(arguments["--timezone"]);
    }
    options.trace = [&console, mutex = std::make_shared<std::mutex>()](const std::string& text) {
        const std::scoped_lock lock(*mutex);
        console.err << "trace: " << text << '\n';
    };

    OpenedFile file =
        path ? foreign::open(*path, wanted) : OpenedFile{Contents::blank(), {}, {}, false};
    home_ = file.home;
    applyFileOptions(arguments, home_, options);
    for (const auto& [position, text] : file.warnings) {
        console.err << locatedMessage(path_, position, "warning: " + text) << '\n';
    }
    if (!file.leftOut.empty()) {
        console.err << locatedMessage(path_, {}, "note: " + file.leftOut) << '\n';
    }
    if (path) {
        saveGuard_.noteOpened(*path, file);
    }
    if (const std::string fault = TimeZone::systemFault();
        !fault.empty() && !options.timeZone && file.contents.settings().timeZone.empty()) {
        console.err << "warning: " << fault << '\n';
    }
    Settings settings = file.contents.settings();
    hasOwnCulture_ = file.isWorkbook || options.culture || !settings.culture.empty();
    if (!file.isWorkbook) {
        // If these cells are saved, they must calculate the same when opened.
        if (options.culture || settings.culture.empty()) {
            settings.culture = (options.culture ? options.culture : locale_)->tag();
        }
        settings.timeZone = arguments.find("--timezone").value_or("");
        settings.rules = options.rules.value_or(settings.rules);
        file.contents.apply(edit::ChangeSettings{std::move(settings)});
    }
    files_ = std::move(file.files);
    places_ = std::move(file.places);
    workbook_ = std::make_unique<CalculatedWorkbook>(std::move(file.contents), std::move(options));
    workbook_->onEdited([this](const Edit& inverse) {
        const auto* replaced = std::get_if<edit::ReplaceCell>(&inverse);
        if (replaced && nodeOf(replaced->id) < places_.size()) {
            places_[nodeOf(replaced->id)] = {};
        }
    });
}

std::string Workspace::timeoutMessage() const {
    return message("The calculation was stopped after {} s by --timeout.", timeout_.value_or(0));
}

void Workspace::withinTimeout(FunctionRef<void()> work) const {
    const CancelScope scope(&cancel());
    std::optional<Deadline> deadline;
    if (timeout_) {
        deadline.emplace(cancelFlag(), *timeout_);
    }
    work();
}

std::vector<CellId> Workspace::recalculate() {
    if (!std::exchange(hasCalculated_, true)) {
        askForParameters();
    }
    slowCells_.clear();
    if (!timeout_ || calculator().isUpToDate()) {
        return workbook_->recalculate();
    }
    const Moment moment = workbook_->options().moment();
    std::vector<CellId> ran;
    const auto resume = [&] { ran = calculator().recalculate(moment, nullptr); };
    if (recalculateInRounds(calculator(), resume, cancelFlag(), *timeout_, timeoutMessage())) {
        return ran;
    }
    const Deadline passed(cancelFlag(), 0);
    return calculator().recalculateOrGiveUp(moment, timeoutMessage());
}

void Workspace::readParts(const std::vector<CellId>& cells, FunctionRef<void(CellId)> read) {
    auto next = cells.begin();
    const auto resume = [&] {
        const CancelScope scope(&cancel());
        for (; next != cells.end(); ++next) {
            if (hasParts(valueOf(*next))) {
                read(*next);
            }
        }
    };
    if (!timeout_) {
        resume();
        return;
    }
    workInRounds({.resume = resume,
                  .interrupted = [&] { return std::vector{*next}; },
                  .giveUp = [this](CellId cell) { slowCells_.insert(cell); }},
                 cancelFlag(), *timeout_);
    std::copy_if(next, cells.end(), std::inserter(slowCells_, slowCells_.end()),
                 [this](CellId cell) { return hasParts(valueOf(cell)); });
}

void Workspace::askForParameters() {
    for (const CellId id : contents().allCells()) {
        const Cell& cell = contents().cell(id);
        if (const auto parameter = parameterOf(cell); parameter && parameter->needsValue) {
            console_.err << describe(
                {id,
                 {},
                 message("This parameter has no value. Give it one with --set '{}=VALUE'.",
                         cell.name),
                 true});
        }
    }
}

void Workspace::applyAssignments(const Arguments& arguments) {
    for (const std::string& assignment : arguments.all("--set")) {
        const std::size_t equals = assignment.find('=');
        if (equals == std::string::npos) {
            throw UsageError(message("--set takes NAME=FORMULA, not '{}'.", assignment));
        }
        const std::u16string name = toUtf16(assignment.substr(0, equals));
        const std::u16string source = toUtf16(assignment.substr(equals + 1));
        const std::optional<CellId> cell = locate(contents(), name).cell;
        const Formula* before = cell ? contents().cell(*cell).formula() : nullptr;
        const Language& language = before ? *before->language : powerFxLanguage();
        if (!cell) {
            console_.err << message("warning: --set adds the new cell '{}'.{}\n", name,
                                    nearCellsHint(contents(), name));
        }
        Formula formula = Formula::typed(language, source, dialect_);
        if (cell && parameterOf(contents().cell(*cell))) {
            formula = assignedToParameter(calculator(), *cell, source, *locale_);
        }
        const bool isAction = cell && contents().cell(*cell).isAction();
        workbook_->set(name, isAction ? CellBody(Action{formula}) : CellBody(formula));
    }
}

Value Workspace::runAction(CellId action) {
    recalculate();
    ActionRun run;
    try {
        withinTimeout(
            [&] { run = planAction(calculator(), action, workbook_->options().moment()); });
    } catch (const Cancelled&) {
        return stoppedError(action, timeoutMessage());
    }
    for (const Notice& notice : run.notices) {
        console_.err << message("{}: {}\n", contents().displayName(action), notice.message);
    }
    workbook_->change(message("Run {}", contents().cell(action).name), std::move(run.edits));
    return run.error;
}

std::vector<CellId> Workspace::chosenCells(const Arguments& arguments) const {
    std::vector<CellId> cells;
    for (const std::string& name : arguments.all("--get")) {
        const CellId cell = requireCell(contents(), toUtf16(name));
        if (std::ranges::find(cells, cell) == cells.end()) {
            cells.push_back(cell);
        }
    }
    if (cells.empty()) {
        cells = contents().allCells();
        std::erase_if(cells, [this](CellId id) { return contents().cell(id).isAction(); });
    }
    return cells;
}

Value Workspace::valueOf(CellId cell) const {
    return slowCells_.contains(cell) ? stoppedError(cell, timeoutMessage())
                                     : workbook_->result(cell).value;
}

std::vector<NamedValue> Workspace::valuesOf(const std::vector<CellId>& cells) const {
    std::vector<NamedValue> values;
    values.reserve(cells.size());
    for (const CellId id : cells) {
        values.push_back({contents().displayName(id), valueOf(id), contents().cell(id).format});
    }
    return values;
}

std::vector<Source> Workspace::sources() {
    recalculate();
    std::vector<Source> sources;
    withinTimeout([&] { sources = listSources(calculator()); });
    return sources;
}

void Workspace::saveCopy(const std::string& path) {
    const WorkbookOptions& options = workbook_->options();
    Settings settings = contents().settings();
    settings.rules = options.rules.value_or(settings.rules);
    settings.standIns = merged(std::move(settings.standIns), options.standIns);
    if (options.finder) {
        settings.standIns = relocateFound(sources()).appliedTo(std::move(settings.standIns));
    }
    settings.standIns =
        movedTo(std::move(settings.standIns), home_, std::filesystem::path(path).parent_path());
    Contents copy = contents();
    copy.apply(edit::ChangeSettings{std::move(settings)});
    saveGuard_.save(copy, path, Overwrite::Always);
}

void Workspace::save(const std::string& path, const Arguments& arguments) {
    try {
        saveGuard_.save(contents(), path,
                        arguments.has("--force") ? Overwrite::Always : Overwrite::IfUnchanged);
    } catch (const FileChanged& refusal) {
        throw FileError(message("{} Run the command again, or add --force.", refusal.what()));
    }
}

FilePosition Workspace::positionOf(const Problem& problem) const {
    if (nodeOf(problem.cell) >= places_.size()) {
        return {};
    }
    const FormulaPlace& place = places_[nodeOf(problem.cell)];
    if (!problem.span) {
        return place.start;
    }
    return place.positionOf(contents().cell(problem.cell).formula()->source, problem.span->start);
}

std::string Workspace::describe(const Problem& problem) const {
    const std::u16string line =
        oneLine((problem.isWarning ? u"warning: " : u"") + contents().displayName(problem.cell) +
                u": " + toUtf16(problem.message));
    const auto own = files_.find(problem.cell);
    const std::string file = own == files_.end() ? path_ : own->second.string();
    std::string text =
        file.empty() ? toUtf8(line) : locatedMessage(file, positionOf(problem), toUtf8(line));
    text += '\n';
    if (problem.span) {
        const ShownFormula shown(*contents().cell(problem.cell).formula(), dialect_);
        text += caretLines(shown.text(), shown.toShown(*problem.span));
    }
    return text;
}

std::map<CellId, Value> Workspace::errorsAmongParts(const std::vector<CellId>& cells, Reach reach) {
    std::map<CellId, Value> errors;
    readParts(cells, [&](CellId id) {
        if (Value error = valueOrFailure([&] { return firstErrorIn(valueOf(id), reach); });
            error.isError()) {
            errors[id] = std::move(error);
        }
    });
    for (const CellId id : slowCells_) {
        errors[id] = valueOf(id);
    }
    return errors;
}

bool Workspace::reportProblems(const std::vector<CellId>& cells, std::ostream& stream, Reach reach,
                               UnreachedFaults unreached) {
    const std::map<CellId, Value> partErrors = errorsAmongParts(cells, reach);
    std::set<std::string> reported;
    std::set<const Error*> met;
    for (const CellId id : cells) {
        const Value& value = workbook_->result(id).value;
        // One error can spoil a great many cells, and its message can be as long as a cycle.
        if (value.isError() && calculator().diagnostics(id).empty() &&
            !met.insert(&value.as<Error>()).second) {
            continue;
        }
        const auto part = partErrors.find(id);
        const Value& error = value.isError() || part == partErrors.end() ? value : part->second;
        if (!error.isError() && unreached == UnreachedFaults::Skip) {
            continue;
        }
        for (const Problem& problem : problemsOf(calculator(), id, error)) {
            if (const auto [text, isNew] = reported.insert(describe(problem)); isNew) {
                stream << *text;
            }
        }
    }
    // Of all cells, since a doubtful one may be behind those that were asked for.
    for (const CellId id : contents().allCells()) {
        for (const Problem& warning : warningsOf(calculator(), id)) {
            console_.err << describe(warning);
        }
    }
    return !reported.empty();
}

} // namespace cascade::cli
