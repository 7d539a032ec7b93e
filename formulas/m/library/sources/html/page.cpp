#include "m/library/sources/html/page.h"

#include "core/runtime/function_ref.h"
#include "core/text/message.h"

#include <libxml/HTMLparser.h>
#include <libxml/parserInternals.h>

#include <algorithm>
#include <climits>
#include <map>

namespace cascade::m::html {
namespace {

std::string_view viewOf(const xmlChar* text) {
    return text ? reinterpret_cast<const char*>(text) : "";
}

/// Makes a Page of the parser's events.
class PageBuilder {
public:
    explicit PageBuilder(const Context& context) : context_(context) {}

    void open(std::string_view tag, const xmlChar** attributes) {
        context_.checkCancelled();
        // Browsers put in the body and rows that a table leaves out, and selectors count on them.
        const bool isCell = tag == "td" || tag == "th";
        closeImplied(isCell ? "tr" : tag == "tr" ? "tbody" : "");
        if ((isCell || tag == "tr") && innermostTag() == "table") {
            push("tbody", true);
        }
        if (isCell && (innermostTag() == "tbody" || innermostTag() == "thead")) {
            push("tr", true);
        }
        Element& element = push(tag, false);
        for (; attributes && *attributes; attributes += 2) {
            element.attributes.emplace_back(viewOf(attributes[0]), viewOf(attributes[1]));
        }
    }

    void close() {
        closeImplied("");
        if (!open_.empty()) {
            pop();
        }
    }

    void addText(std::string_view text) { page_.text += text; }

    Page finish() {
        while (!open_.empty()) {
            pop();
        }
        return std::move(page_);
    }

private:
    struct OpenElement {
        ElementIndex index = 0;
        bool isImplied = false;
        std::vector<ElementIndex> children;
    };

    std::string_view innermostTag() const {
        return open_.empty() ? std::string_view() : page_.elements[open_.back().index].tag;
    }

    void closeImplied(std::string_view keptTag) {
        while (!open_.empty() && open_.back().isImplied && innermostTag() != keptTag &&
               (keptTag != "tr" || innermostTag() != "tbody")) {
            pop();
        }
    }

    Element& push(std::string_view tag, bool isImplied) {
        if (open_.size() == limits::nesting) {
            throw LimitExceeded(message("The HTML nests deeper than {}.", limits::nesting));
        }
        const ElementIndex index = page_.elements.size();
        Element element{.tag = std::string(tag), .textStart = page_.text.size()};
        if (!open_.empty()) {
            element.parent = open_.back().index;
            open_.back().children.push_back(index);
        }
        open_.push_back({.index = index, .isImplied = isImplied});
        return page_.elements.emplace_back(std::move(element));
    }

    void pop() {
        Element& element = page_.elements[open_.back().index];
        element.end = page_.elements.size();
        element.textEnd = page_.text.size();
        numberSiblings(open_.back().children);
        open_.pop_back();
    }

    void numberSiblings(const std::vector<ElementIndex>& siblings) {
        std::map<std::string_view, std::size_t> counts;
        for (std::size_t place = 0; place < siblings.size(); ++place) {
            Element& element = page_.elements[siblings[place]];
            element.previousSibling = place > 0 ? std::optional(siblings[place - 1]) : std::nullopt;
            element.position = place + 1;
            element.positionFromEnd = siblings.size() - place;
            element.positionOfType = ++counts[element.tag];
        }
        for (const ElementIndex index : siblings) {
            Element& element = page_.elements[index];
            element.positionOfTypeFromEnd = counts[element.tag] - element.positionOfType + 1;
        }
    }

    const Context& context_;
    Page page_;
    std::vector<OpenElement> open_;
};

/// What the parser's callbacks share. No exception may unwind through the parser, which is C.
struct Parse {
    PageBuilder builder;
    htmlParserCtxt* parser = nullptr;
    std::exception_ptr failure;

    static void report(void* self, FunctionRef<void(PageBuilder&)> event) {
        Parse& parse = *static_cast<Parse*>(self);
        if (parse.failure) {
            return;
        }
        try {
            event(parse.builder);
        } catch (...) {
            parse.failure = std::current_exception();
            xmlStopParser(parse.parser);
        }
    }
};

htmlSAXHandler callbacks() {
    htmlSAXHandler handler{};
    handler.startElement = [](void* parse, const xmlChar* tag, const xmlChar** attributes) {
        Parse::report(parse, [&](PageBuilder& builder) { builder.open(viewOf(tag), attributes); });
    };
    handler.endElement = [](void* parse, const xmlChar*) {
        Parse::report(parse, [](PageBuilder& builder) { builder.close(); });
    };
    handler.characters = [](void* parse, const xmlChar* text, int length) {
        Parse::report(parse, [&](PageBuilder& builder) {
            builder.addText(
                {reinterpret_cast<const char*>(text), static_cast<std::size_t>(length)});
        });
    };
    handler.ignorableWhitespace = handler.characters;
    handler.cdataBlock = handler.characters;
    return handler;
}

} // namespace

const std::string* Element::attribute(std::string_view name) const {
    const auto found =
        std::ranges::find(attributes, name, &std::pair<std::string, std::string>::first);
    return found == attributes.end() ? nullptr : &found->second;
}

std::vector<ElementIndex> Page::childrenOf(std::optional<ElementIndex> parent) const {
    const ElementIndex end = parent ? elements[*parent].end : elements.size();
    std::vector<ElementIndex> children;
    for (ElementIndex child = parent ? *parent + 1 : 0; child < end; child = elements[child].end) {
        children.push_back(child);
    }
    return children;
}

Page parsePage(const Context& context, std::string_view utf8) {
    static_assert(limits::textLength * 3 <= INT_MAX);
    if (utf8.empty()) {
        return {};
    }
    const std::unique_ptr<htmlParserCtxt, void (*)(htmlParserCtxt*)> parser(
        htmlCreateMemoryParserCtxt(utf8.data(), static_cast<int>(utf8.size())), htmlFreeParserCtxt);
    if (!parser) {
        throw std::bad_alloc();
    }
    Parse parse{.builder = PageBuilder(context), .parser = parser.get()};
    htmlCtxtUseOptions(parser.get(), HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING | HTML_PARSE_NONET |
                                         HTML_PARSE_IGNORE_ENC);
    xmlSwitchEncoding(parser.get(), XML_CHAR_ENCODING_UTF8);
    *parser->sax = callbacks();
    parser->userData = &parse;
    htmlParseDocument(parser.get());
    if (parse.failure) {
        std::rethrow_exception(parse.failure);
    }
    return parse.builder.finish();
}

} // namespace cascade::m::html
