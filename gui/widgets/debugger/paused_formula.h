#pragma once

#include "models/debugger/debug_snapshot.h"
#include "presentation/shown_formula.h"
#include "widgets/editor/formula_editor.h"

namespace cascade::gui {

class BreakpointList;

/// The formula in which the debugger is paused, with its values in place. It can be edited: Enter,
/// or going elsewhere, puts it in its cell.
class PausedFormula final : public FormulaEditor {
    Q_OBJECT

public:
    PausedFormula(WorkbookDocument& workbook, const BreakpointList& breakpoints);

    /// What is being typed stays, for as long as the formula itself is the same.
    void present(AnnotatedFormula annotated);

    /// Puts what has been typed in the cell.
    void store();

    const FormulaHome& home() const { return annotated_.home; }
    /// In the stored formula. Empty while it is being edited.
    std::optional<Span> selection() const;
    /// Of the smallest sub-expression around the selection. Null if there is none.
    const PlacedValue* selectedValue() const;
    bool isCurrent(const PlacedValue& value) const { return value.span == annotated_.current; }
    /// The sub-expression with its value and type.
    QString describe(const PlacedValue& value) const;

private:
    void paintEvent(QPaintEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void changeEvent(QEvent* event) override;
    void paintValueAfter(QPainter& painter, const PlacedValue& value, const QColor& color);
    std::u16string sourceOf(const PlacedValue& value) const;
    const PlacedValue* valueAround(Span stored) const;
    QTextCursor cursorOverStored(Span span) const { return cursorOver(shown_->toShown(span)); }
    void updateMarks();
    void revert();

    WorkbookDocument& workbook_;
    const BreakpointList& breakpoints_;
    AnnotatedFormula annotated_;
    std::optional<ShownFormula> shown_;
};

} // namespace cascade::gui
