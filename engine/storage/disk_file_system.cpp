#include "storage/disk_file_system.h"

#include "core/text/message.h"
#include "core/values/error.h"
#include "platform/files.h"
#include "storage/disk.h"
#include "storage/file_bytes.h"
#include "storage/file_error.h"

#include <algorithm>

namespace cascade {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::u16string_view reason, const std::string& text) {
    raise(makeError(reason, text));
}

std::optional<fs::path> ifAllowed(const std::optional<AllowedFolders::Destination>& destination) {
    return destination && destination->isAllowed ? std::optional(destination->path) : std::nullopt;
}

bool isWindowsPath(std::string_view path) {
    const bool hasDrive = path.size() > 2 && isAsciiLetter(static_cast<unsigned char>(path[0])) &&
                          path[1] == ':' && (path[2] == '\\' || path[2] == '/');
    return hasDrive || path.starts_with("\\\\");
}

[[noreturn]] void failAsMissing(const std::string& path, std::string_view what) {
    if (!isWindowsPath(path)) {
        fail(u"DataSource.NotFound", message("There is no {} '{}'.", what, path));
    }
    fail(u"DataSource.NotFound",
         message("'{}' is a Windows path, which this machine does not have. Say where the {} is "
                 "now: in the Sources panel, or with --find-files or --stand-in.",
                 path, what));
}

DateTime momentOf(platform::FileTime time) {
    constexpr Ticks nanosecondsPerTick = 100;
    return DateTime::of(unixEpoch)
        .plus(std::clamp<Ticks>(time.seconds, INT32_MIN, Ticks{1} << 37) * ticksPerSecond +
              time.nanoseconds / nanosecondsPerTick)
        .value_or(DateTime());
}

std::optional<FolderEntry> describe(const fs::path& path, const fs::path& real) {
    using Type = platform::FileStatus::Type;
    const std::optional<platform::FileStatus> status = platform::statusOf(real);
    if (!status || status->type == Type::Other) {
        return std::nullopt;
    }
    const platform::FileTime created = platform::creationTimeOf(real).value_or(status->modified);
    return FolderEntry{.name = path.filename(),
                       .folder = path.parent_path() / "",
                       .isFolder = status->type == Type::Folder,
                       .isReadOnly = status->isReadOnly,
                       .size = status->size,
                       .createdUtc = momentOf(created),
                       .modifiedUtc = momentOf(status->modified),
                       .accessedUtc = momentOf(status->accessed)};
}

std::vector<fs::path> pathsIn(const fs::path& folder, std::error_code& failure) {
    std::vector<fs::path> paths;
    for (fs::directory_iterator entry(folder, failure); !failure && entry != fs::end(entry);
         entry.increment(failure)) {
        paths.push_back(entry->path());
    }
    std::ranges::sort(paths);
    return paths;
}

} // namespace

DiskFileSystem::DiskFileSystem(const fs::path& home)
    : home_(AllowedFolders::realPath(home.empty() ? "." : home)) {
    allowed_.add(home_);
}

void DiskFileSystem::allow(const fs::path& folder) {
    const std::scoped_lock lock(mutex_);
    allowed_.add(folder);
    std::erase_if(refused_, [&](const fs::path& path) {
        return path == folder || ifAllowed(allowed_.follow(home_, path));
    });
}

std::set<fs::path> DiskFileSystem::refusedFolders() const {
    const std::scoped_lock lock(mutex_);
    return refused_;
}

std::optional<fs::path> DiskFileSystem::resolve(const std::string& path) const {
    return ifAllowed(destinationOf(path));
}

Ref<const Binary> DiskFileSystem::read(const std::string& path) const {
    const fs::path real = admit(path, false);
    try {
        return binaryOfFile(real, path);
    } catch (const FileError& error) {
        fail(u"DataSource.Error", error.in(path).what());
    }
}

std::vector<FolderEntry> DiskFileSystem::list(const std::string& path) const {
    const fs::path folder = admit(path, true);
    std::error_code failure;
    std::vector<FolderEntry> entries;
    for (const fs::path& inside : pathsIn(folder, failure)) {
        // A link is left out if it leads to what may not be read, or round in a circle.
        const std::optional<fs::path> real = resolveEntry(inside);
        if (real && !AllowedFolders::isInside(folder, *real)) {
            if (std::optional<FolderEntry> entry = describe(inside, *real)) {
                entries.push_back(std::move(*entry));
            }
        }
    }
    if (failure) {
        fail(u"DataSource.Error", message("Cannot list '{}': {}.", path, failure.message()));
    }
    return entries;
}

std::uint64_t DiskFileSystem::version(const std::string& path) const {
    const std::optional<fs::path> real = resolve(path);
    if (!real) {
        return UINT64_MAX;
    }
    // A listing has the sizes and dates of its entries, which the folder's own date ignores.
    std::uint64_t version = diskVersion(*real);
    std::error_code ignored;
    for (const fs::path& inside : pathsIn(*real, ignored)) {
        const std::optional<fs::path> entry = resolveEntry(inside);
        version = version * 31 + (entry ? diskVersion(*entry) : 0);
    }
    return version;
}

std::optional<std::string> DiskFileSystem::locate(const std::string& path) const {
    const std::optional<fs::path> real = resolve(path);
    std::error_code ignored;
    return real && fs::exists(*real, ignored) ? std::optional(real->string()) : std::nullopt;
}

std::optional<DiskFileSystem::Destination>
DiskFileSystem::destinationOf(const std::string& path) const {
    const std::scoped_lock lock(mutex_);
    std::optional<Destination> literal = allowed_.follow(home_, path);
    std::error_code ignored;
    if (path.find('\\') == std::string::npos || isWindowsPath(path) ||
        (literal && literal->isAllowed && fs::exists(literal->path, ignored))) {
        return literal;
    }
    // A query from Windows writes `data\sales.csv`.
    std::string portable = path;
    std::ranges::replace(portable, '\\', '/');
    return allowed_.follow(home_, portable);
}

std::optional<fs::path> DiskFileSystem::resolveEntry(const fs::path& entry) const {
    const std::scoped_lock lock(mutex_);
    return ifAllowed(allowed_.follow(entry.parent_path(), entry.filename()));
}

/// Permission comes first, so that a formula cannot learn what exists elsewhere.
fs::path DiskFileSystem::admit(const std::string& path, bool isFolder) const {
    const std::optional<Destination> destination = destinationOf(path);
    if (!destination) {
        fail(u"DataSource.Error", message("The path '{}' cannot be followed.", path));
    }
    const auto& [real, isAllowed] = *destination;
    if (!isAllowed) {
        const fs::path folder = isFolder ? real : real.parent_path();
        const std::scoped_lock lock(mutex_);
        refused_.insert(folder);
        fail(u"DataSource.Error",
             message("'{}' is outside the folders that this workbook may read. Allow its folder "
                     "in the window, or with --allow-read {}",
                     path, folder.string()));
    }
    if (std::error_code failure; !fs::exists(real, failure) && !failure) {
        failAsMissing(path, isFolder ? "folder" : "file");
    }
    return real;
}

} // namespace cascade
