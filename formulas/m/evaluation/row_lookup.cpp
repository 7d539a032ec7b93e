#include "m/evaluation/row_lookup.h"

#include "m/tokens/quoting.h"
#include "m/values/expect.h"
#include "m/values/literal.h"
#include "m/values/missing_names.h"
#include "m/values/operators.h"

#include <algorithm>
#include <bit>
#include <mutex>

namespace cascade::m {
namespace {

using HashedRows = std::vector<HashedRow>;

/// Null if a cell is anything but a scalar: `=` must meet it as a scan would, or not at all.
std::unique_ptr<const HashedRows> hashedRows(Context& context, const Column& column) {
    HashedRows rows(column.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        context.checkCancelled();
        const Value cell = column.slot(row);
        if (peek(cell).kind() > Kind::Binary) {
            return nullptr;
        }
        rows[row] = {hashOf(peek(cell)), row};
    }
    std::ranges::sort(rows);
    return std::make_unique<const HashedRows>(std::move(rows));
}

/// What a column remembers of being searched.
class ColumnIndex {
public:
    /// Null until the column has been scanned often enough for an index to pay. While some of its
    /// cells are not calculated, it is tried again ever more seldom.
    const HashedRows* rows(Context& context, const Column& column) {
        constexpr std::size_t plainSearches = 4;
        if (const std::scoped_lock lock(mutex_);
            rows_ || ++searches_ < plainSearches || !std::has_single_bit(searches_)) {
            return rows_.get();
        }
        std::unique_ptr<const HashedRows> made = hashedRows(context, column);
        const std::scoped_lock lock(mutex_);
        if (!rows_) {
            rows_ = std::move(made);
        }
        return rows_.get();
    }

private:
    std::mutex mutex_;
    std::size_t searches_ = 0;
    std::unique_ptr<const HashedRows> rows_;
};

struct WantedCell {
    const Column* column;
    Value value;
};

/// The fewest rows that an index narrows the search to.
std::optional<std::span<const HashedRow>> candidates(Context& context,
                                                     const std::vector<WantedCell>& wanted) {
    std::optional<std::span<const HashedRow>> fewest;
    for (const auto& [column, value] : wanted) {
        const auto rows = rowsThatMayHold(context, *column, value);
        if (!rows) {
            break;
        }
        if (!fewest || rows->size() < fewest->size()) {
            fewest = rows;
        }
    }
    return fewest;
}

/// `[Item = "May"]`, in brief.
std::string keyText(const Record& key) {
    constexpr std::size_t longest = 60;
    std::string text;
    for (std::size_t index = 0; index < key.size(); ++index) {
        const Value value = key.at(index);
        const std::u16string literal = value.kind() <= Kind::Text ? literalOf(value) : u"...";
        text += message("{}{} = {}{}", index == 0 ? "" : ", ", quoteFieldName(key.names()[index]),
                        literal.substr(0, longest), literal.size() > longest ? "..." : "");
    }
    return '[' + text + ']';
}

/// For a short table, such as the sheets of a file: what it has in place of a text of the key.
std::string adviceOnKey(const Table& table, const Record& key) {
    constexpr std::size_t mostRows = 32;
    for (std::size_t index = 0; index < key.size() && table.rowCount() <= mostRows; ++index) {
        std::vector<Text> present;
        for (const Value& slot : table.column(columnIndex(table, key.names()[index])).slots()) {
            if (peek(slot).is(Kind::Text) &&
                std::ranges::count(present, peek(slot).shareText()) == 0) {
                present.push_back(peek(slot).shareText());
            }
        }
        if (const Value wanted = key.at(index);
            wanted.is(Kind::Text) && std::ranges::count(present, wanted.shareText()) == 0) {
            return adviceOnMissing({{wanted.shareText()}}, present);
        }
    }
    return {};
}

} // namespace

void raiseMissingKey(const Table& table, const Record& key) {
    raiseError(
        Reason::Expression,
        message("No row of the table has the key {}.{}", keyText(key), adviceOnKey(table, key)),
        makeRecord({{u"Key", share(key)}}));
}

std::optional<std::span<const HashedRow>> rowsThatMayHold(Context& context, const Column& column,
                                                          const Value& value) {
    const HashedRows* rows = column.memo<ColumnIndex>().rows(context, column);
    if (!rows || value.kind() > Kind::Binary) {
        return std::nullopt;
    }
    const auto same = std::ranges::equal_range(*rows, hashOf(value), {}, &HashedRow::hash);
    return std::span(same.begin(), same.end());
}

std::optional<std::size_t> rowWithKey(Context& context, const Table& table, const Record& key) {
    std::vector<WantedCell> wanted;
    wanted.reserve(key.size());
    for (std::size_t index = 0; index < key.size(); ++index) {
        wanted.push_back({&table.column(columnIndex(table, key.names()[index])), key.at(index)});
    }
    const auto rows = candidates(context, wanted);
    std::optional<std::size_t> found;
    for (std::size_t next = 0; next < (rows ? rows->size() : table.rowCount()); ++next) {
        context.checkCancelled();
        const std::size_t row = rows ? (*rows)[next].row : next;
        const auto matches = [row](const WantedCell& cell) {
            return equal(cell.column->at(row), cell.value);
        };
        if (std::ranges::all_of(wanted, matches) && std::exchange(found, row)) {
            raiseError(Reason::Expression,
                       message("More than one row of the table has the key {}.", keyText(key)),
                       makeRecord({{u"Key", share(key)}}));
        }
    }
    return found;
}

} // namespace cascade::m
