#include "widgets/debugger/row_bar.h"

#include "widgets/controls/controls.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {

RowBar::RowBar()
    : formula_(makeComboBox("rowFormula", tr("The formula that runs for each row"))),
      row_(new QSpinBox),
      condition_(makeLineEdit("rowCondition", tr("Go to the first row that meets a condition"),
                              tr("First row where…"))) {
    row_->setObjectName("row");
    row_->setAccessibleName(tr("Row"));
    row_->setPrefix(tr("Row "));
    row_->setSpecialValueText(tr("Pick a row"));
    row_->setKeyboardTracking(false);
    QToolButton* failing = makeButton("failingRow", tr("First Failing Row"));
    QLabel* caption = makeLabel("rowCaption", tr("For each row:"));
    caption->setWordWrap(false);
    QBoxLayout* layout = makeRow({caption, formula_, row_, failing, condition_}, formula_);
    layout->setStretchFactor(formula_, 3);
    layout->setStretchFactor(condition_, 2);
    setLayout(layout);

    connect(formula_, &QComboBox::activated, this, &RowBar::presentRow);
    connect(row_, &QSpinBox::valueChanged, this, [this](int number) {
        if (number > 0) {
            Q_EMIT commanded([rows = chosen(), number](DebugSession& session) {
                session.goToRow(rows, static_cast<std::size_t>(number - 1));
            });
        }
    });
    connect(failing, &QToolButton::clicked, this, [this] {
        Q_EMIT commanded(
            [rows = chosen()](DebugSession& session) { session.goToFailingRow(rows); });
    });
    connect(condition_, &QLineEdit::returnPressed, this, [this] {
        Q_EMIT commanded([rows = chosen(), condition = condition_->text()](DebugSession& session) {
            session.goToRowWhere(rows, condition);
        });
    });
}

void RowBar::present(const std::vector<ShownRowFormula>& formulas) {
    if (!std::ranges::equal(formulas, formulas_, {}, &ShownRowFormula::title,
                            &ShownRowFormula::title)) {
        formula_->clear();
        for (const ShownRowFormula& formula : formulas) {
            formula_->addItem(formula.title);
        }
    }
    formulas_ = formulas;
    setVisible(!formulas.empty());
    if (formulas.empty()) {
        return;
    }
    for (std::size_t index = 0; index < formulas.size(); ++index) {
        if (formulas[index].row && !formulas[chosen()].row) {
            formula_->setCurrentIndex(static_cast<int>(index));
        }
    }
    presentRow();
}

void RowBar::presentRow() {
    const ShownRowFormula& formula = formulas_[chosen()];
    const QSignalBlocker quiet(row_);
    row_->setMaximum(static_cast<int>(std::min<std::size_t>(formula.rowCount, INT_MAX)));
    row_->setValue(formula.row ? static_cast<int>(*formula.row + 1) : 0);
}

std::size_t RowBar::chosen() const {
    return static_cast<std::size_t>(std::max(formula_->currentIndex(), 0));
}

} // namespace cascade::gui
