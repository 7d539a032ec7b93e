#include "models/verification/difference_model.h"

#include "document/strings.h"
#include "models/appearance/colors.h"
#include "value_text/display.h"

#include <QFont>
#include <QGuiApplication>

namespace cascade::gui {

void DifferenceModel::show(Difference difference, std::shared_ptr<const Culture> locale) {
    beginResetModel();
    difference_ = std::move(difference);
    locale_ = std::move(locale);
    endResetModel();
}

int DifferenceModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(difference_.pairs.size());
}

int DifferenceModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(difference_.columns.size());
}

QVariant DifferenceModel::headerData(int section, Qt::Orientation orientation, int role) const {
    const bool isColumn = orientation == Qt::Horizontal;
    if (role != Qt::DisplayRole || section < 0 ||
        section >= (isColumn ? columnCount() : rowCount())) {
        return {};
    }
    if (isColumn) {
        return toQt(oneLine(difference_.columns[static_cast<std::size_t>(section)]));
    }
    const std::optional<Difference::Row>& row = pairAt(section).*side_;
    return row ? QString::number(row->index + 1) : "–";
}

QVariant DifferenceModel::data(const QModelIndex& index, int role) const {
    constexpr std::size_t longestLine = 400;
    if (!index.isValid() || !(pairAt(index.row()).*side_)) {
        return {};
    }
    const Difference::Pair& pair = pairAt(index.row());
    const auto column = static_cast<std::size_t>(index.column());
    const auto text = [&] {
        return toQt(oneLine(comparedText((pair.*side_)->cells[column], *locale_), longestLine));
    };
    switch (role) {
    case Qt::DisplayRole:
        return text();
    case Qt::ToolTipRole:
        return plainToolTip(text());
    case Qt::BackgroundRole:
        return pair.differsIn(column) ? colorsFor(QGuiApplication::palette()).errorFill
                                      : QVariant();
    case Qt::FontRole: {
        QFont font;
        font.setBold(pair.differsIn(column));
        return font;
    }
    default:
        return {};
    }
}

} // namespace cascade::gui
