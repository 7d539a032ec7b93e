#pragma once

#include "document/query.h"

#include <QSet>
#include <QTimer>

namespace cascade::gui {

class NoticeBoard;

/// Looks after the files that formulas read: recalculates when one changes, and asks the user
/// before a folder other than the workbook's is read. A yes lasts while the workbook is open.
class SourceWatcher : public QObject {
    Q_OBJECT

public:
    SourceWatcher(WorkbookDocument& document, NoticeBoard& notices);

private:
    void check();
    void askAboutFolders();
    void forgetAnswers();

    WorkbookDocument& document_;
    NoticeBoard& notices_;
    Query query_;
    QTimer timer_;
    QSet<QString> declined_;
};

} // namespace cascade::gui
