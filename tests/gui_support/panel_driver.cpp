#include "gui_support/panel_driver.h"

#include "widgets/controls/elided_label.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QTabBar>
#include <QTest>

namespace cascade::gui::testing {
namespace {

[[noreturn]] void miss(const QString& what) {
    throw std::runtime_error("There is no '" + what.toStdString() + "' to be seen.");
}

void listRows(const QAbstractItemModel& model, const QModelIndex& parent, const QString& indent,
              int columns, QStringList& lines) {
    for (int row = 0; row < model.rowCount(parent); ++row) {
        QStringList texts;
        for (int column = 0; column < std::min(columns, model.columnCount(parent)); ++column) {
            texts << model.index(row, column, parent).data().toString();
        }
        lines << indent + texts.join('|');
        listRows(model, model.index(row, 0, parent), indent + '.', columns, lines);
    }
}

} // namespace

void PanelDriver::settle() {
    // An editor commits, a panel notices, and then it asks: each in a turn of the event loop.
    for (int turn = 0; turn < 3; ++turn) {
        Desktop::settle();
    }
}

QWidget* PanelDriver::findVisible(const QString& name) {
    const QWidget* dialog = QApplication::activeModalWidget();
    for (QWidget* widget : (dialog ? *dialog : window()).findChildren<QWidget*>(name)) {
        // A dock behind another's tab is moved out of the window.
        if (widget->isVisible() && widget->mapTo(widget->window(), QPoint()).x() >= 0) {
            return widget;
        }
    }
    return nullptr;
}

QWidget& PanelDriver::visibleWidget(const QString& name) {
    if (!QTest::qWaitFor([&] { return findVisible(name) != nullptr; })) {
        miss(name);
    }
    return *findVisible(name);
}

bool PanelDriver::isShown(const QString& name) {
    return findVisible(name) != nullptr;
}

QString PanelDriver::label(const QString& name) {
    const auto* elided = qobject_cast<ElidedLabel*>(&visibleWidget(name));
    return elided ? elided->text() : visible<QLabel>(name).text();
}

QString PanelDriver::rows(const QString& view, int columns) {
    QStringList lines;
    listRows(*visible<QAbstractItemView>(view).model(), {}, "", columns, lines);
    return lines.join("; ");
}

void PanelDriver::click(const QString& button) {
    QWidget& widget = visibleWidget(button);
    // A check box answers only on its box and its text.
    QTest::mouseClick(&widget, Qt::LeftButton, {}, {8, widget.height() / 2});
    settle();
}

void PanelDriver::clickItem(const QString& view, const QString& start) {
    auto& items = visible<QAbstractItemView>(view);
    const QAbstractItemModel& model = *items.model();
    for (int column = 0; column < model.columnCount(); ++column) {
        const QModelIndexList found = model.match(model.index(0, column), Qt::DisplayRole, start, 1,
                                                  Qt::MatchStartsWith | Qt::MatchRecursive);
        if (!found.isEmpty()) {
            items.scrollTo(found.front());
            const QRect area = items.visualRect(found.front()) & items.viewport()->rect();
            QTest::mouseClick(items.viewport(), Qt::LeftButton, {}, area.center());
            settle();
            return;
        }
    }
    miss(start);
}

void PanelDriver::clickTab(const QString& tabs, const QString& title) {
    auto* bar = visibleWidget(tabs).findChild<QTabBar*>({}, Qt::FindDirectChildrenOnly);
    for (int tab = 0; tab < bar->count(); ++tab) {
        if (bar->tabText(tab) == title && bar->isTabVisible(tab)) {
            QTest::mouseClick(bar, Qt::LeftButton, {}, bar->tabRect(tab).center());
            settle();
            return;
        }
    }
    miss(title);
}

void PanelDriver::choose(const QString& comboBox, const QString& item) {
    auto& box = visible<QComboBox>(comboBox);
    box.showPopup();
    const int index = box.findText(item, Qt::MatchStartsWith);
    if (index < 0) {
        miss(item);
    }
    box.view()->setCurrentIndex(box.model()->index(index, 0));
    QTest::keyClick(box.view(), Qt::Key_Return);
    settle();
}

void PanelDriver::type(const QString& field, const QString& text) {
    QWidget& widget = visibleWidget(field);
    widget.setFocus();
    QTest::keySequence(&widget, QKeySequence::SelectAll);
    QTest::keyClick(&widget, Qt::Key_Backspace);
    QTest::keyClicks(&widget, text);
    settle();
}

void PanelDriver::press(const QString& widget, const QKeySequence& keys) {
    visibleWidget(widget).setFocus();
    QTest::keySequence(&visibleWidget(widget), keys);
    settle();
}

void PanelDriver::pick(const QString& item) {
    auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
    for (QAction* action : menu ? menu->actions() : QList<QAction*>()) {
        if (!action->isSeparator() && action->text().remove('&').startsWith(item)) {
            QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(action).center());
            settle();
            return;
        }
    }
    miss(item);
}

void PanelDriver::confirm() {
    const QWidget* dialog = QApplication::activeModalWidget();
    if (!dialog) {
        miss("dialog");
    }
    QTest::mouseClick(find<QDialogButtonBox>(*dialog).button(QDialogButtonBox::Ok), Qt::LeftButton);
    settle();
    if (!QApplication::activeModalWidget()) {
        window().activateWindow();
        settle();
    }
}

} // namespace cascade::gui::testing
