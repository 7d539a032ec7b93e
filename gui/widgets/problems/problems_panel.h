#pragma once

#include <QTreeView>

namespace cascade::gui {

class ProblemsModel;
class WorkbookDocument;

/// Lists the workbook's faults. A click or Enter goes to one.
class ProblemsPanel : public QTreeView {
    Q_OBJECT

public:
    explicit ProblemsPanel(WorkbookDocument& document);

    int count() const;
    void revealNext();

Q_SIGNALS:
    void countChanged(int count);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    ProblemsModel* model_;
};

} // namespace cascade::gui
