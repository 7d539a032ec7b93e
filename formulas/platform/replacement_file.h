#pragma once

#include "platform/files.h"

#include <functional>
#include <string_view>

namespace cascade::platform {

/// A new file that is to take another's place in one step. It is removed unless it does. Each
/// function throws std::system_error.
class ReplacementFile {
public:
    /// Makes the file at `path`, which is free and in the target's folder. If the target exists, it
    /// must be writable, and the new file gets what `copyAttributes` copies.
    ReplacementFile(std::filesystem::path path, std::filesystem::path target);
    ReplacementFile(const ReplacementFile&) = delete;
    ReplacementFile& operator=(const ReplacementFile&) = delete;
    ~ReplacementFile();

    void append(std::string_view bytes);
    /// Returns once the bytes are on the disk.
    void flush();
    /// Returns false if another replacement is in the way, in whichever process. If the target
    /// exists, `check` runs just before, while no other can come between, and may throw to keep it.
    bool tryToReplace(const std::function<void()>& check);

private:
    bool tryToRename(const std::function<void()>& check) const;

    std::filesystem::path path_;
    std::filesystem::path target_;
    std::unique_ptr<const FileHandle> handle_;
    bool hasReplaced_ = false;
};

} // namespace cascade::platform
