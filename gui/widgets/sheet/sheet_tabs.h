#pragma once

#include <QTabBar>

namespace cascade::gui {

class WorkbookDocument;

/// A tab for each sheet. Dragging one reorders the sheets, and a double click renames it.
class SheetTabs : public QTabBar {
    Q_OBJECT

public:
    explicit SheetTabs(WorkbookDocument& document);

    void addSheet();
    void renameSheet();
    void removeSheet();
    /// Each by that many places to the right.
    void moveSheet(int places);
    void turnSheet(int places);

    /// Qt would keep room for scroll buttons beside a single short tab.
    QSize minimumSizeHint() const override {
        return QTabBar::minimumSizeHint().boundedTo(sizeHint());
    }

private:
    void showSheets();

    WorkbookDocument& document_;
    bool isShowing_ = false;
};

} // namespace cascade::gui
