#include "models/debugger/pause_report.h"

#include "debug/call_stack.h"
#include "document/strings.h"
#include "models/appearance/wording.h"
#include "value_text/display.h"

#include <algorithm>

namespace cascade::gui {
namespace {

using Tone = OutlineRow::Tone;

Tone toneOf(const std::optional<Result>& result) {
    if (!result || peek(result->value).is(Kind::Lazy)) {
        return Tone::Muted;
    }
    return peek(result->value).isError() ? Tone::Error : Tone::Plain;
}

/// The lines within which the event lies, by level.
std::vector<std::size_t> wayTo(EventNumber event, const std::vector<TraceLine>& lines) {
    std::vector<std::size_t> way;
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const TraceNode& node = *lines[index].outer;
        if (!lines[index].isOmission && !node.wasSkipped && node.before <= event &&
            (!node.result || event < node.after)) {
            way.push_back(index);
        }
    }
    return way;
}

} // namespace

const Formula* FormulaHome::formulaIn(const Contents& contents) const {
    if (!contents.contains(cell)) {
        return nullptr;
    }
    if (const InputTable* table = contents.cell(cell).inputTable()) {
        return column < table->calculated.size() ? &table->calculated[column].formula : nullptr;
    }
    return contents.cell(cell).formula();
}

PauseReport::PauseReport(const Debugger& debugger, const Trace& trace, const Culture& locale,
                         Dialect dialect)
    : debugger_(debugger), trace_(trace), locale_(locale), dialect_(dialect),
      sources_(debugger.replay(), dialect) {}

QString PauseReport::title() const {
    QStringList names;
    for (const Debugger::Visit& visit : debugger_.visits()) {
        names << nameOf(visit.replay.subject().cell);
    }
    if (debugger_.pause().site().cell != debugger_.replay().subject().cell) {
        names << nameOf(debugger_.pause().site().cell);
    }
    return shownWay(names, " › ");
}

QString PauseReport::status() {
    const Pause& pause = debugger_.pause();
    const QString source = sourceOf(pause.site());
    if (pause.event == 0 && debugger_.visits().size() == 1) {
        return tr("At the start. Step into the formula, or point at any part to see its value.");
    }
    QString text = tr("Next: %1").arg(source);
    if (pause.result) {
        text = tr("%1 gave %2").arg(source, valueOf(*pause.result));
    }
    return pause.row ? tr("Row %1. %2").arg(shownCount(*pause.row + 1, locale_), text) : text;
}

AnnotatedFormula PauseReport::formula() const {
    const Pause& pause = debugger_.pause();
    const Replay& replay = debugger_.replay();
    const CellId cell = pause.site().cell;
    AnnotatedFormula annotated{
        .home = {cell, cell == replay.subject().cell ? replay.subject().column : 0},
        .formula = debugger_.formula(),
        .current = pause.site().span,
        .hasFailed = pause.result && pause.result->value.isError()};
    for (const auto& [node, row] : trace_.valuesIn(cell, pause.event)) {
        PlacedValue placed{.span = node->site.span,
                           .value = node->wasSkipped ? tr("not evaluated") : tr("did not finish"),
                           .wasSkipped = !node->result,
                           .isError = toneOf(node->result) == Tone::Error,
                           .isStep = !replay.sitesOf(cell).stepOf(node->site.span).empty(),
                           .after = node->after};
        placed.description = placed.value;
        if (node->result) {
            placed.value = valueOf(*node->result);
            placed.description = tr("%1  (%2)").arg(placed.value, typeOf(*node->result, cell));
        }
        if (row) {
            placed.description = tr("%1, in %2").arg(placed.description, rowName(*row));
        }
        annotated.values.push_back(std::move(placed));
    }
    return annotated;
}

std::pair<OutlineRows, std::optional<std::size_t>> PauseReport::tree() {
    // Deep rows would be indented out of sight, so the tree is cut down to the levels at hand. The
    // cut moves in strides, so that most steps leave the tree as it is.
    constexpr std::size_t levelsAbove = 4;
    constexpr std::size_t stride = 5;
    constexpr std::size_t mostLevels = levelsAbove + stride + 3;
    const std::vector<TraceLine> lines = readableLines(debugger_.replay(), trace_);
    const std::vector<std::size_t> way = wayTo(debugger_.pause().stack.back().entered, lines);
    const std::size_t top =
        way.size() > levelsAbove ? (way.size() - levelsAbove - 1) / stride * stride : 0;

    OutlineRows rows;
    if (top > 0) {
        rows.push_back(rowOf(lines[way[top - 1]]));
        rows.back().texts.front().prepend("… ");
        rows.back().level = 0;
    }
    std::optional<std::size_t> current;
    for (std::size_t index = top > 0 ? way[top - 1] + 1 : 0;
         index < lines.size() && lines[index].level >= top; ++index) {
        const std::size_t level = lines[index].level - top;
        if (level < mostLevels) {
            current = !way.empty() && index == way.back() ? rows.size() : current;
            rows.push_back(rowOf(lines[index]));
            rows.back().level = static_cast<int>(level) + (top > 0 ? 1 : 0);
            rows.back().isBold = current == rows.size() - 1;
        }
    }
    return {std::move(rows), current};
}

