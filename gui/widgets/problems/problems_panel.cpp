#include "widgets/problems/problems_panel.h"

#include "models/appearance/colors.h"
#include "models/problems/problems_model.h"

#include <QPainter>

namespace cascade::gui {

ProblemsPanel::ProblemsPanel(WorkbookDocument& document)
    : model_(new ProblemsModel(document, this)) {
    setObjectName("problemList");
    setAccessibleName(tr("Problems"));
    setModel(model_);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setAllColumnsShowFocus(true);
    setColumnWidth(ProblemsModel::CellColumn, 20 * fontMetrics().horizontalAdvance('0'));

    const auto reveal = [this](const QModelIndex& index) { model_->reveal(index.row()); };
    connect(this, &QTreeView::clicked, this, reveal);
    connect(this, &QTreeView::activated, this, reveal);
    const auto recount = [this] { Q_EMIT countChanged(count()); };
    connect(model_, &ProblemsModel::rowsInserted, this, recount);
    connect(model_, &ProblemsModel::rowsRemoved, this, recount);
}

int ProblemsPanel::count() const {
    return model_->rowCount();
}

void ProblemsPanel::revealNext() {
    if (count() > 0) {
        setCurrentIndex(model_->index((currentIndex().row() + 1) % count(), 0));
        model_->reveal(currentIndex().row());
    }
}

void ProblemsPanel::paintEvent(QPaintEvent* event) {
    QTreeView::paintEvent(event);
    if (count() == 0) {
        QPainter painter(viewport());
        painter.setPen(colorsFor(palette()).muted);
        painter.drawText(viewport()->rect(), Qt::AlignCenter,
                         tr("No cell has an error or a warning."));
    }
}

} // namespace cascade::gui
