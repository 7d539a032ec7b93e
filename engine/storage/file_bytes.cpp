#include "storage/file_bytes.h"

#include "core/values/error.h"
#include "storage/disk.h"
#include "storage/file_error.h"

namespace cascade {
namespace {

/// It opens the file for each piece, so that a folder of long files uses up no descriptors.
class FileBytes final : public ByteSource {
public:
    FileBytes(std::filesystem::path path, std::string shownPath, platform::FileStatus status)
        : path_(std::move(path)), shownPath_(std::move(shownPath)), status_(status) {}

    std::uint64_t size() const override { return status_.size; }

    void read(std::uint64_t offset, std::span<char> bytes) const override {
        try {
            const OpenFile file(path_);
            requireUnchanged(file);
            file.read(offset, bytes);
            requireUnchanged(file);
        } catch (const FileError& error) {
            raise(makeError(u"DataSource.Error", error.in(shownPath_).what()));
        }
    }

private:
    void requireUnchanged(const OpenFile& file) const {
        const platform::FileStatus now = file.status();
        if (now.device != status_.device || now.number != status_.number ||
            now.size != status_.size || now.changed.seconds != status_.changed.seconds ||
            now.changed.nanoseconds != status_.changed.nanoseconds) {
            throw FileError(
                "The file has changed since the formula began to read it. Recalculate.");
        }
    }

    std::filesystem::path path_;
    std::string shownPath_;
    platform::FileStatus status_;
};

} // namespace

Ref<const Binary> binaryOfFile(const std::filesystem::path& path, const std::string& shownPath) {
    constexpr std::uint64_t longestShort = std::uint64_t{16} << 20;
    const platform::FileStatus status = OpenFile(path).status();
    if (status.size <= longestShort) {
        return make<Binary>(readWholeFile(path));
    }
    return make<Binary>(make<FileBytes>(path, shownPath, status));
}

} // namespace cascade
