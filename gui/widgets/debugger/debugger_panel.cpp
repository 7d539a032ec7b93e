#include "widgets/debugger/debugger_panel.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/elided_label.h"
#include "widgets/controls/form_dialog.h"
#include "widgets/controls/outline_view.h"
#include "widgets/debugger/paused_formula.h"
#include "widgets/debugger/row_bar.h"
#include "widgets/editor/advice_strip.h"
#include "widgets/values/value_browser.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QScopedValueRollback>
#include <QSplitter>
#include <QTabWidget>
#include <QToolButton>

namespace cascade::gui {
namespace {

/// A key that is held down must not run on long after it is let go.
constexpr std::size_t mostWaitingCommands = 8;

} // namespace

DebuggerPanel::DebuggerPanel(WorkbookDocument& document)
    : Panel(document), session_(document.makeOnWorker<DebugSession>()), breakpoints_(document),
      title_(makeHeading("debugTitle")),
      column_(makeComboBox("debugColumn", tr("The calculated column to debug"))),
      includesParts_(new QCheckBox(tr("Calculate lazy parts"))), trailText_(new ElidedLabel),
      trailButton_(makeButton("followTrail", tr("Go to Where It Began"))), rowBar_(new RowBar),
      formula_(new PausedFormula(document, breakpoints_)), status_(makeLabel("debugStatus")),
      selection_(makeLabel("debugSelection")), advice_(new AdviceStrip),
      evaluationTabs_(new QTabWidget),
      tree_(new OutlineView("evaluationTree", tr("Evaluation"),
                            {{tr("Expression"), 9}, {tr("Value"), 6}, {tr("Type"), 3}})),
      steps_(
          new OutlineView("appliedSteps", tr("Applied steps"),
                          {{tr("Step"), 3}, {tr("Value"), 5}, {tr("Rows"), 2}, {tr("Time"), 2}})),
      detailTabs_(new QTabWidget),
      variables_(new OutlineView("variables", tr("Variables"),
                                 {{tr("Name"), 3}, {tr("Value"), 5}, {tr("Type"), 2}})),
      watch_(makeLineEdit("watch", tr("Watch expression"), tr("Watch an expression, then Enter"))),
      callStack_(new OutlineView("callStack", tr("Call stack"), {{tr("In"), 2}, {tr("At"), 3}})),
      value_(new ValueBrowser(document)),
      breakpointView_(new OutlineView("breakpoints", tr("Breakpoints"),
                                      {{tr("Cell"), 2}, {tr("Before"), 3}, {tr("Only if"), 3}})) {
    includesParts_->setObjectName("includesParts");
    includesParts_->setToolTip(tr("M calculates a field, item or cell only when it is read. Tick "
                                  "this to read all those of the result, and step through them."));
    trailText_->setObjectName("trail");
    toolBar_ = makeRow({title_, column_, includesParts_});
    evaluationTabs_->setObjectName("evaluationTabs");
    evaluationTabs_->addTab(tree_, tr("Evaluation"));
    evaluationTabs_->addTab(steps_, tr("Applied Steps"));
    auto* inner = new QSplitter;
    inner->addWidget(makeFormulaSide());
    inner->addWidget(evaluationTabs_);
    inner->setSizes({5'000, 5'000});
    auto* evaluation = new QWidget;
    QBoxLayout* left = makeColumnIn(evaluation);
    left->setContentsMargins({});
    left->addLayout(makeRow({trailButton_, trailText_}, trailText_));
    left->addWidget(rowBar_);
    left->addWidget(inner, 1);
    auto* splitter = new QSplitter;
    splitter->addWidget(evaluation);
    splitter->addWidget(makeDetails());
    splitter->setSizes({7'300, 2'700});

    QBoxLayout* column = makeColumnIn(this);
    column->addLayout(toolBar_);
    column->addWidget(splitter, 1);
    setFocusProxy(formula_);
    connectViews();

    connect(&document, &WorkbookDocument::calculated, this, [this] { ++request_.calculation; });
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        session_ = this->document().makeOnWorker<DebugSession>();
        request_.watches.clear();
        followsTrail_ = false;
        present({});
    });
    connect(&document, &WorkbookDocument::currentCellChanged, this, [this](CellId cell) {
        if (!isNavigating_) {
            start({.cell = cell, .includesParts = false});
        }
    });
    start({.cell = document.currentCell(), .includesParts = false});
    present({});
}

QWidget* DebuggerPanel::makeFormulaSide() {
    advice_->follow(*formula_);
    auto* side = new QWidget;
    QBoxLayout* column = makeColumnIn(side);
    column->setContentsMargins({});
    column->addWidget(formula_, 1);
    column->addWidget(advice_);
    column->addWidget(selection_);
    column->addWidget(status_);
    return side;
}

