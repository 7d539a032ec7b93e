#pragma once

#include "core/evaluation/file_system.h"
#include "sources/stand_in.h"
#include "sources/written_path.h"

#include <memory>
#include <span>

namespace cascade {

class FileFinder;

/// Each of `added` replaces those for its source and for what lies in it.
std::vector<StandIn> merged(std::vector<StandIn> standIns, std::span<const StandIn> added);

/// Where a path that a query wrote is looked for.
struct Redirection {
    enum class Way : std::uint8_t { AsWritten, StandIn, Search };

    Way way = Way::AsWritten;
    std::string path;
    std::vector<std::string> rivals; ///< What a search found as good as `path`.
};

/// Files that have moved, under the paths that queries still write. Whether one may be read is for
/// the files underneath to say.
class RedirectedFiles final : public FileSystem {
public:
    /// Of the stand-ins that fit, the longest counts, and of equals the first. `finder` may be
    /// null.
    RedirectedFiles(std::shared_ptr<const FileSystem> files, std::vector<StandIn> standIns,
                    std::shared_ptr<const FileFinder> finder = nullptr);

    Redirection redirect(const std::string& path) const;

    Ref<const Binary> read(const std::string& path) const override;
    /// The entries of a folder that has moved keep the path that the query knows it by.
    std::vector<FolderEntry> list(const std::string& path) const override;
    std::uint64_t version(const std::string& path) const override;
    std::optional<std::string> locate(const std::string& path) const override;

private:
    /// The entry of that name, or else one whose name differs only in case.
    std::string entryOf(const std::string& folder, const std::string& name) const;

    std::shared_ptr<const FileSystem> files_;
    std::vector<StandIn> standIns_;
    std::shared_ptr<const FileFinder> finder_;
};

} // namespace cascade
