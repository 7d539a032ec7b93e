#pragma once

#include "debug/applied_steps.h"
#include "debug/bookmark.h"
#include "models/debugger/debug_snapshot.h"

#include <QCoreApplication>

#include <functional>

namespace cascade::gui {

class DebugSession;
class Engine;
class PauseReport;

using DebugCommand = std::function<void(DebugSession&)>;

/// What the panel wants of its session. It is sent whole each time, so a request that is dropped
/// on the way loses nothing but its commands.
struct DebugRequest {
    /// Counts the starts. A new one begins at the top of `subject`, or at `origin`.
    std::uint64_t start = 0;
    Subject subject{.includesParts = false};
    std::optional<Origin> origin; ///< Of an error that the subject's cell holds.
    /// Counts the calculations. After a new one, the formula runs again up to the same place.
    std::uint64_t calculation = 0;

    Dialect dialect = Dialect::Dot;
    std::vector<Breakpoint> breakpoints;
    bool breaksOnError = true;
    QStringList watches;
    bool wantsSteps = false;
    std::vector<DebugCommand> commands;
};

/// The worker's side of the debugger panel.
class DebugSession {
    Q_DECLARE_TR_FUNCTIONS(DebugSession)

public:
    DebugSnapshot serve(Engine& engine, const DebugRequest& request);

    /// The value of the current sub-expression, or of the variable that was opened.
    const Outcome& inspected() const { return inspected_; }

    /// The commands. They are run only while there is something to step through.
    void step(Debugger::Stride stride, Direction direction);
    void run(Direction direction);
    void restart();
    /// To an event of the evaluation that is on show.
    void goTo(EventNumber event);
    /// Shows an entry of the call stack. The next step goes on from where it was paused.
    void lookAt(std::size_t activation);
    /// By its position among DebugSnapshot::variables.
    void inspect(std::size_t variable) { openedVariable_ = variable; }
    /// By their position among DebugSnapshot::rowFormulas.
    void goToRow(std::size_t rowFormula, std::size_t row);
    void goToFailingRow(std::size_t rowFormula);
    void goToRowWhere(std::size_t rowFormula, const QString& condition);

private:
    void catchUp(Engine& engine);
    void beginAtOrigin(Engine& engine);
    void findTrail(Engine& engine);
    const Debugger& shown() const { return lookedAt_ ? *lookedAt_ : *debugger_; }
    /// Makes the evaluation that is on show the one that moves.
    Debugger& adoptShown();
    void searchRows(std::size_t rowFormula, const QString& ifNone,
                    const std::function<bool(Debugger&, const RowFormula&)>& search);

    void updateTrace();
    DebugSnapshot report(Engine& engine);
    DebugSnapshot reportRefusal(Engine& engine) const;
    OutlineRows variables(const PauseReport& report);

    DebugRequest request_;
    std::uint64_t start_ = 0;
    std::uint64_t calculation_ = 0;
    Subject subject_;
    std::optional<Debugger> debugger_;
    std::optional<Debugger> lookedAt_;
    std::optional<Bookmark> bookmark_;
    QString refusal_;
    QString notice_;
    std::optional<ShownTrail> trail_;

    std::optional<Subject> traced_; ///< Whose the next two are.
    Trace trace_;
    std::optional<AppliedSteps> steps_;
    std::optional<std::size_t> openedVariable_;
    Outcome inspected_;
};

} // namespace cascade::gui
