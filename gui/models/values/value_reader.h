#pragma once

#include "calculation/outcome.h"
#include "presentation/table_view.h"
#include "presentation/tabular.h"

#include <QString>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace cascade::gui {

class Engine;

/// A value to browse.
struct ValueSource {
    QString title;
    std::function<Outcome(Engine&)> fetch; ///< Runs on the worker. Empty if there is nothing.
    CellId cell = CellId::None;            ///< The cell that holds it, if one does.
    Text format;
    /// Set for an input table: so many of its first columns can be typed into.
    std::optional<int> typedColumns;
};

/// From a value to one of its parts, as `asTable` lays them out.
struct PartStep {
    std::size_t row = 0;
    Text column;
    QString title;
};

/// One cell of a table, as text.
struct ShownPart {
    Kind kind = Kind::Null;
    QString text;
    QString typed; ///< In full, as it would be typed. Only for short values and input tables.
    Origin origin; ///< Of an error.
};

/// A rectangle of a table's view. Only those that are looked at are read.
struct PageKey {
    static constexpr int rows = 64;
    static constexpr int columns = 16;

    int firstRow = 0;
    int firstColumn = 0;

    static PageKey around(int row, int column) {
        return {row / rows * rows, column / columns * columns};
    }
    auto operator<=>(const PageKey&) const = default;
};

using Page = std::vector<std::vector<ShownPart>>;
using Pages = std::map<PageKey, Page>;

struct ShownColumn {
    QString name;
    std::optional<Kind> kind;
};

/// A value, without most of its cells.
struct ValueShape {
    Kind kind = Kind::Null;
    CellId cell = CellId::None; ///< The source's.
    std::size_t depth = 0;      ///< How many steps of the path still lead somewhere.
    ShownPart whole;            ///< A value without parts, in full.
    std::vector<ShownColumn> columns;
    std::size_t totalRows = 0;
    bool hasMoreRows = false; ///< Than `totalRows`, which are all that the view has.
    /// For a stream with more rows: how many to ask for next. Empty if a view can take no more.
    std::optional<std::size_t> nextStreamRows;
    QString plan; ///< Of a stream, a step a line.
    int shownRows = 0;
    /// The table's row for each row of the view. Null if it is neither sorted nor filtered.
    std::shared_ptr<const std::vector<RowIndex>> order;
    Pages pages;
};

struct ViewRequest {
    ValueSource source;
    std::vector<PartStep> path;
    /// By name, which outlasts a step that moves the column.
    std::optional<Text> sortColumn;
    std::optional<Text> filterColumn;
    bool descending = false;
    std::u16string filter;
    std::size_t streamRows = previewRows; ///< How many of a stream's first rows to read.
};

/// The worker's side of a ValueBrowser. It holds the value, which may be lazy, and gives out text.
class ValueReader {
public:
    /// Sorts and filters again only if the table or the request has changed.
    ValueShape open(Engine& engine, const ViewRequest& request, const std::vector<PageKey>& pages);

    /// Each is about the view that was opened last.
    Pages read(Engine& engine, const std::vector<PageKey>& keys) const;
    const ColumnProfile& profile(Engine& engine, std::size_t column);
    /// As a spreadsheet takes it from the clipboard. Rows are the view's.
    QString copy(Engine& engine, const std::vector<int>& rows, const std::vector<int>& columns,
                 bool withNames) const;

private:
    void take(const Value& value, std::size_t streamRows);
    void arrange(Engine& engine, const ViewRequest& request);
    Value partAt(int row, int column) const;
    int shownRows() const;

    ValueSource source_;
    Outcome outcome_;
    Value value_;
    Ref<const Table> table_;
    std::size_t streamRows_ = 0; ///< As requested, if the value is a stream.
    bool hasMoreRows_ = false;
    const Culture* locale_ = nullptr;
    ViewSettings settings_;
    std::shared_ptr<const std::vector<RowIndex>> order_;
    std::map<std::size_t, ColumnProfile> profiles_;
};

} // namespace cascade::gui
