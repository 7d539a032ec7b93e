#pragma once

#include "document/query.h"

#include <QTimer>

namespace cascade::gui {

/// Has the worker check the order of rows after each calculation under Excel's rules. That runs
/// queries again, so it goes a cell at a time, behind the panels' questions.
class OrderCheck : public QObject {
    Q_OBJECT

public:
    OrderCheck(WorkbookDocument& document, QObject* parent);

private:
    void checkNext();

    Query query_;
    QTimer startTimer_;
};

} // namespace cascade::gui
