#include "core/evaluation/context.h"

#include "core/evaluation/observer.h"
#include "core/text/message.h"

#include <algorithm>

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

Ref<const Binary> Context::readFile(const std::string& path) {
    return filesAfterNoting(path).read(path);
}

std::vector<FolderEntry> Context::listFolder(const std::string& path) {
    return filesAfterNoting(path).list(path);
}

const FileSystem& Context::filesAfterNoting(const std::string& path) {
    if (!environment_->files) {
        raise(makeError(u"DataSource.Error",
                        message("'{}' cannot be read: formulas have no files here.", path)));
    }
    // Noted before the read: a failed one depends on the path too, and a change during the read
    // must show as a change.
    if (reads_.paths.empty() || reads_.paths.back().path != path) {
        reads_.paths.push_back({path, environment_->files->version(path)});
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
