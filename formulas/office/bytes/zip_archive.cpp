#include "office/bytes/zip_archive.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "culture/casing.h"

#include <zip.h>

#include <algorithm>
#include <exception>
#include <filesystem>
#include <map>
#include <utility>

namespace cascade::office {
namespace {

/// What is unpacked between two looks at the CancelScope.
constexpr std::size_t pieceSize = std::size_t{1} << 16;

std::string tidyName(std::string part) {
    std::ranges::replace(part, '\\', '/');
    return std::filesystem::path(part).lexically_normal().relative_path();
}

/// The same for every way that writers spell a part's name.
std::u16string keyOf(const std::string& part) {
    return foldCase(toUtf16(tidyName(part)));
}

/// The archive's bytes, as libzip asks for them. No exception may pass through that library, so one
/// is kept here until the call has failed.
class Source {
public:
    Source(std::uint64_t size, ZipArchive::Fetch fetch) : size_(size), fetch_(std::move(fetch)) {}
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;

    std::uint64_t size() const { return size_; }

    /// The result must not outlive this.
    zip* openArchive() {
        zip_source_t* const source = zip_source_function_create(answer, this, nullptr);
        if (!source) {
            throw std::bad_alloc();
        }
        zip* const archive = zip_open_from_source(source, ZIP_RDONLY, nullptr);
        if (!archive) {
            zip_source_free(source);
            refuse("it is damaged or cut short. Get a new copy, or repair it in the program that "
                   "made it");
        }
        return archive;
    }

    /// Throws what kept the bytes from being fetched, or else BadArchive.
    [[noreturn]] void refuse(const std::string& clause) {
        if (failure_) {
            std::rethrow_exception(std::exchange(failure_, nullptr));
        }
        throw BadArchive(clause);
    }

private:
    static zip_int64_t answer(void* self, void* data, zip_uint64_t length,
                              zip_source_cmd_t command) {
        Source& source = *static_cast<Source*>(self);
        switch (command) {
        case ZIP_SOURCE_SUPPORTS:
            return ZIP_SOURCE_SUPPORTS_SEEKABLE;
        case ZIP_SOURCE_OPEN:
            source.position_ = 0;
            return 0;
        case ZIP_SOURCE_READ:
            return source.read({static_cast<char*>(data), length});
        case ZIP_SOURCE_SEEK:
            return source.moveTo(zip_source_seek_compute_offset(source.position_, source.size_,
                                                                data, length, nullptr));
        case ZIP_SOURCE_TELL:
            return static_cast<zip_int64_t>(source.position_);
        case ZIP_SOURCE_STAT:
            return source.describe(*static_cast<zip_stat_t*>(data));
        case ZIP_SOURCE_ERROR: {
            const zip_error_t error{.zip_err = ZIP_ER_READ};
            return zip_error_to_data(&error, data, length);
        }
        default:
            return 0;
        }
    }

    zip_int64_t read(std::span<char> room) {
        const std::size_t count = std::min<std::uint64_t>(room.size(), size_ - position_);
        try {
            fetch_(position_, room.first(count));
        } catch (...) {
            failure_ = std::current_exception();
            return -1;
        }
        position_ += count;
        return static_cast<zip_int64_t>(count);
    }

    zip_int64_t moveTo(zip_int64_t position) {
        if (position < 0) {
            return -1;
        }
        position_ = static_cast<std::uint64_t>(position);
        return 0;
    }

    zip_int64_t describe(zip_stat_t& status) const {
        zip_stat_init(&status);
        status.valid = ZIP_STAT_SIZE;
        status.size = size_;
        return sizeof status;
    }

    std::uint64_t size_;
    ZipArchive::Fetch fetch_;
    std::uint64_t position_ = 0;
    std::exception_ptr failure_;
};

} // namespace

struct ZipArchive::State {
    State(std::uint64_t fileSize, Fetch fetch)
        : source(fileSize, std::move(fetch)), archive(source.openArchive(), zip_discard) {
        const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(archive.get(), 0));
        for (zip_uint64_t index = 0; index < count; ++index) {
            const char* const name = zip_get_name(archive.get(), index, 0);
            if (name && indexes.emplace(keyOf(name), index).second) {
                parts.push_back(tidyName(name));
            }
        }
    }

