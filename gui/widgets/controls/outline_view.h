#pragma once

#include "models/outline/outline_row.h"

#include <QTreeView>

namespace cascade::gui {

class OutlineModel;
class WorkbookDocument;

/// A read-only list or tree of OutlineRows. Rows are numbered as they were given.
class OutlineView final : public QTreeView {
    Q_OBJECT

public:
    struct Heading {
        QString title;
        int share = 1; ///< Of the view's width.
    };

    OutlineView(const QString& name, const QString& title, std::vector<Heading> headings);

    /// Keeps the selection and what is expanded, unless a tree has changed its form.
    void setRows(OutlineRows rows);
    const OutlineRows& rows() const;
    /// Shown while there are no rows.
    void setPlaceholder(const QString& text);

    /// Selecting a row makes its cell the current one.
    void leadToCellsOf(WorkbookDocument& document);

    /// Null if there is none.
    const OutlineRow* currentRow() const;
    /// Brings the row and its children into view, and emits nothing.
    void setCurrentRow(std::size_t row);
    QModelIndex indexOfRow(std::size_t row) const;

Q_SIGNALS:
    /// The user moved to the row, or clicked it.
    void rowSelected(const OutlineRow& row);
    /// By Enter or a double click.
    void rowOpened(const OutlineRow& row);
    /// By Delete.
    void removalRequested(const OutlineRow& row);

private:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    /// Level by level, until there is about a screenful.
    void expandWhatFits();
    void emitForCurrentRow(void (OutlineView::*signal)(const OutlineRow&));

    OutlineModel* model_;
    std::vector<Heading> headings_;
    QString placeholder_;
};

} // namespace cascade::gui
