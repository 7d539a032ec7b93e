#include "m/library/items.h"
#include "m/library/options.h"
#include "m/library/sources/html/contents.h"
#include "m/library/sources/html/selector.h"
#include "m/library/sources/table_builder.h"
#include "m/library/text/ascii.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// What a column's function is given.
Value elementRecord(const html::Page& page, const html::Element& element) {
    std::vector<Field> attributes;
    attributes.reserve(element.attributes.size());
    for (const auto& [name, value] : element.attributes) {
        attributes.push_back({Text::fromUtf8(name), Text::fromUtf8(value)});
    }
    return makeRecord({{u"TagName", Text::fromUtf8(asciiUpper(element.tag))},
                       {u"TextContent", Text::fromUtf8(page.textOf(element))},
                       {u"Attributes", makeRecord(std::move(attributes))}});
}

struct SelectedColumn {
    std::vector<html::ElementIndex> matches;
    Value transform;

    /// Of the first match from `start` up to `end`.
    Value cell(Context& context, const html::Page& page, html::ElementIndex start,
               html::ElementIndex end) const {
        const auto match = std::ranges::lower_bound(matches, start);
        if (match == matches.end() || *match >= end) {
            return {};
        }
        const html::Element& element = page.elements[*match];
        if (transform.isNull()) {
            return html::shownText(page, element);
        }
        return lazily(
            [context = share(context), transform = share(expectFunction(transform)),
             record = elementRecord(page, element)] { return (*transform)(*context, {record}); });
    }
};

/// A row reaches from its own element to the next row's, so it takes in the siblings between.
Value htmlTable(const Call& call) {
    Context& context = call.context();
    const Options options(call, 2, {u"RowSelector"});
    const html::Page page = html::pageFrom(context, call[0]);
    std::vector<TableBuilder::Heading> headings;
    std::vector<SelectedColumn> columns;
    forEachItem(context, call.list(1), [&](const Value& item) {
        const List& column = expectList(item);
        if (!column.has(1) || column.has(3)) {
            fail("A column is a list of a name, a CSS selector and perhaps a function.");
        }
        headings.push_back({.name = expectSharedText(column.at(0))});
        columns.push_back({html::select(context, page, toUtf8(expectText(column.at(1)))),
                           column.has(2) ? column.at(2) : Value()});
    });
    if (!options.has(u"RowSelector") && columns.size() != 1) {
        fail("Html.Table needs the option RowSelector unless there is just one column.");
    }
    const std::vector<html::ElementIndex> rows =
        options.has(u"RowSelector")
            ? html::select(context, page, options.text(u"RowSelector").utf8())
            : columns.front().matches;
    TableBuilder table(headings);
    std::vector<Value> cells(columns.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        context.checkCancelled();
        const html::ElementIndex end = row + 1 < rows.size() ? rows[row + 1] : page.elements.size();
        std::ranges::transform(columns, cells.begin(), [&](const SelectedColumn& column) {
            return column.cell(context, page, rows[row], end);
        });
        table.addRow(cells);
    }
    return table.finish();
}

constexpr Declaration declarations[] = {
    {"Html.Table(html as any, columnNameSelectorPairs as list, optional options as nullable "
     "record) as table",
     "Picks a table out of HTML, with a CSS selector for each column and one for the rows.",
     R"(Html.Table("<li>Tea <b>2</b><li>Jam", {{"Price", "b"}}, [RowSelector = "li"]))",
     R"(#table({"Price"}, {{"2"}, {null}}))", htmlTable},
};

} // namespace

Family htmlFamily() {
    return {"Html", declarations};
}

} // namespace cascade::m
