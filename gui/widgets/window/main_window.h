#pragma once

#include "widgets/workbench/workbench.h"

class QStackedWidget;

namespace cascade::gui {

class NoticeBoard;
class SheetPage;
class StartPage;
class WorkbookFile;

/// Puts the features together, and remembers their layout. The document must outlive it.
class MainWindow : public Workbench {
    Q_OBJECT

public:
    explicit MainWindow(WorkbookDocument& document);
    ~MainWindow() override;

    /// Opens a workbook or a file of formulas, or says why it cannot.
    bool open(const QString& path);
    /// It stays until a workbook is chosen, or the one behind it is edited.
    void showStartPage();

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void connectParts();
    void addProblems();
    void addViewCommands();
    void showSheetPage();
    void showTitle();
    void restoreLayout();
    void saveLayout();

    NoticeBoard* notices_;
    SheetPage* sheetPage_;
    StartPage* startPage_;
    QStackedWidget* pages_;
    WorkbookFile* file_;
    QByteArray firstLayout_;
    QByteArray hiddenLayout_; ///< Of the docks, while the start page is shown.
};

} // namespace cascade::gui
