#pragma once

#include "document/query.h"

#include <QTimer>
#include <QWidget>

class QLabel;

namespace cascade::gui {

/// A view of calculated values. It asks the worker only while it can be seen, and is veiled for as
/// long as what it shows is out of date.
class Panel : public QWidget {
    Q_OBJECT

public:
    explicit Panel(WorkbookDocument& document);

    /// Has `refresh` called as soon as the panel is in view and the cells are up to date.
    void invalidate();
    /// A dock behind another's tab counts as visible to Qt, so the dock says when it is not.
    void setCovered(bool isCovered);
    bool isOutdated() const { return needsRefresh_ || isWaiting_; }

protected:
    WorkbookDocument& document() const { return document_; }

    /// Says on the veil how far the work has come.
    void showProgress(const QString& text);
    bool isAsking() const { return query_.isRunning(); }

    /// Shows the workbook as it is now, at once or through `ask`.
    virtual void refresh() = 0;

    /// See Query::run. The panel is out of date until the answer comes.
    template <typename Work, typename Done>
    void ask(Work work, Done done) {
        beginWaiting();
        query_.run(std::move(work), [this, done = std::move(done)](auto answer) {
            endWaiting();
            done(std::move(answer));
        });
    }

    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void refreshIfDue();
    void beginWaiting();
    void endWaiting();
    void veil(const QString& text);

    WorkbookDocument& document_;
    Query query_;
    QLabel* veil_;
    QTimer veilTimer_;
    bool needsRefresh_ = true;
    bool isWaiting_ = false;
    bool isCovered_ = false;
};

} // namespace cascade::gui
