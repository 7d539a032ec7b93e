#include "widgets/controls/controls.h"

#include "culture/culture.h"
#include "culture/number_format.h"
#include "document/strings.h"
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

QString shownWay(QStringList names, const QString& separator) {
    constexpr qsizetype mostAtEachEnd = 4;
    if (names.size() > 2 * mostAtEachEnd + 1) {
        names = names.first(mostAtEachEnd) + QStringList("…") + names.last(mostAtEachEnd);
    }
    return names.join(separator);
}

QString shownCount(std::size_t count, const Culture& locale) {
    return toQt(formatNumber(static_cast<double>(count), u"N0", locale.numbers()).value());
}

QString shownSeconds(double seconds, const Culture& locale) {
    const double milliseconds = seconds * 1'000;
    const auto digits =
        formatNumber(milliseconds, milliseconds < 10 ? u"N2" : u"N0", locale.numbers());
    return QObject::tr("%1 ms").arg(toQt(digits.value()));
}

} // namespace cascade::gui
