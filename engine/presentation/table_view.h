#pragma once

#include "core/evaluation/environment.h"
#include "tables/table.h"

#include <optional>
#include <string>
#include <vector>

/// Looking at a table without changing it. Each function calculates the lazy cells of the columns
/// that it reads, and throws Cancelled.
namespace cascade {

struct ViewSettings {
    std::optional<std::size_t> sortColumn;
    bool descending = false;
    /// Keeps the rows in which a cell, as the locale shows it, holds this text in any letter case.
    /// After `=`, `<>`, `<`, `<=`, `>` or `>=` it is a value to compare with.
    std::u16string filter;
    std::optional<std::size_t> filterColumn; ///< Without one, any column.

    bool operator==(const ViewSettings&) const = default;
};

/// The rows to show, in order. Empty cells and errors sort last.
std::vector<RowIndex> viewRows(const Table& table, const ViewSettings& settings,
                               const Culture& locale, const CancelFlag& cancel);

struct ColumnProfile {
    struct Bar {
        Value from; ///< The value counted, or the start of the range counted.
        Value to;   ///< The end of the range. Null when one value is counted.
        std::size_t count = 0;
    };

    std::size_t valid = 0;
    std::size_t empty = 0; ///< Null, or empty text.
    std::size_t errors = 0;
    std::size_t distinct = 0; ///< Among the valid.
    Value minimum;            ///< Both are null unless the valid values can be ordered.
    Value maximum;
    /// Equal ranges for many different numbers or dates, and otherwise the commonest values.
    std::vector<Bar> histogram;
};

ColumnProfile profileColumn(const Column& column, const Culture& locale, const CancelFlag& cancel);

} // namespace cascade
