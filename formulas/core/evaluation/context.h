#pragma once

#include "core/evaluation/environment.h"
#include "core/evaluation/file_system.h"
#include "core/runtime/limits.h"
#include "core/values/lazy.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace cascade {

class Effects;
class Observer;

/// The clock and the random numbers of one evaluation. The same Moment replays it.
struct Moment {
    DateTime nowUtc;
    std::uint64_t seed = 0;
};

/// What an evaluation read besides its inputs.
struct OutsideReads {
    struct Path {
        std::string path;
        std::uint64_t version = 0;
    };

    std::vector<Path> paths;
    bool clock = false;
    bool random = false;

    bool any() const { return clock || random || !paths.empty(); }
};

/// What a host keeps of a cell's evaluation for the next one. See Context::resume.
struct EarlierRun {
    Ref<Object> work; ///< The language's own, such as the steps of a query. It may be null.
    OutsideReads reads;
    Ref<Object> workLeft; ///< For the next run, if this one has any to leave.
};

/// One evaluation of one formula: its only way to the outside, and its record of what it read.
///
/// Lazy values keep their Context with `share(context)`, so it outlives the run that made it, and
/// what they read later is still recorded here. It is used by one thread at a time.
class Context final : public Object {
public:
    Context(std::shared_ptr<const Environment> environment, Moment moment);

    /// Readies an unshared Context that has no notes for another evaluation.
    void restart(Moment moment) {
        moment_ = moment;
        randomDraws_ = 0;
    }

    /// Whether what was calculated here is fit to be used again: it tied no knot, gave no warning,
    /// and the files that it read have not changed.
    bool canResume() const;
    /// Readies the Context for a `restart` with the same cell, which may take over lazy values of
    /// its last run. What was read so far moves to `earlier`, and `noteAgain` brings it back.
    void resume(EarlierRun& earlier);
    void noteAgain(const std::vector<OutsideReads::Path>& paths);
    /// Present only while a cell runs whose host keeps work for the next run.
    EarlierRun* earlierRun() const { return earlierRun_; }
    void setEarlierRun(EarlierRun* earlier) { earlierRun_ = earlier; }

    /// A new Context with the same environment and moment, and no notes.
    Ref<Context> sibling() const { return make<Context>(environment_, moment_); }

    const Environment& environment() const { return *environment_; }
    const Culture& culture() const { return *environment_->culture; }
    const TimeZone& timeZone() const { return *environment_->timeZone; }
    Moment moment() const { return moment_; }

    /// Throws Cancelled. Call in every loop whose length the formula or its data decides.
    void checkCancelled() const { cancel_->check(); }

    /// The same throughout the evaluation.
    DateTime nowUtc();
    std::uint64_t randomBits();
    double randomFraction(); ///< From 0 up to, but not including, 1.
    std::uint64_t randomDraws() const { return randomDraws_; }
    /// Another for each call, unless nothing was drawn in between. See RandomScope.
    RandomKey nextRandomKey() const {
        return RandomScope::innermost() ? RandomScope::nextKey() : RandomKey().at(randomDraws_);
    }
    Ref<const Binary> readFile(const std::string& path);
    std::vector<FolderEntry> listFolder(const std::string& path);
    const OutsideReads& outsideReads() const { return reads_; }
    /// Makes these paths give what they gave in those versions, or else an error. For a debugger.
    void insistOn(std::vector<OutsideReads::Path> versions) { insisted_ = std::move(versions); }

    /// Notes something doubtful that the evaluation met and went on from, in whole sentences.
    /// The first few that differ are kept.
    void warn(std::string_view warning);
    const std::vector<std::string>& warnings() const { return warnings_; }
    /// Whether it has noted a read or a warning, which the host must keep with the result.
    bool hasNotes() const { return reads_.any() || !warnings_.empty(); }

    /// The debugger, if it is watching.
    Observer* observer() const { return observer_; }
    void setObserver(Observer* observer) { observer_ = observer; }
    /// Whether a row formula may skip the row-by-row evaluator, which an observer needs to see.
    bool allowsBatches() const { return !observer_ && environment_->allowsBatches; }

    /// Present only while an action runs.
    Effects* effects() const { return effects_; }
    void setEffects(Effects* effects) { effects_ = effects; }

    /// Registers a knot: a lazy value that can reach itself, which counting references would never
    /// free. The host cuts these when it has no more use for the evaluation's result.
    void addKnot(Ref<const Lazy> knot);
    bool hasKnots() const { return !knots_.empty(); }
    void cutKnots();

    /// The row or item being calculated, for the Origin of an error. Set by RowScope.
    std::optional<std::size_t> row() const { return row_; }

private:
    friend class CallScope;
    friend class RowScope;

    /// Notes that the path is read, and gives the version that it is read in.
    std::uint64_t note(const std::string& path);
    /// For a path that the cache does not have.
    const FileSystem& filesWith(const std::string& path, std::uint64_t version) const;

    std::shared_ptr<const Environment> environment_;
    const CancelFlag* cancel_;
    Moment moment_;
    std::uint64_t randomDraws_ = 0;
    OutsideReads reads_;
    std::vector<OutsideReads::Path> insisted_;
    std::vector<std::string> warnings_;
    EarlierRun* earlierRun_ = nullptr;
    Observer* observer_ = nullptr;
    Effects* effects_ = nullptr;
    std::vector<Ref<const Lazy>> knots_;
    bool hadKnots_ = false;
    std::size_t callDepth_ = 0;
    std::optional<std::size_t> row_;
};

/// Lasts for one call of a user's function: checks for cancellation and runaway recursion.
class CallScope {
public:
    explicit CallScope(Context& context) : context_(context) {
        context.checkCancelled();
        if (context.callDepth_ == limits::callDepth) [[unlikely]] {
            refuse();
        }
        ++context.callDepth_;
    }
    CallScope(const CallScope&) = delete;
    CallScope& operator=(const CallScope&) = delete;
    ~CallScope() { --context_.callDepth_; }

private:
    [[noreturn]] static void refuse();

    Context& context_;
};

/// Lasts while a row formula runs for one row or item: checks for cancellation, gives errors
/// their row, and tells the observer.
class RowScope {
public:
    RowScope(Context& context, std::size_t row) : context_(context), outer_(context.row_) {
        context.checkCancelled();
        if (context.observer_) [[unlikely]] {
            announce(row);
        }
        context.row_ = row;
    }
    RowScope(const RowScope&) = delete;
    RowScope& operator=(const RowScope&) = delete;
    ~RowScope() {
        context_.row_ = outer_;
        if (context_.observer_) [[unlikely]] {
            announceEnd();
        }
    }

private:
    void announce(std::size_t row) const;
    void announceEnd() const noexcept;

    Context& context_;
    std::optional<std::size_t> outer_;
};

} // namespace cascade
