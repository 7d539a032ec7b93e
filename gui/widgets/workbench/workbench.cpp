#include "widgets/workbench/workbench.h"

#include <QMenuBar>
#include <QStatusBar>

namespace cascade::gui {
namespace {

constexpr int messageMilliseconds = 8'000;

} // namespace

Workbench::Workbench(WorkbookDocument& document) : document_(document) {
    for (const auto& [which, title] : {std::pair{Menu::File, tr("&File")},
                                       {Menu::Edit, tr("&Edit")},
                                       {Menu::View, tr("&View")},
                                       {Menu::Cell, tr("&Cell")},
                                       {Menu::Sheet, tr("&Sheet")},
                                       {Menu::Data, tr("D&ata")},
                                       {Menu::Debug, tr("&Debug")},
                                       {Menu::Help, tr("&Help")}}) {
        menus_[which] = menuBar()->addMenu(title);
    }
    setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
}

QAction* Workbench::addCommand(Menu where, const QString& name, const QString& text,
                               const QKeySequence& shortcut) {
    QAction* action = menu(where).addAction(text);
    action->setObjectName(name);
    action->setShortcut(shortcut);
    return action;
}

QDockWidget* Workbench::addPanel(const QString& name, const QString& title, QWidget* panel,
                                 Qt::DockWidgetArea area, const QKeySequence& shortcut) {
    auto* dock = new QDockWidget(title, this);
    dock->setObjectName(name);
    dock->setWidget(panel);
    addDockWidget(area, dock);
    if (QDockWidget* first = firstDocks_.try_emplace(area, dock).first->second; first != dock) {
        tabifyDockWidget(first, dock);
        first->raise();
    }
    MenuFiller(*this, Menu::View).add("show." + name, title, shortcut, [this, name] {
        showPanel(name);
    });
    return dock;
}

void Workbench::showPanel(const QString& name) {
    auto* dock = findChild<QDockWidget*>(name);
    dock->show();
    dock->raise();
    dock->widget()->setFocus();
}

void Workbench::inform(const QString& text) {
    statusBar()->showMessage(text, messageMilliseconds);
}

QAction* MenuFiller::add(const QString& name, const QString& text, const QKeySequence& shortcut,
                         std::function<void()> act) const {
    QAction* action = window_.addCommand(menu_, name, text, shortcut);
    QObject::connect(action, &QAction::triggered, &window_, &Workbench::commandStarting);
    QObject::connect(action, &QAction::triggered, &window_, std::move(act));
    return action;
}

void confine(QAction* action, QWidget& widget) {
    action->setShortcutContext(Qt::WidgetShortcut);
    widget.addAction(action);
}

} // namespace cascade::gui
