#include "storage/allowed_folders.h"

#include "platform/files.h"

#include <algorithm>

namespace cascade {

namespace fs = std::filesystem;

/// Follows a path without ever asking whether a name exists, only whether it is a link.
class AllowedFolders::Walk {
public:
    enum class Links : std::uint8_t { Inside, Anywhere };

    Walk(const AllowedFolders& folders, Links links) : folders_(folders), links_(links) {}

    std::optional<fs::path> from(fs::path place, const fs::path& path) {
        place = path.is_absolute() ? path.root_path() : place;
        bool hasDescended = false;
        for (const fs::path& name : path.relative_path()) {
            if (name == "..") {
                // Where it leads would tell whether the name before it is a link.
                if (links_ == Links::Anywhere && hasDescended && !folders_.isKnown(place)) {
                    return std::nullopt;
                }
                place = place.parent_path();
            } else if (!name.empty() && name != ".") {
                std::optional<fs::path> next = enter(place / name);
                if (!next) {
                    return std::nullopt;
                }
                place = std::move(*next);
                hasDescended = true;
            }
        }
        return place;
    }

private:
    std::optional<fs::path> enter(const fs::path& entry) {
        // Each process has links that lead in, and they would tell which processes are running.
        const bool mayLook = links_ == Links::Inside
                                 ? folders_.contains(entry)
                                 : !isInside(entry, platform::folderOfProcesses());
        std::error_code noLink;
        const fs::path target = mayLook ? fs::read_symlink(entry, noLink) : fs::path();
        if (target.empty()) {
            return entry;
        }
        return --linksLeft_ < 0 ? std::nullopt : from(entry.parent_path(), target);
    }

    const AllowedFolders& folders_;
    Links links_;
    int linksLeft_ = 40;
};

fs::path AllowedFolders::realPath(const fs::path& path) {
    std::error_code failure;
    fs::path real = fs::absolute(path, failure);
    // `missing/../link` is tidied to `link` without following it, hence the second round.
    for (int round = 0; round < 2 && !failure; ++round) {
        real = fs::weakly_canonical(real, failure);
    }
    if (failure) {
        return {};
    }
    return real.has_filename() || !real.has_relative_path() ? real : real.parent_path();
}

bool AllowedFolders::isInside(const fs::path& path, const fs::path& folder) {
    return !folder.empty() && std::ranges::mismatch(folder, path).in1 == folder.end();
}

void AllowedFolders::add(const fs::path& folder) {
    folders_.push_back(realPath(folder));
}

std::optional<AllowedFolders::Destination> AllowedFolders::follow(const fs::path& start,
                                                                  const fs::path& path) const {
    if (!platform::isPossiblePath(path)) {
        return std::nullopt;
    }
    const std::optional<fs::path> written = Walk(*this, Walk::Links::Inside).from(start, path);
    if (!written) {
        return std::nullopt;
    }
    if (contains(*written)) {
        return Destination{*written, true};
    }
    const std::optional<fs::path> real = Walk(*this, Walk::Links::Anywhere).from(start, path);
    return real && contains(*real) ? Destination{*real, true} : Destination{*written, false};
}

bool AllowedFolders::contains(const fs::path& path) const {
    return std::ranges::any_of(folders_,
                               [&path](const fs::path& folder) { return isInside(path, folder); });
}

bool AllowedFolders::isKnown(const fs::path& path) const {
    const auto isBelow = [&path](const fs::path& folder) { return isInside(folder, path); };
    return contains(path) || std::ranges::any_of(folders_, isBelow);
}

} // namespace cascade
