#pragma once

#include "document/query.h"
#include "models/editor/advice.h"
#include "widgets/editor/formula_text.h"

#include <QTimer>

namespace cascade::gui {

class CompletionList;

/// Edits a formula of either language, with the worker's help: diagnostics, completion, signature
/// help, values on hover and going to a definition. An AdviceStrip shows what it has to say.
///
/// Enter accepts, Shift+Enter and Alt+Enter start a line, and Esc rejects. Tab completes, indents
/// a formula of several lines, and otherwise leaves.
class FormulaEditor : public FormulaText {
    Q_OBJECT

public:
    explicit FormulaEditor(WorkbookDocument& document, QWidget* parent = nullptr);

    void setDraft(const Draft& draft);
    /// Without the `=` that a spreadsheet's user types first.
    Draft draft() const;
    /// Whether the text differs from the draft that was set.
    bool isChanged() const { return text() != original_; }

    const Advice& advice() const { return advice_; }
    const std::optional<SignatureHelp>& signature() const { return signature_; }
    /// Puts an offer of the advice in place of the text.
    void takeOffer(std::size_t index);
    void goToDefinition();
    /// Replaces the editor's own tool tips. It gives plain text for a position.
    void setHover(std::function<QString(int position)> hover) { hover_ = std::move(hover); }
    /// Whether the open completion list would take this key.
    bool completesWith(const QKeyEvent& event) const;

Q_SIGNALS:
    void accepted();
    void rejected();
    /// The advice or the signature changed.
    void advised();

protected:
    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void insertFromMimeData(const QMimeData* data) override;

private:
    bool handleCommandKey(const QKeyEvent& event);
    bool canAsk() const;
    void askForAdvice();
    void askForSignature();
    void askForCompletions(bool wasRequested);
    void closeCompletions();
    void complete(const Completion& completion);
    void showTip(const QHelpEvent& event);

    WorkbookDocument& workbook_;
    Draft draft_;
    QString original_;
    QString otherReading_; ///< Of the text as it was just pasted.
    Advice advice_;
    std::optional<SignatureHelp> signature_;
    std::function<QString(int)> hover_;
    CompletionList* completions_;
    QTimer pause_; ///< Faults are not pointed out in the middle of a word.
    Query adviceQuery_;
    Query signatureQuery_;
    Query completionQuery_;
    Query nameQuery_;
};

} // namespace cascade::gui
