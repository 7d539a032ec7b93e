#pragma once

#include <QWidget>

class QSettings;
class QSplitter;

namespace cascade::gui {

class CellGrid;
class FindBar;
class FormulaBar;
class SheetTabs;
class WorkbookDocument;

/// The middle of the window: the formula bar, the grid, the find bar and the sheet tabs.
class SheetPage : public QWidget {
    Q_OBJECT

public:
    explicit SheetPage(WorkbookDocument& document);

    CellGrid& grid() const { return *grid_; }
    FormulaBar& formulaBar() const { return *formulaBar_; }
    FindBar& findBar() const { return *findBar_; }
    SheetTabs& tabs() const { return *tabs_; }

    /// Puts the caret in the formula bar, which grows to show the formula.
    void editInBar();
    /// Between a few lines and half of the page.
    void toggleBarHeight();
    /// Stores what is being typed, before a command that must see it.
    void finishEditing();

    void saveLayout(QSettings& settings) const;
    void restoreLayout(const QSettings& settings);

private:
    int usualBarHeight() const;
    void setBarHeight(int height);

    FormulaBar* formulaBar_;
    CellGrid* grid_;
    FindBar* findBar_;
    SheetTabs* tabs_;
    QSplitter* splitter_;
};

} // namespace cascade::gui