OutlineRow PauseReport::rowOf(const TraceLine& line) {
    const TraceNode& node = *line.node;
    if (line.isOmission) {
        return {{node.hasUnrecordedParts
                     ? tr("… cut short: step in to see more")
                     : tr("… other rows: %1").arg(shownCount(node.rowsLeftOut, locale_))},
                Tone::Muted};
    }
    QString text = sourceOf(node.site);
    text = line.step.empty() ? text : tr("%1 = %2").arg(toQt(oneLine(line.step)), text);
    text = line.entersCell ? tr("in %1: %2").arg(nameOf(node.site.cell), text) : text;
    text = node.row ? tr("%1: %2").arg(rowName(*node.row), text) : text;
    OutlineRow row{.texts = {text, node.wasSkipped ? tr("not evaluated") : tr("did not finish")},
                   .tone = toneOf(node.result),
                   .isFolded = node.row.has_value()};
    if (node.result) {
        row.texts = {text, valueOf(*node.result), typeOf(*node.result, node.site.cell)};
    }
    if (!node.wasSkipped) {
        row.key = node.result ? node.after : node.before;
    }
    return row;
}

OutlineRows PauseReport::callStackOf(const Debugger& debugger) const {
    constexpr std::size_t mostRows = 200;
    const std::vector<Activation> stack = callStack(debugger);
    OutlineRows rows;
    for (std::size_t index = 0; index < std::min(stack.size(), mostRows); ++index) {
        const Activation& entry = stack[index];
        QString place = nameOf(entry.site.cell);
        if (entry.row) {
            place = tr("%1, %2").arg(place, rowName(*entry.row));
        } else if (entry.sort == Activation::Sort::Step) {
            place = tr("%1, step %2").arg(place, toQt(oneLine(entry.step)));
        } else if (entry.sort == Activation::Sort::Call) {
            place = tr("%1, function").arg(place);
        }
        BriefSources sources(debugger.visits()[entry.visit].replay, dialect_);
        rows.push_back({.texts = {place, toQt(sources.of(entry.site))},
                        .isBold = entry.visit + 1 == debugger_.visits().size() &&
                                  entry.event == debugger_.pause().event,
                        .key = index});
    }
    if (stack.size() > mostRows) {
        rows.push_back(
            {{tr("… %1 more").arg(shownCount(stack.size() - mostRows, locale_))}, Tone::Muted});
    }
    return rows;
}

OutlineRows PauseReport::steps(const AppliedSteps& applied) const {
    const Site& paused = debugger_.pause().site();
    OutlineRows rows;
    for (const AppliedStep& step : applied.steps) {
        OutlineRow& row = rows.emplace_back(
            OutlineRow{.texts = {toQt(oneLine(step.name)), tr("not needed")},
                       .tone = toneOf(step.result),
                       .isBold = paused.cell == debugger_.replay().subject().cell &&
                                 step.span.contains(paused.span)});
        if (step.result) {
            row.texts = {row.texts.front(), valueOf(*step.result),
                         step.rowCount ? shownCount(*step.rowCount, locale_) : "",
                         shownSeconds(step.seconds, locale_)};
            row.key = step.after;
        }
    }
    return rows;
}

std::vector<ShownRowFormula> PauseReport::rowFormulas() {
    std::vector<ShownRowFormula> shown;
    for (const RowFormula& rows : trace_.rowFormulas) {
        QString counts = tr("rows: %1").arg(shownCount(rows.rowCount, locale_));
        if (rows.failures > 0) {
            counts = tr("%1, failing: %2").arg(counts, shownCount(rows.failures, locale_));
        }
        shown.push_back(
            {tr("%1  (%2)").arg(sourceOf({rows.cell, rows.span}), counts), rows.rowCount});
        for (const Frame& frame : debugger_.pause().stack) {
            if (frame.row && frame.site.cell == rows.cell && frame.site.span == rows.span) {
                shown.back().row = frame.row;
            }
        }
    }
    return shown;
}

OutlineRow PauseReport::variable(const QString& name, const Result& result) const {
    if (peek(result.value).is(Kind::Lazy)) {
        return {{name, tr("not calculated: open it to calculate")}, Tone::Muted};
    }
    return {{name, valueOf(result), typeOf(result, debugger_.pause().site().cell)}, toneOf(result)};
}

QString PauseReport::describe(const ErrorTrail& trail, const QString& message,
                              const Contents& contents, const Culture& locale) {
    QStringList names;
    for (const CellId cell : trail.path) {
        names << toQt(oneLine(contents.displayName(cell)));
    }
    QString place = names.front();
    if (!trail.origin.step.empty()) {
        place = tr("%1, step %2").arg(place, toQt(oneLine(trail.origin.step)));
    }
    if (trail.origin.row) {
        place = tr("%1, row %2").arg(place, shownCount(*trail.origin.row + 1, locale));
    }
    QString text = tr("The error began in %1.").arg(place);
    if (names.size() > 1) {
        text += ' ' + tr("Its path: %1.").arg(shownWay(names, " → "));
    }
    return message.isEmpty() ? text : text + ' ' + message;
}

QString PauseReport::sourceOf(const Site& site) {
    return toQt(sources_.of(site));
}

QString PauseReport::nameOf(CellId cell) const {
    return toQt(oneLine(debugger_.replay().calculator().contents().displayName(cell)));
}

QString PauseReport::valueOf(const Result& result) const {
    return toQt(briefValue(result.value, locale_));
}

QString PauseReport::typeOf(const Result& result, CellId cell) const {
    const Value& value = peek(result.value);
    const Language& language = *debugger_.replay().formulaOf(cell).language;
    return value.is(Kind::Lazy) ? "" : toQt(language.typeName({value, result.type}));
}

QString PauseReport::rowName(std::size_t row) const {
    return tr("row %1").arg(shownCount(row + 1, locale_));
}

} // namespace cascade::gui
