#include "m/library/table/row_equation.h"

#include "core/runtime/function_ref.h"
#include "m/library/pair.h"
#include "m/library/table/arguments.h"
#include "m/values/key_rules.h"
#include "tables/selection.h"

#include <algorithm>

namespace cascade::m {
namespace {

bool hasComparer(const Value& criterion) {
    return criterion.is(Kind::List) && isPair(criterion.as<List>()) &&
           criterion.as<List>().at(1).is(Kind::Function);
}

bool takesRows(const Value& criteria) {
    if (hasComparer(criteria)) {
        return criteria.as<List>().at(0).is(Kind::Function);
    }
    if (!criteria.is(Kind::Function)) {
        return false;
    }
    const Equation equation(criteria);
    return equation.hasSelector() || !equation.isHashable();
}

} // namespace

RowEquation::RowEquation(const Table& table, const Value& criteria) : table_(table) {
    if (takesRows(criteria)) {
        ofRows_.emplace(criteria);
    } else if (criteria.isNull() || criteria.is(Kind::Function)) {
        const Comparer comparer(criteria);
        for (const Text& name : table.names()) {
            terms_.push_back({name, comparer});
        }
    } else {
        namesColumns_ = true;
        if (criteria.is(Kind::List) && !hasComparer(criteria)) {
            for (const Value& slot : criteria.as<List>().slots()) {
                addTerm(orRaise(forced(slot)));
            }
        } else {
            addTerm(criteria);
        }
        columnIndexes(table, *columnNames());
    }
}

void RowEquation::addTerm(const Value& criterion) {
    if (hasComparer(criterion)) {
        const List& pair = criterion.as<List>();
        terms_.push_back({expectSharedText(pair.at(0)), Comparer(pair.at(1))});
    } else if (criterion.is(Kind::Text)) {
        terms_.push_back({criterion.shareText(), {}});
    } else {
        fail("An equation criterion must be a column's name, alone or in a list with a comparer, "
             "not {}.",
             describe(criterion));
    }
}

std::optional<std::vector<Text>> RowEquation::columnNames() const {
    if (ofRows_) {
        return std::nullopt;
    }
    std::vector<Text> names;
    names.reserve(terms_.size());
    for (const Term& term : terms_) {
        names.push_back(term.column);
    }
    return names;
}

bool RowEquation::isPlain() const {
    return !ofRows_ &&
           std::ranges::all_of(terms_, [](const Term& term) { return term.comparer.isOrdinal(); });
}

Groups RowEquation::groups(Context& context) const {
    std::vector<Ref<const Column>> keys;
    if (ofRows_) {
        ofRows_->requireHashable();
        std::vector<Value> rowKeys(table_.rowCount());
        for (std::size_t row = 0; row < rowKeys.size(); ++row) {
            const RowScope scope(context, row);
            rowKeys[row] = ofRows_->key(context, table_.row(row));
        }
        keys.push_back(makeColumn(std::move(rowKeys)));
    }
    for (const Term& term : terms_) {
        Equation(term.comparer.function()).requireHashable();
        keys.push_back(
            comparerKeys(context, table_.column(columnIndex(table_, term.column)), term.comparer));
    }
    return groupRows(context, keys, table_.rowCount());
}

RowMatcher::RowMatcher(Context& context, const Table& table, const Value& criteria,
                       const std::vector<Value>& records)
    : context_(context), table_(table), equation_(table, criteria) {
    for (std::size_t position = 0; position < records.size(); ++position) {
        context.checkCancelled();
        const Record& record = expectRecord(records[position]);
        Pattern& pattern = patternFor(record);
        const Value key = equation_.ofRows_
                              ? equation_.ofRows_->key(context, records[position])
                              : keyOf(pattern, [&](std::size_t term) {
                                    return fieldOf(record, pattern.terms[term].column);
                                });
        if (!pattern.isHashable || pattern.index.add(key) == pattern.keys.size()) {
            pattern.keys.push_back(key);
            pattern.positions.push_back(position);
        }
    }
}

RowMatcher::Pattern& RowMatcher::patternFor(const Record& record) {
    const bool isFixed = equation_.namesColumns_ || equation_.ofRows_;
    if (isFixed && !patterns_.empty()) {
        return patterns_.front();
    }
    std::vector<std::size_t> columns =
        columnIndexes(table_, isFixed ? equation_.columnNames().value_or(std::vector<Text>())
                                      : record.names().all());
    const auto known = std::ranges::find(patterns_, columns, &Pattern::columns);
    if (known != patterns_.end()) {
        return *known;
    }
    Pattern& pattern = patterns_.emplace_back();
    for (std::size_t i = 0; i < columns.size(); ++i) {
        pattern.terms.push_back(equation_.terms_[isFixed ? i : columns[i]]);
        pattern.isHashable = pattern.isHashable && pattern.terms.back().comparer.isBuiltIn();
    }
    if (equation_.ofRows_) {
        pattern.isHashable = equation_.ofRows_->isHashable();
    }
    pattern.columns = std::move(columns);
    return pattern;
}

Value RowMatcher::keyOf(const Pattern& pattern, FunctionRef<Value(std::size_t)> valueOfTerm) const {
    if (pattern.isHashable && pattern.terms.size() == 1) {
        return pattern.terms.front().comparer.key(valueOfTerm(0));
    }
    std::vector<Value> parts;
    parts.reserve(pattern.terms.size());
    for (std::size_t term = 0; term < pattern.terms.size(); ++term) {
        const Value value = valueOfTerm(term);
        parts.push_back(pattern.isHashable ? pattern.terms[term].comparer.key(value) : value);
    }
    return makeList(std::move(parts));
}

Value RowMatcher::keyOfRow(const Pattern& pattern, std::size_t row) const {
    if (equation_.ofRows_) {
        return equation_.ofRows_->key(context_, table_.row(row));
    }
    return keyOf(pattern,
                 [&](std::size_t term) { return table_.column(pattern.columns[term]).at(row); });
}

bool RowMatcher::keysEqual(const Pattern& pattern, const Value& row, const Value& record) const {
    if (equation_.ofRows_) {
        return equation_.ofRows_->keysEqual(context_, row, record);
    }
    for (std::size_t term = 0; term < pattern.terms.size(); ++term) {
        if (!pattern.terms[term].comparer.equal(context_, row.as<List>().at(term),
                                                record.as<List>().at(term))) {
            return false;
        }
    }
    return true;
}

void RowMatcher::findKeys(const Pattern& pattern, std::size_t row,
                          FunctionRef<bool(std::size_t)> found) const {
    const RowScope scope(context_, row);
    const Value key = keyOfRow(pattern, row);
    if (pattern.isHashable) {
        if (const std::optional<std::size_t> number = pattern.index.find(key)) {
            found(*number);
        }
        return;
    }
    for (std::size_t number = 0; number < pattern.keys.size(); ++number) {
        if (keysEqual(pattern, key, pattern.keys[number]) && !found(number)) {
            return;
        }
    }
}

std::optional<std::size_t> RowMatcher::firstMatch(std::size_t row) const {
    std::optional<std::size_t> first;
    for (const Pattern& pattern : patterns_) {
        findKeys(pattern, row, [&](std::size_t number) {
            first = std::min(first.value_or(SIZE_MAX), pattern.positions[number]);
            return false;
        });
    }
    return first;
}

bool RowMatcher::matchesAll() const {
    return std::ranges::all_of(patterns_, [this](const Pattern& pattern) {
        std::vector<bool> isFound(pattern.keys.size());
        std::size_t missing = isFound.size();
        for (std::size_t row = 0; row < table_.rowCount() && missing > 0; ++row) {
            findKeys(pattern, row, [&](std::size_t number) {
                missing -= isFound[number] ? 0 : 1;
                isFound[number] = true;
                return true;
            });
        }
        return missing == 0;
    });
}

std::optional<plans::Candidates> RowMatcher::candidates() const {
    if (patterns_.size() != 1 || patterns_.front().keys.size() != 1) {
        return std::nullopt;
    }
    const Pattern& pattern = patterns_.front();
    if (!std::ranges::all_of(pattern.terms, &Comparer::isOrdinal, &RowEquation::Term::comparer)) {
        return std::nullopt;
    }
    const Value& key = pattern.keys.front();
    plans::Search search;
    for (std::size_t term = 0; term < pattern.terms.size(); ++term) {
        search.keys.push_back(share(table_.column(pattern.columns[term])));
        search.sought.push_back(pattern.terms.size() == 1 ? key : key.as<List>().at(term));
    }
    return search.keys.empty() ? std::nullopt : plans::candidatesFor(context_, search, keyRules);
}

Ref<const Column> comparerKeys(const Context& context, const Column& cells,
                               const Comparer& comparer) {
    if (comparer.isOrdinal()) {
        return share(cells);
    }
    Groups distinct = groupRows(context, cells);
    std::vector<Value> folded;
    folded.reserve(distinct.firstRows.size());
    for (const RowIndex row : distinct.firstRows) {
        context.checkCancelled();
        folded.push_back(comparer.key(cells.at(row)));
    }
    return take(*makeColumn(std::move(folded)), std::move(distinct.groupOfRow));
}

} // namespace cascade::m
