#pragma once

#include <QObject>
#include <QPointer>

namespace cascade::gui {

class CellGrid;
class FormulaEditor;

/// While a formula that is being typed waits for an operand, a click on a row types that cell's
/// name, as it does in a spreadsheet.
class PointMode : public QObject {
    Q_OBJECT

public:
    /// For the editors inside `page`.
    PointMode(QWidget& page, CellGrid& grid);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void follow(FormulaEditor* editor);
    bool isPointing() const;
    void guardFocus();

    CellGrid& grid_;
    QPointer<FormulaEditor> editor_;
    bool hasTakenPress_ = false;
};

} // namespace cascade::gui
