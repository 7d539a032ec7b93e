#pragma once

#include <QTextLayout>
#include <QWidget>

namespace cascade::gui {

/// Draws one line with formats, from the left of `box`, and ends it with an ellipsis if need be.
void drawFormattedLine(QPainter& painter, const QRect& box, const QString& text,
                       const QList<QTextLayout::FormatRange>& formats);

/// One line of plain text that takes whatever width there is. Its tool tip has all of it.
class ElidedLabel : public QWidget {
    Q_OBJECT

public:
    explicit ElidedLabel(QWidget* parent = nullptr);

    const QString& text() const { return text_; }
    void setText(const QString& text, QList<QTextLayout::FormatRange> formats = {});
    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString text_;
    QList<QTextLayout::FormatRange> formats_;
};

} // namespace cascade::gui