QWidget* DebuggerPanel::makeDetails() {
    variables_->setPlaceholder(tr("No local names are in scope here."));
    breakpointView_->setPlaceholder(
        tr("Select a part of the formula, and press Breakpoint. Continue then stops before it."));
    auto* scope = new QWidget;
    QBoxLayout* column = makeColumnIn(scope);
    column->setContentsMargins({});
    column->addWidget(variables_);
    column->addWidget(watch_);
    value_->setObjectName("debugValue");
    detailTabs_->setObjectName("detailTabs");
    detailTabs_->addTab(scope, tr("Variables"));
    detailTabs_->addTab(callStack_, tr("Call Stack"));
    detailTabs_->addTab(value_, tr("Value"));
    detailTabs_->addTab(breakpointView_, tr("Breakpoints"));
    return detailTabs_;
}

void DebuggerPanel::connectViews() {
    // Each of these commands takes the key of a row, which means nothing once the rows are old.
    const auto performing = [this](auto command, bool showsValue) {
        return [this, command, showsValue](const OutlineRow& row) {
            if (row.key && request_.calculation == shownCalculation_) {
                perform(
                    [command, key = *row.key](DebugSession& session) { (session.*command)(key); });
            }
            if (showsValue) {
                detailTabs_->setCurrentWidget(value_);
            }
        };
    };
    connect(tree_, &OutlineView::rowSelected, this, performing(&DebugSession::goTo, false));
    connect(tree_, &OutlineView::rowOpened, this, performing(&DebugSession::goTo, true));
    connect(steps_, &OutlineView::rowSelected, this, performing(&DebugSession::goTo, true));
    connect(callStack_, &OutlineView::rowSelected, this, performing(&DebugSession::lookAt, false));
    connect(variables_, &OutlineView::rowOpened, this, performing(&DebugSession::inspect, true));
    connect(variables_, &OutlineView::removalRequested, this, [this](const OutlineRow& row) {
        if (row.isBold && request_.watches.removeOne(row.texts.front())) {
            perform([](DebugSession&) {});
        }
    });
    connect(watch_, &QLineEdit::returnPressed, this, [this] {
        if (!watch_->text().trimmed().isEmpty()) {
            request_.watches << watch_->text().trimmed();
            watch_->clear();
            perform([](DebugSession&) {});
        }
    });
    connect(&breakpoints_, &BreakpointList::changed, this,
            [this] { breakpointView_->setRows(breakpoints_.rows()); });
    connect(breakpointView_, &OutlineView::rowOpened, this,
            [this](const OutlineRow& row) { askForCondition(*row.key); });
    connect(breakpointView_, &OutlineView::removalRequested, this,
            [this](const OutlineRow& row) { breakpoints_.remove(*row.key); });

    connect(rowBar_, &RowBar::commanded, this, &DebuggerPanel::perform);
    connect(evaluationTabs_, &QTabWidget::currentChanged, this,
            [this] { perform([](DebugSession&) {}); });
    connect(includesParts_, &QCheckBox::clicked, this, [this](bool isChecked) {
        request_.subject.includesParts = isChecked;
        invalidate();
    });
    connect(column_, &QComboBox::activated, this, [this](int column) {
        start({request_.subject.cell, static_cast<std::size_t>(column), false});
    });
    connect(trailButton_, &QToolButton::clicked, this,
            [this] { showOrigin(trail_->origin, trail_->holder); });
    connect(value_, &ValueBrowser::originRequested, this, &DebuggerPanel::showOrigin);
    connect(formula_, &QPlainTextEdit::cursorPositionChanged, this,
            &DebuggerPanel::presentSelection);
    connect(formula_, &FormulaText::sourceChanged, this, &DebuggerPanel::presentSelection);
}

void DebuggerPanel::addButton(QAction* action) {
    toolBar_->addWidget(buttons_.emplace_back(makeButton(action)));
}

void DebuggerPanel::perform(DebugCommand command) {
    if (request_.commands.size() < mostWaitingCommands) {
        request_.commands.push_back(std::move(command));
    }
    if (!isAsking()) {
        invalidate();
    }
}

void DebuggerPanel::showOrigin(const Origin& origin, CellId holder) {
    start({holder}, origin);
    const QScopedValueRollback navigating(isNavigating_, true);
    document().setCurrentCell(document().contents().contains(origin.cell) ? origin.cell : holder);
    Q_EMIT attentionWanted();
}

void DebuggerPanel::findOrigin() {
    start({document().currentCell()});
    followsTrail_ = true;
    Q_EMIT attentionWanted();
}

void DebuggerPanel::breakAt(CellId cell, const QString& reason) {
    start({.cell = cell, .includesParts = false});
    reason_ = reason;
    Q_EMIT attentionWanted();
}

void DebuggerPanel::finishEditing() {
    formula_->store();
}

void DebuggerPanel::toggleBreakpoint() {
    if (const std::optional<Span> selection = formula_->selection(); selection && !isOutdated()) {
        breakpoints_.toggle(formula_->home(), *selection);
    }
}

void DebuggerPanel::editBreakpoint() {
    const std::optional<Span> selection = formula_->selection();
    if (const auto index = selection && !isOutdated()
                               ? breakpoints_.require(formula_->home(), *selection)
                               : std::nullopt) {
        askForCondition(*index);
    }
}

