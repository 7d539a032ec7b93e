#pragma once

#include "verification/saved_comparison.h"

#include <QAbstractTableModel>

#include <memory>

namespace cascade::gui {

/// One side of the rows that differ. The models of both sides have the same shape.
class DifferenceModel final : public QAbstractTableModel {
    Q_OBJECT

public:
    using Side = std::optional<Difference::Row> Difference::Pair::*;

    DifferenceModel(Side side, QObject* parent) : QAbstractTableModel(parent), side_(side) {}

    void show(Difference difference, std::shared_ptr<const Culture> locale);

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role = Qt::DisplayRole) const override;

private:
    const Difference::Pair& pairAt(int row) const {
        return difference_.pairs[static_cast<std::size_t>(row)];
    }

    Side side_;
    Difference difference_;
    std::shared_ptr<const Culture> locale_;
};

} // namespace cascade::gui
