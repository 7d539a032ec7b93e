#include "widgets/sources/welcome.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "storage/disk_file_system.h"
#include "widgets/controls/notice_board.h"
#include "widgets/parameters/parameters_dialog.h"
#include "widgets/sources/source_mender.h"
#include "widgets/workbench/workbench.h"

#include <algorithm>

namespace cascade::gui {
namespace {

using State = Source::State;

constexpr const char* topic = "sources";

/// With those that lie in the workbook's own folder, which it may read anyway, as found by search.
std::vector<Source> sourcesSearchedAtHome(Engine& engine, const std::filesystem::path& home) {
    constexpr std::size_t mostEntries = 10'000; // The folder may be the user's whole home.
    return searchedIn(home, listSources(engine.calculator()), home, mostEntries);
}

QString connectorsIn(const std::vector<Source>& sources) {
    QStringList names;
    for (const Source& source : sources) {
        if (source.state == State::NoConnector && !names.contains(toQt(source.detail))) {
            names << toQt(source.detail);
        }
    }
    return names.join(", ");
}

} // namespace

Welcome::Welcome(Workbench& window, NoticeBoard& notices)
    : QObject(&window), window_(window), notices_(notices), query_(window.document()) {
    connect(&window.document(), &WorkbookDocument::loaded, this, [this] {
        notices_.withdraw(topic);
        isNew_ = true;
        isWatching_ = true;
    });
    connect(&window.document(), &WorkbookDocument::calculated, this, &Welcome::follow);
}

void Welcome::follow() {
    WorkbookDocument& document = window_.document();
    if (std::exchange(isNew_, false) && hasParameterWithoutValue(document.contents())) {
        askForParameters(window_);
    }
    if (isWatching_) {
        query_.run([home = document.files().home()](
                       Engine& engine) { return sourcesSearchedAtHome(engine, home); },
                   [this](const std::vector<Source>& sources) { report(sources); });
    }
}

void Welcome::report(const std::vector<Source>& sources) {
    const auto beside = std::ranges::count(sources, State::FoundBySearch, &Source::state);
    const auto firstMissing = std::ranges::find_if(sources, &Source::hasMoved);
    const auto absent = beside + std::ranges::count_if(sources, &Source::hasMoved);
    QStringList sentences;
    std::vector<NoticeBoard::Choice> choices;
    if (absent > 0) {
        const Source& first =
            beside > 0 ? *std::ranges::find(sources, State::FoundBySearch, &Source::state)
                       : *firstMissing;
        sentences << (absent == 1
                          ? tr("%1 is not on this machine.").arg(toQt(first.identity))
                          : tr("%L1 files or folders are not where the queries expect them.")
                                .arg(absent));
    }
    if (beside > 0) {
        sentences << (absent == 1
                          ? tr("One of that name is in the workbook's folder.")
                          : tr("The workbook's folder has %L1 of those names.").arg(beside));
        choices.push_back({beside == 1 ? tr("Use It") : tr("Use Them"),
                           [this, sources] { SourceMender(window_).useFound(sources); }});
    } else if (absent > 0) {
        choices.push_back({tr("Locate…"), [this, source = *firstMissing, sources] {
                               SourceMender(window_).locate(source, sources);
                               follow();
                           }});
    }
    if (const QString connectors = connectorsIn(sources); !connectors.isEmpty()) {
        sentences << tr("Cascade lacks the connector that some queries need: %1.").arg(connectors);
    }
    if (sentences.empty()) {
        notices_.withdraw(topic);
        // A path that is not known yet may be missing once its parameter has a value.
        isWatching_ = std::ranges::count(sources, State::Unknown, &Source::state) > 0;
        return;
    }
    choices.push_back({tr("Show Sources"), [this] {
                           isWatching_ = false;
                           window_.showPanel("sources");
                       }});
    choices.push_back({tr("Close"), [this] { isWatching_ = false; }});
    notices_.post(topic, sentences.join(' '), std::move(choices));
}

} // namespace cascade::gui
