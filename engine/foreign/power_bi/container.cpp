#include "foreign/power_bi/container.h"

#include "core/runtime/limits.h"
#include "culture/encoding.h"
#include "foreign/power_bi/decoding/damage.h"
#include "foreign/reading/byte_reader.h"

#include <algorithm>

namespace cascade::foreign::power_bi {
namespace {

using PartReader = office::ZipArchive::PartReader;
using xpress9::BlockHeader;

enum class Form : std::uint8_t { Plain, OneStream, ManyStreams };

std::string take(PartReader& part, std::size_t count) {
    if (count > part.remaining()) {
        refuseDamaged("it is cut short");
    }
    return part.take(count);
}

Form readForm(PartReader& part) {
    constexpr std::size_t signatureSize = 102;
    const std::string signature = take(part, signatureSize);
    const std::u16string text = decode(signature, CodePage::Utf16);
    if (signature.starts_with(backupSignature())) {
        return Form::Plain;
    }
    if (text.starts_with(u"This backup was created using XPress9 compression.")) {
        return Form::OneStream;
    }
    if (text.starts_with(u"This backup was created using multithreaded XPrs9.")) {
        return Form::ManyStreams;
    }
    throw FileError("The report's data model is encrypted, damaged, or in a form that Cascade does "
                    "not know. Open the file in Power BI Desktop, remove any sensitivity label, "
                    "and export it as a template (pbit).");
}

struct ChunkSizes {
    std::size_t decoded = 0;
    std::size_t packed = 0;
};

ChunkSizes readChunkSizes(PartReader& part) {
    const std::string bytes = take(part, 2 * sizeof(std::uint32_t));
    ByteReader reader(bytes, {});
    const ChunkSizes sizes{.decoded = reader.number<std::uint32_t>(),
                           .packed = reader.number<std::uint32_t>()};
    if (sizes.packed > part.remaining()) {
        refuseDamaged("it is cut short");
    }
    if (sizes.packed < BlockHeader::size ||
        std::max(sizes.decoded, sizes.packed) > xpress9::Decoder::largestOutput) {
        refuseDamaged("a chunk has an impossible size");
    }
    return sizes;
}

} // namespace

std::string backupSignature() {
    return encode(u"\uFEFFSTREAM_STORAGE_SIGNATURE_)!@#$%^&*(", CodePage::Utf16);
}

Container::Container(office::ZipArchive archive, std::size_t keptLength)
    : archive_(std::move(archive)), keptLength_(keptLength) {
    PartReader part = archive_.open(partName);
    const Form form = readForm(part);
    isCompressed_ = form != Form::Plain;
    if (form == Form::ManyStreams) {
        // These count the streams and their chunks, which the blocks' own numbers tell too.
        take(part, 5 * sizeof(std::uint64_t));
    }
    if (isCompressed_) {
        surveyChunks(part);
    } else {
        part.skip(part.remaining());
        backupSize_ = part.position();
    }
}

void Container::surveyChunks(PartReader& part) {
    // Leaving out starts that lie close together keeps the list short, and costs little decoding.
    constexpr std::uint64_t leastGap = std::uint64_t{1} << 16;
    starts_.push_back({.inPart = part.position()});
    while (part.remaining() > 0) {
        const Start here{.inPart = part.position(), .inBackup = backupSize_};
        const ChunkSizes sizes = readChunkSizes(part);
        const bool beginsStream = BlockHeader::read(part.take(BlockHeader::size)).number == 0;
        if (beginsStream && here.inBackup - starts_.back().inBackup >= leastGap) {
            starts_.push_back(here);
        }
        part.skip(sizes.packed - BlockHeader::size);
        backupSize_ += sizes.decoded;
        archive_.checkExpansion(backupSize_);
    }
}

std::string Container::read(std::uint64_t offset, std::uint64_t count) {
    if (offset > backupSize_ || count > backupSize_ - offset) {
        refuseDamaged("it is cut short");
    }
    limits::checkBinaryLength(static_cast<double>(count));
    const Start start = lastStartUpTo(offset);
    if (!part_ || offset < keptOffset_ || start.inBackup > keptEnd()) {
        restartAt(start);
    }
    std::string bytes;
    while (bytes.size() < count) {
        const std::uint64_t next = offset + bytes.size();
        if (next < keptEnd()) {
            bytes.append(kept_, next - keptOffset_, count - bytes.size());
        } else {
            advance();
        }
    }
    return bytes;
}

Container::Start Container::lastStartUpTo(std::uint64_t offset) const {
    return isCompressed_
               ? *std::prev(std::ranges::upper_bound(starts_, offset, {}, &Start::inBackup))
               : Start{.inPart = offset, .inBackup = offset};
}

void Container::restartAt(Start start) {
    if (!part_ || part_->position() > start.inPart) {
        part_ = archive_.open(partName);
    }
    part_->skip(start.inPart - part_->position());
    kept_.clear();
    keptOffset_ = start.inBackup;
}

void Container::advance() {
    // Waiting for twice the length moves each byte at most once.
    if (kept_.size() >= 2 * keptLength_) {
        keptOffset_ = keptEnd() - keptLength_;
        kept_.erase(0, kept_.size() - keptLength_);
    }
    if (!isCompressed_) {
        constexpr std::uint64_t pieceSize = std::uint64_t{1} << 16;
        kept_ += take(*part_, std::min(pieceSize, backupSize_ - keptEnd()));
        return;
    }
    const ChunkSizes sizes = readChunkSizes(*part_);
    const std::string_view bytes = decoder_.decode(part_->take(sizes.packed));
    if (bytes.size() != sizes.decoded) {
        refuseDamaged("a chunk is not as long as it says");
    }
    kept_ += bytes;
}

} // namespace cascade::foreign::power_bi
