#include "widgets/controls/outline_view.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/theme.h"

#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>

#include <algorithm>

namespace cascade::gui {

/// An index's id is the number of its row.
class OutlineModel final : public QAbstractItemModel {
    Q_OBJECT

public:
    OutlineModel(QStringList titles, QObject* parent)
        : QAbstractItemModel(parent), titles_(std::move(titles)) {}

    const OutlineRows& rows() const { return rows_; }
    bool isFlat() const { return top_.size() == rows_.size(); }

    /// Returns whether the model was reset.
    bool setRows(OutlineRows rows) {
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

    QModelIndex indexOf(std::size_t row) const { return createIndex(links_[row].place, 0, row); }

    QModelIndex index(int row, int column, const QModelIndex& parent) const override {
        return hasIndex(row, column, parent)
                   ? createIndex(row, column, childrenOf(parent)[static_cast<std::size_t>(row)])
                   : QModelIndex();
    }

    QModelIndex parent(const QModelIndex& index) const override {
        const auto parent = index.isValid() ? links_[index.internalId()].parent : std::nullopt;
        return parent ? indexOf(*parent) : QModelIndex();
    }

    int rowCount(const QModelIndex& parent) const override {
        return parent.column() > 0 ? 0 : static_cast<int>(childrenOf(parent).size());
    }

    int columnCount(const QModelIndex& /*parent*/) const override {
        return static_cast<int>(titles_.size());
    }

    QVariant data(const QModelIndex& index, int role) const override {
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

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        const bool isTitle = orientation == Qt::Horizontal && role == Qt::DisplayRole;
        return isTitle ? titles_.value(section) : QVariant();
    }

private:
    struct Link {
        std::optional<std::size_t> parent;
        int place = 0; ///< Among its siblings.
        std::vector<std::size_t> children;
    };

    const std::vector<std::size_t>& childrenOf(const QModelIndex& parent) const {
        return parent.isValid() ? links_[parent.internalId()].children : top_;
    }

    void resizeList(std::size_t size) {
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

    void link() {
        links_.assign(rows_.size(), {});
        top_.clear();
        std::vector<std::size_t> ancestors;
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            ancestors.resize(
                std::min(ancestors.size(), static_cast<std::size_t>(rows_[row].level)));
            if (!ancestors.empty()) {
                links_[row].parent = ancestors.back();
            }
            auto& siblings = ancestors.empty() ? top_ : links_[ancestors.back()].children;
            links_[row].place = static_cast<int>(siblings.size());
            siblings.push_back(row);
            ancestors.push_back(row);
        }
    }

    void announceChange(const QModelIndex& parent) {
        if (const int count = rowCount(parent); count > 0) {
            Q_EMIT dataChanged(index(0, 0, parent), index(count - 1, columnCount({}) - 1, parent));
        }
    }

    QStringList titles_;
    OutlineRows rows_;
    std::vector<Link> links_; ///< By row.
    std::vector<std::size_t> top_;
};

namespace {

constexpr std::size_t mostRowsExpanded = 40;

QStringList titlesOf(const std::vector<OutlineView::Heading>& headings) {
    QStringList titles;
    for (const OutlineView::Heading& heading : headings) {
        titles << heading.title;
    }
    return titles;
}

bool isDelete(const QEvent& event) {
    return static_cast<const QKeyEvent&>(event).matches(QKeySequence::Delete);
}

} // namespace

OutlineView::OutlineView(const QString& name, const QString& title, std::vector<Heading> headings)
    : model_(new OutlineModel(titlesOf(headings), this)), headings_(std::move(headings)) {
    setObjectName(name);
    setAccessibleName(title);
    setModel(model_);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setAllColumnsShowFocus(true);
    setExpandsOnDoubleClick(false);
    setIndentation(fontMetrics().height() * 3 / 4);
    setMinimumHeight(3 * fontMetrics().height());
    header()->setSectionsMovable(false);
    connect(this, &QTreeView::clicked, this,
            [this] { emitForCurrentRow(&OutlineView::rowSelected); });
    connect(this, &QTreeView::activated, this,
            [this] { emitForCurrentRow(&OutlineView::rowOpened); });
}

void OutlineView::setRows(OutlineRows rows) {
    if (model_->setRows(std::move(rows))) {
        expandWhatFits();
    }
    setRootIsDecorated(!model_->isFlat());
    viewport()->update();
}

void OutlineView::expandWhatFits() {
    std::vector<QModelIndex> shown{QModelIndex()};
    for (std::size_t next = 0; next < shown.size() && shown.size() <= mostRowsExpanded; ++next) {
        const QModelIndex parent = shown[next];
        if (!parent.isValid() || !rows()[parent.internalId()].isFolded) {
            expand(parent);
            for (int child = 0; child < model_->rowCount(parent); ++child) {
                shown.push_back(model_->index(child, 0, parent));
            }
        }
    }
}

const OutlineRows& OutlineView::rows() const {
    return model_->rows();
}

void OutlineView::setPlaceholder(const QString& text) {
    placeholder_ = text;
    viewport()->update();
}

void OutlineView::leadToCellsOf(WorkbookDocument& document) {
    connect(this, &OutlineView::rowSelected, &document, [&document](const OutlineRow& row) {
        if (document.contents().contains(row.cell)) {
            document.setCurrentCell(row.cell);
        }
    });
}

const OutlineRow* OutlineView::currentRow() const {
    return currentIndex().isValid() ? &rows()[currentIndex().internalId()] : nullptr;
}

void OutlineView::setCurrentRow(std::size_t row) {
    const QModelIndex index = indexOfRow(row);
    if (index == currentIndex()) {
        return;
    }
    setCurrentIndex(index);
    expand(index);
    if (const int children = model_->rowCount(index); index.isValid() && children > 0) {
        scrollTo(model_->index(children - 1, 0, index));
    }
    scrollTo(index);
}

QModelIndex OutlineView::indexOfRow(std::size_t row) const {
    return row < rows().size() ? model_->indexOf(row) : QModelIndex();
}

bool OutlineView::event(QEvent* event) {
    // The window's Delete would remove the workbook's current cell.
    if (event->type() == QEvent::ShortcutOverride && isDelete(*event)) {
        event->accept();
        return true;
    }
    return QTreeView::event(event);
}

void OutlineView::keyPressEvent(QKeyEvent* event) {
    if (isDelete(*event)) {
        emitForCurrentRow(&OutlineView::removalRequested);
        return;
    }
    const OutlineRow* before = currentRow();
    const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    QTreeView::keyPressEvent(event);
    if (!isEnter && currentRow() != before) {
        emitForCurrentRow(&OutlineView::rowSelected);
    }
}

void OutlineView::resizeEvent(QResizeEvent* event) {
    QTreeView::resizeEvent(event);
    if (event->size().width() == event->oldSize().width()) {
        return;
    }
    int shares = 0;
    for (const Heading& heading : headings_) {
        shares += heading.share;
    }
    for (int column = 0; const Heading& heading : headings_) {
        setColumnWidth(column++, viewport()->width() * heading.share / shares);
    }
}

void OutlineView::paintEvent(QPaintEvent* event) {
    constexpr int margin = 8;
    QTreeView::paintEvent(event);
    if (rows().empty()) {
        QPainter painter(viewport());
        painter.setPen(colorsFor(palette()).muted);
        painter.drawText(viewport()->rect().adjusted(margin, 0, -margin, 0),
                         Qt::AlignCenter | Qt::TextWordWrap, placeholder_);
    }
}

void OutlineView::emitForCurrentRow(void (OutlineView::*signal)(const OutlineRow&)) {
    // A copy, since whoever hears of it may replace the rows.
    if (const OutlineRow* row = currentRow()) {
        Q_EMIT(this->*signal)(OutlineRow(*row));
    }
}

} // namespace cascade::gui

#include "outline_view.moc"
