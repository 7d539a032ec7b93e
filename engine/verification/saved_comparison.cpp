#include "verification/saved_comparison.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/counted.h"
#include "core/text/message.h"
#include "culture/casing.h"
#include "presentation/tabular.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"
#include "verification/sheet_values.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <deque>
#include <unordered_map>

namespace cascade {
namespace {

using Rows = std::vector<std::vector<Value>>;
using Indexes = std::vector<std::size_t>;

constexpr std::size_t mostPairsKept = 1'000;
constexpr std::size_t rowsOfASheet = 1'048'576;

bool rowsMatch(const std::vector<Value>& own, const std::vector<Value>& saved) {
    return std::ranges::equal(own, saved, matchesSaved);
}

/// Excel does not load a column that only leads to other tables.
bool holdsOnlyTables(const Column& column) {
    for (std::size_t row = 0; row < column.size(); ++row) {
        if (!column.outcome(row).is(Kind::Table)) {
            return false;
        }
    }
    return column.size() > 0;
}

struct Unmatched {
    Indexes own;
    Indexes saved;
};

/// Pairs off those of the rows that match, though their hashes differ.
void pairOffNearRows(const Rows& own, const Rows& saved, Unmatched& rows) {
    constexpr std::size_t mostTrials = 1'000'000;
    if (rows.own.size() * rows.saved.size() > mostTrials) {
        return;
    }
    std::erase_if(rows.own, [&](std::size_t row) {
        const auto match = std::ranges::find_if(
            rows.saved, [&](std::size_t other) { return rowsMatch(own[row], saved[other]); });
        const bool isFound = match != rows.saved.end();
        if (isFound) {
            rows.saved.erase(match);
        }
        return isFound;
    });
}

/// The rows of each side that have no equal on the other, wherever it stands.
Unmatched unmatchedInAnyOrder(const Rows& own, const Rows& saved) {
    std::unordered_map<std::size_t, std::deque<std::size_t>> waiting;
    for (std::size_t row = 0; row < saved.size(); ++row) {
        waiting[roughHashOf(saved[row])].push_back(row);
    }
    Unmatched rows;
    for (std::size_t row = 0; row < own.size(); ++row) {
        CancelScope::check();
        std::deque<std::size_t>& alike = waiting[roughHashOf(own[row])];
        const auto match = std::ranges::find_if(
            alike, [&](std::size_t other) { return rowsMatch(own[row], saved[other]); });
        if (match == alike.end()) {
            rows.own.push_back(row);
        } else {
            alike.erase(match);
        }
    }
    for (const auto& [hash, left] : waiting) {
        rows.saved.insert(rows.saved.end(), left.begin(), left.end());
    }
    std::ranges::sort(rows.saved);
    pairOffNearRows(own, saved, rows);
    return rows;
}

class Comparison {
public:
    Comparison(const Value& result, const InputTable& table, const SavedResult& saved)
        : isSorted_(saved.isSorted), result_(asTable(result, rowsOfASheet)) {
        matchColumns(result.is(Kind::Table), table, saved);
        readRows(table);
    }

    std::optional<Difference> difference() && {
        compareRows();
        if (sentences_.empty()) {
            return std::nullopt;
        }
        difference_.summary = message("{}", fmt::join(sentences_, " "));
        return std::move(difference_);
    }

private:
    /// What is no table is loaded under the query's name, so its columns go by position.
    void matchColumns(bool goesByName, const InputTable& table, const SavedResult& saved) {
        std::vector<std::string> lacking;
        for (std::size_t position = 0; position < saved.columns.size(); ++position) {
            const auto& [inTable, inQuery] = saved.columns[position];
            const auto kept =
                std::ranges::find(table.columns, inTable, &InputTable::TypedColumn::name);
            const std::optional<std::size_t> own =
                goesByName ? result_->names().find(inQuery) : std::optional(position);
            if (!own || *own >= result_->columnCount()) {
                lacking.push_back(message("'{}'", inQuery));
            } else if (kept != table.columns.end()) {
                difference_.columns.push_back(inQuery);
                ownColumns_.push_back(*own);
                savedColumns_.push_back(static_cast<std::size_t>(kept - table.columns.begin()));
            }
        }
        std::vector<std::string> extra;
        for (std::size_t column = 0; column < result_->columnCount(); ++column) {
            if (std::ranges::count(ownColumns_, column) == 0 &&
                !holdsOnlyTables(result_->column(column))) {
                extra.push_back(message("'{}'", result_->names()[column]));
            }
        }
        if (!lacking.empty()) {
            sentences_.push_back(message("Columns only in Excel's: {}.", fmt::join(lacking, ", ")));
        }
        if (!extra.empty()) {
            sentences_.push_back(message("Columns only here: {}.", fmt::join(extra, ", ")));
        }
    }

