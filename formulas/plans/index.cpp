#include "plans/index.h"

#include "core/evaluation/context.h"
#include "plans/derived.h"
#include "tables/column_view.h"

#include <algorithm>

namespace cascade::plans {
namespace {

struct Index {
    KeyIndex rows;
    Rows undecided; ///< Where a key or a guard is an error, a container or not calculated yet.
};

/// The column with null for each cell that is no calculated scalar. Those rows are marked.
Ref<const Column> scalarsOf(const Context& context, const Column& column,
                            std::vector<bool>& isUndecided) {
    Cells cells = viewOf(column).read(0, column.size());
    if (cells.count(CellState::Unknown) > 0) {
        for (std::size_t row = 0; row < cells.size(); ++row) {
            if (cells.state(row) == CellState::Unknown) {
                context.checkCancelled();
                const Value cell = peek(column.slot(row)).plain();
                isUndecided[row] = isUndecided[row] || !isPlain(cell);
                cells.set(row, isPlain(cell) ? cell : Value());
            }
        }
        cells.compact();
    }
    return storedColumn(std::move(cells));
}

std::shared_ptr<const Index> makeIndex(const Context& context, const Search& search,
                                       const KeyRules& rules) {
    const std::size_t rowCount = search.keys.front()->size();
    std::vector<bool> isUndecided(rowCount);
    std::vector<Ref<const Column>> keys;
    keys.reserve(search.keys.size());
    for (const Ref<const Column>& key : search.keys) {
        keys.push_back(scalarsOf(context, *key, isUndecided));
    }
    for (const Ref<const Column>& guard : search.guards) {
        scalarsOf(context, *guard, isUndecided);
    }
    Rows undecided;
    for (RowIndex row = 0; row < rowCount; ++row) {
        if (isUndecided[row]) {
            undecided.push_back(row);
        }
    }
    // Cells that wait now may be calculated by the time of the next attempt.
    constexpr std::size_t rowsPerUndecided = 16;
    const auto isSettled = [](const Ref<const Column>& column) { return column->isSettled(); };
    if (undecided.size() > rowCount / rowsPerUndecided &&
        !(std::ranges::all_of(search.keys, isSettled) &&
          std::ranges::all_of(search.guards, isSettled))) {
        return nullptr;
    }
    return std::make_shared<const Index>(
        Index{KeyIndex(context, keys, rowCount, rules), std::move(undecided)});
}

Recipe recipeOf(const Search& search, const KeyRules& rules) {
    Recipe recipe{.rules = {&rules}};
    for (const Ref<const Column>& key : std::span(search.keys).subspan(1)) {
        recipe.objects.push_back(key->memo<Identity>());
    }
    for (const Ref<const Column>& guard : search.guards) {
        recipe.objects.push_back(guard->memo<Identity>());
    }
    if (!search.guards.empty()) {
        recipe.scalars.emplace_back(static_cast<double>(search.guards.size()));
    }
    return recipe;
}

} // namespace

std::optional<Candidates> candidatesFor(const Context& context, const Search& search,
                                        const KeyRules& rules) {
    constexpr std::size_t fewestRows = 8;
    constexpr std::size_t searchesPerIndex = 4;
    assert(!search.keys.empty() && search.keys.size() == search.sought.size());
    const Column& first = *search.keys.front();
    if (first.size() < fewestRows || !context.environment().allowsBatches ||
        !std::ranges::all_of(search.sought, isPlain, &Value::plain)) {
        return std::nullopt;
    }
    std::shared_ptr<const Index> index =
        first.memo<Derived<Index>>().get(recipeOf(search, rules), searchesPerIndex,
                                         [&] { return makeIndex(context, search, rules); });
    if (!index) {
        return std::nullopt;
    }
    const std::span<const RowIndex> found = index->rows.find(search.sought);
    if (index->undecided.empty()) {
        return Candidates(std::move(index), found);
    }
    const auto merged = std::make_shared<Rows>();
    std::ranges::set_union(found, index->undecided, std::back_inserter(*merged));
    return Candidates(merged, *merged);
}

} // namespace cascade::plans
