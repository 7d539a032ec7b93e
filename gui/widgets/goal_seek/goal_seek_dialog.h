#pragma once

#include "document/query.h"
#include "editing/goal_seek.h"

#include <QDialog>

#include <optional>

class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;

namespace cascade::gui {

/// Finds the value of an input at which a cell reaches a target. The workbook changes only once
/// the user takes that value.
class GoalSeekDialog final : public QDialog {
    Q_OBJECT

public:
    /// It deletes itself when it closes.
    GoalSeekDialog(WorkbookDocument& document, CellId cell, QWidget* parent);

    /// Seeks, and once a value is found takes it.
    void accept() override;

private:
    QString describe(CellId cell) const;
    void listInputs();
    void startOver(const QString& message);
    void seek();
    void present(const Goal& goal, const GoalSearch& search);

    WorkbookDocument& document_;
    CellId cell_;
    Query query_;
    std::vector<CellId> inputs_;
    std::optional<std::pair<CellId, Formula>> found_;
    QLineEdit* target_;
    QComboBox* input_;
    QLabel* outcome_;
    QPushButton* proceed_ = nullptr;
};

} // namespace cascade::gui
