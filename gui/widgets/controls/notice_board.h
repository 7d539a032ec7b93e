#pragma once

#include <QWidget>

#include <functional>
#include <vector>

namespace cascade::gui {

/// Warnings and questions that wait above the grid without stopping the work.
class NoticeBoard : public QWidget {
    Q_OBJECT

public:
    struct Choice {
        QString title;
        std::function<void()> act; ///< May be empty. The notice goes first.
    };

    NoticeBoard();

    /// Replaces any notice on the same topic. Without choices, it has a button that closes it.
    void post(const QString& topic, const QString& text, std::vector<Choice> choices = {});
    void withdraw(const QString& topic);
    /// Empty if there is no such notice.
    QString textOn(const QString& topic) const;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QWidget* noticeOn(const QString& topic) const;
};

} // namespace cascade::gui
