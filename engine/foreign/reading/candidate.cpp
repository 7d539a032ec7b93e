#include "foreign/reading/candidate.h"

#include "culture/encoding_detection.h"
#include "office/bytes/zip_archive.h"
#include "storage/disk.h"

namespace cascade::foreign {
namespace {

constexpr std::size_t startLength = 4'096;

bool leadsToFolder(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored);
}

office::ZipArchive archiveOnDisk(const std::filesystem::path& path) {
    const OpenFile file(path);
    return {file.size(), std::bind_front(&OpenFile::read, file)};
}

} // namespace

Candidate::Candidate(std::filesystem::path path)
    : path_(std::move(path)), isFolder_(leadsToFolder(path_)),
      start_(isFolder_ ? "" : readStartOfFile(path_, startLength)) {}

Candidate::Candidate(std::filesystem::path path, std::string bytes)
    : path_(std::move(path)), start_(bytes.substr(0, startLength)), bytes_(std::move(bytes)) {}

std::u16string Candidate::startAsText() const {
    const CodePage guess = detectCodePage(start_);
    const bool isWide = guess == CodePage::Utf16 || guess == CodePage::Utf16BigEndian;
    return decodeMarked(start_, isWide ? guess : CodePage::Utf8);
}

const std::string& Candidate::bytes() {
    if (!bytes_) {
        bytes_ = readWholeFile(path_);
    }
    return *bytes_;
}

const office::ZipArchive* Candidate::archive() {
    if (!archive_ && start_.starts_with(office::ZipArchive::signature)) {
        archive_ = std::make_shared<const office::ZipArchive>(
            bytes_ ? office::ZipArchive(make<Binary>(*bytes_)) : archiveOnDisk(path_));
    }
    return archive_.get();
}

} // namespace cascade::foreign
