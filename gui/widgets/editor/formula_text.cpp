#include "widgets/editor/formula_text.h"

#include "document/strings.h"
#include "editing/draft.h"
#include "models/appearance/colors.h"
#include "models/appearance/token_formats.h"
#include "widgets/controls/theme.h"
#include "workbook/languages.h"

#include <QTextBlock>

#include <algorithm>

namespace cascade::gui {

FormulaText::FormulaText(QWidget* parent) : QPlainTextEdit(parent), language_(&powerFxLanguage()) {
    setFont(formulaFont());
    setTabStopDistance(4 * fontMetrics().horizontalAdvance(' '));
    setLayoutDirection(Qt::LeftToRight);
    setAccessibleName(tr("Formula"));
    connect(this, &QPlainTextEdit::textChanged, this, &FormulaText::noteText);
    // Qt tells of the caret's move before the edit that caused it, and whoever listens to that
    // must not find the tokens of the old text.
    connect(this, &QPlainTextEdit::cursorPositionChanged, this, &FormulaText::noteText);
    connect(this, &QPlainTextEdit::cursorPositionChanged, this, &FormulaText::decorate);
}

QString FormulaText::text() const {
    return document()->toRawText().replace(QChar::ParagraphSeparator, '\n');
}

void FormulaText::setFormula(const Formula& formula) {
    language_ = formula.language;
    dialect_ = formula.dialect;
    setPlainText(toQt(formula.source));
    colorTokens();
    document()->setModified(false);
}

void FormulaText::replaceText(const QString& text) {
    QTextCursor cursor = textCursor();
    cursor.select(QTextCursor::Document);
    cursor.insertText(text);
    setTextCursor(cursor);
}

void FormulaText::format() {
    const std::u16string formatted = language_->authoring().format(source_, dialect_);
    if (formatted != source_ && !isReadOnly()) {
        replaceText(toQt(formatted));
    }
}

std::uint32_t FormulaText::caret() const {
    return static_cast<std::uint32_t>(textCursor().position());
}

QTextCursor FormulaText::cursorOver(Span span) const {
    const int end = document()->characterCount() - 1;
    QTextCursor cursor(document());
    cursor.setPosition(std::min(static_cast<int>(span.start), end));
    cursor.setPosition(std::min(static_cast<int>(span.end), end), QTextCursor::KeepAnchor);
    return cursor;
}

void FormulaText::setDiagnostics(Diagnostics diagnostics) {
    diagnostics_ = std::move(diagnostics);
    decorate();
}

void FormulaText::setMarks(QList<QTextEdit::ExtraSelection> marks) {
    marks_ = std::move(marks);
    decorate();
}

int FormulaText::heightFor(int lines) const {
    const int margins = 2 * (frameWidth() + qCeil(document()->documentMargin()));
    return lines * qCeil(QFontMetricsF(font()).lineSpacing()) + margins + 1;
}

void FormulaText::changeEvent(QEvent* event) {
    QPlainTextEdit::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        colorTokens();
    }
}

void FormulaText::breakLine() {
    const QString line = textCursor().block().text().left(textCursor().positionInBlock());
    const auto indent = std::ranges::find_if_not(line, [](QChar unit) { return unit.isSpace(); });
    insertPlainText('\n' + line.left(indent - line.begin()));
    ensureCursorVisible();
}

void FormulaText::noteText() {
    if (const QString now = text(); viewOf(now) != source_) {
        source_ = viewOf(now);
        diagnostics_.clear();
        colorTokens();
        Q_EMIT sourceChanged();
    }
}

void FormulaText::colorTokens() {
    tokens_ = language_->authoring().highlight(source_, dialect_);
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        const Span line{static_cast<std::uint32_t>(block.position()),
                        static_cast<std::uint32_t>(block.position() + block.length())};
        const auto formats = tokenFormats(tokens_, line, palette());
        if (formats != block.layout()->formats()) {
            block.layout()->setFormats(formats);
            document()->markContentsDirty(block.position(), block.length());
        }
    }
    decorate();
}

void FormulaText::decorate() {
    const Colors& colors = colorsFor(palette());
    QList<QTextEdit::ExtraSelection> selections = marks_;
    for (const Diagnostic& diagnostic : diagnostics_) {
        QTextEdit::ExtraSelection fault{cursorOver(diagnostic.span), {}};
        if (!fault.cursor.hasSelection()) {
            // Something is missing here, so the character before has to bear the mark.
            fault.cursor.movePosition(QTextCursor::PreviousCharacter, QTextCursor::KeepAnchor);
        }
        fault.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        fault.format.setUnderlineColor(colors.error);
        fault.format.setBackground(colors.errorFill);
        selections.push_back(fault);
    }
    if (const auto brackets = hasFocus() ? matchingBrackets(tokens_, caret()) : std::nullopt) {
        QTextCharFormat matched;
        matched.setBackground(colors.recalculatedFill);
        selections << QTextEdit::ExtraSelection{cursorOver(brackets->first), matched}
                   << QTextEdit::ExtraSelection{cursorOver(brackets->second), matched};
    }
    setExtraSelections(selections);
}

} // namespace cascade::gui
