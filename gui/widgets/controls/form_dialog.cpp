#include "widgets/controls/form_dialog.h"

#include "models/appearance/colors.h"
#include "widgets/controls/controls.h"
#include "workbook/edit.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>

namespace cascade::gui {

FormDialog::FormDialog(const QString& name, const QString& title, QWidget* parent)
    : QDialog(parent), form_(new QFormLayout), problem_(makeLabel("problem")) {
    setObjectName(name);
    setWindowTitle(title);
    setMinimumWidth(56 * fontMetrics().averageCharWidth());
    QPalette alarming = palette();
    alarming.setColor(QPalette::WindowText, colorsFor(palette()).error);
    problem_->setPalette(alarming);
    problem_->hide();
    auto* column = new QVBoxLayout(this);
    column->addLayout(form_);
    column->addWidget(problem_);
    column->addWidget(makeDialogButtons(this));
}

void FormDialog::addRow(const QString& label, QWidget* field) {
    form_->addRow(label, field);
}

void FormDialog::openFor(std::function<void()> work) {
    work_ = std::move(work);
    open();
}

void FormDialog::accept() {
    try {
        work_();
        QDialog::accept();
    } catch (const EditRefused& refusal) {
        problem_->setText(refusal.what());
        problem_->show();
    }
}

} // namespace cascade::gui