    void readRows(const InputTable& table) {
        own_.resize(std::min(result_->rowCount(), rowsOfASheet));
        for (std::size_t row = 0; row < own_.size(); ++row) {
            CancelScope::check();
            for (const std::size_t column : ownColumns_) {
                own_[row].push_back(asLoaded(result_->column(column).outcome(row)));
            }
        }
        for (const std::vector<Value>& row : table.rows) {
            std::ranges::transform(savedColumns_, std::back_inserter(saved_.emplace_back()),
                                   [&row](std::size_t column) { return row[column]; });
        }
        // A table of Excel's has at least one row.
        if (own_.empty() && saved_.size() == 1 && std::ranges::all_of(saved_[0], &Value::isNull)) {
            saved_.clear();
        }
    }

    void compareRows() {
        const bool isAsLong = own_.size() == saved_.size();
        Indexes displaced;
        for (std::size_t row = 0; isAsLong && row < own_.size(); ++row) {
            if (!rowsMatch(own_[row], saved_[row])) {
                displaced.push_back(row);
            }
        }
        if (isAsLong && displaced.empty()) {
            return;
        }
        const Unmatched rows = unmatchedInAnyOrder(own_, saved_);
        if (!isAsLong) {
            sentences_.push_back(message("It has {}, and Excel saved {}.",
                                         counted(result_->rowCount(), "row"), saved_.size()));
            keep(rows);
        } else if (!rows.own.empty()) {
            sentences_.push_back(message("{} of {} {}.", rows.own.size(),
                                         counted(own_.size(), "row"),
                                         rows.own.size() == 1 ? "differs" : "differ"));
            keep(rows);
        } else if (!isSorted_) {
            sentences_.emplace_back("It has the same rows in another order.");
            keep({displaced, displaced});
        }
    }

    void keep(const Unmatched& rows) {
        difference_.pairCount = std::max(rows.own.size(), rows.saved.size());
        for (std::size_t pair = 0; pair < std::min(difference_.pairCount, mostPairsKept); ++pair) {
            Difference::Pair& kept = difference_.pairs.emplace_back();
            if (pair < rows.saved.size()) {
                kept.saved = {rows.saved[pair], saved_[rows.saved[pair]]};
            }
            if (pair < rows.own.size()) {
                kept.own = {rows.own[pair], own_[rows.own[pair]]};
            }
        }
    }

    bool isSorted_;
    Ref<const Table> result_;
    Indexes ownColumns_;
    Indexes savedColumns_;
    Rows own_;
    Rows saved_;
    std::vector<std::string> sentences_;
    Difference difference_;
};

} // namespace

bool Difference::Pair::differsIn(std::size_t column) const {
    return !saved || !own || !matchesSaved(own->cells[column], saved->cells[column]);
}

std::u16string comparedText(const Value& cell, const Culture& locale) {
    if (!cell.is(Kind::Text)) {
        return cell.isError() || cell.isNumeric() ? displayText(cell, locale)
                                                  : typedText(cell, locale);
    }
    const std::u16string text(cell.asText());
    const bool isPlain =
        readTypedValue(text, locale).is(Kind::Text) && trimWhiteSpace(text) == text;
    return isPlain ? text : u'"' + text + u'"';
}

std::optional<Difference> compareWithSaved(const Value& result, const InputTable& table,
                                           const SavedResult& saved) {
    return Comparison(result, table, saved).difference();
}

} // namespace cascade
