#pragma once

#include "models/debugger/debug_session.h"

#include <QWidget>

class QComboBox;
class QLineEdit;
class QSpinBox;

namespace cascade::gui {

/// Picks a row of a formula that ran for many: by number, by failure or by a condition.
class RowBar final : public QWidget {
    Q_OBJECT

public:
    RowBar();

    /// Hidden while there are none.
    void present(const std::vector<ShownRowFormula>& formulas);

Q_SIGNALS:
    void commanded(const DebugCommand& command);

private:
    void presentRow();
    std::size_t chosen() const;

    std::vector<ShownRowFormula> formulas_;
    QComboBox* formula_;
    QSpinBox* row_;
    QLineEdit* condition_;
};

} // namespace cascade::gui
