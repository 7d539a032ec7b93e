#pragma once

#include <QLockFile>
#include <QObject>
#include <QThreadPool>
#include <QTimer>

namespace cascade::gui {

class NoticeBoard;
class WorkbookDocument;
class WorkbookFile;

/// Keeps a copy of unsaved changes, and offers the copies that a crash has left behind.
///
/// A copy is `NAME.cascade`, with `NAME.origin` for the workbook's Home. Its window
/// holds `NAME.lock`, so a copy whose lock can be taken has no window any more.
class Recovery : public QObject {
    Q_OBJECT

public:
    Recovery(WorkbookDocument& document, WorkbookFile& file, NoticeBoard& notices);
    /// The user has been asked by then, so the copy goes.
    ~Recovery() override;

    static QString folder();

private:
    void noteChange();
    void writeCopy();
    void offerOrphans();
    void offer(const QString& stem, const std::shared_ptr<QLockFile>& lock);
    void recover(const QString& stem, const std::shared_ptr<QLockFile>& lock);

    WorkbookDocument& document_;
    WorkbookFile& file_;
    NoticeBoard& notices_;
    QString stem_;
    QLockFile lock_;
    QTimer delay_;
    QThreadPool writer_; ///< Of one thread, so that writes and removals keep their order.
};

} // namespace cascade::gui
