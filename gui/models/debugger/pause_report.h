#pragma once

#include "debug/applied_steps.h"
#include "debug/error_trail.h"
#include "debug/trace_lines.h"
#include "models/debugger/debug_snapshot.h"

#include <QCoreApplication>

namespace cascade::gui {

/// Puts a pause and its trace into words, in the reader's locale and separators.
class PauseReport {
    Q_DECLARE_TR_FUNCTIONS(PauseReport)

public:
    PauseReport(const Debugger& debugger, const Trace& trace, const Culture& locale,
                Dialect dialect);

    QString title() const;
    QString status();
    QString sourceOf(const Site& site);
    AnnotatedFormula formula() const;
    /// Also gives the row of the pause.
    std::pair<OutlineRows, std::optional<std::size_t>> tree();
    /// Of `debugger`, which may have come further than the one that is reported.
    OutlineRows callStackOf(const Debugger& debugger) const;
    OutlineRows steps(const AppliedSteps& applied) const;
    std::vector<ShownRowFormula> rowFormulas();
    OutlineRow variable(const QString& name, const Result& result) const;

    static QString describe(const ErrorTrail& trail, const QString& message,
                            const Contents& contents, const Culture& locale);

private:
    OutlineRow rowOf(const TraceLine& line);
    QString nameOf(CellId cell) const;
    QString valueOf(const Result& result) const;
    QString typeOf(const Result& result, CellId cell) const;
    QString rowName(std::size_t row) const;

    const Debugger& debugger_;
    const Trace& trace_;
    const Culture& locale_;
    Dialect dialect_;
    BriefSources sources_;
};

} // namespace cascade::gui
