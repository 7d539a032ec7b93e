#include "widgets/sheet/point_mode.h"

#include "document/strings.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/grid/cell_grid.h"

#include <QApplication>
#include <QMouseEvent>

#include <algorithm>

namespace cascade::gui {

PointMode::PointMode(QWidget& page, CellGrid& grid) : QObject(&grid), grid_(grid) {
    grid.viewport()->installEventFilter(this);
    connect(qApp, &QApplication::focusChanged, this, [this, &page](QWidget*, QWidget* now) {
        auto* editor = qobject_cast<FormulaEditor*>(now);
        follow(editor && page.isAncestorOf(editor) ? editor : nullptr);
    });
}

void PointMode::follow(FormulaEditor* editor) {
    if (editor_) {
        editor_->disconnect(this);
    }
    editor_ = editor;
    if (editor) {
        connect(editor, &FormulaEditor::sourceChanged, this, &PointMode::guardFocus);
        connect(editor, &FormulaEditor::cursorPositionChanged, this, &PointMode::guardFocus);
    }
    guardFocus();
}

bool PointMode::isPointing() const {
    if (!editor_ || !editor_->isChanged()) {
        return false;
    }
    const std::vector<Highlight>& tokens = editor_->tokens();
    const auto next = std::ranges::partition_point(
        tokens, [this](const Highlight& token) { return token.span.start < editor_->caret(); });
    if (next == tokens.begin()) {
        return false;
    }
    const auto [span, role] = *std::prev(next);
    // Each of these ends an operand, or is followed by a field.
    const bool wantsNoCell = QString("%?.![").contains(editor_->text().at(span.end - 1));
    const bool opens = role == TokenRole::Operator || role == TokenRole::OpenBracket ||
                       role == TokenRole::Separator;
    return opens && !wantsNoCell &&
           (next == tokens.end() || next->role == TokenRole::CloseBracket ||
            next->role == TokenRole::Separator);
}

/// Qt moves the focus, which ends the edit, before it delivers a click.
void PointMode::guardFocus() {
    grid_.setFocusPolicy(isPointing() ? Qt::TabFocus : Qt::StrongFocus);
}

bool PointMode::eventFilter(QObject* /*watched*/, QEvent* event) {
    switch (event->type()) {
    case QEvent::MouseButtonPress:
        hasTakenPress_ = isPointing();
        if (hasTakenPress_) {
            const int row = grid_.rowAt(static_cast<QMouseEvent*>(event)->pos().y());
            if (const Cell* cell = grid_.sheet().cellIn(row)) {
                editor_->insertPlainText(
                    toQt(editor_->formula().language->authoring().quoteName(cell->name)));
            }
        }
        return hasTakenPress_;
    case QEvent::MouseMove:
        return hasTakenPress_;
    case QEvent::MouseButtonRelease:
        return std::exchange(hasTakenPress_, false);
    default:
        return false;
    }
}

} // namespace cascade::gui
