#include "document/workbook_document.h"

#include "culture/culture.h"
#include "document/query.h"
#include "document/strings.h"
#include "document/test_monitor.h"
#include "storage/disk_file_system.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"

#include <QPointer>

#include <algorithm>

namespace cascade::gui {
namespace {

/// A calculation that is over sooner never shows its cells as pending, so they do not flicker.
constexpr int progressMilliseconds = 60;

std::shared_ptr<DiskFileSystem> filesOf(const QString& folder) {
    // The working folder of a desktop program is an accident, and is often the whole home folder.
    return std::make_shared<DiskFileSystem>(toPath(folder.isEmpty() ? "/nonexistent" : folder));
}

/// The cell that an edit is about, or None.
CellId subjectOf(const Edit& change) {
    return std::visit(
        [](const auto& specific) {
            if constexpr (requires { CellId{specific.id}; }) {
                return specific.id;
            } else {
                return CellId::None;
            }
        },
        change);
}

} // namespace

WorkbookDocument::WorkbookDocument() : locale_(Culture::system()) {
    progressTimer_.setInterval(progressMilliseconds);
    connect(&progressTimer_, &QTimer::timeout, this, [this] {
        if (!isBusy()) {
            progressTimer_.stop();
        }
        collectNews();
        Q_EMIT progressed();
    });
    tests_ = std::make_unique<TestMonitor>(*this);
    load(Contents::blank());
}

WorkbookDocument::~WorkbookDocument() {
    while (!queries_.empty()) {
        queries_.back()->cancel();
    }
    worker_->stop();
}

void WorkbookDocument::load(Contents contents, const QString& folder) {
    dropQueries();
    folder_ = folder;
    files_ = filesOf(folder);
    workbook_ = std::make_unique<Workbook>(std::move(contents));
    workbook_->keepJournalIn(journal_);
    followSettings();
    workbook_->onEdited([this](const Edit& inverse) { noteEdit(inverse); });
    statuses_.assign(workbook_->contents().cellIdLimit(), {.isPending = false});
    pendingCount_ = 0;
    for (const CellId cell : workbook_->contents().allCells()) {
        setPending(cell, true);
    }
    ran_.clear();

    // The last job to hold the old engine frees it, on the worker.
    auto next = std::make_shared<Engine>(
        WorkbookOptions{.files = files_, .cancel = worker_->cancelFlag()}, locale_);
    worker_->post([old = std::exchange(engine_, std::move(next))](JobNumber) {});
    updateEngine(
        [copy = workbook_->contents()](Engine& engine) mutable { engine.load(std::move(copy)); });

    const Sheet& first = workbook_->contents().sheets().front();
    currentSheet_ = first.id;
    currentCell_ = first.cells.empty() ? CellId::None : first.cells.front();
    Q_EMIT loaded();
    Q_EMIT currentSheetChanged(currentSheet_);
    Q_EMIT currentCellChanged(currentCell_);
}

void WorkbookDocument::setFolder(const QString& folder) {
    if (folder != folder_) {
        folder_ = folder;
        files_ = filesOf(folder);
        updateEngine([files = files_](Engine& engine) { engine.setFiles(files); });
    }
}

const CellStatus& WorkbookDocument::status(CellId cell) const {
    return statuses_.at(nodeOf(cell));
}

QString WorkbookDocument::shownValue(CellId cell) const {
    const CellStatus& known = status(cell);
    return toQt(known.summary.empty()
                    ? displayText(known.scalar, *locale_, contents().cell(cell).format)
                    : known.summary);
}

Formula WorkbookDocument::constant(const Value& value, const Language& language) const {
    return constantFormula(value, language, *make<Context>(environment_, Moment()));
}

bool WorkbookDocument::change(const QString& label, Edits edits) {
    return edits.empty() ||
           apply([&] { workbook_->change(label.toStdString(), std::move(edits)); });
}

bool WorkbookDocument::continueChange(const QString& label, Edits edits) {
    return apply([&] { workbook_->continueChange(label.toStdString(), std::move(edits)); });
}

bool WorkbookDocument::changeCell(const QString& label, CellId cell,
                                  FunctionRef<void(Cell&)> modify) {
    if (!contents().contains(cell)) {
        Q_EMIT refused(tr("That cell no longer exists."));
        return false;
    }
    Cell changed = contents().cell(cell);
    modify(changed);
    return changed == contents().cell(cell) ||
           change(label, {edit::ReplaceCell{cell, std::move(changed)}});
}

void WorkbookDocument::undo() {
    apply([this] { workbook_->undo(); });
}

void WorkbookDocument::redo() {
    apply([this] { workbook_->redo(); });
}

bool WorkbookDocument::apply(FunctionRef<void()> step) {
    std::optional<QString> refusal;
    try {
        step();
    } catch (const EditRefused& reason) {
        refusal = reason.what();
    }
    updateEngine([edits = std::exchange(journal_, {})](Engine& engine) mutable {
        engine.apply(std::move(edits));
    });
    announceEdits();
    if (refusal) {
        Q_EMIT refused(*refusal);
    }
    return !refusal;
}

void WorkbookDocument::followSettings() {
    environment_ = makeEnvironment(contents().settings(), withSystemDefaults({}));
}

void WorkbookDocument::noteEdit(const Edit& inverse) {
    if (std::holds_alternative<edit::ChangeSettings>(inverse)) {
        followSettings();
    }
    editWasStructural_ = editWasStructural_ || !std::holds_alternative<edit::ReplaceCell>(inverse);
    if (const CellId cell = subjectOf(inverse); cell != CellId::None) {
        statuses_.resize(contents().cellIdLimit(), {.isPending = false});
        editedCells_.push_back(cell);
        if (!contents().contains(cell)) {
            setPending(cell, false);
            statuses_[nodeOf(cell)] = {.isPending = false};
        } else if (std::holds_alternative<edit::RemoveCell>(inverse)) {
            setPending(cell, true);
        }
    }
}

void WorkbookDocument::announceEdits() {
    const SheetId sheetBefore = currentSheet_;
    const CellId cellBefore = currentCell_;
    if (contents().contains(currentCell_)) {
        currentSheet_ = contents().sheetOf(currentCell_);
    } else {
        currentCell_ = CellId::None;
    }
    if (std::ranges::count(contents().sheets(), currentSheet_, &Sheet::id) == 0) {
        currentSheet_ = contents().sheets().front().id;
    }
    Q_EMIT edited(std::exchange(editedCells_, {}), std::exchange(editWasStructural_, false));
    if (currentSheet_ != sheetBefore) {
        Q_EMIT currentSheetChanged(currentSheet_);
    }
    if (currentCell_ != cellBefore) {
        Q_EMIT currentCellChanged(currentCell_);
    }
}

void WorkbookDocument::recalculate() {
    updateEngine([](Engine& engine) {
        engine.calculator().noteChangedFiles();
        engine.calculator().noteTimePassed();
    });
}

void WorkbookDocument::refreshFiles() {
    updateEngine([](Engine& engine) { engine.calculator().noteChangedFiles(); });
}

void WorkbookDocument::cancel() {
    if (isCalculating()) {
        worker_->withdraw(calculation_);
        const QString why = tr("The calculation was cancelled. Press F9 to try again.");
        startCalculation([why = why.toStdString()](Engine& engine) { engine.giveUp(why); });
    }
    dropQueries();
}

void WorkbookDocument::updateEngine(std::function<void(Engine&)> preparation) {
    const QList<QPointer<Query>> interrupted(queries_.begin(), queries_.end());
    for (const Query* query : queries_) {
        worker_->withdraw(query->job_);
    }
    worker_->withdraw(calculation_);
    worker_->post([engine = engine_, preparation = std::move(preparation)](JobNumber) {
        preparation(*engine);
    });
    startCalculation(&Engine::recalculate);
    for (const QPointer<Query>& query : interrupted) {
        if (query && query->isRunning()) {
            query->onEdit_ == Query::OnEdit::Repeat ? query->post() : query->drop();
        }
    }
}

void WorkbookDocument::startCalculation(std::function<void(Engine&)> calculate) {
    calculation_ =
        worker_->post([this, engine = engine_, calculate = std::move(calculate)](JobNumber job) {
            calculate(*engine);
            QMetaObject::invokeMethod(this, [this, job] {
                if (job == calculation_) {
                    calculation_ = JobNumber::None;
                    collectNews();
                    Q_EMIT calculated(std::exchange(ran_, {}));
                }
            });
        });
    if (!progressTimer_.isActive()) {
        progressTimer_.start();
    }
}

void WorkbookDocument::dropQueries() {
    for (const auto& query : QList<QPointer<Query>>(queries_.begin(), queries_.end())) {
        if (query) {
            query->drop();
        }
    }
}

void WorkbookDocument::collectNews() {
    using Event = News::Event;
    std::vector<CellId> cells;
    engine_->news().take([&](CellId cell, Event event, const Value& scalar, CellStatus* status) {
        if (!contents().contains(cell)) {
            return;
        }
        setPending(cell, event == Event::Planned);
        CellStatus& known = statuses_[nodeOf(cell)];
        if (status) {
            known = std::move(*status);
        } else if (event == Event::RanToScalar) {
            known.kind = scalar.kind();
            known.scalar = scalar;
            known.problems.clear();
            known.choices.clear();
        }
        if (event == Event::Ran || event == Event::RanToScalar) {
            ran_.push_back(cell);
        }
        cells.push_back(cell);
    });
    const std::vector<std::string> traces = engine_->news().takeTraces();
    if (!cells.empty()) {
        Q_EMIT statusChanged(cells);
    }
    for (const std::string& text : traces) {
        Q_EMIT traced(toQt(text));
    }
}

void WorkbookDocument::setPending(CellId cell, bool isPending) {
    if (std::exchange(statuses_[nodeOf(cell)].isPending, isPending) != isPending) {
        isPending ? ++pendingCount_ : --pendingCount_;
    }
}

Dialect WorkbookDocument::dialect() const {
    return dialectOverride_.value_or(locale_->dialect());
}

void WorkbookDocument::setLocale(std::shared_ptr<const Culture> locale,
                                 std::optional<Dialect> dialect) {
    locale_ = std::move(locale);
    dialectOverride_ = dialect;
    updateEngine([locale = locale_](Engine& engine) { engine.setLocale(locale); });
    Q_EMIT localeChanged();
}

void WorkbookDocument::setCurrentCell(CellId cell) {
    if (contents().contains(cell)) {
        moveTo(contents().sheetOf(cell), cell);
    } else {
        moveTo(currentSheet_, CellId::None);
    }
}

void WorkbookDocument::setCurrentSheet(SheetId sheet) {
    if (sheet != currentSheet_) {
        const std::vector<CellId>& cells = contents().sheet(sheet).cells;
        moveTo(sheet, cells.empty() ? CellId::None : cells.front());
    }
}

void WorkbookDocument::reveal(CellId cell, std::optional<Span> span) {
    if (contents().contains(cell)) {
        setCurrentCell(cell);
        Q_EMIT revealed(span);
    }
}

void WorkbookDocument::moveTo(SheetId sheet, CellId cell) {
    const bool sheetChanged = std::exchange(currentSheet_, sheet) != sheet;
    const bool cellChanged = std::exchange(currentCell_, cell) != cell;
    if (sheetChanged) {
        Q_EMIT currentSheetChanged(sheet);
    }
    if (cellChanged) {
        Q_EMIT currentCellChanged(currentCell_);
    }
}

} // namespace cascade::gui
