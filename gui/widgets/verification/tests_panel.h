#pragma once

#include <QTimer>
#include <QWidget>

class QLabel;
class QTableView;

namespace cascade::gui {

class DifferenceModel;
class OutlineView;
class Workbench;
class WorkbookDocument;

/// The state of each test, and the rows in which a query differs from what Excel saved.
class TestsPanel final : public QWidget {
    Q_OBJECT

public:
    explicit TestsPanel(WorkbookDocument& document);

private:
    QWidget* makeSides();
    void showTests();
    void showDifference();
    void followCurrentCell();

    WorkbookDocument& document_;
    OutlineView* tests_;
    QLabel* summary_;
    DifferenceModel* saved_;
    DifferenceModel* own_;
    QTableView* savedView_;
    QTableView* ownView_;
    QWidget* sides_;
    QTimer refreshTimer_; ///< Many results come to one refresh.
};

/// The panel, its count in the status bar, and the command that marks a test.
void addTests(Workbench& window);

} // namespace cascade::gui
