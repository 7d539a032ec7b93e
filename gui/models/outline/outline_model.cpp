#include "models/outline/outline_model.h"

#include "document/strings.h"
#include "models/appearance/colors.h"

#include <QFont>
#include <QGuiApplication>

#include <algorithm>

namespace cascade::gui {

bool OutlineModel::setRows(OutlineRows rows) {
    const bool keepsForm =
        std::ranges::equal(rows, rows_, {}, &OutlineRow::level, &OutlineRow::level);
    const bool staysFlat =
        isFlat() && std::ranges::count(rows, 0, &OutlineRow::level) == std::ssize(rows);
    if (!keepsForm && !staysFlat) {
        beginResetModel();
        rows_ = std::move(rows);
        link();
        endResetModel();
        return true;
    }
    resizeList(rows.size());
    rows_ = std::move(rows);
    announceChange({});
    for (std::size_t row = 0; row < rows_.size() && !isFlat(); ++row) {
        announceChange(indexOf(row));
    }
    return false;
}

QModelIndex OutlineModel::index(int row, int column, const QModelIndex& parent) const {
    return hasIndex(row, column, parent)
               ? createIndex(row, column, childrenOf(parent)[static_cast<std::size_t>(row)])
               : QModelIndex();
}

QModelIndex OutlineModel::parent(const QModelIndex& index) const {
    const auto parent = index.isValid() ? links_[index.internalId()].parent : std::nullopt;
    return parent ? indexOf(*parent) : QModelIndex();
}

int OutlineModel::rowCount(const QModelIndex& parent) const {
    return parent.column() > 0 ? 0 : static_cast<int>(childrenOf(parent).size());
}

int OutlineModel::columnCount(const QModelIndex& /*parent*/) const {
    return static_cast<int>(titles_.size());
}

QVariant OutlineModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const OutlineRow& row = rows_[index.internalId()];
    if (role == Qt::DisplayRole || role == Qt::ToolTipRole) {
        const QString text = row.texts.value(index.column());
        return role == Qt::DisplayRole ? text : plainToolTip(text);
    }
    if (role == Qt::ForegroundRole && row.tone != OutlineRow::Tone::Plain) {
        const Colors& colors = colorsFor(QGuiApplication::palette());
        return row.tone == OutlineRow::Tone::Error ? colors.error : colors.muted;
    }
    if (role == Qt::FontRole && row.isBold) {
        QFont bold;
        bold.setBold(true);
        return bold;
    }
    return {};
}

QVariant OutlineModel::headerData(int section, Qt::Orientation orientation, int role) const {
    const bool isTitle = orientation == Qt::Horizontal && role == Qt::DisplayRole;
    return isTitle ? titles_.value(section) : QVariant();
}

const std::vector<std::size_t>& OutlineModel::childrenOf(const QModelIndex& parent) const {
    return parent.isValid() ? links_[parent.internalId()].children : top_;
}

void OutlineModel::resizeList(std::size_t size) {
    const auto before = static_cast<int>(rows_.size());
    const auto after = static_cast<int>(size);
    if (after != before) {
        after > before ? beginInsertRows({}, before, after - 1)
                       : beginRemoveRows({}, after, before - 1);
        rows_.resize(size);
        link();
        after > before ? endInsertRows() : endRemoveRows();
    }
}

void OutlineModel::link() {
    links_.assign(rows_.size(), {});
    top_.clear();
    std::vector<std::size_t> ancestors;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        ancestors.resize(std::min(ancestors.size(), static_cast<std::size_t>(rows_[row].level)));
        if (!ancestors.empty()) {
            links_[row].parent = ancestors.back();
        }
        auto& siblings = ancestors.empty() ? top_ : links_[ancestors.back()].children;
        links_[row].place = static_cast<int>(siblings.size());
        siblings.push_back(row);
        ancestors.push_back(row);
    }
}

void OutlineModel::announceChange(const QModelIndex& parent) {
    if (const int count = rowCount(parent); count > 0) {
        Q_EMIT dataChanged(index(0, 0, parent), index(count - 1, columnCount({}) - 1, parent));
    }
}

} // namespace cascade::gui
