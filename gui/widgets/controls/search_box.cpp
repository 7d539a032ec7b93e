#include "widgets/controls/search_box.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QKeyEvent>
#include <QLineEdit>
#include <QTimer>

namespace cascade::gui {
namespace {

/// The parts of a title after the second are only to be searched in the list.
QString shortened(const QString& title) {
    return title.section(" · ", 0, 1);
}

} // namespace

SearchBox::SearchBox(std::function<std::vector<std::string>()> allKeys,
                     std::function<QString(const QString&)> titleOf, QWidget* parent)
    : QComboBox(parent), allKeys_(std::move(allKeys)), titleOf_(std::move(titleOf)) {
    setEditable(true);
    setInsertPolicy(NoInsert);
    setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(28);
    setMaxVisibleItems(16);
    completer()->setCompletionMode(QCompleter::PopupCompletion);
    completer()->setFilterMode(Qt::MatchContains);
    completer()->setMaxVisibleItems(maxVisibleItems());
    lineEdit()->setPlaceholderText(tr("Type to search"));
    connect(this, &QComboBox::activated, this, &SearchBox::choose);
    connect(lineEdit(), &QLineEdit::editingFinished, this, &SearchBox::chooseTyped);
}

void SearchBox::setKey(const QString& key) {
    key_ = key;
    setCurrentIndex(findData(key));
    setEditText(shortened(titleOf_(key)));
    lineEdit()->setCursorPosition(0);
}

void SearchBox::showPopup() {
    fill();
    QComboBox::showPopup();
}

void SearchBox::focusInEvent(QFocusEvent* event) {
    fill();
    QComboBox::focusInEvent(event);
    if (event->reason() == Qt::MouseFocusReason) {
        // The click that follows would put the caret in the middle of the title.
        QTimer::singleShot(0, lineEdit(), &QLineEdit::selectAll);
    } else if (event->reason() != Qt::PopupFocusReason) {
        lineEdit()->selectAll();
    }
}

void SearchBox::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape && lineEdit()->isModified()) {
        setKey(key_);
    } else {
        QComboBox::keyPressEvent(event);
    }
}

void SearchBox::fill() {
    if (count() == 0) {
        for (const std::string& each : allKeys_()) {
            const QString key = QString::fromStdString(each);
            addItem(titleOf_(key), key);
        }
        setKey(key_);
    }
}

void SearchBox::choose(int index) {
    const QString before = key_;
    setKey(index < 0 ? key_ : itemData(index).toString());
    if (key_ != before) {
        Q_EMIT chosen(key_);
    }
}

void SearchBox::chooseTyped() {
    const QString typed = currentText().trimmed();
    if (typed.isEmpty() || typed == shortened(titleOf_(key_))) {
        choose(-1);
        return;
    }
    const int exact = findData(typed, Qt::UserRole, Qt::MatchFixedString);
    choose(exact >= 0 ? exact : findText(typed, Qt::MatchContains));
}

} // namespace cascade::gui
