#include "widgets/verification/tests_panel.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/verification/difference_model.h"
#include "models/verification/test_marks.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/outline_view.h"
#include "widgets/workbench/workbench.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QScrollBar>
#include <QSplitter>
#include <QStatusBar>
#include <QTableView>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {
namespace {

using Entry = TestMonitor::Entry;

bool hasFailed(const Entry& entry) {
    return entry.result && entry.result->verdict != TestResult::Verdict::Passed;
}

QTableView* makeSideView(const QString& name, const QString& title, DifferenceModel* model) {
    auto* view = new QTableView;
    view->setObjectName(name);
    view->setAccessibleName(title);
    view->setModel(model);
    view->setWordWrap(false);
    view->setTabKeyNavigation(false);
    view->horizontalHeader()->setResizeContentsPrecision(30);
    view->verticalHeader()->setDefaultSectionSize(view->fontMetrics().height() * 3 / 2);
    return view;
}

void scrollAlong(QTableView* leader, QTableView* follower) {
    QObject::connect(leader->verticalScrollBar(), &QScrollBar::valueChanged,
                     follower->verticalScrollBar(), &QScrollBar::setValue);
    QObject::connect(leader->horizontalScrollBar(), &QScrollBar::valueChanged,
                     follower->horizontalScrollBar(), &QScrollBar::setValue);
}

/// Values that are cut short could look equal, and the two sides must stay in step.
void fitColumnsAlike(QTableView& left, QTableView& right) {
    const int widest = 60 * left.fontMetrics().averageCharWidth();
    left.resizeColumnsToContents();
    right.resizeColumnsToContents();
    for (int column = 0; column < left.model()->columnCount(); ++column) {
        const int width =
            std::min(std::max(left.columnWidth(column), right.columnWidth(column)), widest);
        left.setColumnWidth(column, width);
        right.setColumnWidth(column, width);
    }
}

void showCount(QToolButton& button, const std::vector<Entry>& entries) {
    const auto failed = std::ranges::count_if(entries, hasFailed);
    const bool isDone =
        std::ranges::all_of(entries, [](const Entry& entry) { return entry.result.has_value(); });
    const QString count = failed > 0 ? TestsPanel::tr("✗ Tests: %L1 of %L2 failed").arg(failed)
                          : !isDone  ? TestsPanel::tr("… Tests: %L1")
                                     : TestsPanel::tr("✓ Tests: %L1 of %L1 passed");
    button.setText(count.arg(entries.size()));
    button.setVisible(!entries.empty());
}

} // namespace

TestsPanel::TestsPanel(WorkbookDocument& document)
    : document_(document),
      tests_(new OutlineView("testList", tr("Tests"), {{tr("Test"), 1}, {tr("Result"), 1}})),
      summary_(makeLabel("testSummary")),
      saved_(new DifferenceModel(&Difference::Pair::saved, this)),
      own_(new DifferenceModel(&Difference::Pair::own, this)),
      savedView_(makeSideView("savedRows", tr("Saved by Excel"), saved_)),
      ownView_(makeSideView("ownRows", tr("Calculated here"), own_)), sides_(makeSides()) {
    tests_->setPlaceholder(tr("A test is a cell that must be true, or a query whose table Excel "
                              "saved. Mark one with Cell › Is a Test."));
    tests_->leadToCellsOf(document);
    auto* detail = new QWidget;
    QBoxLayout* column = makeColumnIn(detail);
    column->addWidget(summary_);
    column->addWidget(sides_, 1);
    column->addStretch();
    auto* splitter = new QSplitter;
    splitter->addWidget(tests_);
    splitter->addWidget(detail);
    splitter->setSizes({350, 650});
    makeColumnIn(this)->addWidget(splitter);
    setFocusProxy(tests_);

    refreshTimer_.setSingleShot(true);
    refreshTimer_.callOnTimeout(this, &TestsPanel::showTests);
    connect(&document.tests(), &TestMonitor::changed, this, [this] { refreshTimer_.start(); });
    connect(&document, &WorkbookDocument::localeChanged, this, &TestsPanel::showDifference);
    connect(&document, &WorkbookDocument::currentCellChanged, this, &TestsPanel::followCurrentCell);
    connect(tests_, &OutlineView::rowSelected, this, &TestsPanel::showDifference);
    showTests();
}

