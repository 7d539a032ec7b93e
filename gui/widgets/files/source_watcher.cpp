#include "widgets/files/source_watcher.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "storage/disk_file_system.h"
#include "widgets/controls/notice_board.h"

namespace cascade::gui {
namespace {

constexpr int checkMilliseconds = 1'000;
constexpr const char* topic = "folderAccess";

/// It only looks, because marking the readers is the business of an edit, not of a query.
bool hasChangedSource(Engine& engine) {
    return !engine.calculator().readersOfChangedFiles().empty();
}

/// The workbook is told the folder as it was written, but the user must know what a yes allows.
QString withTarget(const std::filesystem::path& folder) {
    const std::filesystem::path real = AllowedFolders::realPath(folder);
    return real == folder || real.empty() ? toQt(folder.string())
                                          : SourceWatcher::tr("%1 (a link to %2)")
                                                .arg(toQt(folder.string()), toQt(real.string()));
}

} // namespace

SourceWatcher::SourceWatcher(WorkbookDocument& document, NoticeBoard& notices)
    : QObject(&notices), document_(document), notices_(notices), query_(document) {
    // A lazy value may read a file at any time, so there is no fixed set of paths to watch.
    timer_.callOnTimeout(this, &SourceWatcher::check);
    timer_.start(checkMilliseconds);
    connect(&document, &WorkbookDocument::calculated, this, &SourceWatcher::askAboutFolders);
    connect(&document, &WorkbookDocument::loaded, this, &SourceWatcher::forgetAnswers);
}

void SourceWatcher::check() {
    askAboutFolders();
    if (document_.isBusy()) {
        return;
    }
    query_.run(hasChangedSource, [this](bool hasChanged) {
        if (hasChanged) {
            document_.refreshFiles();
        }
    });
}

void SourceWatcher::askAboutFolders() {
    if (!notices_.textOn(topic).isEmpty()) {
        return;
    }
    for (const std::filesystem::path& refused : document_.files().refusedFolders()) {
        const QString folder = toQt(refused.string());
        if (!declined_.contains(folder)) {
            const auto allow = [this, refused] {
                document_.files().allow(refused);
                document_.refreshFiles();
            };
            notices_.post(topic,
                          tr("This workbook wants to read files in %1 and the folders inside it.")
                              .arg(withTarget(refused)),
                          {{tr("Allow"), allow},
                           {tr("Refuse"), [this, folder] { declined_.insert(folder); }}});
            return;
        }
    }
}

void SourceWatcher::forgetAnswers() {
    notices_.withdraw(topic);
    declined_.clear();
}

} // namespace cascade::gui
