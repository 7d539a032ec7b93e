#include "cli/batch_trace.h"

#include "core/text/message.h"
#include "core/values/kinds.h"
#include "debug/error_trail.h"
#include "presentation/literal_preview.h"
#include "presentation/shown_formula.h"
#include "presentation/tabular.h"
#include "value_text/display.h"

#include <algorithm>

namespace cascade::cli {
namespace {

constexpr std::size_t mostSteps = 10'000;
constexpr std::size_t mostPartsInLiteral = 1'000;
constexpr std::size_t mostLiteralUnits = std::size_t{1} << 24;

/// The evaluated nodes of the cell's own formula, as they finished.
std::vector<const TraceNode*> finishedIn(const Trace& trace, CellId cell) {
    std::vector<const TraceNode*> nodes;
    for (const TraceNode& node : trace.nodes) {
        if (node.result && node.site.cell == cell) {
            nodes.push_back(&node);
        }
    }
    std::ranges::sort(nodes, {}, &TraceNode::after);
    // A step or a function's body, and the call that it consists of, are one sub-expression.
    const auto isRepeat = [](const TraceNode* inner, const TraceNode* outer) {
        return inner->site.span == outer->site.span && outer->depth < inner->depth;
    };
    for (std::size_t index = 1; index < nodes.size(); ++index) {
        if (isRepeat(nodes[index - 1], nodes[index])) {
            nodes[index - 1] = nullptr;
        }
    }
    std::erase(nodes, nullptr);
    return nodes;
}

void addSteps(JsonObject& reply, Workspace& workspace, CellId cell, Dialect dialect) {
    const Formula& formula = *workspace.contents().cell(cell).formula();
    const ShownFormula shown(formula, dialect);
    const Trace trace = recordTrace(Replay(workspace.calculator(), {cell}), {mostSteps, mostSteps});
    std::vector<std::string> steps;
    std::size_t units = 0;
    for (const TraceNode* node : finishedIn(trace, cell)) {
        const Value& value = node->result->value;
        const bool isShort = isHeldInPlace(value.kind()) || value.isError();
        const std::optional<std::u16string> literal =
            isShort || units < mostLiteralUnits
                ? literalIfReady(*node->result, *formula.language, mostPartsInLiteral)
                : std::nullopt;
        JsonObject step = JsonObject().span(shown.toShown(node->site.span));
        if (literal) {
            units += literal->size();
            step.text("literal", *literal);
        } else {
            constexpr std::size_t longestSummary = 100;
            step.text("literal", u"...")
                .text("summary", oneLine(displayText(value, workspace.locale()), longestSummary));
        }
        if (node->row) {
            step.number("row", *node->row);
        }
        steps.push_back(step.json());
    }
    reply.array("steps", steps).flag("truncated", trace.isCutShort);
}

void addOrigin(JsonObject& reply, Workspace& workspace, const Value& error, CellId cell,
               Dialect dialect) {
    const Contents& contents = workspace.contents();
    const ErrorTrail trail = followError(workspace.calculator(), error, cell);
    const Formula* formula = contents.cell(trail.origin.cell).formula();
    JsonObject origin = JsonObject().text("name", contents.displayName(trail.origin.cell));
    origin.span(formula ? ShownFormula(*formula, dialect).toShown(trail.origin.span)
                        : trail.origin.span);
    if (trail.origin.row) {
        origin.number("row", *trail.origin.row);
    }
    std::vector<std::string> path;
    path.reserve(trail.path.size());
    for (const CellId id : trail.path) {
        path.push_back(jsonString(contents.displayName(id)));
    }
    reply.object("origin",
                 origin.text("message", error.as<Error>().message.view()).array("path", path));
}

} // namespace

JsonObject traceReply(Workspace& workspace, CellId cell, Dialect dialect) {
    const Calculator& calculator = workspace.calculator();
    JsonObject reply = success();
    const Value error =
        valueOrFailure([&] { return firstErrorIn(calculator.outcome(cell).result.value); });
    if (workspace.contents().cell(cell).formula() && calculator.compiles(cell) &&
        !calculator.isOnCycle(cell)) {
        addSteps(reply, workspace, cell, dialect);
    } else {
        reply.array("steps", {}).flag("truncated", false);
    }
    if (error.isError()) {
        addOrigin(reply, workspace, error, cell, dialect);
    }
    return reply;
}

} // namespace cascade::cli
