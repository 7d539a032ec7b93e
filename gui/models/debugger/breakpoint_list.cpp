#include "models/debugger/breakpoint_list.h"

#include "debug/trace_lines.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "presentation/shown_formula.h"

namespace cascade::gui {

BreakpointList::BreakpointList(WorkbookDocument& document) : document_(document) {
    connect(&document, &WorkbookDocument::edited, this, &BreakpointList::followEdits);
    connect(&document, &WorkbookDocument::localeChanged, this, &BreakpointList::changed);
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        entries_.clear();
        Q_EMIT changed();
    });
}

std::vector<Breakpoint> BreakpointList::all() const {
    std::vector<Breakpoint> breakpoints;
    breakpoints.reserve(entries_.size());
    for (const Entry& entry : entries_) {
        breakpoints.push_back(entry.breakpoint);
    }
    return breakpoints;
}

std::vector<Span> BreakpointList::spansIn(const FormulaHome& home) const {
    std::vector<Span> spans;
    for (const Entry& entry : entries_) {
        if (entry.home() == home) {
            spans.push_back(entry.breakpoint.span);
        }
    }
    return spans;
}

OutlineRows BreakpointList::rows() const {
    OutlineRows rows;
    for (const auto& [breakpoint, formula] : entries_) {
        const ShownFormula shown(formula, document_.dialect());
        rows.push_back({.texts = {toQt(document_.contents().displayName(breakpoint.cell)),
                                  toQt(briefSource(shown, *formula.language, breakpoint.span)),
                                  condition(rows.size())},
                        .cell = breakpoint.cell,
                        .key = rows.size()});
    }
    return rows;
}

void BreakpointList::toggle(const FormulaHome& home, Span selection) {
    const std::size_t before = entries_.size();
    if (const std::optional<std::size_t> index = require(home, selection);
        index && index < before) {
        remove(*index);
    }
}

std::optional<std::size_t> BreakpointList::require(const FormulaHome& home, Span selection) {
    const Formula* formula = home.formulaIn(document_.contents());
    const std::optional<Span> site = formula ? SiteMap(*formula).around(selection) : std::nullopt;
    if (!site) {
        return std::nullopt;
    }
    for (std::size_t index = 0; index < entries_.size(); ++index) {
        if (entries_[index].home() == home && entries_[index].breakpoint.span == site) {
            return index;
        }
    }
    entries_.push_back({{.cell = home.cell, .span = *site, .column = home.column}, *formula});
    Q_EMIT changed();
    return entries_.size() - 1;
}

void BreakpointList::remove(std::size_t index) {
    entries_.erase(entries_.begin() + static_cast<std::ptrdiff_t>(index));
    Q_EMIT changed();
}

QString BreakpointList::condition(std::size_t index) const {
    const std::optional<Formula>& condition = entries_.at(index).breakpoint.condition;
    return condition ? toQt(condition->shownIn(document_.dialect())) : QString();
}

void BreakpointList::setCondition(std::size_t index, const QString& condition) {
    Entry& entry = entries_.at(index);
    const Language& language = *entry.formula.language;
    if (condition.trimmed().isEmpty()) {
        entry.breakpoint.condition.reset();
    } else if (const Diagnostics faults =
                   language.checkSyntax(viewOf(condition), document_.dialect());
               !faults.empty()) {
        throw EditRefused(faults.front().message);
    } else {
        entry.breakpoint.condition =
            Formula::typed(language, viewOf(condition), document_.dialect());
    }
    Q_EMIT changed();
}

void BreakpointList::followEdits() {
    std::vector<Entry> kept;
    for (Entry& entry : entries_) {
        const Formula* formula = entry.home().formulaIn(document_.contents());
        if (!formula || formula->language != entry.formula.language) {
            continue;
        }
        // While the formula does not parse, the breakpoint waits in the last one that did.
        if (*formula != entry.formula &&
            formula->language->checkSyntax(formula->source, formula->dialect).empty()) {
            const std::optional<Span> site =
                siteAfterEdit(entry.breakpoint.span, entry.formula, *formula);
            if (!site) {
                continue;
            }
            entry.breakpoint.span = *site;
            entry.formula = *formula;
        }
        kept.push_back(std::move(entry));
    }
    entries_ = std::move(kept);
    Q_EMIT changed();
}

} // namespace cascade::gui
