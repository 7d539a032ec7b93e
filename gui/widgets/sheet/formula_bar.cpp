#include "widgets/sheet/formula_bar.h"

#include "document/cell_edits.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "presentation/shown_formula.h"
#include "widgets/editor/advice_strip.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/sheet/name_box.h"

#include <QComboBox>
#include <QGridLayout>
#include <QScopedValueRollback>

#include <algorithm>

namespace cascade::gui {

FormulaBar::FormulaBar(WorkbookDocument& document)
    : document_(document), nameBox_(new NameBox(document)), kindBox_(new QComboBox),
      editor_(new FormulaEditor(document, this)), strip_(new AdviceStrip) {
    editor_->setObjectName("formulaBar");
    editor_->installEventFilter(this);
    strip_->setObjectName("advice");
    strip_->follow(*editor_);
    kindBox_->setObjectName("languageBox");
    kindBox_->setAccessibleName(tr("Language"));
    kindBox_->setPlaceholderText(CellEdits::nameOf(CellKind::Table));
    for (const CellKind kind : {CellKind::PowerFx, CellKind::M, CellKind::Action}) {
        kindBox_->addItem(CellEdits::nameOf(kind));
    }
    layOut();

    connect(nameBox_, &NameBox::left, this, &FormulaBar::left);
    connect(kindBox_, &QComboBox::activated, this, &FormulaBar::changeKind);
    connect(editor_, &FormulaEditor::accepted, this, &FormulaBar::left);
    connect(editor_, &FormulaEditor::accepted, this, &FormulaBar::enter);
    connect(editor_, &FormulaEditor::rejected, this, &FormulaBar::showCell);
    connect(editor_, &FormulaEditor::rejected, this, &FormulaBar::left);
    connect(editor_, &FormulaEditor::sourceChanged, this, &FormulaBar::showProblem);
    const auto storeAndShow = [this] {
        store();
        showCell();
    };
    connect(&document, &WorkbookDocument::loaded, this, &FormulaBar::showCell);
    connect(&document, &WorkbookDocument::currentCellChanged, this, storeAndShow);
    connect(&document, &WorkbookDocument::currentSheetChanged, this, storeAndShow);
    connect(&document, &WorkbookDocument::localeChanged, this, storeAndShow);
    connect(&document, &WorkbookDocument::edited, this, [this](const std::vector<CellId>& cells) {
        if (!editor_->isChanged() && std::ranges::count(cells, document_.currentCell()) > 0) {
            showCell();
        }
    });
    connect(&document, &WorkbookDocument::statusChanged, this, &FormulaBar::showProblem);
    connect(&document, &WorkbookDocument::revealed, this, &FormulaBar::select);
    showCell();
}

void FormulaBar::layOut() {
    const int width = 19 * fontMetrics().horizontalAdvance('0');
    nameBox_->setFixedWidth(width);
    kindBox_->setFixedWidth(width);
    editor_->setMinimumHeight(editor_->heightFor(2));
    editor_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(4, 4, 0, 0);
    layout->setSpacing(3);
    layout->addWidget(nameBox_, 0, 0);
    layout->addWidget(kindBox_, 1, 0, Qt::AlignTop);
    layout->addWidget(editor_, 0, 1, 2, 1);
    layout->addWidget(strip_, 2, 0, 1, 2);
    layout->setRowStretch(1, 1);
    setTabOrder(nameBox_, kindBox_);
    setTabOrder(kindBox_, editor_);
}

void FormulaBar::adviseOn(FormulaEditor* editor) {
    isEditedInGrid_ = editor != nullptr;
    strip_->follow(editor ? *editor : *editor_);
    if (editor) {
        connect(editor, &FormulaEditor::sourceChanged, this,
                [this, editor] { editor_->setDraft(editor->draft()); });
        showProblem();
    } else {
        showCell();
    }
}

void FormulaBar::store() {
    if (editor_->isChanged()) {
        enter();
    }
}

void FormulaBar::enter() {
    const bool isNew =
        editor_->isChanged() || CellEdits(document_).readsOtherwiseNow(editor_->draft().place.cell);
    if (!isNew || isStoring_) {
        return;
    }
    const QScopedValueRollback storing(isStoring_, true);
    if (CellEdits(document_).store(editor_->draft())) {
        showCell();
    }
}

int FormulaBar::fullHeight() const {
    return height() - editor_->height() + editor_->heightFor(editor_->document()->lineCount());
}

bool FormulaBar::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::FocusOut) {
        const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
        if (reason != Qt::PopupFocusReason && reason != Qt::ActiveWindowFocusReason &&
            reason != Qt::MenuBarFocusReason) {
            store();
        }
    }
    return false;
}

void FormulaBar::showCell() {
    const CellId id = document_.currentCell();
    const Cell* cell = id == CellId::None ? nullptr : &document_.contents().cell(id);
    const bool hasFormula = !cell || cell->formula();
    editor_->setReadOnly(!hasFormula);
    editor_->setPlaceholderText(
        hasFormula ? tr("Type a formula. Cells are called by their names.")
                   : tr("This is an input table. Its rows and columns are in the Value panel."));
    editor_->setDraft(CellEdits(document_).draftOf(hasFormula ? id : CellId::None));
    kindBox_->setEnabled(hasFormula);
    kindBox_->setCurrentIndex(!hasFormula ? -1 : cell ? static_cast<int>(kindOf(*cell)) : 0);
    showProblem();
}

void FormulaBar::showProblem() {
    const Contents& contents = document_.contents();
    const CellId id = document_.currentCell();
    if (editor_->isChanged() || isEditedInGrid_) {
        strip_->setRemark(tr("Enter stores the formula, Shift+Enter starts a line, Esc cancels."));
    } else if (!contents.contains(id)) {
        strip_->setRemark({});
    } else if (CellEdits(document_).readsOtherwiseNow(id)) {
        strip_->setRemark(tr("This formula was typed with other separators, and is faulty with "
                             "those. Press Enter in it to read it with yours."),
                          true);
    } else if (const CellStatus& status = document_.status(id);
               status.isPending || status.problems.empty()) {
        strip_->setRemark(toQt(contents.cell(id).note));
    } else {
        const Problem& problem = status.problems.front();
        const QString message = toQt(problem.message);
        strip_->setRemark(
            problem.cell == id || !contents.contains(problem.cell)
                ? message
                : tr("From %1: %2").arg(toQt(contents.displayName(problem.cell)), message),
            !problem.isWarning);
    }
}

void FormulaBar::changeKind(int kind) {
    CellEdits(document_).setKind(document_.currentCell(), static_cast<CellKind>(kind));
    showCell();
}

void FormulaBar::select(std::optional<Span> stored) {
    const Formula* formula = document_.contents().cell(document_.currentCell()).formula();
    if (stored && formula) {
        const ShownFormula shown(*formula, document_.dialect());
        editor_->setTextCursor(editor_->cursorOver(shown.toShown(*stored)));
        editor_->ensureCursorVisible();
    }
}

} // namespace cascade::gui
