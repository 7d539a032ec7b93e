#include "sources/redirected_files.h"

#include "core/text/message.h"
#include "core/values/error.h"
#include "culture/casing.h"
#include "sources/file_finder.h"

#include <fmt/ranges.h>

#include <algorithm>

namespace cascade {
namespace {

using Way = Redirection::Way;

/// Runs `work` on where the path leads, and has its error say how it came there.
template <typename Work>
auto following(const std::string& path, const Redirection& target, const Work& work) {
    if (!target.rivals.empty()) {
        raise(makeError(u"DataSource.Error",
                        message("'{}' could be any of {}, {}. Choose one with --stand-in.", path,
                                target.path, fmt::join(target.rivals, ", "))));
    }
    try {
        return work(target.path);
    } catch (const RaisedError& raised) {
        if (target.way == Way::AsWritten) {
            throw;
        }
        const auto& error = raised.error().as<Error>();
        raise(makeError(error.reason,
                        message("'{}' is looked for in another place. {}", path, error.message)));
    }
}

} // namespace

std::vector<StandIn> merged(std::vector<StandIn> standIns, std::span<const StandIn> added) {
    std::erase_if(standIns, [&](const StandIn& old) {
        return std::ranges::any_of(added, [&](const StandIn& one) {
            return WrittenPath(old.source).isWithin(WrittenPath(one.source));
        });
    });
    for (const StandIn& standIn : added) {
        if (std::ranges::count(standIns, standIn.source, &StandIn::source) == 0) {
            standIns.push_back(standIn);
        }
    }
    return standIns;
}

RedirectedFiles::RedirectedFiles(std::shared_ptr<const FileSystem> files,
                                 std::vector<StandIn> standIns,
                                 std::shared_ptr<const FileFinder> finder)
    : files_(std::move(files)), standIns_(std::move(standIns)), finder_(std::move(finder)) {
    std::ranges::stable_sort(standIns_, std::greater(), [](const StandIn& standIn) {
        return WrittenPath(standIn.source).names().size();
    });
}

Redirection RedirectedFiles::redirect(const std::string& path) const {
    const WrittenPath written(path);
    for (const StandIn& standIn : standIns_) {
        if (const WrittenPath source(standIn.source); written.isWithin(source)) {
            std::string place = standIn.path;
            for (const std::string& name : written.names().subspan(source.names().size())) {
                place = entryOf(place, name);
            }
            return {Way::StandIn, place};
        }
    }
    if (finder_ && written.isAbsolute() && !files_->locate(path)) {
        if (const std::vector<std::string> found = finder_->find(written); !found.empty()) {
            return {Way::Search, found.front(), {found.begin() + 1, found.end()}};
        }
    }
    return {Way::AsWritten, path};
}

Ref<const Binary> RedirectedFiles::read(const std::string& path) const {
    return following(path, redirect(path),
                     [this](const std::string& place) { return files_->read(place); });
}

std::vector<FolderEntry> RedirectedFiles::list(const std::string& path) const {
    const Redirection target = redirect(path);
    std::vector<FolderEntry> entries =
        following(path, target, [this](const std::string& place) { return files_->list(place); });
    if (target.way == Way::AsWritten) {
        return entries;
    }
    const WrittenPath written(path);
    for (FolderEntry& entry : entries) {
        entry.folder = written.textOfFolder();
    }
    if (written.isWindows()) {
        std::ranges::stable_sort(entries, [](const FolderEntry& left, const FolderEntry& right) {
            return compareIgnoringCase(toUtf16(left.name), toUtf16(right.name)) < 0;
        });
    }
    return entries;
}

std::uint64_t RedirectedFiles::version(const std::string& path) const {
    return files_->version(redirect(path).path);
}

std::optional<std::string> RedirectedFiles::locate(const std::string& path) const {
    const Redirection target = redirect(path);
    return target.rivals.empty() ? files_->locate(target.path) : std::nullopt;
}

std::string RedirectedFiles::entryOf(const std::string& folder, const std::string& name) const {
    const std::string start = folder.ends_with('/') ? folder : folder + '/';
    std::string spelling = name;
    if (!files_->locate(start + name) && files_->locate(folder)) {
        for (const FolderEntry& entry : entriesOrNone(*files_, folder)) {
            spelling = isSameNameIgnoringCase(entry.name, name) ? entry.name : spelling;
        }
    }
    return start + spelling;
}

} // namespace cascade
