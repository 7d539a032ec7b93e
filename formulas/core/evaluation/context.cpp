#include "core/evaluation/context.h"

#include "core/evaluation/observer.h"
#include "core/evaluation/source_cache.h"
#include "core/text/message.h"

#include <algorithm>
#include <unordered_set>

namespace cascade {

Context::Context(std::shared_ptr<const Environment> environment, Moment moment)
    : environment_(std::move(environment)), cancel_(environment_->cancel.get()), moment_(moment) {}

DateTime Context::nowUtc() {
    reads_.clock = true;
    return moment_.nowUtc;
}

std::uint64_t Context::randomBits() {
    reads_.random = true;
    const RandomKey key = nextRandomKey();
    ++randomDraws_;
    return scrambled(scrambled(moment_.seed, 0), key.bits);
}

double Context::randomFraction() {
    return static_cast<double>(randomBits() >> 11) * 0x1p-53;
}

bool Context::canResume() const {
    return !hadKnots_ && warnings_.empty() &&
           std::ranges::all_of(reads_.paths, [this](const OutsideReads::Path& read) {
               return environment_->files->version(read.path) == read.version;
           });
}

void Context::resume(EarlierRun& earlier) {
    earlier.reads = std::exchange(reads_, {});
}

void Context::noteAgain(const std::vector<OutsideReads::Path>& paths) {
    reads_.paths.insert(reads_.paths.end(), paths.begin(), paths.end());
    // A step that runs each time notes its paths each time.
    std::unordered_set<std::string> seen;
    std::erase_if(reads_.paths,
                  [&](const OutsideReads::Path& read) { return !seen.insert(read.path).second; });
}

Ref<const Binary> Context::readFile(const std::string& path) {
    const std::uint64_t version = note(path);
    SourceCache* cache = environment_->sources.get();
    Ref<const Binary> file = cache ? cache->find(path, version).file : nullptr;
    if (!file) {
        file = filesWith(path, version).read(path);
        if (cache) {
            cache->keep(path, version, {.file = file});
        }
    }
    return file;
}

std::vector<FolderEntry> Context::listFolder(const std::string& path) {
    const std::uint64_t version = note(path);
    SourceCache* cache = environment_->sources.get();
    auto folder = cache ? cache->find(path, version).folder : std::nullopt;
    if (!folder) {
        folder = filesWith(path, version).list(path);
        if (cache) {
            cache->keep(path, version, {.folder = folder});
        }
    }
    return std::move(*folder);
}

std::uint64_t Context::note(const std::string& path) {
    if (!environment_->files) {
        raise(makeError(u"DataSource.Error",
                        message("'{}' cannot be read: formulas have no files here.", path)));
    }
    const auto insisted = std::ranges::find(insisted_, path, &OutsideReads::Path::path);
    const std::uint64_t version =
        insisted == insisted_.end() ? environment_->files->version(path) : insisted->version;
    // Noted before the read: a failed one depends on the path too, and a change during the read
    // must show as a change.
    if (reads_.paths.empty() || reads_.paths.back().path != path) {
        reads_.paths.push_back({path, version});
    }
    return version;
}

const FileSystem& Context::filesWith(const std::string& path, std::uint64_t version) const {
    if (!insisted_.empty() && environment_->files->version(path) != version) {
        raise(makeError(u"DataSource.Error",
                        message("'{}' has changed since the cell was calculated. Recalculate, and "
                                "debug it again.",
                                path)));
    }
    return *environment_->files;
}

void Context::warn(std::string_view warning) {
    constexpr std::size_t mostWarnings = 8;
    if (warnings_.size() < mostWarnings && std::ranges::count(warnings_, warning) == 0) {
        warnings_.emplace_back(warning);
    }
}

void Context::addKnot(Ref<const Lazy> knot) {
    hadKnots_ = true;
    if (knots_.size() == knots_.capacity()) {
        // One that nothing else holds has come undone by itself.
        std::erase_if(knots_, [](const Ref<const Lazy>& held) { return !held->isShared(); });
        knots_.reserve(2 * knots_.size());
    }
    knots_.push_back(std::move(knot));
}

void Context::cutKnots() {
    if (knots_.empty()) {
        return;
    }
    const Value gone =
        makeError(u"Expression.Error", "This value belongs to a calculation that was replaced.");
    for (const Ref<const Lazy>& knot : std::exchange(knots_, {})) {
        knot->cut(gone);
    }
}

void CallScope::refuse() {
    throw LimitExceeded(message("Functions call one another more than {} deep. Check that the "
                                "recursion ends.",
                                limits::callDepth));
}

void RowScope::announce(std::size_t row) const {
    context_.observer_->enterRow(row);
}

void RowScope::announceEnd() const noexcept {
    context_.observer_->leaveRow();
}

} // namespace cascade
