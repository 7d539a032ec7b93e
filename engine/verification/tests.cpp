#include "verification/tests.h"

#include "core/text/message.h"
#include "presentation/problems.h"
#include "workbook/languages.h"

#include <algorithm>
#include <map>
#include <set>

namespace cascade {
namespace {

using Verdict = TestResult::Verdict;

/// A table often has its query's name, on another sheet.
CellId queryOf(const Contents& contents, const SavedResult& saved) {
    std::vector<CellId> cells = contents.cellsNamed(saved.query);
    std::erase_if(cells, [&](CellId id) { return contents.cell(id).language() != &mLanguage(); });
    return cells.empty() ? CellId::None : std::ranges::min(cells);
}

TestResult failedWith(const Calculator& calculator, const Test& test, const Value& error) {
    const Problem problem = problemOf(calculator.contents(), error, test.cell);
    return {
        test, Verdict::Error,
        problem.cell == test.cell
            ? problem.message
            : message("{}: {}", calculator.contents().displayName(problem.cell), problem.message)};
}

TestResult checkTruth(const Test& test, const Value& value) {
    if (!value.is(Kind::Logical)) {
        return {test, Verdict::Failed,
                message("Its value is of the type {}, and not true.", kindName(value.kind()))};
    }
    return value.asLogical() ? TestResult{test, Verdict::Passed, "It is true."}
                             : TestResult{test, Verdict::Failed, "It is false."};
}

/// Whether the cell, or one that it depends on, has read the clock or random numbers.
bool variesByItself(const Calculator& calculator, CellId query) {
    std::vector<NodeId> waiting{nodeOf(query)};
    std::set<NodeId> met{nodeOf(query)};
    while (!waiting.empty()) {
        const NodeId node = waiting.back();
        waiting.pop_back();
        const Ref<const KeepAlive>& keepAlive = calculator.outcome(cellOf(node)).keepAlive;
        if (keepAlive && (keepAlive->context().outsideReads().clock ||
                          keepAlive->context().outsideReads().random)) {
            return true;
        }
        for (const DependencyGraph::Link& input : calculator.graph().inputs(node)) {
            if (met.insert(input.node).second) {
                waiting.push_back(input.node);
            }
        }
    }
    return false;
}

TestResult checkSaved(const Calculator& calculator, const Test& test, const Value& value) {
    const Cell& table = calculator.contents().cell(test.savedTable);
    std::optional<Difference> difference;
    const Value failure = valueOrFailure([&] {
        difference = compareWithSaved(value, *table.inputTable(), *table.saved);
        return Value();
    });
    if (failure.isError()) {
        return failedWith(calculator, test, failure);
    }
    if (!difference) {
        return {test, Verdict::Passed, "It equals the table that Excel saved."};
    }
    std::string text = difference->summary;
    if (variesByItself(calculator, test.cell)) {
        text += " It depends on the clock or on random numbers.";
    }
    return {test, Verdict::Failed, std::move(text), std::move(difference)};
}

} // namespace

std::vector<Test> testsOf(const Contents& contents) {
    const std::vector<CellId> cells = contents.allCells();
    std::multimap<CellId, CellId> savedTables;
    for (const CellId id : cells) {
        if (const Cell& cell = contents.cell(id); cell.saved && cell.inputTable()) {
            const CellId query = queryOf(contents, *cell.saved);
            savedTables.emplace(query == CellId::None ? id : query, id);
        }
    }
    std::vector<Test> tests;
    for (const CellId id : cells) {
        if (contents.cell(id).isTest) {
            tests.push_back({id});
        }
        for (auto [entry, end] = savedTables.equal_range(id); entry != end; ++entry) {
            tests.push_back({entry->second == id ? CellId::None : id, entry->second});
        }
    }
    return tests;
}

std::u16string nameOf(const Test& test, const Contents& contents) {
    if (test.savedTable == CellId::None) {
        return contents.displayName(test.cell);
    }
    const Cell& table = contents.cell(test.savedTable);
    const std::u16string query(table.saved->query);
    return table.name == query ? query : query + u" (saved as " + std::u16string(table.name) + u')';
}

TestResult runTest(const Calculator& calculator, const Test& test) {
    if (test.cell == CellId::None) {
        return {test, Verdict::Error,
                message("The query '{}' that filled this table is gone.",
                        calculator.contents().cell(test.savedTable).saved->query)};
    }
    const Value& value = calculator.outcome(test.cell).result.value;
    if (value.isError()) {
        return failedWith(calculator, test, value);
    }
    return test.savedTable == CellId::None ? checkTruth(test, value)
                                           : checkSaved(calculator, test, value);
}

} // namespace cascade
