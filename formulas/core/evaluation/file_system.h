#pragma once

#include "core/values/binary.h"
#include "core/values/temporal.h"

#include <optional>
#include <string>
#include <vector>

namespace cascade {

struct FolderEntry {
    std::string name;
    std::string folder; ///< The full path, with a final slash: `folder + name` can be read.
    bool isFolder = false;
    bool isReadOnly = false;
    std::uint64_t size = 0;
    DateTime createdUtc;
    DateTime modifiedUtc;
    DateTime accessedUtc;
};

/// All that formulas can see of the disk. Paths are UTF-8, as the formula wrote them: the host
/// resolves relative ones and decides what may be read. Safe to call from several threads.
class FileSystem {
public:
    virtual ~FileSystem() = default;

    /// Each raises an error that names the path and the cause.
    virtual Ref<const Binary> read(const std::string& path) const = 0;
    /// One level, in name order.
    virtual std::vector<FolderEntry> list(const std::string& path) const = 0;

    /// A number that differs whenever reading or listing the path might. It never raises.
    virtual std::uint64_t version(const std::string& path) const = 0;

    /// The full path of the file or folder that `path` leads to, if there is one that may be read.
    /// It never raises.
    virtual std::optional<std::string> locate(const std::string& /*path*/) const { return {}; }
};

} // namespace cascade
