#include "widgets/debugger/paused_formula.h"

#include "debug/trace_lines.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/colors.h"
#include "models/debugger/breakpoint_list.h"
#include "value_text/display.h"
#include "workbook/languages.h"

#include <QPainter>
#include <QTextBlock>

#include <algorithm>
#include <set>

namespace cascade::gui {

PausedFormula::PausedFormula(WorkbookDocument& workbook, const BreakpointList& breakpoints)
    : FormulaEditor(workbook), workbook_(workbook), breakpoints_(breakpoints) {
    setObjectName("pausedFormula");
    setAccessibleName(tr("The formula being debugged"));
    setHover([this](int position) {
        const auto offset = static_cast<std::uint32_t>(position);
        const PlacedValue* value =
            shown_ && !isChanged() ? valueAround(shown_->toStored({offset, offset + 1})) : nullptr;
        return value ? describe(*value) : QString();
    });
    connect(&breakpoints, &BreakpointList::changed, this, &PausedFormula::updateMarks);
    connect(this, &FormulaText::sourceChanged, this, &PausedFormula::updateMarks);
    connect(this, &FormulaEditor::accepted, this, &PausedFormula::store);
    connect(this, &FormulaEditor::rejected, this, &PausedFormula::revert);
}

void PausedFormula::present(AnnotatedFormula annotated) {
    const bool hasMoved = annotated.current != annotated_.current || annotated.home != home();
    const bool isSame =
        annotated.home == home() && annotated.formula == annotated_.formula && shown_ &&
        shown_->dialect() == annotated.formula.dialectWhenShownIn(workbook_.dialect());
    annotated_ = std::move(annotated);
    if (!isSame) {
        revert();
    }
    if ((hasMoved || !isSame) && annotated_.current && shown_ && !isChanged()) {
        QTextCursor cursor = cursorOverStored(*annotated_.current);
        cursor.setPosition(cursor.selectionStart());
        setTextCursor(cursor);
    }
    updateMarks();
}

std::optional<Span> PausedFormula::selection() const {
    if (!shown_ || isChanged()) {
        return std::nullopt;
    }
    const std::u16string& text = shown_->text();
    const auto length = static_cast<std::uint32_t>(text.size());
    Span span{std::min(static_cast<std::uint32_t>(textCursor().selectionStart()), length),
              std::min(static_cast<std::uint32_t>(textCursor().selectionEnd()), length)};
    for (; span.length() > 0 && QChar::isSpace(text[span.start]); ++span.start) {
    }
    for (; span.length() > 0 && QChar::isSpace(text[span.end - 1]); --span.end) {
    }
    // A cursor that was left where the debugger put it means what is highlighted.
    const Span stored = shown_->toStored(span);
    const std::optional<Span>& current = annotated_.current;
    return current && stored == Span{current->start, current->start} ? *current : stored;
}

const PlacedValue* PausedFormula::selectedValue() const {
    const std::optional<Span> span = selection();
    return span ? valueAround(*span) : nullptr;
}

QString PausedFormula::describe(const PlacedValue& value) const {
    return tr("%1  →  %2").arg(toQt(sourceOf(value)), value.description);
}

std::u16string PausedFormula::sourceOf(const PlacedValue& value) const {
    return briefSource(*shown_, *annotated_.formula.language, value.span);
}

const PlacedValue* PausedFormula::valueAround(Span stored) const {
    const PlacedValue* smallest = nullptr;
    for (const PlacedValue& value : annotated_.values) {
        smallest = value.span.contains(stored) ? &value : smallest;
    }
    return smallest;
}

void PausedFormula::updateMarks() {
    QList<QTextEdit::ExtraSelection> marks;
    const auto mark = [&](Span span) -> QTextCharFormat& {
        return marks.emplace_back(QTextEdit::ExtraSelection{cursorOverStored(span), {}}).format;
    };
    if (shown_ && !isChanged()) {
        const Colors& colors = colorsFor(palette());
        if (annotated_.current) {
            // Many lines in full colour would drown their own.
            QColor fill = annotated_.hasFailed ? colors.errorFill : colors.warningFill;
            if (cursorOverStored(*annotated_.current)
                    .selectedText()
                    .contains(QChar::ParagraphSeparator)) {
                fill.setAlphaF(0.4F);
            }
            mark(*annotated_.current).setBackground(fill);
        }
        for (const PlacedValue& value : annotated_.values) {
            if (value.wasSkipped) {
                mark(value.span).setForeground(palette().color(QPalette::Disabled, QPalette::Text));
            }
        }
        for (const Span span : breakpoints_.spansIn(home())) {
            mark(span).setProperty(QTextFormat::OutlinePen, QPen(colors.error));
        }
    }
    setMarks(marks);
    viewport()->update();
}

void PausedFormula::paintEvent(QPaintEvent* event) {
    FormulaEditor::paintEvent(event);
    if (!shown_ || isChanged()) {
        return;
    }
    // A line has room for one value: that of the current sub-expression, or else of a step.
    const Colors& colors = colorsFor(palette());
    QPainter painter(viewport());
    QFont slanted = font();
    slanted.setItalic(true);
    painter.setFont(slanted);
    std::set<int> takenLines;
    for (const bool isFirstPass : {true, false}) {
        for (const PlacedValue& value : annotated_.values) {
            if ((isFirstPass ? isCurrent(value) : value.isStep) &&
                takenLines.insert(cursorOverStored(value.span).blockNumber()).second) {
                const QColor& usual = isFirstPass ? colors.accent : colors.muted;
                paintValueAfter(painter, value, value.isError ? colors.error : usual);
            }
        }
    }
}

void PausedFormula::paintValueAfter(QPainter& painter, const PlacedValue& value,
                                    const QColor& color) {
    QTextCursor end = cursorOverStored(value.span);
    end.clearSelection();
    end.movePosition(QTextCursor::EndOfBlock, QTextCursor::KeepAnchor);
    QRect room = cursorRect(end).translated(2 * fontMetrics().averageCharWidth(), 0);
    room.setRight(viewport()->width());
    QString text = "→ " + value.value;
    // At the end of a longer line, a bare value would pass for that of the whole line.
    if (!value.isStep && !end.selectedText().remove(',').trimmed().isEmpty()) {
        constexpr std::size_t longestSource = 24;
        text.prepend(toQt(oneLine(sourceOf(value), longestSource)) + ' ');
    }
    if (end.atEnd() && fontMetrics().horizontalAdvance(text) > room.width()) {
        room.translate(0, room.height());
        room.setLeft(cursorRect(QTextCursor(document())).left());
    }
    if (room.width() < 4 * fontMetrics().averageCharWidth()) {
        return;
    }
    painter.setPen(color);
    painter.drawText(room, Qt::AlignVCenter,
                     fontMetrics().elidedText(text, Qt::ElideRight, room.width()));
}

void PausedFormula::focusOutEvent(QFocusEvent* event) {
    FormulaEditor::focusOutEvent(event);
    if (event->reason() == Qt::MouseFocusReason || event->reason() == Qt::TabFocusReason ||
        event->reason() == Qt::BacktabFocusReason) {
        store();
    }
}

void PausedFormula::changeEvent(QEvent* event) {
    FormulaEditor::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        updateMarks();
    }
}

