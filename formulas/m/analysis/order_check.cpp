#include "m/analysis/order_check.h"

#include "core/text/message.h"
#include "m/analysis/fingerprint.h"
#include "m/analysis/order_flow.h"
#include "m/analysis/order_rewrites.h"
#include "m/tokens/quoting.h"

#include <algorithm>
#include <array>
#include <map>

namespace cascade::m {
namespace {

/// Several queries as one formula, in which all but the last are steps that hide their cells.
struct JoinedQueries {
    explicit JoinedQueries(std::span<const NamedQuery> queries) {
        for (const NamedQuery& query : queries.first(queries.size() - 1)) {
            text += (text.empty() ? u"let " : u", ") + quoteName(query.name) + u" = ";
            append(query.source);
        }
        text += text.empty() ? u"" : u"in ";
        append(queries.back().source);
    }

    std::u16string text;
    std::vector<Span> spans; ///< Of each query.

private:
    /// A query may end in a comment, which the line break closes.
    void append(std::u16string_view source) {
        const auto start = static_cast<std::uint32_t>(text.size());
        spans.push_back({start, start + static_cast<std::uint32_t>(source.size())});
        text.append(source).append(u"\n");
    }
};

/// Absent for an error.
using TrialResult = std::optional<Fingerprint>;

/// Runs variants of a formula, each at most once.
class Trials {
public:
    Trials(const ResolvedSource& source, TrialRunner run) : source_(source), run_(run) {}

    /// A fix, if the result depends on the hazard: by choice, one that keeps the result. A rewrite
    /// that brings new errors does not fit the step, and then the trials have shown nothing.
    std::optional<std::u16string> fixIfReal(const OrderHazard& hazard) {
        const RowOrder order =
            hazard.order == OpenOrder::Unsorted ? RowOrder::Counts : RowOrder::Ignored;
        const TrialResult original = resultOf(source_.text(), order);
        if (!original || !changesResult(hazard, original, order)) {
            return std::nullopt;
        }
        std::optional<std::u16string> firstThatRuns;
        for (const std::u16string& fix : fixesFor(source_, hazard)) {
            const TrialResult fixed = resultOf(source_.replacing(*hazard.origin, fix), order);
            if (fixed == original) {
                return fix;
            }
            if (!firstThatRuns && fixed && fixed->errorCount <= original->errorCount) {
                firstThatRuns = fix;
            }
        }
        return firstThatRuns;
    }

private:
    bool changesResult(const OrderHazard& hazard, TrialResult original, RowOrder order) {
        const Syntax& origin = *hazard.origin;
        const auto changes = [&](const Syntax& node, std::u16string_view replacement) {
            return resultOf(source_.replacing(node, replacement), order) != original;
        };
        switch (hazard.order) {
        case OpenOrder::Ties:
            return changes(origin, fixesFor(source_, hazard).front()) ||
                   changes(origin, withTiesReversed(source_, origin));
        case OpenOrder::Sorted:
            return std::ranges::any_of(hazard.readers, [&](const OrderReader& reader) {
                return changes(*reader.rows, reversed(source_, *reader.rows));
            });
        case OpenOrder::Unsorted:
            return changes(origin, fixesFor(source_, hazard).front());
        case OpenOrder::Joined:
        case OpenOrder::Grouped:
            break;
        }
        return changes(origin, reversed(source_, origin));
    }

    TrialResult resultOf(const std::u16string& variant, RowOrder order) {
        const auto [entry, isNew] = results_.try_emplace({variant, order});
        if (isNew) {
            if (const Value value = run_(variant); !value.isError()) {
                entry->second = fingerprintOf(value, order);
            }
        }
        return entry->second;
    }

