#pragma once

#include "models/debugger/debug_snapshot.h"

#include <QObject>

namespace cascade::gui {

class WorkbookDocument;

/// The breakpoints of a document. Each stays with its sub-expression while the formula is edited.
class BreakpointList final : public QObject {
    Q_OBJECT

public:
    explicit BreakpointList(WorkbookDocument& document);

    std::vector<Breakpoint> all() const;
    std::vector<Span> spansIn(const FormulaHome& home) const;
    /// A key is the position in `all`.
    OutlineRows rows() const;

    /// Removes the breakpoint of the smallest sub-expression around the selection, or adds one.
    void toggle(const FormulaHome& home, Span selection);
    /// Gives the position of that breakpoint, and adds it if need be.
    std::optional<std::size_t> require(const FormulaHome& home, Span selection);
    void remove(std::size_t index);

    /// Each is as the user types it. Throws EditRefused if the condition does not parse.
    QString condition(std::size_t index) const;
    void setCondition(std::size_t index, const QString& condition);

Q_SIGNALS:
    void changed();

private:
    struct Entry {
        Breakpoint breakpoint;
        Formula formula; ///< In which its span counts.

        FormulaHome home() const { return {breakpoint.cell, breakpoint.column}; }
    };

    void followEdits();

    WorkbookDocument& document_;
    std::vector<Entry> entries_;
};

} // namespace cascade::gui
