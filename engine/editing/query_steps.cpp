#include "editing/query_steps.h"

#include "core/language/authoring.h"
#include "core/text/message.h"
#include "workbook/edit.h"
#include "workbook/languages.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

std::string literal(const Value& value) {
    return toUtf8(mLanguage().literal({value}));
}

std::string asIdentifier(std::u16string_view name) {
    return toUtf8(mLanguage().authoring().quoteName(name));
}

/// A step's name, and its call with the table left out.
struct Call {
    std::string_view title;
    std::string_view function;
    std::string arguments;
};

Call callOf(const Text& column, const step::Filter& filter) {
    constexpr std::array operators{"=", "<>", "<", "<=", ">", ">="};
    const std::string field = '[' + asIdentifier(column) + ']';
    const std::string operand = literal(filter.operand);
    return {"Filtered Rows", "Table.SelectRows",
            filter.test == step::Filter::Test::Contains
                ? message("each Text.Contains({}, {})", field, operand)
                : message("each {} {} {}", field,
                          operators.at(static_cast<std::size_t>(filter.test)), operand)};
}

Call callOf(const Text& column, const step::Sort& sort) {
    return {"Sorted Rows", "Table.Sort",
            message("{{{{{}, Order.{}}}}}", literal(column),
                    sort.descending ? "Descending" : "Ascending")};
}

Call callOf(const Text& column, const step::Remove&) {
    return {"Removed Columns", "Table.RemoveColumns", message("{{{}}}", literal(column))};
}

Call callOf(const Text& column, const step::Rename& rename) {
    return {"Renamed Columns", "Table.RenameColumns",
            message("{{{{{}, {}}}}}", literal(column), literal(rename.name))};
}

Call callOf(const Text& column, const step::ChangeType& change) {
    const std::string culture =
        change.culture.empty() ? "" : ", " + literal(Text::fromUtf8(change.culture));
    return {"Changed Type", "Table.TransformColumnTypes",
            message("{{{{{}, {}}}}}{}", literal(column), mTypeName(change.kind), culture)};
}

Call callOf(const Text& column, const step::Group& group) {
    constexpr std::array titles{u"Count", u"Sum", u"Average", u"Minimum", u"Maximum"};
    constexpr std::array functions{"", "List.Sum", "List.Average", "List.Min", "List.Max"};
    const auto aggregate = static_cast<std::size_t>(group.aggregate);
    std::u16string title = titles.at(aggregate);
    std::string calculation = "Table.RowCount(_), Int64.Type";
    if (group.aggregate != step::Group::Aggregate::Count) {
        title += u" of " + std::u16string(group.column.view());
        calculation = message("{}([{}])", functions.at(aggregate), asIdentifier(group.column));
    }
    title += column == title ? u" 2" : u"";
    return {"Grouped Rows", "Table.Group",
            message("{{{}}}, {{{{{}, each {}}}}}", literal(column), literal(title), calculation)};
}

/// A name that the query does not have anywhere, so that it captures nothing.
std::string freshName(std::u16string_view query, std::string_view title) {
    std::u16string name = toUtf16(title);
    for (int number = 1; query.find(name) != std::u16string_view::npos; ++number) {
        name = toUtf16(message("{}{}", title, number));
    }
    return asIdentifier(name);
}

/// The pieces of `let …, last = … in body`.
struct LetParts {
    std::size_t bindingsEnd = 0; ///< After the last token before `in`.
    std::size_t keyword = 0;     ///< Where `in` begins.
    Span body;
};

std::optional<LetParts> letParts(std::u16string_view query) {
    const Authoring& authoring = mLanguage().authoring();
    std::vector<OutlineNode> children = authoring.outline(query, Dialect::Dot);
    std::erase_if(children, [](const OutlineNode& node) { return node.depth != 1; });
    std::vector<Highlight> tokens = authoring.highlight(query, Dialect::Dot);
    std::erase_if(tokens, [](Highlight token) { return token.role == TokenRole::Comment; });
    const auto textOf = [query](Highlight token) {
        return query.substr(token.span.start, token.span.length());
    };
    if (children.size() < 2 || textOf(tokens.front()) != u"let") {
        return std::nullopt;
    }
    const std::uint32_t lastStepEnd = children[children.size() - 2].span.end;
    const auto keyword = std::ranges::find_if(tokens, [&](Highlight token) {
        return token.span.start >= lastStepEnd && textOf(token) == u"in";
    });
    return LetParts{keyword[-1].span.end, keyword->span.start,
                    covering(keyword[1].span, tokens.back().span)};
}

} // namespace

std::string_view mTypeName(Kind kind) {
    switch (kind) {
    case Kind::Decimal:
        return "Decimal.Type";
    case Kind::Number:
        return "type number";
    case Kind::Logical:
        return "type logical";
    case Kind::Date:
        return "type date";
    case Kind::Time:
        return "type time";
    case Kind::DateTime:
        return "type datetime";
    case Kind::DateTimeZone:
        return "type datetimezone";
    case Kind::Duration:
        return "type duration";
    default:
        return "type text";
    }
}

std::u16string withStep(std::u16string_view query, const Text& column, const QueryStep& step) {
    if (const Diagnostics faults = mLanguage().checkSyntax(query, Dialect::Dot); !faults.empty()) {
        throw EditRefused(message("The query has a syntax error: {}", faults.front().message));
    }
    const Call call =
        std::visit([&column](const auto& kind) { return callOf(column, kind); }, step);
    const std::string name = freshName(query, call.title);
    const std::optional<LetParts> parts = letParts(query);
    if (!parts) {
        const std::string source = freshName(query, "Source");
        const bool mayEndInComment = query.find(u"//") != std::u16string_view::npos;
        return toUtf16(message("let\n    {0} = {1}{2},\n    {3} = {4}({0}, {5})\nin\n    {3}",
                               source, query, mayEndInComment ? "\n    " : "", name, call.function,
                               call.arguments));
    }
    const auto [bindingsEnd, keyword, body] = *parts;
    std::u16string_view comments = query.substr(bindingsEnd, keyword - bindingsEnd);
    comments = comments.substr(0, comments.find_last_not_of(u" \t\r\n") + 1);
    return toUtf16(message("{},{}\n    {} = {}({}, {})\n{}{}{}", query.substr(0, bindingsEnd),
                           comments, name, call.function, query.substr(body.start, body.length()),
                           call.arguments, query.substr(keyword, body.start - keyword), name,
                           query.substr(body.end)));
}

} // namespace cascade
