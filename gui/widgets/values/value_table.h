#pragma once

#include <QTableView>

#include <vector>

namespace cascade::gui {

/// The grid of a ValueBrowser, with a spreadsheet's keys.
class ValueTable final : public QTableView {
    Q_OBJECT

public:
    ValueTable();

    /// Each in order. The selection is taken to be all cells in those rows and columns.
    std::vector<int> selectedRows() const;
    std::vector<int> selectedColumns() const;
    /// Sizes the columns for the first rows.
    void fitColumns();

Q_SIGNALS:
    /// By Enter or a double click, on a cell that cannot be edited.
    void opened(const QModelIndex& index);
    void backRequested();
    void copyRequested();
    void pasteRequested();
    void clearRequested();

private:
    void dataChanged(const QModelIndex& first, const QModelIndex& last,
                     const QList<int>& roles) override;
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) override;
    int widthOf(const QModelIndex& index) const;
    void open(const QModelIndex& index);
};

} // namespace cascade::gui
