#pragma once

#include "core/evaluation/context.h"

#include <optional>
#include <string>
#include <vector>

namespace cascade::m::html {

/// An element's place in its Page. Elements are numbered as their start tags come, so an element's
/// descendants follow it without a gap.
using ElementIndex = std::size_t;

struct Element {
    std::string tag; ///< In lower case, as are the names of attributes.
    std::vector<std::pair<std::string, std::string>> attributes;
    std::optional<ElementIndex> parent;
    std::optional<ElementIndex> previousSibling;
    ElementIndex end = 0; ///< Past the last descendant.
    /// Among its siblings, and among those with its tag. Each counts from 1.
    std::size_t position = 1;
    std::size_t positionFromEnd = 1;
    std::size_t positionOfType = 1;
    std::size_t positionOfTypeFromEnd = 1;
    std::size_t textStart = 0; ///< In Page::text.
    std::size_t textEnd = 0;

    const std::string* attribute(std::string_view name) const;
};

/// An HTML document, with the tags that its author may leave out put in.
struct Page {
    std::vector<Element> elements;
    std::string text; ///< All of its text in order, as UTF-8.

    /// Without a parent, the outermost elements.
    std::vector<ElementIndex> childrenOf(std::optional<ElementIndex> parent) const;
    std::string_view textOf(const Element& element) const {
        return std::string_view(text).substr(element.textStart,
                                             element.textEnd - element.textStart);
    }
};

/// Accepts any text, as a browser does, and fetches nothing. Throws LimitExceeded past
/// `limits::nesting`.
Page parsePage(const Context& context, std::string_view utf8);

} // namespace cascade::m::html