void PausedFormula::revert() {
    const Contents& contents = workbook_.contents();
    Draft fresh{.formula = {&powerFxLanguage()}, .place = {workbook_.currentSheet()}};
    shown_.reset();
    std::optional<ShownFormula> shown;
    if (annotated_.formula.language && contents.contains(home().cell)) {
        const Cell& cell = contents.cell(home().cell);
        shown.emplace(annotated_.formula, workbook_.dialect());
        fresh = {.formula = {annotated_.formula.language, shown->text(), shown->dialect()},
                 .place = {contents.sheetOf(home().cell), home().cell},
                 .isAction = cell.isAction(),
                 .column = cell.inputTable() ? std::optional(home().column) : std::nullopt};
    }
    setReadOnly(!shown);
    setDraft(fresh);
    shown_ = std::move(shown);
    updateMarks();
}

void PausedFormula::store() {
    if (!isChanged() || !home().formulaIn(workbook_.contents())) {
        return;
    }
    const Formula typed = draft().formula;
    const Formula stored = Formula::typed(*typed.language, typed.source, typed.dialect);
    const bool isStored = workbook_.changeCell(tr("Edit Formula"), home().cell, [&](Cell& cell) {
        auto* table = std::get_if<InputTable>(&cell.body);
        (table ? table->calculated[home().column].formula : *cell.formula()) = stored;
    });
    if (isStored) {
        annotated_ = {home(), stored};
        revert();
    }
}

} // namespace cascade::gui
