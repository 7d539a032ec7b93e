#pragma once

#include <QDockWidget>
#include <QMainWindow>
#include <QMenu>

#include <functional>
#include <map>

namespace cascade::gui {

class WorkbookDocument;

/// The part of the main window that its features build on: the document, menus and docks.
class Workbench : public QMainWindow {
    Q_OBJECT

public:
    enum class Menu : std::uint8_t { File, Edit, View, Cell, Sheet, Data, Debug, Help };

    explicit Workbench(WorkbookDocument& document);

    WorkbookDocument& document() const { return document_; }
    QMenu& menu(Menu which) const { return *menus_.at(which); }

    /// Adds a menu item. Tests find it by `name`.
    QAction* addCommand(Menu where, const QString& name, const QString& text,
                        const QKeySequence& shortcut = {});
    /// Docks `panel` as a tab among those of its area, with an item in the View menu that brings
    /// it to the front. The remembered layout knows it by `name`.
    QDockWidget* addPanel(const QString& name, const QString& title, QWidget* panel,
                          Qt::DockWidgetArea area, const QKeySequence& shortcut = {});
    void showPanel(const QString& name);

    /// Each shows plain text without interrupting: briefly in the status bar, or above the grid.
    void inform(const QString& text);
    void warn(const QString& text) { Q_EMIT warned(text); }

Q_SIGNALS:
    void warned(const QString& text);
    /// What is being typed must be stored now, for a command to see it.
    void commandStarting();
    /// A file that is no workbook was dropped on the window, or opened.
    void dataFileOffered(const QString& path);

private:
    WorkbookDocument& document_;
    std::map<Menu, QMenu*> menus_;
    std::map<Qt::DockWidgetArea, QDockWidget*> firstDocks_;
};

/// Adds commands to one menu. Each stores what is being typed before it acts.
class MenuFiller {
public:
    MenuFiller(Workbench& window, Workbench::Menu menu) : window_(window), menu_(menu) {}

    QAction* add(const QString& name, const QString& text, const QKeySequence& shortcut,
                 std::function<void()> act) const;
    void separate() const { window_.menu(menu_).addSeparator(); }

private:
    Workbench& window_;
    Workbench::Menu menu_;
};

/// Has the action's shortcut work only while `widget` has the focus, since others use it too.
void confine(QAction* action, QWidget& widget);

} // namespace cascade::gui
