#include "gui_support/user.h"

#include "document/strings.h"
#include "widgets/controls/notice_board.h"
#include "widgets/editor/advice_strip.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/grid/cell_grid.h"

#include <QAbstractButton>
#include <QApplication>
#include <QClipboard>
#include <QFileDialog>
#include <QLineEdit>
#include <QTest>

namespace cascade::gui::testing {
namespace {

QWidget* focused() {
    if (QWidget* widget = QApplication::focusWidget()) {
        return widget;
    }
    throw std::runtime_error("Nothing has the keyboard's focus.");
}

} // namespace

void User::type(const QString& text) {
    for (const char character : text.toLatin1()) {
        QTest::keyClick(focused(), character == '\n' ? '\r' : character);
    }
    settle();
}

void User::press(QKeyCombination key) {
    QTest::keyClick(focused(), key.key(), key.keyboardModifiers());
    settle();
}

void User::paste(const QString& text) {
    QApplication::clipboard()->setText(text);
    press(Qt::CTRL | Qt::Key_V);
}

QPoint User::placeOf(const QString& cell, int column, int x) {
    const SheetModel& sheet = grid().sheet();
    const int row = cell.isEmpty() ? sheet.rowCount() - 1 : sheet.rowOf(id(cell));
    grid().scrollTo(sheet.index(row, column));
    const QRect box = grid().visualRect(sheet.index(row, column));
    return {x < 0 ? box.center().x() : box.left() + x, box.center().y()};
}

void User::click(const QString& cell, int column, Qt::KeyboardModifiers held) {
    grid().setFocus();
    QTest::mouseClick(grid().viewport(), Qt::LeftButton, held, placeOf(cell, column));
    settle();
}

void User::clickButton(const QString& name) {
    QTest::mouseClick(&find<QAbstractButton>(name), Qt::LeftButton);
    settle();
}

void User::willAnswer(QMessageBox::StandardButton button) {
    onDialog([button](QWidget& box) { dynamic_cast<QMessageBox&>(box).button(button)->click(); });
}

void User::willPressEnter() {
    onDialog([](QWidget& dialog) { QTest::keyClick(&dialog, Qt::Key_Enter); });
}

void User::willChoose(const QString& path) {
    onDialog([path](QWidget& dialog) {
        find<QLineEdit>(dialog, "fileNameEdit").setText(path);
        dynamic_cast<QDialog&>(dialog).accept();
    });
}

CellGrid& User::grid() {
    return find<CellGrid>();
}

FormulaEditor& User::bar() {
    return find<FormulaEditor>("formulaBar");
}

QString User::names() {
    QStringList all;
    for (int row = 0; row < grid().sheet().rowCount() - 1; ++row) {
        all << grid().sheet().index(row, SheetModel::NameColumn).data().toString();
    }
    return all.join(' ');
}

QString User::shown(const QString& cell, int column) {
    return grid().sheet().index(grid().sheet().rowOf(id(cell)), column).data().toString();
}

QString User::current() {
    const Cell* cell = grid().sheet().cellIn(grid().currentIndex().row());
    if (grid().sheet().cellAt(grid().currentIndex().row()) != document().currentCell()) {
        return "(the grid and the document disagree)";
    }
    return cell ? toQt(cell->name) : QString();
}

QString User::notice(const QString& topic) {
    return find<NoticeBoard>().textOn(topic);
}

QString User::advice() {
    return find<AdviceStrip>("advice").text();
}

QByteArray User::read(const QString& name) const {
    QFile file(path(name));
    return file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace cascade::gui::testing
