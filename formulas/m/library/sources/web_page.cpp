#include "core/runtime/stack.h"
#include "m/library/declaration.h"
#include "m/library/sources/html/contents.h"
#include "m/library/sources/table_builder.h"
#include "m/library/table/assembly.h"
#include "m/library/text/ascii.h"

#include <algorithm>
#include <charconv>
#include <unordered_set>

namespace cascade::m {
namespace {

using html::Element;
using html::ElementIndex;
using html::Page;

/// `colspan` or `rowspan`, within the bounds that HTML sets.
std::size_t spanOf(const Element& cell, std::string_view attribute, std::size_t most) {
    std::size_t span = 1;
    if (const std::string* digits = cell.attribute(attribute)) {
        std::from_chars(digits->data(), digits->data() + digits->size(), span);
    }
    return std::clamp<std::size_t>(span, 1, most);
}

/// The cells of a `<table>`, where a merged cell is repeated in each place that it covers.
class Grid {
public:
    Grid(const Context& context, const Page& page, ElementIndex table) : page_(page) {
        for (const ElementIndex section : page.childrenOf(table)) {
            for (const ElementIndex row : page.childrenOf(section)) {
                context.checkCancelled();
                if (page.elements[row].tag == "tr") {
                    addRow(row);
                }
            }
            std::ranges::fill(coveredUntil_, 0);
        }
    }

    /// The rows at the top that hold only `<th>` name the columns.
    Value table() const {
        const std::size_t headerCount =
            headerCount_ == rowCount_ && rowCount_ > 1 ? 1 : headerCount_;
        std::unordered_set<Text> taken;
        std::vector<Text> names;
        TableParts parts{.rowCount = rowCount_ - headerCount};
        for (const std::span<const Value> cells : columns_) {
            const Text heading = headingOf(cells.first(headerCount), names.size());
            Text name = heading;
            for (int number = 2; !taken.insert(name).second; ++number) {
                name = Text::fromUtf8(message("{}{}", heading, number));
            }
            names.push_back(name);
            const std::span<const Value> body = cells.subspan(headerCount);
            parts.columns.push_back(makeColumn({body.begin(), body.end()}));
        }
        parts.names = makeNames(std::move(names));
        return makeTable(std::move(parts));
    }

private:
    static Text headingOf(std::span<const Value> cells, std::size_t column) {
        std::u16string heading;
        std::u16string_view above;
        for (const Value& cell : cells) {
            if (!cell.isNull() && !cell.asText().empty() && cell.asText() != above) {
                above = cell.asText();
                heading.append(heading.empty() ? u"" : u" ").append(above);
            }
        }
        return heading.empty() ? defaultColumnName(column) : Text(heading);
    }

    void addRow(ElementIndex row) {
        constexpr std::size_t widestSpan = 1'000;
        constexpr std::size_t tallestSpan = 65'534;
        checkSize(columns_.size());
        for (std::size_t column = 0; column < columns_.size(); ++column) {
            columns_[column].push_back(isCovered(column) ? Value(columns_[column].back())
                                                         : Value());
        }
        std::size_t column = 0;
        bool isHeader = headerCount_ == rowCount_;
        for (const ElementIndex index : page_.childrenOf(row)) {
            const Element& cell = page_.elements[index];
            if (cell.tag != "td" && cell.tag != "th") {
                continue;
            }
            while (isCovered(column)) {
                ++column;
            }
            const Text text = html::shownText(page_, cell);
            isHeader = isHeader && (cell.tag == "th" || text.empty());
            for (std::size_t left = spanOf(cell, "colspan", widestSpan); left > 0; --left) {
                place(column++, text, spanOf(cell, "rowspan", tallestSpan));
            }
        }
        headerCount_ += isHeader ? 1 : 0;
        ++rowCount_;
    }

    bool isCovered(std::size_t column) const {
        return column < columns_.size() && rowCount_ < coveredUntil_[column];
    }

