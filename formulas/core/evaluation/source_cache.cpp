#include "core/evaluation/source_cache.h"

#include "core/values/settled.h"

namespace cascade {

SourceCache::Contents SourceCache::find(const std::string& identity, std::uint64_t version) {
    const std::scoped_lock lock(mutex_);
    const auto found = byIdentity_.find(identity);
    if (found == byIdentity_.end() || found->second->version != version) {
        return {};
    }
    Contents contents = found->second->contents;
    touch(found->second);
    return contents;
}

void SourceCache::keep(const std::string& identity, std::uint64_t version, Contents contents) {
    const std::scoped_lock lock(mutex_);
    if (const auto found = byIdentity_.find(identity); found != byIdentity_.end()) {
        drop(found->second);
    }
    const auto source = sources_.insert(sources_.begin(), {identity, version, std::move(contents)});
    byIdentity_[identity] = source;
    if (source->contents.file) {
        byFile_[source->contents.file.get()] = source;
    }
    touch(source);
}

std::optional<SourceCache::Document> SourceCache::findDocument(const Binary& file,
                                                               const std::string& reading) {
    const std::scoped_lock lock(mutex_);
    const auto found = byFile_.find(&file);
    if (found == byFile_.end() || !found->second->documents.contains(reading)) {
        return std::nullopt;
    }
    return found->second->documents.at(reading);
}

void SourceCache::keepDocument(const Binary& file, const std::string& reading, Document document) {
    const std::scoped_lock lock(mutex_);
    if (const auto found = byFile_.find(&file);
        found != byFile_.end() && isSettled(document.value)) {
        found->second->documents[reading] = std::move(document);
        touch(found->second);
    }
}

bool SourceCache::clear() {
    const std::scoped_lock lock(mutex_);
    const bool heldAny = !sources_.empty();
    while (!sources_.empty()) {
        drop(sources_.begin());
    }
    return heldAny;
}

/// A file that is not held counts too, since any reader may come to hold it.
std::uint64_t SourceCache::weigh(const Source& source) {
    constexpr std::uint64_t bytesPerEntry = 256;
    const auto& [file, folder] = source.contents;
    std::uint64_t bytes = bytesPerEntry * (1 + (folder ? folder->size() : 0));
    bytes += file && file->size() <= limits::binaryLength ? file->size() : 0;
    for (const auto& [reading, document] : source.documents) {
        bytes += document.bytes;
    }
    return bytes;
}

/// Makes it the last used, and drops what there is then no room for, which may be itself.
void SourceCache::touch(Place source) {
    bytes_ -= source->bytes;
    source->bytes = weigh(*source);
    bytes_ += source->bytes;
    if (source->bytes > capacity_) {
        drop(source);
        return;
    }
    sources_.splice(sources_.begin(), sources_, source);
    while (bytes_ > capacity_) {
        drop(std::prev(sources_.end()));
    }
}

void SourceCache::drop(Place source) {
    bytes_ -= source->bytes;
    byIdentity_.erase(source->identity);
    byFile_.erase(source->contents.file.get());
    sources_.erase(source);
}

} // namespace cascade