    const ResolvedSource& source_;
    TrialRunner run_;
    std::map<std::pair<std::u16string, RowOrder>, TrialResult> results_;
};

/// Whether the last query, or a function that it may call, has a part in the hazard. Any other
/// shows in the result of an earlier query, and is found there.
bool concernsLastQuery(const ResolvedSource& source, const OrderHazard& hazard, Span lastQuery) {
    const auto takesPart = [&](const Syntax& node) {
        return lastQuery.contains(node.span) || source.enclosing(node, SyntaxKind::Function);
    };
    return takesPart(*hazard.origin) ||
           std::ranges::any_of(hazard.readers,
                               [&](const OrderReader& reader) { return takesPart(*reader.node); });
}

std::string describe(const ResolvedSource& source, const OrderReader& reader) {
    const Syntax& node = *reader.node;
    std::string what = "a function";
    if (node.kind == SyntaxKind::Item) {
        what = message("the position {{{}}}", source.onOneLine(node[1].span));
    } else if (node[0].kind == SyntaxKind::Name) {
        what = toUtf8(quoteName(node[0].name));
    }
    const Syntax* step = source.enclosing(node, SyntaxKind::Binding);
    return step ? message("{} in step '{}'", what, step->name) : what;
}

/// A sentence with a space before it, or nothing.
std::string whatItReaches(const ResolvedSource& source, const OrderHazard& hazard) {
    constexpr std::size_t mostNamed = 3;
    const std::size_t count = std::min(hazard.readers.size(), mostNamed);
    std::string names;
    for (std::size_t index = 0; index < count; ++index) {
        names += index == 0 ? "" : index + 1 == count ? " and " : ", ";
        names += describe(source, hazard.readers[index]);
    }
    return names.empty() ? "" : message(" It reaches {}.", names);
}

/// The places are for `whatItReaches` and the fix.
std::string_view patternFor(OpenOrder order) {
    switch (order) {
    case OpenOrder::Ties:
        return "Rows tie in this sort, and the result depends on their order, which Excel does not "
               "promise.{} To keep tied rows in the order they came in, write: {}";
    case OpenOrder::Sorted:
        return "The result depends on the order of this sort, which Excel does not promise to keep "
               "for a grouping, a join or a removal of duplicates.{} To keep it, write: {}";
    case OpenOrder::Joined:
        return "The result depends on the order of this join's rows, which Excel does not "
               "promise.{} To keep the order of the first table, write: {}";
    case OpenOrder::Unsorted:
        return "The rows were sorted before this join, and Excel gives them in another order after "
               "it.{} To keep the order of the first table, write: {}";
    case OpenOrder::Grouped:
        break;
    }
    return "The result depends on the order of these groups, which Excel does not promise.{} To "
           "put them in a certain order, write: {}";
}

} // namespace

bool mayLeaveOrderOpen(std::u16string_view source) {
    return std::ranges::any_of(
        std::array{u"Table.Sort", u"Table.Group", u"Table.Join", u"Table.ExpandTableColumn"},
        [&](const char16_t* name) { return source.find(name) != std::u16string_view::npos; });
}

std::vector<OrderFinding> findOrderDependences(std::span<const NamedQuery> queries,
                                               TrialRunner run) {
    const JoinedQueries joined(queries);
    const ResolvedSource source(joined.text);
    if (!source.parses()) {
        return {};
    }
    const Span first = joined.spans.front();
    Trials trials(source, run);
    std::vector<OrderFinding> findings;
    const Syntax* reported = nullptr; // One fix settles all the hazards of a step.
    for (const OrderHazard& hazard : findOrderHazards(source)) {
        const Span span = hazard.origin->span;
        if (hazard.origin == reported || !first.contains(span) ||
            !concernsLastQuery(source, hazard, joined.spans.back())) {
            continue;
        }
        if (const std::optional<std::u16string> fix = trials.fixIfReal(hazard)) {
            findings.push_back(
                {.span = {span.start - first.start, span.end - first.start},
                 .message = message(patternFor(hazard.order), whatItReaches(source, hazard), *fix),
                 .fix = *fix});
            reported = hazard.origin;
        }
    }
    return findings;
}

} // namespace cascade::m
