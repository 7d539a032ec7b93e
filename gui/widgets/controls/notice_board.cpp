#include "widgets/controls/notice_board.h"

#include "models/appearance/colors.h"
#include "widgets/controls/dialogs.h"

#include <QAccessible>
#include <QBoxLayout>
#include <QPainter>
#include <QPushButton>

namespace cascade::gui {

NoticeBoard::NoticeBoard() {
    auto* notices = new QVBoxLayout(this);
    notices->setContentsMargins({});
    notices->setSpacing(0);
}

void NoticeBoard::post(const QString& topic, const QString& text, std::vector<Choice> choices) {
    constexpr qsizetype longest = 600;
    withdraw(topic);
    auto* notice = new QWidget;
    notice->setObjectName(topic);
    notice->setAccessibleName(text);
    auto* row = new QHBoxLayout(notice);
    row->setContentsMargins(8, 4, 4, 4);
    row->setSpacing(6);
    QLabel* label = plainLabel(text.size() > longest ? text.left(longest) + u'…' : text);
    label->setMinimumWidth(1); // A long word must not widen the window.
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    row->addWidget(label, 1);
    if (choices.empty()) {
        choices.push_back({tr("Close")});
    }
    for (const Choice& choice : choices) {
        auto* button = new QPushButton(choice.title);
        button->setObjectName(choice.title);
        button->setFocusPolicy(Qt::TabFocus);
        row->addWidget(button);
        connect(button, &QPushButton::clicked, this, [this, topic, act = choice.act] {
            withdraw(topic);
            if (act) {
                act();
            }
        });
    }
    layout()->addWidget(notice);
    QAccessibleEvent alert(notice, QAccessible::Alert);
    QAccessible::updateAccessibility(&alert);
}

void NoticeBoard::withdraw(const QString& topic) {
    if (QWidget* notice = noticeOn(topic)) {
        // One of its buttons may be what asked for this.
        notice->setParent(nullptr);
        notice->deleteLater();
    }
}

QString NoticeBoard::textOn(const QString& topic) const {
    const QWidget* notice = noticeOn(topic);
    return notice ? notice->accessibleName() : QString();
}

void NoticeBoard::paintEvent(QPaintEvent* /*event*/) {
    QPainter(this).fillRect(rect(), colorsFor(palette()).warningFill);
}

QWidget* NoticeBoard::noticeOn(const QString& topic) const {
    return findChild<QWidget*>(topic, Qt::FindDirectChildrenOnly);
}

} // namespace cascade::gui
