#include "widgets/controls/elided_label.h"

#include "document/strings.h"

#include <QPainter>

namespace cascade::gui {

void drawFormattedLine(QPainter& painter, const QRect& box, const QString& text,
                       const QList<QTextLayout::FormatRange>& formats) {
    QTextLayout layout(painter.fontMetrics().elidedText(text, Qt::ElideRight, box.width()),
                       painter.font());
    layout.setFormats(formats);
    layout.beginLayout();
    const QTextLine line = layout.createLine();
    layout.endLayout();
    layout.draw(&painter, QPointF(box.left(), box.top() + (box.height() - line.height()) / 2));
}

ElidedLabel::ElidedLabel(QWidget* parent) : QWidget(parent) {
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Minimum);
}

void ElidedLabel::setText(const QString& text, QList<QTextLayout::FormatRange> formats) {
    constexpr qsizetype longest = 2'000;
    text_ = text.left(longest);
    formats_ = std::move(formats);
    setToolTip(plainToolTip(text_));
    setAccessibleName(text_);
    update();
}

QSize ElidedLabel::sizeHint() const {
    return {0, fontMetrics().height()};
}

void ElidedLabel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    drawFormattedLine(painter, rect(), QString(text_).replace('\n', ' '), formats_);
}

} // namespace cascade::gui
