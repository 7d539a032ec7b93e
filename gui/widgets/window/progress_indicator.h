#pragma once

#include <QElapsedTimer>
#include <QWidget>

class QLabel;
class QProgressBar;

namespace cascade::gui {

class WorkbookDocument;

/// Appears when the worker has been busy for long enough to notice, with a button that stops it.
class ProgressIndicator : public QWidget {
    Q_OBJECT

public:
    explicit ProgressIndicator(WorkbookDocument& document);

private:
    void refresh();

    WorkbookDocument& document_;
    QLabel* label_;
    QProgressBar* bar_;
    QWidget* cancel_;
    QElapsedTimer busySince_;
    int mostPending_ = 0;
};

} // namespace cascade::gui
