#include "widgets/sheet/name_box.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "workbook/name_lookup.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QKeyEvent>
#include <QStringListModel>

namespace cascade::gui {

NameBox::NameBox(WorkbookDocument& document)
    : document_(document), matches_(new QStringListModel(this)) {
    setObjectName("nameBox");
    setAccessibleName(tr("Go to name"));
    setPlaceholderText(tr("Go to name"));
    setToolTip(tr("Type a cell's name to go there (Ctrl+G)"));
    auto* list = new QCompleter(matches_, this);
    list->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    setCompleter(list);
    connect(list, qOverload<const QString&>(&QCompleter::activated), this, &NameBox::goTo,
            Qt::QueuedConnection);
    connect(this, &QLineEdit::textEdited, this,
            [this](const QString& part) { matches_->setStringList(namesLike(part)); });
    connect(&document, &WorkbookDocument::currentCellChanged, this, &NameBox::showCurrent);
    connect(&document, &WorkbookDocument::edited, this, &NameBox::showCurrent);
}

void NameBox::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        completer()->popup()->hide();
        goTo(text());
    } else if (event->key() == Qt::Key_Escape) {
        completer()->popup()->hide();
        Q_EMIT left();
    } else {
        QLineEdit::keyPressEvent(event);
    }
}

void NameBox::focusOutEvent(QFocusEvent* event) {
    QLineEdit::focusOutEvent(event);
    if (event->reason() != Qt::PopupFocusReason) {
        showCurrent();
    }
}

void NameBox::showCurrent() {
    const Contents& contents = document_.contents();
    const CellId cell = document_.currentCell();
    setText(contents.contains(cell) ? toQt(contents.cell(cell).name) : "");
    setCursorPosition(0);
}

/// Those that begin with it come first.
QStringList NameBox::namesLike(const QString& part) const {
    constexpr qsizetype most = 50;
    const Contents& contents = document_.contents();
    QStringList beginning;
    QStringList containing;
    for (const CellId cell : contents.allCells()) {
        const qsizetype at =
            QStringView(contents.cell(cell).name.view()).indexOf(part, 0, Qt::CaseInsensitive);
        QStringList& names = at == 0 ? beginning : containing;
        if (at >= 0 && names.size() < most) {
            names << toQt(contents.displayName(cell));
        }
    }
    return (beginning + containing).mid(0, most);
}

void NameBox::goTo(const QString& name) {
    const Contents& contents = document_.contents();
    try {
        std::optional<CellId> cell = contents.find(document_.currentSheet(), viewOf(name));
        cell = cell ? cell : locate(contents, viewOf(name)).cell;
        document_.setCurrentCell(
            cell ? *cell : requireCell(contents, viewOf(namesLike(name).value(0, name))));
        Q_EMIT left();
    } catch (const EditRefused& refusal) {
        Q_EMIT document_.refused(refusal.what());
    }
}

} // namespace cascade::gui
