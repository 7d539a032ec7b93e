#include "widgets/sheet/sheet_tabs.h"

#include "document/cell_edits.h"
#include "document/strings.h"
#include "document/workbook_document.h"

#include <QInputDialog>
#include <QScopedValueRollback>

namespace cascade::gui {

SheetTabs::SheetTabs(WorkbookDocument& document) : document_(document) {
    setObjectName("sheetTabs");
    setAccessibleName(tr("Sheets"));
    setShape(RoundedSouth);
    setDrawBase(false);
    setExpanding(false);
    setMovable(true);
    setFocusPolicy(Qt::TabFocus);
    connect(this, &QTabBar::currentChanged, this, [this](int index) {
        if (!isShowing_) {
            document_.setCurrentSheet(document_.contents().sheets().at(index).id);
        }
    });
    connect(this, &QTabBar::tabMoved, this, [this](int from, int to) {
        document_.change(tr("Move Sheet"),
                         {edit::MoveSheet{document_.contents().sheets().at(from).id,
                                          static_cast<std::size_t>(to)}});
    });
    connect(this, &QTabBar::tabBarDoubleClicked, this,
            [this](int index) { index < 0 ? addSheet() : renameSheet(); });
    connect(&document, &WorkbookDocument::currentSheetChanged, this, &SheetTabs::showSheets);
    connect(&document, &WorkbookDocument::edited, this, &SheetTabs::showSheets);
    showSheets();
}

void SheetTabs::addSheet() {
    const Contents& contents = document_.contents();
    std::size_t number = contents.sheets().size();
    Text name;
    do {
        name = toText(tr("Sheet%1").arg(++number));
    } while (contents.findSheet(name));
    const SheetId added = contents.nextSheetId();
    if (document_.change(tr("Add Sheet"), {edit::InsertSheet{name}})) {
        document_.setCurrentSheet(added);
    }
}

void SheetTabs::renameSheet() {
    const SheetId sheet = document_.currentSheet();
    bool isAccepted = false;
    const QString name =
        QInputDialog::getText(this, tr("Rename Sheet"), tr("&Name:"), QLineEdit::Normal,
                              toQt(document_.contents().sheet(sheet).name), &isAccepted);
    if (isAccepted && sheet == document_.currentSheet()) {
        CellEdits(document_).renameSheet(sheet, name);
    }
}

void SheetTabs::removeSheet() {
    CellEdits(document_).removeSheet(document_.currentSheet());
}

void SheetTabs::moveSheet(int places) {
    if (const int to = currentIndex() + places; to >= 0 && to < count()) {
        moveTab(currentIndex(), to);
    }
}

void SheetTabs::turnSheet(int places) {
    setCurrentIndex((currentIndex() + places + count()) % count());
}

void SheetTabs::showSheets() {
    const QScopedValueRollback showing(isShowing_, true);
    int index = 0;
    for (const Sheet& sheet : document_.contents().sheets()) {
        const QString title = plainTitle(toQt(sheet.name));
        if (index == count()) {
            addTab(title);
        } else if (tabText(index) != title) {
            setTabText(index, title);
        }
        if (sheet.id == document_.currentSheet()) {
            setCurrentIndex(index);
        }
        ++index;
    }
    while (count() > index) {
        removeTab(index);
    }
}

} // namespace cascade::gui
