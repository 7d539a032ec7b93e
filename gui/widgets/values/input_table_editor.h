#pragma once

#include "core/runtime/function_ref.h"
#include "editing/table_edits.h"

#include <QObject>

#include <optional>

class QMenu;

namespace cascade::gui {

class ValueBrowser;
class Workbench;

/// Turns what is done in a browser of the current cell into edits, if that is an input table.
class InputTableEditor final : public QObject {
    Q_OBJECT

public:
    /// The browser owns it.
    InputTableEditor(Workbench& window, ValueBrowser& browser);

private:
    /// Null unless the browser shows the rows of one.
    const InputTable* table() const;
    /// Throws EditRefused.
    void change(const QString& label, CellId cell, FunctionRef<void(InputTable&)> modify);
    void redefine(const QString& label, CellId cell, std::size_t column,
                  const ColumnDefinition& definition);
    void changeOrWarn(const QString& label, FunctionRef<void(InputTable&)> modify);
    std::vector<std::size_t> tableRows(int first, std::size_t count) const;

    void type(const QString& label, int row, int column, const TextBlock& block);
    void paste();
    void clearSelection();
    void deleteSelectedRows();
    void addToMenu(QMenu& menu, int column, const QModelIndex& index);
    /// Without a column, it defines a new one.
    void askForColumn(std::optional<std::size_t> column, bool isCalculated);

    Workbench& window_;
    ValueBrowser& browser_;
};

} // namespace cascade::gui