    void place(std::size_t column, const Text& text, std::size_t height) {
        if (column == columns_.size()) {
            checkSize(column + 1);
            columns_.emplace_back(rowCount_ + 1);
            coveredUntil_.push_back(0);
        }
        columns_[column].back() = text;
        coveredUntil_[column] = rowCount_ + height;
    }

    void checkSize(std::size_t width) const {
        limits::checkItemCount(static_cast<double>(width) * static_cast<double>(rowCount_ + 1));
    }

    const Page& page_;
    std::vector<std::vector<Value>> columns_;
    std::vector<std::size_t> coveredUntil_; ///< For each column, the row past its last cell.
    std::size_t rowCount_ = 0;
    std::size_t headerCount_ = 0;
};

/// These elements, and the texts between them from `textStart` to `textEnd`, as a tree of tables.
Value nodeTable(const Context& context, const Page& page, const std::vector<ElementIndex>& elements,
                std::size_t textStart, std::size_t textEnd) {
    context.checkCancelled();
    TableBuilder table({{u"Kind", TypeKind::Text}, {u"Name"}, {u"Children"}, {u"Text"}});
    const auto addTextUpTo = [&](std::size_t end) {
        const std::string_view text =
            std::string_view(page.text).substr(textStart, end - textStart);
        if (text.find_first_not_of(html::whiteSpace) != std::string_view::npos) {
            table.addRow({Text(u"Text"), Value(), Value(), Text::fromUtf8(text)});
        }
    };
    for (const ElementIndex index : elements) {
        const Element& element = page.elements[index];
        addTextUpTo(element.textStart);
        const Value children = withStack([&] {
            return nodeTable(context, page, page.childrenOf(index), element.textStart,
                             element.textEnd);
        });
        table.addRow(
            {Text(u"Element"), Text::fromUtf8(asciiUpper(element.tag)), children, Value()});
        textStart = element.textEnd;
    }
    addTextUpTo(textEnd);
    return table.finish();
}

Value captionOf(const Page& page, ElementIndex table) {
    for (const ElementIndex child : page.childrenOf(table)) {
        if (page.elements[child].tag == "caption") {
            return html::shownText(page, page.elements[child]);
        }
    }
    return {};
}

Value attributeOf(const Element& element, std::string_view name) {
    const std::string* value = element.attribute(name);
    return value ? Value(Text::fromUtf8(*value)) : Value();
}

Value webPage(const Call& call) {
    const auto page = std::make_shared<const Page>(html::pageFrom(call.context(), call[0]));
    const Ref<Context> context = share(call.context());
    TableBuilder table({{u"Caption"},
                        {u"Source", TypeKind::Text},
                        {u"ClassName"},
                        {u"Id"},
                        {u"Data", TypeKind::Table}});
    for (ElementIndex index = 0; index < page->elements.size(); ++index) {
        if (const Element& element = page->elements[index]; element.tag == "table") {
            table.addRow({captionOf(*page, index), Text(u"Table"), attributeOf(element, "class"),
                          attributeOf(element, "id"),
                          lazily([=] { return Grid(*context, *page, index).table(); })});
        }
    }
    table.addRow({Text(u"Document"), Text(u"Service"), Value(), Value(), lazily([=] {
                      return nodeTable(*context, *page, page->childrenOf(std::nullopt), 0,
                                       page->text.size());
                  })});
    return table.finish();
}

constexpr Declaration declarations[] = {
    {"Web.Page(html as any) as table",
     "Lists the tables of an HTML text or file, and then the whole document as a tree.",
     R"(Web.Page("<table><tr><th>Tea<th>Jam<tr><td>2<td>5</table>"){0}[Data])",
     R"(#table({"Tea", "Jam"}, {{"2", "5"}}))", webPage},
};

} // namespace

Family webPageFamily() {
    return {"Html", declarations};
}

} // namespace cascade::m
