#include "widgets/files/recovery.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "storage/disk.h"
#include "storage/files.h"
#include "widgets/controls/notice_board.h"
#include "widgets/files/workbook_file.h"

#include <QDateTime>
#include <QDir>
#include <QStandardPaths>
#include <QUuid>

namespace cascade::gui {
namespace {

constexpr int delayMilliseconds = 2'000;
constexpr const char* failureTopic = "recoveryFailed";

/// No path can hold a null character.
QString originText(const Home& home) {
    const QString fingerprint = QString::number(static_cast<qulonglong>(home.fingerprint));
    return QStringList{home.path, home.folder, fingerprint}.join(QChar::Null);
}

Home originOf(const QString& stem) {
    QFile file(stem + ".origin");
    const QString text = file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readAll()) : "";
    const QStringList parts = text.split(QChar::Null);
    return {parts.value(0), parts.value(1), Fingerprint{parts.value(2).toULongLong()}};
}

void removeCopy(const QString& stem) {
    QFile::remove(stem + ".cascade");
    QFile::remove(stem + ".origin");
}

} // namespace

Recovery::Recovery(WorkbookDocument& document, WorkbookFile& file, NoticeBoard& notices)
    : QObject(&file), document_(document), file_(file), notices_(notices),
      stem_(folder() + '/' + QUuid::createUuid().toString(QUuid::Id128)), lock_(stem_ + ".lock") {
    writer_.setMaxThreadCount(1);
    delay_.setSingleShot(true);
    delay_.setInterval(delayMilliseconds);
    connect(&delay_, &QTimer::timeout, this, &Recovery::writeCopy);
    connect(&file, &WorkbookFile::changed, this, &Recovery::noteChange);
    offerOrphans();
}

Recovery::~Recovery() {
    writer_.waitForDone();
    removeCopy(stem_);
}

QString Recovery::folder() {
    return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
           "/cascade/recovery";
}

void Recovery::noteChange() {
    if (!file_.isModified()) {
        delay_.stop();
        writer_.start([stem = stem_] { removeCopy(stem); });
    } else if (!delay_.isActive()) {
        delay_.start();
    }
}

void Recovery::writeCopy() {
    if (writer_.activeThreadCount() > 0) {
        delay_.start();
        return;
    }
    if (!lock_.isLocked()) {
        QDir().mkpath(folder());
        // The workbook may be private.
        QFile::setPermissions(folder(), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
        lock_.tryLock();
    }
    writer_.start([this, contents = std::make_shared<Contents>(document_.contents()),
                   origin = originText(file_.home())] {
        try {
            writeAtomically(toPath(stem_ + ".origin"), origin.toStdString());
            saveWorkbook(*contents, toPath(stem_ + ".cascade"));
        } catch (const std::exception& error) {
            QMetaObject::invokeMethod(this, [this, reason = QString(error.what())] {
                notices_.post(failureTopic, tr("No recovery copy could be kept. %1").arg(reason));
            });
        }
    });
}

void Recovery::offerOrphans() {
    for (const QFileInfo& copy : QDir(folder()).entryInfoList({"*.cascade"}, QDir::Files)) {
        const QString stem = copy.dir().filePath(copy.completeBaseName());
        const auto lock = std::make_shared<QLockFile>(stem + ".lock");
        lock->setStaleLockTime(0);
        if (lock->tryLock()) {
            offer(stem, lock);
        }
    }
}

/// The notice holds the lock, so that no other window offers the same copy.
void Recovery::offer(const QString& stem, const std::shared_ptr<QLockFile>& lock) {
    const QString path = originOf(stem).path;
    const QString when =
        QLocale().toString(QFileInfo(stem + ".cascade").lastModified(), QLocale::ShortFormat);
    notices_.post("recover." + QFileInfo(stem).fileName(),
                  tr("Cascade ended with unsaved changes to %1. They were kept on %2.")
                      .arg(path.isEmpty() ? tr("a new workbook") : path, when),
                  {{tr("Recover"), [this, stem, lock] { recover(stem, lock); }},
                   {tr("Discard"), [stem, lock] { removeCopy(stem); }},
                   {tr("Later")}});
}

void Recovery::recover(const QString& stem, const std::shared_ptr<QLockFile>& lock) {
    try {
        if (!file_.restore(openFile(toPath(stem + ".cascade")).contents, originOf(stem))) {
            offer(stem, lock);
            return;
        }
        // The old copy goes only once this window has one of its own.
        writer_.waitForDone();
        writeCopy();
        writer_.waitForDone();
        if (QFile::exists(stem_ + ".cascade")) {
            removeCopy(stem);
        }
    } catch (const FileError& error) {
        notices_.post(failureTopic, error.what());
    }
}

} // namespace cascade::gui
