#pragma once

#include "workbook/cell.h"

#include <QDialog>

#include <array>

class QCheckBox;
class QComboBox;
class QGroupBox;
class QLabel;
class QLineEdit;
class QPlainTextEdit;

namespace cascade::gui {

class WorkbookDocument;

/// Sets the number format of the selected cells, and the note, group and slider of a single one.
class CellDialog : public QDialog {
    Q_OBJECT

public:
    /// The first of `cells` fills the fields.
    CellDialog(WorkbookDocument& document, std::vector<CellId> cells, QWidget* parent);

    void accept() override;

private:
    QGroupBox* makeSliderGroup(const Cell& cell);
    QString inLocalForm(std::u16string_view format) const;
    /// In the dot form, which the file keeps.
    Text typedFormat() const;
    void preview();
    /// Empty if a field holds no number.
    std::optional<Slider> typedSlider() const;

    WorkbookDocument& document_;
    std::vector<CellId> cells_;
    Value sample_;
    Text original_; ///< The first cell's format.
    QComboBox* format_;
    QLabel* preview_;
    QPlainTextEdit* note_;
    QLineEdit* group_;
    QCheckBox* varies_;
    std::array<QLineEdit*, 3> range_{}; ///< Minimum, maximum and step.
    QGroupBox* slider_;
    QLabel* refusal_;
};

} // namespace cascade::gui
