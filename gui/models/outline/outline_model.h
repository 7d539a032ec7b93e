#pragma once

#include "models/outline/outline_row.h"

#include <QAbstractItemModel>

namespace cascade::gui {

/// A read-only list or tree of OutlineRows. An index's id is the number of its row.
class OutlineModel final : public QAbstractItemModel {
    Q_OBJECT

public:
    OutlineModel(QStringList titles, QObject* parent)
        : QAbstractItemModel(parent), titles_(std::move(titles)) {}

    const OutlineRows& rows() const { return rows_; }
    bool isFlat() const { return top_.size() == rows_.size(); }

    /// Returns whether the model was reset.
    bool setRows(OutlineRows rows);
    QModelIndex indexOf(std::size_t row) const { return createIndex(links_[row].place, 0, row); }

    QModelIndex index(int row, int column, const QModelIndex& parent) const override;
    QModelIndex parent(const QModelIndex& index) const override;
    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    struct Link {
        std::optional<std::size_t> parent;
        int place = 0; ///< Among its siblings.
        std::vector<std::size_t> children;
    };

    const std::vector<std::size_t>& childrenOf(const QModelIndex& parent) const;
    void resizeList(std::size_t size);
    void link();
    void announceChange(const QModelIndex& parent);

    QStringList titles_;
    OutlineRows rows_;
    std::vector<Link> links_; ///< By row.
    std::vector<std::size_t> top_;
};

} // namespace cascade::gui