QWidget* TestsPanel::makeSides() {
    auto* row = new QHBoxLayout;
    row->setContentsMargins({});
    for (QTableView* view : {savedView_, ownView_}) {
        QLabel* heading = makeHeading(view->objectName() + "Heading");
        heading->setText(view->accessibleName());
        auto* side = new QVBoxLayout;
        side->addWidget(heading);
        side->addWidget(view);
        row->addLayout(side, 1);
        scrollAlong(view, view == savedView_ ? ownView_ : savedView_);
    }
    return holderOf(row);
}

void TestsPanel::showTests() {
    OutlineRows rows;
    for (const Entry& entry : document_.tests().entries()) {
        rows.push_back(
            {.texts = {markOf(entry) + ' ' + toQt(nameOf(entry.test, document_.contents())),
                       messageOf(entry)},
             .tone = hasFailed(entry) ? OutlineRow::Tone::Error
                     : entry.result   ? OutlineRow::Tone::Plain
                                      : OutlineRow::Tone::Muted,
             .cell = entry.test.subject(),
             .key = rows.size()});
    }
    tests_->setRows(std::move(rows));
    followCurrentCell();
}

/// Failing a test of the current cell, it keeps the one that is shown, or goes to a failure.
void TestsPanel::followCurrentCell() {
    const std::vector<Entry>& entries = document_.tests().entries();
    const OutlineRow* shown = tests_->currentRow();
    const Entry* wanted = document_.tests().entryOf(document_.currentCell());
    if (const auto failure = std::ranges::find_if(entries, hasFailed);
        !wanted && !shown && failure != entries.end()) {
        wanted = &*failure;
    }
    if (wanted && !refreshTimer_.isActive() && (!shown || shown->cell != wanted->test.subject())) {
        tests_->setCurrentRow(static_cast<std::size_t>(wanted - entries.data()));
    }
    showDifference();
}

void TestsPanel::showDifference() {
    const std::vector<Entry>& entries = document_.tests().entries();
    const OutlineRow* row = tests_->currentRow();
    const Entry* entry =
        row && row->key < entries.size() ? &entries[row->key.value_or(0)] : nullptr;
    const Difference difference =
        entry && entry->result ? entry->result->difference.value_or(Difference()) : Difference();
    QString summary = entry ? messageOf(*entry) : "";
    if (difference.pairCount > difference.pairs.size()) {
        summary += ' ' + tr("These are the first %L1.").arg(difference.pairs.size());
    }
    summary_->setText(summary);
    saved_->show(difference, document_.sharedLocale());
    own_->show(difference, document_.sharedLocale());
    sides_->setVisible(!difference.pairs.empty());
    fitColumnsAlike(*savedView_, *ownView_);

    // A wide table would hide the one column that matters.
    for (int column = own_->columnCount() - 1; column >= 0 && own_->rowCount() > 0; --column) {
        if (difference.pairs.front().differsIn(static_cast<std::size_t>(column))) {
            ownView_->scrollTo(own_->index(0, column));
        }
    }
}

void addTests(Workbench& window) {
    WorkbookDocument& document = window.document();
    window.addPanel("tests", TestsPanel::tr("Tests"), new TestsPanel(document),
                    Qt::BottomDockWidgetArea, Qt::ALT | Qt::Key_9);
    QToolButton* counter = makeButton("testCount", TestsPanel::tr("Tests"));
    window.statusBar()->addPermanentWidget(counter);
    counter->hide();
    QObject::connect(counter, &QToolButton::clicked, &window, [&] { window.showPanel("tests"); });
    QObject::connect(&document.tests(), &TestMonitor::changed, counter,
                     [counter, &document] { showCount(*counter, document.tests().entries()); });

    QAction* mark =
        MenuFiller(window, Workbench::Menu::Cell)
            .add("markTest", TestsPanel::tr("Is a T&est"), {}, [&document] {
                document.changeCell(TestsPanel::tr("Mark a Test"), document.currentCell(),
                                    [](Cell& cell) { cell.isTest = !cell.isTest; });
            });
    mark->setCheckable(true);
    QObject::connect(&window.menu(Workbench::Menu::Cell), &QMenu::aboutToShow, mark,
                     [mark, &document] {
                         const Contents& contents = document.contents();
                         const bool exists = contents.contains(document.currentCell());
                         mark->setEnabled(exists);
                         mark->setChecked(exists && contents.cell(document.currentCell()).isTest);
                     });
}

} // namespace cascade::gui
