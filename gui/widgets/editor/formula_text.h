#pragma once

#include "core/language/authoring.h"
#include "workbook/formula.h"

#include <QPlainTextEdit>

namespace cascade::gui {

/// A formula's text with colours, matched brackets and underlined faults. It needs no workbook.
class FormulaText : public QPlainTextEdit {
    Q_OBJECT

public:
    explicit FormulaText(QWidget* parent = nullptr);

    /// Exactly as typed: `toPlainText` would turn no-break spaces into plain ones.
    QString text() const;
    Formula formula() const { return {language_, Text(source_), dialect_}; }
    /// Starts afresh, with nothing to undo.
    void setFormula(const Formula& formula);
    /// Replaces the text as one step that can be undone.
    void replaceText(const QString& text);
    /// Lays the formula out afresh, with its comments.
    void format();

    std::uint32_t caret() const;
    QTextCursor cursorOver(Span span) const;
    const std::vector<Highlight>& tokens() const { return tokens_; }
    const Diagnostics& diagnostics() const { return diagnostics_; }
    /// They last until the text changes.
    void setDiagnostics(Diagnostics diagnostics);
    /// Drawn beneath the editor's own.
    void setMarks(QList<QTextEdit::ExtraSelection> marks);
    /// The height that shows this many lines.
    int heightFor(int lines) const;

Q_SIGNALS:
    /// Unlike `textChanged`, not for a change of colours.
    void sourceChanged();

protected:
    void changeEvent(QEvent* event) override;
    /// Starts a line with the indentation of the present one.
    void breakLine();

private:
    void noteText();
    void colorTokens();
    void decorate();

    const Language* language_;
    Dialect dialect_ = Dialect::Dot;
    std::u16string source_;
    std::vector<Highlight> tokens_;
    Diagnostics diagnostics_;
    QList<QTextEdit::ExtraSelection> marks_;
};

} // namespace cascade::gui