    Source source;
    std::unique_ptr<zip, void (*)(zip*)> archive;
    std::map<std::u16string, zip_uint64_t> indexes;
    std::vector<std::string> parts;
};

ZipArchive::ZipArchive(Ref<const Binary> file) {
    const std::size_t size = file->bytes().size();
    state_ = std::make_shared<State>(
        size, [file = std::move(file)](std::uint64_t offset, std::span<char> bytes) {
            file->bytes().copy(bytes.data(), bytes.size(), offset);
        });
}

ZipArchive::ZipArchive(std::uint64_t fileSize, Fetch fetch)
    : state_(std::make_shared<State>(fileSize, std::move(fetch))) {}

const std::vector<std::string>& ZipArchive::parts() const {
    return state_->parts;
}

bool ZipArchive::has(const std::string& part) const {
    return state_->indexes.contains(keyOf(part));
}

std::string ZipArchive::read(const std::string& part) const {
    PartReader reader(state_, part);
    return reader.take(reader.remaining());
}

ZipArchive::PartReader ZipArchive::open(const std::string& part) const {
    PartReader reader(state_, part);
    checkExpansion(reader.remaining());
    return reader;
}

void ZipArchive::checkExpansion(std::uint64_t size) const {
    constexpr std::uint64_t largestRatio = 100;
    if (size / largestRatio > state_->source.size()) {
        limits::checkBinaryLength(static_cast<double>(size));
    }
}

struct ZipArchive::PartReader::Entry {
    [[noreturn]] void refuse() const {
        archive->source.refuse(message("its part '{}' is damaged", part));
    }

    std::shared_ptr<State> archive;
    std::string part;
    std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file{nullptr, zip_fclose};
};

ZipArchive::PartReader::PartReader(std::shared_ptr<State> archive, const std::string& part)
    : entry_(std::make_shared<Entry>(Entry{.archive = std::move(archive), .part = part})) {
    const State& state = *entry_->archive;
    const auto found = state.indexes.find(keyOf(part));
    zip_stat_t status;
    if (found == state.indexes.end() ||
        zip_stat_index(state.archive.get(), found->second, 0, &status) != 0) {
        throw BadArchive(message("its part '{}' is missing", part));
    }
    if (status.encryption_method != ZIP_EM_NONE) {
        throw EncryptedArchive();
    }
    entry_->file.reset(zip_fopen_index(state.archive.get(), status.index, 0));
    if (!entry_->file) {
        entry_->refuse();
    }
    size_ = status.size;
    fill({}); // An empty part is at its end already.
}

std::string ZipArchive::PartReader::take(std::size_t count) {
    limits::checkBinaryLength(static_cast<double>(count));
    // The stated size may be false either way: it bounds the reading, and reserves nothing.
    std::string bytes;
    while (bytes.size() < count) {
        const std::size_t filled = bytes.size();
        bytes.resize(std::min(count, filled + pieceSize));
        fill(std::span(bytes).subspan(filled));
    }
    return bytes;
}

void ZipArchive::PartReader::skip(std::uint64_t count) {
    std::vector<char> piece(std::min<std::uint64_t>(count, pieceSize));
    while (count > 0) {
        piece.resize(std::min<std::uint64_t>(count, pieceSize));
        fill(piece);
        count -= piece.size();
    }
}

void ZipArchive::PartReader::fill(std::span<char> bytes) {
    CancelScope::check();
    if (bytes.size() > remaining()) {
        entry_->refuse();
    }
    while (!bytes.empty()) {
        const zip_int64_t count = zip_fread(entry_->file.get(), bytes.data(), bytes.size());
        if (count <= 0) {
            entry_->refuse();
        }
        bytes = bytes.subspan(static_cast<std::size_t>(count));
        position_ += static_cast<std::uint64_t>(count);
    }
    // libzip compares the checksum when it is asked for what lies past the end.
    if (char surplus = 0; remaining() == 0 && zip_fread(entry_->file.get(), &surplus, 1) != 0) {
        entry_->refuse();
    }
}

} // namespace cascade::office
