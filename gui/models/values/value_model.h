#pragma once

#include "document/query.h"
#include "models/values/value_reader.h"

#include <QAbstractTableModel>
#include <QTimer>

#include <deque>

namespace cascade::gui {

/// A table of any size, of which it holds the text of the pages that were last looked at.
class ValueModel final : public QAbstractTableModel {
    Q_OBJECT

public:
    ValueModel(WorkbookDocument& document, std::shared_ptr<ValueReader> reader);

    /// The reader is about to open another view, so it is asked for no pages until `setShape`.
    void suspend();
    /// With the same columns as before, the selection and the scroll position stay. With
    /// `typedColumns`, there is one more row, ready to be typed into.
    void setShape(ValueShape shape, std::optional<int> typedColumns);
    const ValueShape& shape() const { return shape_; }
    /// The pages that a view of the next shape will need first.
    std::vector<PageKey> recentPages() const { return {recent_.begin(), recent_.end()}; }

    /// Null until its page has come.
    const ShownPart* partAt(const QModelIndex& index) const;
    /// The one kind of the column's values, as far as they have been seen.
    std::optional<Kind> kindOf(int column) const;
    /// The table's row for a row of the view. Rows past the view's end are new ones.
    std::size_t tableRow(int row) const;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

Q_SIGNALS:
    void typed(const QModelIndex& index, const QString& text);

private:
    void notePage(PageKey key) const;
    void fetchMissingPages();
    void addPages(Pages pages);
    void resizeTo(int rows);
    QVariant columnHeader(int column, int role) const;

    WorkbookDocument& document_;
    std::shared_ptr<ValueReader> reader_;
    Query query_;
    ValueShape shape_;
    int rows_ = 0;
    std::optional<int> typedColumns_;
    bool isSuspended_ = true;
    mutable std::deque<PageKey> recent_; ///< The latest first.
    mutable QTimer fetchTimer_;
};

} // namespace cascade::gui
