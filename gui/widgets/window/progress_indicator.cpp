#include "widgets/window/progress_indicator.h"

#include "document/workbook_document.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

namespace cascade::gui {

ProgressIndicator::ProgressIndicator(WorkbookDocument& document)
    : document_(document), label_(new QLabel), bar_(new QProgressBar) {
    setObjectName("progress");
    bar_->setAccessibleName(tr("Calculation"));
    bar_->setTextVisible(false);
    bar_->setFixedSize(7 * fontMetrics().height(), fontMetrics().height());
    auto* cancel = new QToolButton;
    cancel->setObjectName("cancelButton");
    cancel->setText(tr("Cancel"));
    cancel_ = cancel;
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(label_);
    layout->addWidget(bar_);
    layout->addWidget(cancel);
    hide();
    connect(cancel, &QToolButton::clicked, &document, &WorkbookDocument::cancel);
    connect(&document, &WorkbookDocument::progressed, this, &ProgressIndicator::refresh);
}

void ProgressIndicator::refresh() {
    constexpr int noticeableMilliseconds = 300;
    const int pending = static_cast<int>(document_.pendingCount());
    const bool isBusy = document_.isBusy();
    bar_->setVisible(isBusy);
    cancel_->setVisible(isBusy);
    if (!isBusy) {
        busySince_.invalidate();
        mostPending_ = 0;
        label_->setText(tr("Stopped. Cells left for F9: %L1").arg(pending));
        setVisible(pending > 0);
        return;
    }
    if (!busySince_.isValid()) {
        busySince_.start();
    }
    mostPending_ = std::max(mostPending_, pending);
    // A range of nothing makes the bar move to and fro, which suits a few slow cells.
    bar_->setRange(0, pending == mostPending_ || pending == 0 ? 0 : mostPending_);
    bar_->setValue(mostPending_ - pending);
    label_->setText(pending > 0 ? tr("Calculating. Cells left: %L1").arg(pending) : tr("Working…"));
    setVisible(busySince_.hasExpired(noticeableMilliseconds));
}

} // namespace cascade::gui
