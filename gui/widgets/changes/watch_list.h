#pragma once

#include "document/query.h"

#include <QWidget>

#include <vector>

namespace cascade::gui {

class OutlineView;

/// Cells of any sheet that stay in view, and that can break into the debugger when they change.
class WatchList final : public QWidget {
    Q_OBJECT

public:
    explicit WatchList(WorkbookDocument& document);

    /// Adds the cell, unless it is there.
    void watch(CellId cell);
    /// Adds the cell too.
    void toggleBreak(CellId cell);

    QSize sizeHint() const override { return {0, 8 * fontMetrics().height()}; }

Q_SIGNALS:
    void cellChanged(CellId cell, const QString& description);

private:
    struct Entry {
        CellId cell = CellId::None;
        bool breaks = false;
    };

    void remove(CellId cell);
    void present();
    void lookForChanges(const std::vector<CellId>& ran);

    WorkbookDocument& document_;
    Query query_;
    std::vector<Entry> entries_;
    OutlineView* view_;
};

} // namespace cascade::gui
