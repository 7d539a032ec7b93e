#include "widgets/files/workbook_file.h"

#include "calculation/budgets.h"
#include "core/language/language.h"
#include "culture/culture.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "editing/stand_in_edits.h"
#include "foreign/readers.h"
#include "storage/disk.h"
#include "storage/disk_file_system.h"
#include "storage/files.h"
#include "verification/tests.h"
#include "widgets/controls/dialogs.h"
#include "widgets/controls/notice_board.h"
#include "widgets/workbench/workbench.h"

#include <QDir>
#include <QGuiApplication>
#include <QScopeGuard>

#include <algorithm>

namespace cascade::gui {
namespace {

constexpr int diskCheckMilliseconds = 1'000;
constexpr const char* diskTopic = "changedOnDisk";
constexpr const char* warningsTopic = "fileWarnings";

/// So that the workbook, once saved, calculates the same wherever it is opened.
Contents withCulture(Contents contents, const Culture& culture) {
    if (Settings settings = contents.settings(); settings.culture.empty()) {
        settings.culture = culture.tag();
        contents.apply(edit::ChangeSettings{std::move(settings)});
    }
    return contents;
}

bool isNamedAsData(const QFileInfo& file) {
    const QStringList types{"csv",    "tsv",  "txt",  "json", "jsonl",
                            "ndjson", "xlsx", "xlsm", "xlsb", "xls"};
    return !file.isDir() && types.contains(file.suffix(), Qt::CaseInsensitive);
}

/// A file often begins with parameters and functions, and its user came for a table.
CellId firstQueryToShow(const Contents& contents) {
    const std::vector<Test> loaded = testsOf(contents);
    if (!loaded.empty()) {
        return loaded.front().subject();
    }
    const std::vector<CellId>& queries = contents.sheets().front().cells;
    const auto table = std::ranges::find_if(queries, [&contents](CellId id) {
        const Formula& formula = *contents.cell(id).formula();
        return formula.language->formOf(formula.source, formula.dialect) ==
                   FormulaForm::Expression &&
               formula.source.view().find(u"Table.") != std::u16string_view::npos;
    });
    return table != queries.end() ? *table : queries.empty() ? CellId::None : queries.front();
}

Settings settingsMovedTo(const WorkbookDocument& document, const QString& folder) {
    Settings settings = document.contents().settings();
    settings.standIns =
        movedTo(std::move(settings.standIns), document.files().home(), toPath(folder));
    return settings;
}

} // namespace

WorkbookFile::WorkbookFile(Workbench& window, NoticeBoard& notices)
    : QObject(&window), window_(window), notices_(notices) {
    connect(&window.document(), &WorkbookDocument::edited, this, &WorkbookFile::changed);
    // Editors replace a file rather than write to it, and that would end a watch on it.
    diskTimer_.callOnTimeout(this, &WorkbookFile::checkDisk);
    diskTimer_.start(diskCheckMilliseconds);
    adopt(withCulture(Contents::blank(), window.document().locale()), {});
}

Home WorkbookFile::home() const {
    return {path_, window_.document().folder(),
            guard_.lastSeen(toPath(path_)).value_or(Fingerprint::NoFile)};
}

QString WorkbookFile::suggestion() const {
    const QString& folder = window_.document().folder();
    return QDir(folder.isEmpty() ? QDir::homePath() : folder).filePath(title_);
}

bool WorkbookFile::isModified() const {
    return savedRevision_ != window_.document().history().revision();
}

bool WorkbookFile::isOriginal(const QString& path) const {
    return !originalPath_.isEmpty() && guard_.isOriginal(toPath(path));
}

bool WorkbookFile::startNew() {
    if (!mayDiscard()) {
        return false;
    }
    adopt(withCulture(Contents::blank(), window_.document().locale()), {});
    return true;
}

bool WorkbookFile::chooseAndOpen() {
    const QString path = askForFileToOpen(
        window_, tr("Open"), QFileInfo(suggestion()).path(),
        {tr("All that Cascade opens (*.cascade *.pq *.m *.pqm *.fx *.xlsx *.xlsm *.xlsb *.pbix "
            "*.pbit *.pbip *.pbism *.tmdl *.bim *.pqt *.json)"),
         tr("Workbooks and formulas (*.cascade *.pq *.m *.pqm *.fx)"),
         tr("Excel (*.xlsx *.xlsm *.xlsb)"),
         tr("Power BI (*.pbix *.pbit *.pbip *.pbism *.tmdl *.bim *.pqt *.json)"),
         tr("All files (*)")});
    return !path.isEmpty() && open(path);
}

bool WorkbookFile::chooseAndOpenFolder() {
    const QString path = askForFolder(window_, tr("Open a Power BI Project or a Folder of Queries"),
                                      QFileInfo(suggestion()).path());
    return !path.isEmpty() && open(path);
}

bool WorkbookFile::open(const QString& path) {
    const QFileInfo place(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    std::optional<OpenedFile> file;
    const bool isRead = attempt([&] {
        try {
            file = foreign::openIfForeign(toPath(place.filePath()));
        } catch (const foreign::NoQueries&) {
            if (!isNamedAsData(place)) {
                throw;
            }
            window_.inform(tr("%1 has no queries, so its data is offered.").arg(place.fileName()));
        }
    });
    if (!isRead) {
        return false;
    }
    if (!file && isNamedAsData(place)) {
        Q_EMIT window_.dataFileOffered(place.filePath());
        return true;
    }
    if (!mayDiscard()) {
        return false;
    }
    if (!file) {
        return read(place.filePath());
    }
    take(std::move(*file), place.filePath());
    window_.document().setCurrentCell(firstQueryToShow(window_.document().contents()));
    originalPath_ = place.filePath();
    Q_EMIT originalOpened(originalPath_);
    return true;
}

bool WorkbookFile::restore(Contents contents, const Home& home) {
    if (!mayDiscard()) {
        return false;
    }
    adopt(std::move(contents), home);
    noteUnsaved();
    return true;
}

bool WorkbookFile::save() {
    Q_EMIT aboutToRead();
    return path_.isEmpty() ? saveAs() : write(path_);
}

bool WorkbookFile::saveAs() {
    Q_EMIT aboutToRead();
    const QString path = askForFileToWrite(window_, tr("Save As"), suggestion() + ".cascade",
                                           {tr("Workbooks (*.cascade)")});
    return !path.isEmpty() && write(path);
}

bool WorkbookFile::mayDiscard() {
    Q_EMIT aboutToRead();
    if (!isModified()) {
        return true;
    }
    const auto answer =
        ask(window_, tr("Save the changes to %1?").arg(title_), tr("They will be lost otherwise."),
            QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

bool WorkbookFile::attempt(FunctionRef<void()> reading) {
    QGuiApplication::setOverrideCursor(Qt::WaitCursor);
    const QScopeGuard cursor(&QGuiApplication::restoreOverrideCursor);
    try {
        reading();
        return true;
    } catch (const FileError& error) {
        window_.warn(error.what());
    } catch (const std::bad_alloc&) {
        window_.warn(toQt(describeLackOfMemory()));
    }
    return false;
}

bool WorkbookFile::read(const QString& path) {
    OpenedFile file;
    if (!attempt([&] { file = openFile(toPath(path)); })) {
        return false;
    }
    take(std::move(file), path);
    return true;
}

void WorkbookFile::take(OpenedFile file, const QString& path) {
    const QFileInfo place(path);
    if (file.isWorkbook) {
        adopt(std::move(file.contents), {path, place.path(), file.fingerprint});
    } else {
        adopt(withCulture(std::move(file.contents), window_.document().locale()),
              {.folder = toQt(file.home.string())});
        guard_.noteOpened(toPath(path), file);
        title_ = place.isDir() ? place.fileName() : place.completeBaseName();
        window_.inform(
            tr("Saving makes a workbook, and leaves %1 as it is.").arg(place.fileName()));
    }
    showWarnings(place.fileName(), file);
    Q_EMIT changed();
    Q_EMIT used(path);
}

/// A relative stand-in must go on leading to the same place.
void WorkbookFile::moveHome(const QString& folder) {
    WorkbookDocument& document = window_.document();
    if (folder != document.folder()) {
        const Settings moved = settingsMovedTo(document, folder);
        document.setFolder(folder);
        if (moved != document.contents().settings()) {
            document.change(tr("Move the Workbook"), {edit::ChangeSettings{moved}});
        }
    }
}

bool WorkbookFile::write(const QString& path, Overwrite overwrite) {
    const WorkbookDocument& document = window_.document();
    const QString folder = QFileInfo(path).path();
    try {
        std::optional<Contents> moved;
        if (Settings settings = settingsMovedTo(document, folder);
            settings != document.contents().settings()) {
            moved.emplace(document.contents()).apply(edit::ChangeSettings{std::move(settings)});
        }
        guard_.save(moved ? *moved : document.contents(), toPath(path), overwrite);
    } catch (const FileChanged&) {
        return ask(window_, tr("Another program has changed %1.").arg(path),
                   tr("Saving will replace its changes with yours."),
                   QMessageBox::Save | QMessageBox::Cancel,
                   QMessageBox::Cancel) == QMessageBox::Save &&
               write(path, Overwrite::Always);
    } catch (const std::bad_alloc&) {
        ask(window_, tr("The workbook was not saved."), toQt(describeLackOfMemory()));
        return false;
    } catch (const FileError& error) {
        ask(window_, tr("The workbook was not saved."), error.what());
        return false;
    }
    moveHome(folder);
    noteSaved(path);
    window_.inform(tr("Saved %1").arg(path));
    Q_EMIT used(path);
    return true;
}

void WorkbookFile::adopt(Contents contents, const Home& home) {
    originalPath_.clear();
    window_.document().load(std::move(contents), home.folder);
    notices_.withdraw(warningsTopic);
    guard_ = {};
    guard_.note(toPath(home.path), home.fingerprint);
    noteSaved(home.path);
}

void WorkbookFile::noteSaved(const QString& path) {
    path_ = path;
    title_ = path_.isEmpty() ? tr("Untitled") : QFileInfo(path_).completeBaseName();
    savedRevision_ = window_.document().history().revision();
    checkedVersion_.reset();
    notices_.withdraw(diskTopic);
    Q_EMIT changed();
}

void WorkbookFile::noteUnsaved() {
    savedRevision_.reset();
    Q_EMIT changed();
}

void WorkbookFile::showWarnings(const QString& path, const OpenedFile& file) {
    constexpr std::size_t mostShown = 3;
    const std::vector<FileWarning>& warnings = file.warnings;
    QStringList lines;
    if (!file.leftOut.empty()) {
        lines << toQt(file.leftOut);
    }
    for (const auto& [position, text] :
         std::span(warnings).first(std::min(warnings.size(), mostShown))) {
        lines << toQt(locatedMessage(path.toStdString(), position, text));
    }
    if (warnings.size() > mostShown) {
        lines << tr("Further warnings: %1").arg(warnings.size() - mostShown);
    }
    if (!lines.empty()) {
        notices_.post(warningsTopic, lines.join('\n'));
    }
}

void WorkbookFile::checkDisk() {
    const std::uint64_t version = diskVersion(toPath(path_));
    if (path_.isEmpty() || std::exchange(checkedVersion_, version) == version) {
        return;
    }
    if (isAsLastSeen()) {
        notices_.withdraw(diskTopic);
        return;
    }
    if (version == 0) {
        noteUnsaved();
        notices_.post(diskTopic, tr("%1 is no longer on the disk.").arg(path_),
                      {{tr("Save"), [this] { save(); }}, {tr("Close")}});
        return;
    }
    const QString news = tr("Another program has changed %1.").arg(path_);
    notices_.post(diskTopic, news, {{tr("Reload"), [this] { reload(); }}, {tr("Keep Mine"), [this] {
                                                                               noteUnsaved();
                                                                           }}});
}

bool WorkbookFile::isAsLastSeen() const {
    try {
        return fingerprintOnDisk(toPath(path_)) == home().fingerprint;
    } catch (const std::exception&) {
        return false;
    }
}

void WorkbookFile::reload() {
    Q_EMIT aboutToRead();
    if (!isModified() || ask(window_, tr("Discard your changes to %1?").arg(title_),
                             tr("Reloading replaces them with what the file holds."),
                             QMessageBox::Discard | QMessageBox::Cancel,
                             QMessageBox::Cancel) == QMessageBox::Discard) {
        read(QString(path_));
    }
}

} // namespace cascade::gui
