#pragma once

#include <QLineEdit>

class QStringListModel;

namespace cascade::gui {

class WorkbookDocument;

/// Shows the current cell's name, and goes to the cell whose name is typed into it.
class NameBox : public QLineEdit {
    Q_OBJECT

public:
    explicit NameBox(WorkbookDocument& document);

Q_SIGNALS:
    /// The search has ended, one way or the other.
    void left();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    void showCurrent();
    QStringList namesLike(const QString& part) const;
    void goTo(const QString& name);

    WorkbookDocument& document_;
    QStringListModel* matches_;
};

} // namespace cascade::gui
