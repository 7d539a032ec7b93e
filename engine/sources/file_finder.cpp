#include "sources/file_finder.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/unicode.h"
#include "core/values/error.h"
#include "culture/casing.h"

#include <deque>
#include <set>

namespace cascade {
namespace {

std::u16string keyOf(const WrittenPath& path) {
    return path.names().empty() ? u"" : foldCase(toUtf16(path.names().back()));
}

} // namespace

std::vector<FolderEntry> entriesOrNone(const FileSystem& files, const std::string& folder) {
    try {
        return files.list(folder);
    } catch (const RaisedError&) {
        return {};
    }
}

FileFinder::FileFinder(std::shared_ptr<const FileSystem> files, std::vector<std::string> folders,
                       std::string_view home, std::size_t mostEntries)
    : files_(std::move(files)), folders_(std::move(folders)), home_(home),
      mostEntries_(mostEntries) {}

std::vector<std::string> FileFinder::find(const WrittenPath& path) const {
    // The less, the better: the names that do not match, and then the distance.
    std::pair best(SIZE_MAX, SIZE_MAX);
    std::set<std::string> found;
    for (auto [match, end] = index().equal_range(keyOf(path)); match != end; ++match) {
        const Entry& entry = match->second;
        const WrittenPath place(entry.path);
        // A file is as near as its folder, so the files of a folder are found where it is.
        const std::pair rank(path.names().size() - path.commonEnd(place),
                             home_.distanceTo(place.above(entry.isFolder ? 0 : 1)));
        if (rank < best) {
            best = rank;
            found.clear();
        }
        if (rank == best) {
            found.insert(entry.path);
        }
    }
    return {found.begin(), found.end()};
}

const FileFinder::Index& FileFinder::index() const {
    const std::scoped_lock lock(mutex_);
    if (!index_) {
        index_ = gather();
    }
    return *index_;
}

FileFinder::Index FileFinder::gather() const {
    Index index;
    std::deque<std::string> waiting(folders_.begin(), folders_.end());
    for (const std::string& folder : folders_) {
        index.emplace(keyOf(WrittenPath(folder)), Entry{folder, true});
    }
    index.erase(u"");
    for (; !waiting.empty() && index.size() < mostEntries_; waiting.pop_front()) {
        CancelScope::check();
        for (const FolderEntry& entry : entriesOrNone(*files_, waiting.front())) {
            const std::string path = entry.folder + entry.name;
            // A link to a folder may lead in a circle, and what is in it has a path of its own.
            if (entry.isFolder && (entry.name == ".git" || files_->locate(path) != path)) {
                continue;
            }
            index.emplace(foldCase(toUtf16(entry.name)), Entry{path, entry.isFolder});
            if (entry.isFolder) {
                waiting.push_back(path);
            }
        }
    }
    return index;
}

} // namespace cascade
