#pragma once

#include "core/runtime/function_ref.h"
#include "storage/opened_file.h"
#include "storage/save_guard.h"

#include <QObject>
#include <QTimer>

#include <optional>

namespace cascade::gui {

class NoticeBoard;
class Workbench;

/// Where a workbook belongs.
struct Home {
    QString path; ///< Empty until it is saved, and for one that came from another kind of file.
    QString folder;
    Fingerprint fingerprint =
        Fingerprint::NoFile; ///< Of the file, when it was last read or written.
};

/// Ties the document to its file: opens, saves, asks before changes are lost, and notices when
/// another program has changed the file. Each command returns whether it was carried out.
class WorkbookFile : public QObject {
    Q_OBJECT

public:
    WorkbookFile(Workbench& window, NoticeBoard& notices);

    Home home() const;
    const QString& title() const { return title_; }
    /// Where a file made from this workbook might go, without an extension.
    QString suggestion() const;
    bool isModified() const;
    /// The other program's file or folder that the workbook came from, or nothing.
    const QString& originalPath() const { return originalPath_; }
    /// Whether it is that, or a file in it that was read.
    bool isOriginal(const QString& path) const;

    bool startNew();
    bool chooseAndOpen();
    bool chooseAndOpenFolder();
    /// A file of data without queries is offered for import instead.
    bool open(const QString& path);
    /// Takes `contents` as unsaved changes to that workbook.
    bool restore(Contents contents, const Home& home);
    bool save();
    bool saveAs();
    /// Offers to save changes. False if the user would rather go on working.
    bool mayDiscard();

Q_SIGNALS:
    /// What is being typed must be stored now.
    void aboutToRead();
    /// A file was opened or saved.
    void used(const QString& path);
    /// The document has loaded another program's file or folder.
    void originalOpened(const QString& path);
    /// The path, the title or `isModified` may be different.
    void changed();

private:
    /// Says why, if reading fails.
    bool attempt(FunctionRef<void()> reading);
    bool read(const QString& path);
    void take(OpenedFile file, const QString& path);
    void moveHome(const QString& folder);
    bool write(const QString& path, Overwrite overwrite = Overwrite::IfUnchanged);
    void adopt(Contents contents, const Home& home);
    void noteSaved(const QString& path);
    void noteUnsaved();
    void showWarnings(const QString& path, const OpenedFile& file);
    void checkDisk();
    bool isAsLastSeen() const;
    void reload();

    Workbench& window_;
    NoticeBoard& notices_;
    QString path_;
    QString title_;
    QString originalPath_;
    std::optional<std::uint64_t> savedRevision_; ///< Empty if no revision is what the file holds.
    SaveGuard guard_;
    /// The file's `diskVersion` when its bytes were last compared, which spares reading it each
    /// time.
    std::optional<std::uint64_t> checkedVersion_;
    QTimer diskTimer_;
};

} // namespace cascade::gui
