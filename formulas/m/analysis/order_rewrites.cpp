#include "m/analysis/order_rewrites.h"

#include "core/text/message.h"

namespace cascade::m {
namespace {

template <typename... Arguments>
std::u16string code(std::string_view pattern, const Arguments&... arguments) {
    return toUtf16(message(pattern, arguments...));
}

std::u16string buffered(std::u16string_view table) {
    return code("Table.Buffer({})", table);
}

class Rewriter {
public:
    Rewriter(const ResolvedSource& source, const Syntax& call) : source_(source), call_(call) {}

    std::u16string whole() const { return source_.onOneLine(call_.span); }

    /// An index column is the last criterion, so no rows tie.
    std::u16string sortWithoutTies(std::string_view order) const {
        return code(R"(Table.RemoveColumns(Table.Sort(Table.AddIndexColumn({}, "Original order"), )"
                    R"({}), "Original order"))",
                    argument(1), criteriaAnd(code(R"({{"Original order", {}}})", order)));
    }

    std::u16string expansionOfBuffer() const {
        return code("Table.ExpandTableColumn({}, {})", buffered(argument(1)), argumentsFrom(2));
    }

    std::u16string joinInOrderOfTables() const {
        return code(
            R"(Table.RemoveColumns(Table.Sort(Table.Join(Table.AddIndexColumn({0}, )"
            R"("Left order"), {1}, Table.AddIndexColumn({2}, "Right order"), {3}), {4}), {4}))",
            argument(1), argument(2), argument(3), argumentsFrom(4),
            R"({"Left order", "Right order"})");
    }

    std::u16string groupsByKey() const { return code("Table.Sort({}, {})", whole(), argument(2)); }

    std::u16string groupsAsFirstSeen() const {
        return code("Table.Sort({}, (group) => Table.PositionOf({}, group, Occurrence.First, {}))",
                    whole(), argument(1), argument(2));
    }

private:
    std::u16string argument(std::size_t number) const {
        return source_.onOneLine(call_[number].span);
    }

    std::u16string argumentsFrom(std::size_t number) const {
        return source_.onOneLine(covering(call_[number].span, call_.last().span));
    }

    /// A sort's criteria are one criterion or a list of them, and `{"a", Order.Descending}` is one.
    bool isOneCriterion(const Syntax& criteria) const {
        if (criteria.kind != SyntaxKind::List) {
            return criteria.kind == SyntaxKind::Literal || criteria.kind == SyntaxKind::Function;
        }
        if (criteria.children.size() != 2) {
            return false;
        }
        const Syntax& second = source_.meaningOf(criteria[1]);
        return second.literal.isNumeric() ||
               std::u16string_view(second.name).starts_with(u"Order.");
    }

    std::u16string criteriaAnd(std::u16string_view last) const {
        const Syntax& criteria = call_[2];
        const Syntax& meaning = source_.meaningOf(criteria);
        if (isOneCriterion(meaning)) {
            return code("{{{}, {}}}", argument(2), last);
        }
        if (criteria.kind == SyntaxKind::List && !criteria.children.empty()) {
            const Span items = covering(criteria[0].span, criteria.last().span);
            return code("{{{}, {}}}", source_.onOneLine(items), last);
        }
        if (meaning.kind == SyntaxKind::List) {
            return code("{} & {{{}}}", argument(2), last);
        }
        return code("let criteria = {} in (if criteria is list and not (criteria{{1}}? is number) "
                    "then criteria else {{criteria}}) & {{{}}}",
                    argument(2), last);
    }

    const ResolvedSource& source_;
    const Syntax& call_;
};

} // namespace

std::u16string reversed(const ResolvedSource& source, const Syntax& table) {
    return code("Table.ReverseRows({})", source.onOneLine(table.span));
}

std::u16string withTiesReversed(const ResolvedSource& source, const Syntax& sort) {
    return Rewriter(source, sort).sortWithoutTies("Order.Descending");
}

std::vector<std::u16string> fixesFor(const ResolvedSource& source, const OrderHazard& hazard) {
    const Rewriter rewriter(source, *hazard.origin);
    const auto lasting = [&](const std::u16string& sorted) {
        return hazard.needsBuffer ? buffered(sorted) : sorted;
    };
    switch (hazard.order) {
    case OpenOrder::Ties:
        return {lasting(rewriter.sortWithoutTies("Order.Ascending"))};
    case OpenOrder::Sorted:
        return {buffered(rewriter.whole())};
    case OpenOrder::Grouped:
        return {lasting(rewriter.groupsByKey()), lasting(rewriter.groupsAsFirstSeen())};
    case OpenOrder::Joined:
    case OpenOrder::Unsorted:
        break;
    }
    const bool isFlat = source.functionCalledBy(*hazard.origin) == u"Table.Join";
    return {isFlat ? lasting(rewriter.joinInOrderOfTables()) : rewriter.expansionOfBuffer()};
}

} // namespace cascade::m
