#include "widgets/sheet/find_bar.h"

#include "document/cell_edits.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/cells/sheet_model.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include <algorithm>

namespace cascade::gui {

FindBar::FindBar(WorkbookDocument& document)
    : document_(document), wanted_(new QLineEdit), replacement_(new QLineEdit),
      matchCase_(new QCheckBox(tr("Match case"))), outcome_(new QLabel) {
    const auto describe = [](QLineEdit* field, const char* name, const QString& purpose) {
        field->setObjectName(name);
        field->setAccessibleName(purpose);
        field->setPlaceholderText(purpose);
    };
    const auto button = [this](const char* name, const QString& text, auto act) {
        auto* made = new QPushButton(text);
        made->setObjectName(name);
        connect(made, &QPushButton::clicked, this, act);
        return made;
    };
    describe(wanted_, "findText", tr("Find in all sheets"));
    describe(replacement_, "replaceText", tr("Replace in formulas and notes with"));
    outcome_->setObjectName("findOutcome");
    replaceRow_ = {replacement_,
                   button("replaceOne", tr("Replace"),
                          [this] {
                              replaceIn({document_.currentCell()});
                              findNext();
                          }),
                   button("replaceEvery", tr("Replace All"),
                          [this] { replaceIn(document_.contents().allCells()); })};

    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->addWidget(wanted_, 0, 0);
    layout->addWidget(button("findBack", tr("Previous"), &FindBar::findPrevious), 0, 1);
    layout->addWidget(button("findOn", tr("Next"), &FindBar::findNext), 0, 2);
    layout->addWidget(matchCase_, 0, 3);
    layout->addWidget(outcome_, 0, 4);
    layout->addWidget(button("closeFind", tr("Close"), &FindBar::dismiss), 0, 5);
    for (int column = 0; column < replaceRow_.size(); ++column) {
        layout->addWidget(replaceRow_[column], 1, column);
    }
    setTabOrder(wanted_, replacement_);
    connect(wanted_, &QLineEdit::textEdited, outcome_, &QLabel::clear);
    hide();
}

void FindBar::open(bool offersReplace) {
    for (QWidget* widget : replaceRow_) {
        widget->setVisible(offersReplace);
    }
    show();
    wanted_->setFocus();
    wanted_->selectAll();
}

void FindBar::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        dismiss();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        find(event->modifiers() & Qt::ShiftModifier ? -1 : 1);
    } else {
        QWidget::keyPressEvent(event);
    }
}

void FindBar::find(int direction) {
    if (wanted_->text().isEmpty()) {
        open(false);
        return;
    }
    std::vector<CellId> cells = document_.contents().allCells();
    if (direction < 0) {
        std::ranges::reverse(cells);
    }
    if (const auto at = std::ranges::find(cells, document_.currentCell()); at != cells.end()) {
        std::ranges::rotate(cells, at + 1);
    }
    for (const CellId id : cells) {
        if (const std::optional<int> column = matchingColumn(id)) {
            outcome_->clear();
            document_.setCurrentCell(id);
            Q_EMIT found(*column);
            return;
        }
    }
    outcome_->setText(tr("Not found"));
}

std::optional<int> FindBar::matchingColumn(CellId id) const {
    const Cell& cell = document_.contents().cell(id);
    const auto matches = [wanted = wanted_->text(), this](QStringView text) {
        return text.contains(wanted, sensitivity());
    };
    if (matches(cell.name.view())) {
        return SheetModel::NameColumn;
    }
    if (cell.formula() && matches(cell.formula()->shownIn(document_.dialect()))) {
        return SheetModel::FormulaColumn;
    }
    if (!document_.status(id).isPending && matches(document_.shownValue(id))) {
        return SheetModel::ValueColumn;
    }
    return matches(cell.note.view()) ? std::optional(SheetModel::NoteColumn) : std::nullopt;
}

void FindBar::replaceIn(const std::vector<CellId>& cells) {
    const Contents& contents = document_.contents();
    const CellEdits typing(document_);
    const auto replaced = [this](const Text& text) {
        return toText(toQt(text).replace(wanted_->text(), replacement_->text(), sensitivity()));
    };
    Edits edits;
    for (const CellId id : cells) {
        if (wanted_->text().isEmpty() || !contents.contains(id)) {
            break;
        }
        Cell cell = contents.cell(id);
        cell.note = replaced(cell.note);
        if (cell.formula()) {
            const Formula shown = typing.draftOf(id).formula;
            if (const Text source = replaced(shown.source); source != shown.source) {
                typing.typeFormula(cell, toQt(source), shown.dialect);
            }
        }
        if (cell != contents.cell(id)) {
            edits.emplace_back(edit::ReplaceCell{id, std::move(cell)});
        }
    }
    outcome_->setText(tr("Cells changed: %1").arg(edits.size()));
    document_.change(tr("Replace"), std::move(edits));
}

void FindBar::dismiss() {
    Q_EMIT closed();
    hide();
}

Qt::CaseSensitivity FindBar::sensitivity() const {
    return matchCase_->isChecked() ? Qt::CaseSensitive : Qt::CaseInsensitive;
}

} // namespace cascade::gui
