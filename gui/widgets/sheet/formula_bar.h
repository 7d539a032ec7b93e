#pragma once

#include "core/values/origin.h"

#include <QWidget>

#include <optional>

class QComboBox;

namespace cascade::gui {

class AdviceStrip;
class FormulaEditor;
class NameBox;
class WorkbookDocument;

/// The current cell's name, language and whole formula. Leaving it stores what was typed.
class FormulaBar : public QWidget {
    Q_OBJECT

public:
    explicit FormulaBar(WorkbookDocument& document);

    FormulaEditor& editor() const { return *editor_; }
    NameBox& nameBox() const { return *nameBox_; }
    /// Mirrors an editor in the grid, and gives its advice. Null ends that.
    void adviseOn(FormulaEditor* editor);
    void store();
    /// The height at which no line is hidden.
    int fullHeight() const;

Q_SIGNALS:
    /// The keyboard should go back to the grid.
    void left();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void layOut();
    /// Stores the formula if it was changed, or if the window now reads it otherwise.
    void enter();
    void showCell();
    void showProblem();
    void changeKind(int kind);
    void select(std::optional<Span> stored);

    WorkbookDocument& document_;
    NameBox* nameBox_;
    QComboBox* kindBox_;
    FormulaEditor* editor_;
    AdviceStrip* strip_;
    bool isStoring_ = false;
    bool isEditedInGrid_ = false;
};

} // namespace cascade::gui
