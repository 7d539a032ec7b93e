#pragma once

#include "workbook/edit.h"

#include <QWidget>

class QCheckBox;
class QLabel;
class QLineEdit;

namespace cascade::gui {

class WorkbookDocument;

/// Finds text in the names, formulas, values and notes of all sheets, as the locale shows them,
/// and replaces it in formulas and notes. Names are left to Rename, which keeps references whole.
class FindBar : public QWidget {
    Q_OBJECT

public:
    explicit FindBar(WorkbookDocument& document);

    void open(bool offersReplace);
    void findNext() { find(1); }
    void findPrevious() { find(-1); }

Q_SIGNALS:
    /// The current cell has the text in this column of the grid.
    void found(int column);
    void closed();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void find(int direction);
    std::optional<int> matchingColumn(CellId id) const;
    void replaceIn(const std::vector<CellId>& cells);
    void dismiss();
    Qt::CaseSensitivity sensitivity() const;

    WorkbookDocument& document_;
    QLineEdit* wanted_;
    QLineEdit* replacement_;
    QCheckBox* matchCase_;
    QLabel* outcome_;
    QList<QWidget*> replaceRow_;
};

} // namespace cascade::gui
