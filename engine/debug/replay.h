#pragma once

#include "calculation/calculator.h"
#include "calculation/inputs.h"
#include "core/evaluation/observer.h"
#include "debug/site_map.h"

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

/// The debugger records almost nothing. It runs a cell again, on the real evaluator, with the same
/// inputs, clock and random numbers, as often as it has a question. Every run meets the same events
/// in the same order, so a number names an event, and memory does not grow with the rows.
namespace cascade {

/// What is debugged.
struct Subject {
    CellId cell = CellId::None;
    std::size_t column = 0; ///< Of an input table: which calculated column.
    /// Whether the lazy cells, items and fields of the result are calculated too, as showing it
    /// would. They then count as the last part of the whole formula.
    bool includesParts = true;

    bool operator==(const Subject&) const = default;
};

using EventNumber = std::uint64_t;

enum class Phase : std::uint8_t { Before, After };

/// A sub-expression that is being evaluated.
struct Frame {
    Site site;
    std::optional<std::size_t> row; ///< Set on a row formula itself, not on what is inside it.
    EventNumber entered = 0;

    /// A step or a function's body, and the expression that it consists of, are two sites of one
    /// span. To a reader they are one.
    bool repeats(const Frame& parent) const {
        return site.cell == parent.site.cell && site.span == parent.site.span && !row &&
               site.kind != SiteKind::FunctionBody;
    }
};

/// An Observer that numbers the events, and keeps the stack.
class Walker : public Observer {
public:
    struct Event {
        EventNumber number;
        Phase phase;
        const Scope& scope;
        const Result* outcome; ///< Null before.
    };

    void enter(const Site& site, const Scope& scope) final;
    void leave(const Site& site, const Scope& scope, const Result& outcome) final;
    void enterRow(std::size_t row) final { rows_.push_back({row, stack_.size()}); }
    void leaveRow() noexcept final { rows_.pop_back(); }

protected:
    /// The event's site is the last of `stack`.
    virtual void meet(const Event& event) = 0;
    /// Ends the run here.
    [[noreturn]] static void stop();

    const std::vector<Frame>& stack() const { return stack_; }
    /// The innermost row being calculated.
    std::optional<std::size_t> row() const;

private:
    friend class Replay;

    struct Row {
        std::size_t index;
        std::size_t depth;
    };

    std::vector<Frame> stack_;
    std::vector<Row> rows_;
    EventNumber next_ = 0;
    bool calculatesParts_ = false;
};

/// A cell that is ready to be run again. It is of no more use once the workbook changes.
class Replay {
public:
    /// The Calculator must be up to date. Throws EditRefused if there is nothing to run: the
    /// formula is faulty or on a cycle, or the cell has none.
    Replay(Calculator& calculator, Subject subject);

    /// The value is null if the walker stopped the run. The KeepAlive keeps usable the values that
    /// the walker saw. With an `environment`, the formula runs under that one. Throws Cancelled.
    Outcome run(Walker& walker,
                const std::shared_ptr<const Environment>& environment = nullptr) const;

    Calculator& calculator() const { return *calculator_; }
    const Subject& subject() const { return subject_; }
    Moment moment() const { return moment_; }
    /// The cell that a CellReference reads, if it is in the subject or in a function that it calls.
    CellId cellReadBy(const Site& site) const;
    /// Every cell that it may give.
    std::vector<CellId> cellsRead() const;
    /// Whether the cell is the subject, or a function that it may call.
    bool runs(CellId cell) const { return sources_.contains(cell); }
    /// The formula that the spans of the cell's sites count in.
    const Formula& formulaOf(CellId cell) const;
    const SiteMap& sitesOf(CellId cell) const;

private:
    Inputs gather(CellId cell, const std::vector<InputSource>& sources, std::vector<CellId>& path);
    std::optional<Outcome> debuggableFunction(CellId cell, std::vector<CellId>& path);

    Calculator* calculator_;
    Subject subject_;
    Moment moment_;
    Compilation compiled_;
    Inputs inputs_;
    std::unordered_map<CellId, std::vector<InputSource>> sources_;
    std::unordered_map<CellId, Outcome> functions_;
    mutable std::unordered_map<CellId, std::shared_ptr<const SiteMap>> sites_;
};

} // namespace cascade
