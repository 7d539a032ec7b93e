#pragma once

#include "document/cell_edits.h"
#include "editing/text_block.h"

#include <QObject>

namespace cascade::gui {

class CellGrid;

/// Cut, copy, paste and clear for the grid's selection. Each change is one undo step.
///
/// Other programs get and give text with tabs, in the locale's number form. Between workbooks,
/// whole rows travel as a workbook's text, with their formats, sliders and charts.
class GridClipboard : public QObject {
    Q_OBJECT

public:
    explicit GridClipboard(CellGrid& grid);

    /// Returns whether it did.
    bool copy();
    /// The selected cells and those that they need, as text for the Power Query editor.
    void copyAsQuery();
    void cut();
    /// Queries from the Power Query editor become M cells.
    /// One column fills the current column. Two, of names and values, become cells. Any other
    /// block becomes an input table.
    void paste();
    void pasteAsTable();
    /// Empties formulas, values and notes. If names are selected, it deletes their cells.
    void clear();

Q_SIGNALS:
    /// A formula is pasted into an editor, where a doubt about its separators can be settled.
    void formulaOffered();

private:
    std::u16string fieldAt(CellId id, int column) const;
    /// Returns whether the text was taken for copied queries.
    bool pasteQueries(const QString& text);
    void pasteRows(const QByteArray& workbook);
    void pasteNamedValues(const TextBlock& block);
    void pasteTable(const TextBlock& block);
    void fillColumn(const TextBlock& block);
    bool holdsNamedValues(const TextBlock& block) const;
    bool type(Cell& cell, int column, const QString& text) const;
    std::size_t currentRow() const;

    CellGrid& grid_;
    WorkbookDocument& document_;
    CellEdits edits_;
};

} // namespace cascade::gui
