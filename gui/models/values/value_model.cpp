#include "models/values/value_model.h"

#include "core/values/kinds.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/colors.h"
#include "models/appearance/wording.h"
#include "value_text/display.h"

#include <QGuiApplication>

#include <algorithm>
#include <set>

namespace cascade::gui {
namespace {

/// More than a screen can show at once.
constexpr std::size_t mostRecentPages = 12;
constexpr std::size_t mostKeptPages = 256;

QVariant colorOf(Kind kind) {
    const Colors& colors = colorsFor(QGuiApplication::palette());
    if (kind == Kind::Error) {
        return colors.error;
    }
    return hasParts(kind) ? colors.accent : QVariant();
}

Qt::Alignment alignmentOf(Kind kind) {
    return Qt::AlignVCenter | (isQuantity(kind) ? Qt::AlignRight : Qt::AlignLeft);
}

} // namespace

ValueModel::ValueModel(WorkbookDocument& document, std::shared_ptr<ValueReader> reader)
    : document_(document), reader_(std::move(reader)), query_(document) {
    fetchTimer_.setSingleShot(true);
    connect(&fetchTimer_, &QTimer::timeout, this, &ValueModel::fetchMissingPages);
    connect(&query_, &Query::dropped, this, &ValueModel::suspend);
}

void ValueModel::suspend() {
    isSuspended_ = true;
    query_.cancel();
}

void ValueModel::setShape(ValueShape shape, std::optional<int> typedColumns) {
    const int rows = shape.shownRows + (typedColumns ? 1 : 0);
    isSuspended_ = false;
    if (!std::ranges::equal(shape.columns, shape_.columns, {}, &ShownColumn::name,
                            &ShownColumn::name)) {
        beginResetModel();
        shape_ = std::move(shape);
        typedColumns_ = typedColumns;
        rows_ = rows;
        endResetModel();
        return;
    }
    resizeTo(rows);
    shape_ = std::move(shape);
    typedColumns_ = typedColumns;
    if (rows_ > 0 && columnCount() > 0) {
        Q_EMIT dataChanged(index(0, 0), index(rows_ - 1, columnCount() - 1));
        Q_EMIT headerDataChanged(Qt::Vertical, 0, rows_ - 1);
        Q_EMIT headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
    }
}

void ValueModel::resizeTo(int rows) {
    if (rows > rows_) {
        beginInsertRows({}, rows_, rows - 1);
        rows_ = rows;
        endInsertRows();
    } else if (rows < rows_) {
        beginRemoveRows({}, rows, rows_ - 1);
        rows_ = rows;
        endRemoveRows();
    }
}

const ShownPart* ValueModel::partAt(const QModelIndex& index) const {
    if (!index.isValid() || index.row() >= shape_.shownRows) {
        return nullptr;
    }
    const PageKey key = PageKey::around(index.row(), index.column());
    notePage(key);
    const auto page = shape_.pages.find(key);
    if (page == shape_.pages.end()) {
        fetchTimer_.start(0);
        return nullptr;
    }
    return &page->second.at(static_cast<std::size_t>(index.row() - key.firstRow))
                .at(static_cast<std::size_t>(index.column() - key.firstColumn));
}

std::optional<Kind> ValueModel::kindOf(int column) const {
    const auto isTelling = [](Kind kind) { return kind != Kind::Null && kind != Kind::Error; };
    if (const auto stored = shape_.columns.at(static_cast<std::size_t>(column)).kind) {
        return isTelling(*stored) ? stored : std::nullopt;
    }
    std::set<Kind> kinds;
    for (const auto& [key, page] : shape_.pages) {
        const auto place = static_cast<std::size_t>(column - key.firstColumn);
        for (const std::vector<ShownPart>& line : page) {
            if (column >= key.firstColumn && place < line.size() && isTelling(line[place].kind)) {
                kinds.insert(line[place].kind);
            }
        }
    }
    return kinds.size() == 1 ? std::optional(*kinds.begin()) : std::nullopt;
}

std::size_t ValueModel::tableRow(int row) const {
    if (row >= shape_.shownRows) {
        return shape_.totalRows + static_cast<std::size_t>(row - shape_.shownRows);
    }
    const auto place = static_cast<std::size_t>(row);
    return shape_.order ? (*shape_.order)[place] : place;
}

void ValueModel::notePage(PageKey key) const {
    if (recent_.empty() || recent_.front() != key) {
        std::erase(recent_, key);
        recent_.push_front(key);
        recent_.resize(std::min(recent_.size(), mostRecentPages));
    }
}

void ValueModel::fetchMissingPages() {
    std::vector<PageKey> missing = recentPages();
    std::erase_if(missing, [this](PageKey key) { return shape_.pages.contains(key); });
    if (!missing.empty() && !isSuspended_ && !query_.isRunning() && !document_.isCalculating()) {
        query_.run(
            [reader = reader_, missing](Engine& engine) { return reader->read(engine, missing); },
            [this](Pages pages) { addPages(std::move(pages)); });
    }
}

void ValueModel::addPages(Pages pages) {
    if (shape_.pages.size() > mostKeptPages) {
        std::erase_if(shape_.pages, [this](const auto& page) {
            return std::ranges::count(recent_, page.first) == 0;
        });
    }
    for (auto& [key, page] : pages) {
        const int lastRow = key.firstRow + static_cast<int>(page.size()) - 1;
        const int lastColumn = std::min(key.firstColumn + PageKey::columns, columnCount()) - 1;
        shape_.pages[key] = std::move(page);
        if (lastRow >= key.firstRow && lastColumn >= key.firstColumn) {
            Q_EMIT dataChanged(index(key.firstRow, key.firstColumn), index(lastRow, lastColumn));
        }
    }
    fetchMissingPages();
}

int ValueModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : rows_;
}

int ValueModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(shape_.columns.size());
}

QVariant ValueModel::data(const QModelIndex& index, int role) const {
    if (role == Qt::BackgroundRole && flags(index).testFlag(Qt::ItemIsEditable)) {
        return colorsFor(QGuiApplication::palette()).inputFill;
    }
    const ShownPart* part = partAt(index);
    if (!part) {
        const bool isComing = index.isValid() && index.row() < shape_.shownRows;
        return role == Qt::DisplayRole && isComing ? QVariant("…") : QVariant();
    }
    switch (role) {
    case Qt::DisplayRole:
        return part->text;
    case Qt::EditRole:
        return part->typed;
    case Qt::ToolTipRole:
        return plainToolTip(part->text);
    case Qt::ForegroundRole:
        return colorOf(part->kind);
    case Qt::TextAlignmentRole:
        return alignmentOf(part->kind).toInt();
    default:
        return {};
    }
}

QVariant ValueModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Horizontal) {
        return section >= 0 && section < columnCount() ? columnHeader(section, role) : QVariant();
    }
    if (role == Qt::TextAlignmentRole) {
        return (Qt::AlignVCenter | Qt::AlignRight).toInt();
    }
    if (role != Qt::DisplayRole || section < 0) {
        return {};
    }
    return section < shape_.shownRows ? shownCount(tableRow(section) + 1, document_.locale()) : "+";
}

QVariant ValueModel::columnHeader(int column, int role) const {
    const QString& name = shape_.columns[static_cast<std::size_t>(column)].name;
    const bool isCalculated = typedColumns_ && column >= typedColumns_;
    if (role == Qt::DisplayRole) {
        constexpr std::size_t longest = 40;
        return (isCalculated ? "ƒ " : "") + toQt(oneLine(viewOf(name), longest));
    }
    if (role == Qt::ToolTipRole) {
        const std::optional<Kind> kind = kindOf(column);
        return plainToolTip(kind ? tr("%1 (%2)").arg(name, toQt(kindName(*kind))) : name);
    }
    return {};
}

Qt::ItemFlags ValueModel::flags(const QModelIndex& index) const {
    // An editor must not open empty on a cell whose text has not come yet.
    const bool isEditable = index.isValid() && index.column() < typedColumns_.value_or(0) &&
                            (index.row() >= shape_.shownRows || partAt(index));
    return QAbstractTableModel::flags(index).setFlag(Qt::ItemIsEditable, isEditable);
}

bool ValueModel::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (role != Qt::EditRole || !flags(index).testFlag(Qt::ItemIsEditable)) {
        return false;
    }
    if (value.toString() != data(index, Qt::EditRole).toString()) {
        // The next empty row is there at once, so that Enter can move on to it.
        resizeTo(std::max(rows_, index.row() + 2));
        Q_EMIT typed(index, value.toString());
    }
    return true;
}

} // namespace cascade::gui
