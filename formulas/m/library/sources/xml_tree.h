#pragma once

#include "core/evaluation/context.h"

#include <vector>

namespace cascade::m {

struct XmlName {
    Text local;
    Text space; ///< The namespace's URI, or empty.
};

struct XmlAttribute {
    XmlName name;
    Text value;

    bool declaresNamespace() const;
};

/// An element, or a run of text among elements, which has no name.
struct XmlNode {
    XmlName name;
    std::vector<XmlAttribute> attributes;
    std::vector<XmlNode> children; ///< Empty for an element that holds no elements.
    Text text;                     ///< Of a node without children.

    bool isText() const { return name.local.empty(); }
};

/// The root element of a text or binary. Bytes are decoded by their byte-order mark, else by
/// `encoding`, else as the document declares. Raises, with the line, unless it is well-formed.
/// Nothing outside the document is ever read, and no entity of its own is expanded.
XmlNode readXml(Context& context, const Value& contents, const Value& encoding);

} // namespace cascade::m
