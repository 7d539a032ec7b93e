#include "editing/stand_in_edits.h"

#include "core/text/message.h"
#include "sources/file_finder.h"
#include "sources/redirected_files.h"
#include "storage/disk_file_system.h"

#include <fmt/ranges.h>

#include <algorithm>

namespace cascade {
namespace {

namespace fs = std::filesystem;

/// Where this stand-in finds the sources other than `source` that have moved.
std::vector<fs::path> placesMendedBy(const StandIn& standIn, const Source& source,
                                     std::span<const Source> sources) {
    const RedirectedFiles files(std::make_shared<DiskFileSystem>(standIn.path), {standIn});
    std::vector<fs::path> places;
    for (const Source& other : sources) {
        if (other.hasMoved() && other.identity != source.identity &&
            WrittenPath(other.identity).isWithin(WrittenPath(standIn.source))) {
            if (const std::optional<std::string> place = files.locate(other.identity)) {
                places.emplace_back(*place);
            }
        }
    }
    return places;
}

StandIn standInAbove(const StandIn& exact, std::size_t levels) {
    return {WrittenPath(exact.source).above(levels).text(),
            WrittenPath(exact.path).above(levels).text()};
}

/// Whether the stand-in is better given for the file's folder. A query may make up the names of
/// further files there, which no list shows until this one is read.
bool standsForItsFolder(const Source& source, const StandIn& exact) {
    const WrittenPath before(exact.source);
    return source.form == Source::Form::File && before.isAbsolute() &&
           before.commonEnd(WrittenPath(exact.path)) > 0;
}

/// Adds a stand-in of its own for each source that the others would lead away from its place.
void keepInPlace(std::vector<StandIn>& standIns, std::span<const Source> sources) {
    for (const Source& source : sources) {
        const auto leadsIt = [&source](const StandIn& standIn) {
            return WrittenPath(source.identity).isWithin(WrittenPath(standIn.source));
        };
        if (!source.isAvailable() || std::ranges::none_of(standIns, leadsIt)) {
            continue;
        }
        const RedirectedFiles files(std::make_shared<DiskFileSystem>(source.detail), standIns);
        if (files.locate(source.identity) != source.detail) {
            std::erase_if(standIns,
                          [&](const StandIn& old) { return old.source == source.identity; });
            standIns.push_back({source.identity, source.detail});
        }
    }
}

} // namespace

std::vector<StandIn> Relocation::appliedTo(std::vector<StandIn> old) const {
    return merged(std::move(old), standIns);
}

Relocation relocate(const Source& source, const fs::path& place, std::span<const Source> sources) {
    const StandIn exact{source.identity, place.string()};
    const WrittenPath before(exact.source);
    const WrittenPath now(exact.path);
    // As far up as the names agree, it is the same folder. The one above may have been renamed.
    const std::size_t sameNames = before.commonEnd(now);
    const std::size_t mostLevels =
        std::min({std::max<std::size_t>(sameNames, 1), before.names().size(), now.names().size()});

    const std::size_t fewestLevels = source.hasMoved() && standsForItsFolder(source, exact) ? 1 : 0;
    StandIn best = standInAbove(exact, fewestLevels);
    Relocation relocation{.places = placesMendedBy(best, source, sources)};
    for (std::size_t levels = fewestLevels + 1; levels <= mostLevels; ++levels) {
        const StandIn folder = standInAbove(exact, levels);
        std::vector<fs::path> places = placesMendedBy(folder, source, sources);
        if (!folder.source.empty() && places.size() > relocation.places.size()) {
            best = folder;
            relocation.places = std::move(places);
        }
    }
    relocation.places.insert(relocation.places.begin(), place);

    std::vector<Source> settled{{source.identity, source.form, Source::State::StoodIn, exact.path}};
    std::ranges::copy_if(sources, std::back_inserter(settled), [&before](const Source& other) {
        return !WrittenPath(other.identity).isWithin(before);
    });
    relocation.standIns = {best};
    keepInPlace(relocation.standIns, settled);
    return relocation;
}

std::vector<Source> searchedIn(const fs::path& folder, std::vector<Source> sources,
                               const fs::path& home, std::size_t mostEntries) {
    const auto files = std::make_shared<DiskFileSystem>(folder);
    const FileFinder finder(files, {files->home().string()}, home.string(), mostEntries);
    for (Source& source : sources) {
        const WrittenPath written(source.identity);
        if (!source.hasMoved() || !written.isAbsolute()) {
            continue;
        }
        if (const std::vector<std::string> found = finder.find(written); !found.empty()) {
            source.state =
                found.size() == 1 ? Source::State::FoundBySearch : Source::State::Ambiguous;
            source.detail = found.size() == 1 ? files->locate(found.front()).value_or(found.front())
                                              : message("{}", fmt::join(found, ", "));
        }
    }
    return sources;
}

Relocation relocateFound(std::span<const Source> sources) {
    Relocation relocation;
    for (const Source& source : sources) {
        if (source.state == Source::State::FoundBySearch) {
            const StandIn exact{source.identity, source.detail};
            const StandIn wide = standInAbove(exact, standsForItsFolder(source, exact) ? 1 : 0);
            if (std::ranges::count(relocation.standIns, wide.source, &StandIn::source) == 0) {
                relocation.standIns.push_back(wide);
            }
            relocation.places.emplace_back(source.detail);
        }
    }
    keepInPlace(relocation.standIns, sources);
    return relocation;
}

std::vector<StandIn> movedTo(std::vector<StandIn> standIns, const fs::path& oldHome,
                             const fs::path& newHome) {
    const fs::path from = AllowedFolders::realPath(oldHome.empty() ? "." : oldHome);
    const fs::path to = AllowedFolders::realPath(newHome.empty() ? "." : newHome);
    for (StandIn& standIn : standIns) {
        const fs::path full = (from / standIn.path).lexically_normal();
        if (fs::path(standIn.path).is_relative() ? from != to
                                                 : AllowedFolders::isInside(full, to)) {
            standIn.path = full.lexically_relative(to).string();
        }
    }
    return standIns;
}

} // namespace cascade
