#include "widgets/workbench/panel.h"

#include "document/workbook_document.h"

#include <QLabel>
#include <QPainter>

namespace cascade::gui {
namespace {

/// An answer that comes sooner replaces the last without a flicker.
constexpr int veilMilliseconds = 150;

class Veil final : public QLabel {
public:
    explicit Veil(QWidget* parent) : QLabel(parent) {
        setObjectName("veil");
        setTextFormat(Qt::PlainText);
        setAlignment(Qt::AlignCenter);
        setWordWrap(true);
        setMargin(16);
        setAttribute(Qt::WA_TransparentForMouseEvents);
        hide();
    }

private:
    void paintEvent(QPaintEvent* event) override {
        QColor mist = palette().window().color();
        mist.setAlphaF(0.85F);
        QPainter(this).fillRect(rect(), mist);
        QLabel::paintEvent(event);
    }
};

} // namespace

Panel::Panel(WorkbookDocument& document)
    : document_(document), query_(document), veil_(new Veil(this)) {
    veilTimer_.setSingleShot(true);
    veilTimer_.setInterval(veilMilliseconds);
    connect(&veilTimer_, &QTimer::timeout, this, [this] { veil(tr("Calculating…")); });

    connect(&document, &WorkbookDocument::loaded, this, &Panel::invalidate);
    connect(&document, &WorkbookDocument::edited, this, &Panel::invalidate);
    connect(&document, &WorkbookDocument::calculated, this, &Panel::invalidate);
    connect(&document, &WorkbookDocument::progressed, this, [this] {
        if (document_.isCalculating()) {
            invalidate();
        }
    });
    connect(&query_, &Query::failed, this, &Panel::veil);
    connect(&query_, &Query::dropped, this, [this] {
        if (document_.isCalculating()) {
            invalidate();
        } else {
            veil(tr("Stopped. Press F9 to try again."));
        }
    });
}

void Panel::invalidate() {
    if (!std::exchange(needsRefresh_, true)) {
        veilTimer_.start();
    }
    // Several signals of one change come to one refresh.
    QMetaObject::invokeMethod(this, &Panel::refreshIfDue, Qt::QueuedConnection);
}

void Panel::setCovered(bool isCovered) {
    isCovered_ = isCovered;
    refreshIfDue();
}

void Panel::showProgress(const QString& text) {
    veil_->setText(text);
}

void Panel::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    QMetaObject::invokeMethod(this, &Panel::refreshIfDue, Qt::QueuedConnection);
}

void Panel::resizeEvent(QResizeEvent* event) {
    QWidget::resizeEvent(event);
    veil_->setGeometry(rect());
}

void Panel::refreshIfDue() {
    if (!needsRefresh_ || !isVisible() || isCovered_ || document_.isCalculating()) {
        return;
    }
    needsRefresh_ = false;
    query_.cancel();
    refresh();
    if (!query_.isRunning()) {
        endWaiting();
    }
}

void Panel::beginWaiting() {
    isWaiting_ = true;
    needsRefresh_ = false;
    if (veil_->isVisible()) {
        veil(tr("Calculating…"));
    } else if (!veilTimer_.isActive()) {
        veilTimer_.start();
    }
}

void Panel::endWaiting() {
    isWaiting_ = false;
    if (!needsRefresh_) {
        veilTimer_.stop();
        veil_->hide();
    }
}

void Panel::veil(const QString& text) {
    veilTimer_.stop();
    veil_->setText(text);
    veil_->setGeometry(rect());
    veil_->show();
    veil_->raise();
}

} // namespace cascade::gui