void DebuggerPanel::goToSelection() {
    if (const PlacedValue* value = formula_->selectedValue();
        value && !value->wasSkipped && !isOutdated()) {
        perform([event = value->after](DebugSession& session) { session.goTo(event); });
    }
}

void DebuggerPanel::askForCondition(std::size_t breakpoint) {
    auto* dialog = new FormDialog("conditionDialog", tr("Breakpoint"), this);
    dialog->addField(tr("Stop before:"),
                     makeLabel("site", breakpoints_.rows()[breakpoint].texts[1]));
    QLineEdit* condition =
        dialog->addField(tr("Only &if:"), makeLineEdit("condition", tr("Condition"), tr("always")));
    condition->setText(breakpoints_.condition(breakpoint));
    connect(&document(), &WorkbookDocument::edited, dialog, &QDialog::reject);
    dialog->openFor([this, breakpoint, condition] {
        breakpoints_.setCondition(breakpoint, condition->text());
    });
}

void DebuggerPanel::start(Subject subject, std::optional<Origin> origin) {
    ++request_.start;
    ++request_.calculation;
    request_.subject = subject;
    request_.origin = std::move(origin);
    request_.commands.clear();
    followsTrail_ = false;
    reason_.clear();
    invalidate();
}

void DebuggerPanel::refresh() {
    request_.dialect = document().dialect();
    request_.breakpoints = breakpoints_.all();
    request_.wantsSteps = evaluationTabs_->currentWidget() == steps_;
    ask([session = session_,
         request = request_](Engine& engine) { return session->serve(engine, request); },
        [this, calculation = request_.calculation](DebugSnapshot snapshot) {
            if (calculation == request_.calculation) {
                shownCalculation_ = calculation;
                present(std::move(snapshot));
            }
        });
    request_.commands.clear();
}

void DebuggerPanel::present(DebugSnapshot snapshot) {
    trail_ = snapshot.trail;
    if (std::exchange(followsTrail_, false)) {
        if (trail_) {
            showOrigin(trail_->origin, trail_->holder);
            return;
        }
        reason_ = snapshot.canStep ? tr("This cell holds no error.") : "";
    }
    const QString notice = snapshot.notice.isEmpty() ? std::exchange(reason_, {}) : snapshot.notice;
    title_->setText(snapshot.title);
    statusText_ = notice.isEmpty() ? snapshot.status : notice + ' ' + snapshot.status;
    trailText_->setText(trail_ ? trail_->text : QString());
    trailText_->setVisible(!trailText_->text().isEmpty());
    trailButton_->setVisible(trail_ && snapshot.canStep);
    includesParts_->setChecked(request_.subject.includesParts);
    includesParts_->setVisible(snapshot.hasLazyParts);
    // A function has nothing to step through, but takes breakpoints for when it is called.
    for (QToolButton* button : buttons_) {
        button->setEnabled(snapshot.formula.formula.language != nullptr);
    }
    presentColumns(snapshot.subject);
    rowBar_->present(snapshot.rowFormulas);
    tree_->setPlaceholder(snapshot.status);
    tree_->setRows(std::move(snapshot.tree));
    if (snapshot.currentTreeRow) {
        tree_->setCurrentRow(*snapshot.currentTreeRow);
    }
    steps_->setRows(std::move(snapshot.steps));
    evaluationTabs_->setTabVisible(evaluationTabs_->indexOf(steps_), snapshot.hasSteps);
    variables_->setRows(std::move(snapshot.variables));
    callStack_->setRows(std::move(snapshot.callStack));
    const auto fetch = [session = session_](Engine&) { return session->inspected(); };
    value_->browse(snapshot.canStep
                       ? ValueSource{snapshot.inspectedName, fetch, snapshot.formula.home.cell}
                       : ValueSource());
    formula_->present(std::move(snapshot.formula));
    presentSelection();
    if (!request_.commands.empty()) {
        invalidate();
    }
}

void DebuggerPanel::presentColumns(const Subject& subject) {
    const Contents& contents = document().contents();
    column_->clear();
    if (contents.contains(subject.cell) && contents.cell(subject.cell).inputTable()) {
        for (const auto& [name, formula] : contents.cell(subject.cell).inputTable()->calculated) {
            column_->addItem(toQt(name));
        }
    }
    request_.subject.cell = subject.cell;
    column_->setCurrentIndex(static_cast<int>(subject.column));
    column_->setVisible(column_->count() > 0);
}

void DebuggerPanel::presentSelection() {
    const PlacedValue* value = formula_->selectedValue();
    selection_->setText(value && !formula_->isCurrent(*value) ? formula_->describe(*value) : "");
    selection_->setVisible(!selection_->text().isEmpty());
    advice_->setVisible(formula_->isChanged());
    status_->setText(formula_->isChanged()
                         ? tr("Enter runs it again up to this place. Esc takes the change back.")
                         : statusText_);
}

} // namespace cascade::gui
