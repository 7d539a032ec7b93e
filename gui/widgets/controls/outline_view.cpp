#include "widgets/controls/outline_view.h"

#include "document/workbook_document.h"
#include "models/appearance/colors.h"
#include "models/outline/outline_model.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>

namespace cascade::gui {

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
