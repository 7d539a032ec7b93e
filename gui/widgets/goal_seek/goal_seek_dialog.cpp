#include "widgets/goal_seek/goal_seek_dialog.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "presentation/neighbourhood.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"
#include "widgets/controls/controls.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace cascade::gui {
namespace {

/// The numeric inputs that the cell depends on, nearest first.
std::vector<CellId> inputsOf(Engine& engine, CellId cell) {
    constexpr std::size_t mostInputs = 1'000;
    std::vector<CellId> inputs;
    for (const CellId other : precedentsOf(engine.calculator(), cell)) {
        engine.cancel().check();
        if (inputs.size() < mostInputs && engine.calculator().result(other).value.isNumeric() &&
            engine.contents().cell(other).isInput()) {
            inputs.push_back(other);
        }
    }
    return inputs;
}

} // namespace

GoalSeekDialog::GoalSeekDialog(WorkbookDocument& document, CellId cell, QWidget* parent)
    : QDialog(parent), document_(document), cell_(cell), query_(document, Query::OnEdit::Repeat),
      target_(makeLineEdit("target", tr("Target value"))),
      input_(makeComboBox("input", tr("The input to change"))), outcome_(makeLabel("outcome")) {
    setObjectName("goalSeek");
    setWindowTitle(tr("Goal Seek"));
    setMinimumWidth(60 * fontMetrics().averageCharWidth());
    outcome_->setMinimumHeight(3 * fontMetrics().lineSpacing());
    outcome_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Expanding);
    QDialogButtonBox* buttons = makeDialogButtons(this);
    proceed_ = buttons->button(QDialogButtonBox::Ok);
    auto* form = new QFormLayout(this);
    form->addRow(tr("Bring:"), makeLabel("cell", describe(cell)));
    form->addRow(tr("&To:"), target_);
    form->addRow(tr("By &changing:"), input_);
    form->addRow(outcome_);
    form->addRow(buttons);

    connect(target_, &QLineEdit::textEdited, this, [this] { startOver({}); });
    connect(input_, &QComboBox::activated, this, [this] { startOver({}); });
    connect(&query_, &Query::failed, this, &GoalSeekDialog::startOver);
    connect(&query_, &Query::dropped, this, [this] { startOver(tr("The search was stopped.")); });
    connect(&document, &WorkbookDocument::edited, this, &QDialog::reject);
    connect(&document, &WorkbookDocument::loaded, this, &QDialog::reject);
    startOver({});
    listInputs();
}

void GoalSeekDialog::accept() {
    if (!found_) {
        seek();
        return;
    }
    disconnect(&document_, nullptr, this, nullptr);
    document_.changeCell(tr("Goal Seek"), found_->first,
                         [this](Cell& input) { input.body = found_->second; });
    QDialog::accept();
}

QString GoalSeekDialog::describe(CellId cell) const {
    constexpr std::size_t longestValue = 40;
    return tr("%1 (now %2)")
        .arg(toQt(document_.contents().displayName(cell)),
             toQt(oneLine(viewOf(document_.shownValue(cell)), longestValue)));
}

void GoalSeekDialog::listInputs() {
    query_.run([cell = cell_](Engine& engine) { return inputsOf(engine, cell); },
               [this](std::vector<CellId> inputs) {
                   inputs_ = std::move(inputs);
                   for (const CellId input : inputs_) {
                       input_->addItem(describe(input));
                   }
                   startOver(inputs_.empty() ? tr("The cell depends on no input that is a number.")
                                             : outcome_->text());
               });
}

void GoalSeekDialog::startOver(const QString& message) {
    if (!inputs_.empty()) {
        query_.cancel();
        outcome_->clear();
    }
    if (!message.isEmpty()) {
        outcome_->setText(message);
    }
    found_.reset();
    proceed_->setText(tr("&Seek"));
    proceed_->setEnabled(!inputs_.empty());
}

void GoalSeekDialog::seek() {
    const std::optional<Value> target =
        readTypedValue(viewOf(target_->text()), Kind::Number, document_.locale());
    if (!target || target->isNull()) {
        startOver(tr("Type the number that the cell should reach."));
        return;
    }
    const Goal goal{cell_, target->toDouble(),
                    inputs_.at(static_cast<std::size_t>(input_->currentIndex()))};
    outcome_->setText(tr("Seeking…"));
    query_.run([goal](Engine& engine) { return seekGoal(engine.calculator(), goal); },
               [this, goal](const GoalSearch& search) { present(goal, search); });
}

void GoalSeekDialog::present(const Goal& goal, const GoalSearch& search) {
    if (!search.reached.isNumeric()) {
        startOver(tr("No value was found: the cell gave no number at any that was tried."));
        return;
    }
    const Contents& contents = document_.contents();
    const QString meeting = tr("With %1 at %2, %3 is %4.")
                                .arg(toQt(contents.displayName(goal.input)),
                                     toQt(search.input.shownIn(document_.dialect())),
                                     toQt(contents.displayName(goal.cell)),
                                     toQt(displayText(search.reached, document_.locale())));
    if (!search.found) {
        startOver(tr("No value was found. %1 That is the nearest.").arg(meeting));
        return;
    }
    outcome_->setText(meeting);
    found_ = {goal.input, search.input};
    proceed_->setText(tr("&Use This Value"));
}

} // namespace cascade::gui
