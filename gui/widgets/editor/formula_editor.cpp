#include "widgets/editor/formula_editor.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "locales/dialect_advice.h"
#include "widgets/editor/completion_list.h"
#include "workbook/languages.h"

#include <QKeyEvent>
#include <QMimeData>
#include <QToolTip>

#include <algorithm>

namespace cascade::gui {
namespace {

constexpr int pauseMilliseconds = 300;
constexpr QKeyCombination completeKey = Qt::CTRL | Qt::Key_Space;
constexpr QKeyCombination mendKey = Qt::CTRL | Qt::Key_Period;
constexpr QKeyCombination formatKey = Qt::CTRL | Qt::SHIFT | Qt::Key_F;
constexpr QKeyCombination definitionKey = Qt::Key_F12;

bool mayContinueName(const QString& typed) {
    return !typed.isEmpty() &&
           (typed.back().isLetterOrNumber() || QString("_.!['").contains(typed));
}

} // namespace

FormulaEditor::FormulaEditor(WorkbookDocument& document, QWidget* parent)
    : FormulaText(parent), workbook_(document), completions_(new CompletionList(this)),
      adviceQuery_(document), signatureQuery_(document), completionQuery_(document),
      nameQuery_(document) {
    pause_.setSingleShot(true);
    pause_.setInterval(pauseMilliseconds);
    connect(&pause_, &QTimer::timeout, this, &FormulaEditor::askForAdvice);
    connect(&document, &WorkbookDocument::calculated, this, &FormulaEditor::askForAdvice);
    connect(this, &FormulaText::sourceChanged, this, [this] {
        adviceQuery_.cancel();
        otherReading_.clear();
        advice_ = {};
        pause_.start();
        Q_EMIT advised();
    });
    connect(this, &QPlainTextEdit::cursorPositionChanged, this, &FormulaEditor::askForSignature);
    connect(completions_, &CompletionList::picked, this, &FormulaEditor::complete);
}

void FormulaEditor::setDraft(const Draft& draft) {
    draft_ = draft;
    closeCompletions();
    setFormula(draft.formula);
    original_ = text();
    signatureQuery_.cancel();
    signature_.reset();
    askForAdvice();
    Q_EMIT advised();
}

Draft FormulaEditor::draft() const {
    Draft typed = draft_;
    typed.formula = formula();
    // A space in its place keeps every position as it is in the editor.
    if (const QString source = text(); source.startsWith('=')) {
        typed.formula.source = toText(' ' + source.mid(1));
    }
    return typed;
}

void FormulaEditor::takeOffer(std::size_t index) {
    if (index < advice_.offers.size()) {
        replaceText(advice_.offers[index].formula.trimmed());
        otherReading_.clear();
        askForAdvice();
        setFocus();
    }
}

void FormulaEditor::goToDefinition() {
    if (!canAsk()) {
        return;
    }
    nameQuery_.run(
        [draft = draft(), position = caret()](Engine& engine) {
            return meaningAt(engine.calculator(), draft, position).value_or(Meaning()).cell;
        },
        [this](CellId cell) { workbook_.reveal(cell); });
}

bool FormulaEditor::completesWith(const QKeyEvent& event) const {
    return completions_->wants(event);
}

bool FormulaEditor::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && !isReadOnly()) {
        const QKeyCombination key = static_cast<QKeyEvent*>(event)->keyCombination();
        if (key == completeKey || key == mendKey || key == formatKey || key == definitionKey ||
            key == QKeyCombination(Qt::Key_Escape)) {
            event->accept();
            return true;
        }
    }
    return FormulaText::event(event);
}

bool FormulaEditor::viewportEvent(QEvent* event) {
    if (event->type() == QEvent::ToolTip) {
        showTip(*static_cast<QHelpEvent*>(event));
        return true;
    }
    return FormulaText::viewportEvent(event);
}

void FormulaEditor::keyPressEvent(QKeyEvent* event) {
    if (completesWith(*event)) {
        completions_->press(*event);
        completionQuery_.cancel();
        return;
    }
    if (!isReadOnly() && handleCommandKey(*event)) {
        return;
    }
    FormulaText::keyPressEvent(event);
    const bool keepsList = completions_->isVisible() && event->key() == Qt::Key_Backspace;
    if (!isReadOnly() && (keepsList || mayContinueName(event->text()))) {
        askForCompletions(false);
    } else if (event->key() != Qt::Key_Shift) {
        closeCompletions();
    }
}

bool FormulaEditor::handleCommandKey(const QKeyEvent& event) {
    const QKeyCombination key = event.keyCombination();
    if (event.key() == Qt::Key_Return || event.key() == Qt::Key_Enter) {
        closeCompletions();
        event.modifiers() & (Qt::ShiftModifier | Qt::AltModifier) ? breakLine() : accepted();
    } else if (key == QKeyCombination(Qt::Key_Escape)) {
        closeCompletions();
        Q_EMIT rejected();
    } else if (key == QKeyCombination(Qt::Key_Tab) && blockCount() > 1) {
        insertPlainText("    ");
    } else if (key == QKeyCombination(Qt::Key_Tab) || event.key() == Qt::Key_Backtab) {
        // Left on, it would take Tab away from the completion list too.
        setTabChangesFocus(true);
        focusNextPrevChild(event.key() == Qt::Key_Tab);
        setTabChangesFocus(false);
    } else if (key == completeKey) {
        askForCompletions(true);
    } else if (key == mendKey) {
        takeOffer(advice_.offers.size() - 1);
    } else if (key == formatKey) {
        format();
    } else if (key == definitionKey) {
        goToDefinition();
    } else {
        return false;
    }
    return true;
}

