#include "widgets/sources/source_mender.h"

#include "document/query.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "sources/written_path.h"
#include "storage/disk_file_system.h"
#include "widgets/controls/dialogs.h"
#include "widgets/workbench/workbench.h"

#include <QPointer>

#include <algorithm>

namespace cascade::gui {

void SourceMender::locate(const Source& source, const std::vector<Source>& sources) const {
    WorkbookDocument& document = window_.document();
    const WrittenPath written(source.identity);
    const QString title =
        tr("Where Is %1?")
            .arg(toQt(written.names().empty() ? source.identity : written.names().back()));
    const QString chosen =
        source.form == Source::Form::Folder
            ? askForFolder(window_, title, document.folder())
            : askForFileToOpen(window_, title, document.folder(), {tr("All files (*)")});
    if (chosen.isEmpty()) {
        return;
    }
    const std::filesystem::path place = AllowedFolders::realPath(toPath(chosen));
    const Relocation relocation = relocate(source, place, sources);
    // The workbook chooses what else it names, so the user is asked about what lies further away.
    for (const std::filesystem::path& moved : relocation.places) {
        if (AllowedFolders::isInside(moved, place.parent_path())) {
            document.files().allow(moved);
        }
    }
    setStandIns(tr("Locate a Source"),
                relocation.appliedTo(document.contents().settings().standIns));
    if (relocation.places.size() > 1) {
        window_.inform(tr("Sources that had moved with it: %L1").arg(relocation.places.size() - 1));
    }
}

void SourceMender::search(const std::vector<Source>& sources) const {
    WorkbookDocument& document = window_.document();
    const QString folder = askForFolder(window_, tr("Search a Folder"), document.folder());
    if (folder.isEmpty()) {
        return;
    }
    Query::once(document).run([sources, folder = toPath(folder), home = document.files().home()](
                                  Engine&) { return searchedIn(folder, sources, home); },
                              [window = QPointer(&window_)](const std::vector<Source>& searched) {
                                  if (window) {
                                      SourceMender(*window).useFound(searched);
                                  }
                              });
}

void SourceMender::useFound(const std::vector<Source>& sources) const {
    WorkbookDocument& document = window_.document();
    const Relocation relocation = relocateFound(sources);
    for (const std::filesystem::path& place : relocation.places) {
        document.files().allow(place);
    }
    setStandIns(tr("Find Sources"), relocation.appliedTo(document.contents().settings().standIns));
    window_.inform(tr("Sources found: %L1").arg(relocation.places.size()));
    const auto tie = std::ranges::find(sources, Source::State::Ambiguous, &Source::state);
    if (tie != sources.end()) {
        window_.warn(tr("%1 could be any of %2. Locate the right one.")
                         .arg(toQt(tie->identity), toQt(tie->detail)));
    } else if (relocation.places.empty()) {
        window_.warn(tr("Nothing in that folder has the name of a missing source."));
    }
}

void SourceMender::allow(const Source& source) const {
    window_.document().files().allow(source.detail);
    window_.document().refreshFiles();
}

void SourceMender::forget(const Source& source) const {
    std::vector<StandIn> standIns = window_.document().contents().settings().standIns;
    std::erase_if(standIns, [&source](const StandIn& standIn) {
        return WrittenPath(source.identity).isWithin(WrittenPath(standIn.source));
    });
    setStandIns(tr("Forget a Stand-In"), std::move(standIns));
}

void SourceMender::setStandIns(const QString& label, std::vector<StandIn> standIns) const {
    WorkbookDocument& document = window_.document();
    Settings settings = document.contents().settings();
    if (standIns == settings.standIns) {
        document.refreshFiles();
        return;
    }
    settings.standIns = std::move(standIns);
    document.change(label, {edit::ChangeSettings{std::move(settings)}});
}

} // namespace cascade::gui
