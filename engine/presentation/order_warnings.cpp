#include "presentation/order_warnings.h"

#include "calculation/evaluate.h"
#include "m/analysis/order_check.h"
#include "workbook/languages.h"

#include <set>

namespace cascade {
namespace {

/// Runs formulas in place of a cell's own, with its clock, and unheard.
class Understudy {
public:
    Understudy(Calculator& calculator, CellId cell) : calculator_(calculator), cell_(cell) {
        auto environment = std::make_shared<Environment>(*calculator.environment());
        environment->trace = nullptr;
        environment_ = std::move(environment);
    }

    /// The value is usable until the next run.
    Value run(std::u16string_view source) {
        hasDrawn_ = hasDrawnRandomNumbers();
        context_ = make<Context>(environment_, calculator_.momentOf(cell_));
        latest_ = evaluate(calculator_, Formula{&mLanguage(), Text(source)},
                           {calculator_.contents().sheetOf(cell_), cell_}, *context_);
        return latest_.diagnostics.empty()
                   ? latest_.outcome.result.value
                   : makeError(u"Expression.Error", latest_.diagnostics.front().message);
    }

    bool hasDrawnRandomNumbers() const {
        return hasDrawn_ || (context_ && context_->outsideReads().random);
    }

private:
    Calculator& calculator_;
    CellId cell_;
    std::shared_ptr<const Environment> environment_;
    Ref<Context> context_;
    Evaluation latest_;
    bool hasDrawn_ = false;
};

/// The queries of its sheet that `start` leads to by `next`, with itself first.
template <typename Next>
std::vector<CellId> queriesFrom(const Contents& contents, CellId start, const Next& next) {
    std::vector<CellId> reached{start};
    std::set<CellId> seen{start};
    for (std::size_t index = 0; index < reached.size(); ++index) {
        for (const DependencyGraph::Link& link : next(nodeOf(reached[index]))) {
            const CellId cell = cellOf(link.node);
            if (isQuery(contents.cell(cell)) && contents.sheetOf(cell) == contents.sheetOf(start) &&
                seen.insert(cell).second) {
                reached.push_back(cell);
            }
        }
    }
    return reached;
}

/// `origin`, then the queries by which its rows can get to `subject`, and `subject` last.
/// `upstream` has all that `subject` reads.
std::vector<m::NamedQuery> queriesBetween(const Calculator& calculator, CellId origin,
                                          CellId subject, const std::set<CellId>& upstream) {
    const Contents& contents = calculator.contents();
    const auto readers = [&](NodeId node) {
        return cellOf(node) != subject && upstream.contains(cellOf(node))
                   ? calculator.graph().readers(node)
                   : std::span<const DependencyGraph::Link>();
    };
    std::vector<CellId> cells = queriesFrom(contents, origin, readers);
    std::erase_if(cells, [&](CellId cell) { return cell == subject || !upstream.contains(cell); });
    cells.push_back(subject);
    std::vector<m::NamedQuery> queries;
    queries.reserve(cells.size());
    for (const CellId cell : cells) {
        queries.push_back({contents.cell(cell).name, contents.cell(cell).formula()->source});
    }
    return queries;
}

std::vector<m::OrderFinding> findingsAmong(std::span<const m::NamedQuery> queries,
                                           Understudy understudy) {
    std::vector<m::OrderFinding> findings;
    // A trial that meets a limit shows nothing, and neither does one with other random numbers.
    valueOrFailure([&] {
        findings = m::findOrderDependences(
            queries, [&](std::u16string_view source) { return understudy.run(source); });
        return Value();
    });
    return understudy.hasDrawnRandomNumbers() ? std::vector<m::OrderFinding>() : findings;
}

} // namespace

std::vector<Problem> orderWarningsOf(Calculator& calculator, CellId cell) {
    const Contents& contents = calculator.contents();
    const Value& value = calculator.outcome(cell).result.value;
    if (calculator.environment()->rules != Rules::Excel || !isQuery(contents.cell(cell)) ||
        value.isError() || value.is(Kind::Function)) {
        return {};
    }
    const std::vector<CellId> read =
        queriesFrom(contents, cell, [&](NodeId node) { return calculator.graph().inputs(node); });
    const std::set<CellId> upstream(read.begin(), read.end());
    std::vector<Problem> warnings;
    for (const CellId origin : read) {
        if (!m::mayLeaveOrderOpen(contents.cell(origin).formula()->source)) {
            continue;
        }
        const auto queries = queriesBetween(calculator, origin, cell, upstream);
        for (m::OrderFinding& finding : findingsAmong(queries, Understudy(calculator, cell))) {
            warnings.push_back({origin, finding.span, std::move(finding.message), true});
        }
    }
    return warnings;
}

} // namespace cascade