void FormulaEditor::mouseReleaseEvent(QMouseEvent* event) {
    FormulaText::mouseReleaseEvent(event);
    closeCompletions();
    if (event->modifiers() == Qt::ControlModifier && !textCursor().hasSelection()) {
        goToDefinition();
    }
}

void FormulaEditor::focusOutEvent(QFocusEvent* event) {
    closeCompletions();
    FormulaText::focusOutEvent(event);
    setDiagnostics(diagnostics());
    askForSignature();
}

void FormulaEditor::insertFromMimeData(const QMimeData* data) {
    const int start = textCursor().selectionStart();
    insertPlainText(data->text());
    ensureCursorVisible();
    const Formula typed = draft().formula;
    if (typed.language != &powerFxLanguage()) {
        return;
    }
    const int length = textCursor().position() - start;
    const std::u16string_view pasted = typed.source.view().substr(start, length);
    if (const auto reading = otherReading(pasted, typed.dialect)) {
        otherReading_ = toQt(typed.source).replace(start, length, toQt(*reading));
    } else if (pasted.find_first_of(u",;.") != std::u16string_view::npos) {
        otherReading_ = toQt(otherReading(typed.source, typed.dialect).value_or(u""));
    }
    askForAdvice();
}

/// The place of a draft can be deleted, or left behind in another workbook.
bool FormulaEditor::canAsk() const {
    const Contents& contents = workbook_.contents();
    const auto [sheet, cell] = draft_.place;
    const bool hasTable = contents.contains(cell) && contents.cell(cell).inputTable();
    return std::ranges::count(contents.sheets(), sheet, &Sheet::id) > 0 &&
           (cell == CellId::None || contents.contains(cell)) &&
           (!draft_.column ||
            (hasTable && *draft_.column <= contents.cell(cell).inputTable()->calculated.size()));
}

void FormulaEditor::askForAdvice() {
    pause_.stop();
    if (!canAsk() || isReadOnly() || toQt(draft().formula.source).trimmed().isEmpty()) {
        adviceQuery_.cancel();
        return;
    }
    adviceQuery_.run([draft = draft(), other = otherReading_](
                         Engine& engine) { return Adviser::adviceOn(engine, draft, other); },
                     [this](Advice advice) {
                         advice_ = std::move(advice);
                         setDiagnostics(advice_.diagnostics);
                         Q_EMIT advised();
                     });
}

void FormulaEditor::askForSignature() {
    const auto show = [this](std::optional<SignatureHelp> help) {
        signature_ = std::move(help);
        Q_EMIT advised();
    };
    if (!canAsk() || isReadOnly() || !hasFocus()) {
        signatureQuery_.cancel();
        show(std::nullopt);
        return;
    }
    signatureQuery_.run(
        [draft = draft(), position = caret()](Engine& engine) {
            return signatureHelp(engine.calculator(), draft, position);
        },
        show);
}

void FormulaEditor::askForCompletions(bool wasRequested) {
    if (!canAsk()) {
        return;
    }
    if (completions_->isVisible()) {
        completions_->narrow(text().left(caret()).mid(completions_->start()));
    }
    const bool followsMark = caret() > 0 && QString(".![").contains(text()[caret() - 1]);
    completionQuery_.run(
        [draft = draft(), position = caret()](Engine& engine) {
            return cascade::complete(engine.calculator(), draft, position);
        },
        [this, wasRequested, followsMark](Completions found) {
            const std::vector<Completion>& names = found.candidates;
            const bool isTypedOut = !names.empty() && names.front().label == found.prefix;
            // After `1.` or `[`, the whole library would only be in the way.
            const bool isUnprompted = found.prefix.empty() && (!followsMark || found.offersCells);
            if (!wasRequested && (isTypedOut || isUnprompted)) {
                found.candidates.clear();
            }
            const QRect start =
                cursorRect(cursorOver({found.replaced.start, found.replaced.start}));
            completions_->offer(std::move(found),
                                {viewport()->mapToGlobal(start.topLeft()), start.size()});
        });
}

void FormulaEditor::closeCompletions() {
    completionQuery_.cancel();
    completions_->hide();
}

void FormulaEditor::complete(const Completion& completion) {
    Span replaced{static_cast<std::uint32_t>(completions_->start()), caret()};
    for (const auto [span, role] : tokens()) {
        const bool isName =
            role == TokenRole::Name || role == TokenRole::Function || role == TokenRole::Field;
        if (isName && span.start < replaced.end && span.end > replaced.end) {
            replaced.end = span.end;
        }
    }
    const bool opensCall = completion.source == Completion::Source::Function &&
                           !text().mid(replaced.end).startsWith('(');
    QTextCursor cursor = cursorOver(replaced);
    cursor.insertText(toQt(completion.insertion) + (opensCall ? "(" : ""));
    setTextCursor(cursor);
    askForSignature();
}

void FormulaEditor::showTip(const QHelpEvent& event) {
    const int position = cursorForPosition(event.pos()).position();
    const auto show = [this, where = event.globalPos()](const QString& tip) {
        QToolTip::showText(where, plainToolTip(tip), this);
    };
    const auto at = static_cast<std::uint32_t>(position);
    const auto fault = std::ranges::find_if(
        diagnostics(), [at](const Diagnostic& each) { return each.span.contains({at, at}); });
    if (hover_) {
        show(hover_(position));
    } else if (fault != diagnostics().end()) {
        show(toQt(fault->message));
    } else if (canAsk()) {
        nameQuery_.run([draft = draft(),
                        at](Engine& engine) { return Adviser::describeName(engine, draft, at); },
                       show);
    }
}

} // namespace cascade::gui
