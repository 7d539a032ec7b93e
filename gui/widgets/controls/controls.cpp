#include "widgets/controls/controls.h"

#include "widgets/controls/dialogs.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

namespace cascade::gui {
namespace {

constexpr int gap = 4;

template <typename Widget>
Widget* makeNamed(const QString& name, const QString& title) {
    auto* widget = new Widget;
    widget->setObjectName(name);
    widget->setAccessibleName(title);
    return widget;
}

} // namespace

QLabel* makeLabel(const QString& name, const QString& text) {
    QLabel* label = plainLabel(text);
    label->setObjectName(name);
    label->setMinimumWidth(1);
    return label;
}

QLabel* makeHeading(const QString& name) {
    QLabel* label = makeLabel(name);
    QFont bold;
    bold.setBold(true);
    label->setFont(bold);
    label->setWordWrap(false);
    return label;
}

QLineEdit* makeLineEdit(const QString& name, const QString& title, const QString& hint) {
    auto* edit = makeNamed<QLineEdit>(name, title);
    edit->setPlaceholderText(hint);
    return edit;
}

QComboBox* makeComboBox(const QString& name, const QString& title) {
    auto* box = makeNamed<QComboBox>(name, title);
    box->setToolTip(title);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(8);
    return box;
}

QToolButton* makeButton(const QString& name, const QString& text, const QString& toolTip) {
    auto* button = makeNamed<QToolButton>(name, {});
    button->setText(text);
    button->setToolTip(toolTip);
    return button;
}

QToolButton* makeButton(QAction* action) {
    auto* button = makeNamed<QToolButton>(action->objectName() + ".button", {});
    button->setDefaultAction(action);
    return button;
}

QBoxLayout* makeRow(std::initializer_list<QWidget*> widgets, QWidget* stretched) {
    auto* row = new QHBoxLayout;
    row->setContentsMargins({});
    row->setSpacing(gap);
    for (QWidget* widget : widgets) {
        row->addWidget(widget, widget == (stretched ? stretched : *widgets.begin()) ? 1 : 0);
    }
    return row;
}

QWidget* holderOf(QBoxLayout* layout) {
    auto* holder = new QWidget;
    holder->setLayout(layout);
    return holder;
}

QBoxLayout* makeColumnIn(QWidget* panel) {
    auto* column = new QVBoxLayout(panel);
    column->setContentsMargins(gap, gap, gap, gap);
    column->setSpacing(gap);
    return column;
}

QDialogButtonBox* makeDialogButtons(QDialog* dialog) {
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    return okAndCancel(*dialog);
}

} // namespace cascade::gui
