#include "m/library/sources/xml_tree.h"

#include "core/runtime/stack.h"
#include "culture/encoding.h"
#include "m/library/text/encoding.h"
#include "m/values/expect.h"
#include "office/markup/xml_names.h"
#include "office/markup/xml_status.h"

#include <pugixml.hpp>

#include <algorithm>
#include <charconv>
#include <unordered_map>

namespace cascade::m {
namespace {

using office::isWellFormed;
using office::localName;
using office::namePrefix;

constexpr std::size_t absent = std::string_view::npos;
constexpr std::u16string_view declarationSpace = u"http://www.w3.org/2000/xmlns/";
constexpr std::string_view spaces = " \t\r\n";

/// `<?xml version="1.0" encoding="windows-1252"?>` as M's encoding argument.
Value declaredEncoding(std::string_view bytes) {
    const std::string_view declaration =
        bytes.substr(0, bytes.starts_with("<?xml") ? bytes.find('>') : 0);
    const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (quote == absent) {
        return {};
    }
    const std::string_view rest = declaration.substr(quote + 1);
    const std::string_view name = rest.substr(0, rest.find(declaration[quote]));
    const std::optional<CodePage> codePage = codePageNamed(name);
    if (!codePage) {
        raiseError(Reason::DataFormat,
                   message("The XML declares the unknown encoding '{}'. Give its code page as the "
                           "argument 'encoding'.",
                           name));
    }
    // Programs that write to a string declare UTF-16, whatever the file then gets.
    const bool isWide = codePage == CodePage::Utf16 || codePage == CodePage::Utf16BigEndian;
    return isWide ? Value() : numberOf(static_cast<int>(*codePage));
}

/// The character that `&name;` stands for.
std::optional<char32_t> referencedCharacter(std::string_view name) {
    constexpr std::pair<std::string_view, char32_t> predefined[] = {
        {"lt", U'<'}, {"gt", U'>'}, {"amp", U'&'}, {"quot", U'"'}, {"apos", U'\''}};
    if (!name.starts_with('#')) {
        const auto* found =
            std::ranges::find(predefined, name, [](auto each) { return each.first; });
        return found == std::end(predefined) ? std::nullopt : std::optional(found->second);
    }
    const bool isHexadecimal = name.starts_with("#x");
    std::uint32_t code = 0;
    const char* const end = std::from_chars(name.begin() + (isHexadecimal ? 2 : 1), name.end(),
                                            code, isHexadecimal ? 16 : 10)
                                .ptr;
    return end == name.end() && code > 0 && code <= 0x10FFFF ? std::optional<char32_t>(code)
                                                             : std::nullopt;
}

/// pugixml finds the structure. Namespaces and references are worked out here, because it knows
/// nothing of the first and passes over faults in the second.
class XmlReader {
public:
    XmlReader(const Context& context, std::string utf8)
        : context_(context), source_(std::move(utf8)) {
        bindings_["xml"] = {u"http://www.w3.org/XML/1998/namespace"};
        bindings_["xmlns"] = {Text(declarationSpace)};
        bindings_[""] = {Text()};
    }

    XmlNode read() {
        constexpr unsigned options = (pugi::parse_default & ~pugi::parse_escapes) |
                                     pugi::parse_ws_pcdata | pugi::parse_fragment;
        const pugi::xml_parse_result result =
            document_.load_buffer(source_.data(), source_.size(), options, pugi::encoding_utf8);
        if (!isWellFormed(result)) {
            refuse(result.status == pugi::status_end_element_mismatch
                       ? "an element is not closed, or is closed by another's end tag"
                       : "a tag, attribute or comment is malformed",
                   result.offset);
        }
        const pugi::xml_node root = document_.document_element();
        if (!root) {
            refuse("there is no element", 0);
        }
        for (const pugi::xml_node node : document_) {
            if (node != root && (node.type() == pugi::node_element || !isBlank(node))) {
                refuse("there is more than the one root element", node.offset_debug());
            }
        }
        return readElement(root, 0);
    }

private:
    [[noreturn]] void refuse(std::string_view cause, std::ptrdiff_t offset) const {
        const std::string_view before = std::string_view(source_).substr(0, offset);
        raiseError(Reason::DataFormat, message("The XML is not valid at line {}: {}.",
                                               std::ranges::count(before, '\n') + 1, cause));
    }

    static bool isBlank(pugi::xml_node text) {
        return std::string_view(text.value()).find_first_not_of(spaces) == absent;
    }

    std::u16string resolved(std::string_view raw, pugi::xml_node place) const {
        std::u16string units;
        for (std::size_t start = 0; (start = raw.find('&')) != absent;) {
            const std::size_t end = raw.find_first_of("; <&", start + 1);
            if (end == absent || raw[end] != ';') {
                refuse("an ampersand must be written '&amp;'", place.offset_debug());
            }
            const std::string_view name = raw.substr(start + 1, end - start - 1);
            const std::optional<char32_t> character = referencedCharacter(name);
            if (!character) {
                refuse(
                    message("'&{};' is neither a character nor one of XML's five entities, and a "
                            "document's own entities are not expanded",
                            name),
                    place.offset_debug());
            }
            appendCodePoint(units += toUtf16(raw.substr(0, start)), *character);
            raw.remove_prefix(end + 1);
        }
        return units += toUtf16(raw);
    }

    /// An attribute without a prefix is in no namespace, whatever the default.
    XmlName nameOf(std::string_view qualified, bool isAttribute, pugi::xml_node place) {
        const std::string_view prefix = qualified == "xmlns" ? qualified : namePrefix(qualified);
        const std::vector<Text>& bound = bindings_[prefix];
        if (bound.empty() || localName(qualified).empty()) {
            refuse(message("the prefix of '{}' is not declared", qualified), place.offset_debug());
        }
        Text& local = localNames_[localName(qualified)];
        if (local.empty()) {
            local = Text::fromUtf8(localName(qualified));
        }
        return {local, isAttribute && prefix.empty() ? Text() : bound.back()};
    }

    XmlNode readElement(pugi::xml_node element, std::size_t depth) {
        context_.checkCancelled();
        if (depth == limits::nesting) {
            refuse(message("it nests deeper than {}", limits::nesting), element.offset_debug());
        }
        std::vector<std::string_view> declared;
        for (const pugi::xml_attribute attribute : element.attributes()) {
            const std::string_view name = attribute.name();
            if (name == "xmlns" || namePrefix(name) == "xmlns") {
                declared.push_back(name == "xmlns" ? "" : localName(name));
                bindings_[declared.back()].emplace_back(resolved(attribute.value(), element));
            }
        }
        XmlNode node{nameOf(element.name(), false, element), readAttributes(element)};
        withStack([&] { readContent(element, node, depth); });
        for (const std::string_view prefix : declared) {
            bindings_[prefix].pop_back();
        }
        return node;
    }

    std::vector<XmlAttribute> readAttributes(pugi::xml_node element) {
        std::vector<XmlAttribute> attributes;
        std::vector<std::pair<Text, Text>> names;
        for (const pugi::xml_attribute attribute : element.attributes()) {
            const XmlName name = nameOf(attribute.name(), true, element);
            attributes.push_back({name, resolved(attribute.value(), element)});
            names.emplace_back(name.local, name.space);
        }
        std::ranges::sort(names);
        if (const auto twice = std::ranges::adjacent_find(names); twice != names.end()) {
            refuse(message("the attribute '{}' is repeated", twice->first), element.offset_debug());
        }
        return attributes;
    }

    /// White space between elements is layout, and is dropped.
    void readContent(pugi::xml_node element, XmlNode& node, std::size_t depth) {
        std::u16string text;
        const auto endText = [&] {
            if (text.find_first_not_of(u" \t\r\n") != absent) {
                node.children.push_back({.text = text});
            }
            text.clear();
        };
        for (const pugi::xml_node child : element) {
            if (child.type() == pugi::node_element) {
                endText();
                node.children.push_back(readElement(child, depth + 1));
            } else {
                text += child.type() == pugi::node_cdata ? toUtf16(child.value())
                                                         : resolved(child.value(), child);
            }
        }
        if (node.children.empty()) {
            node.text = text;
        } else {
            endText();
        }
    }

    const Context& context_;
    std::string source_;
    pugi::xml_document document_;
    /// The namespaces of each prefix, innermost last. The keys are views of the document.
    std::unordered_map<std::string_view, std::vector<Text>> bindings_;
    std::unordered_map<std::string_view, Text> localNames_;
};

} // namespace

bool XmlAttribute::declaresNamespace() const {
    return name.space == declarationSpace;
}

XmlNode readXml(Context& context, const Value& contents, const Value& encoding) {
    const bool asDeclared = encoding.isNull() && contents.is(Kind::Binary);
    const Value chosen = asDeclared ? declaredEncoding(contents.as<Binary>().bytes()) : encoding;
    if (contents.is(Kind::Binary)) {
        requireDecodable(contents.as<Binary>().bytes(), chosen);
    }
    std::string decoded;
    return XmlReader(context, std::string(viewAsUtf8(context, contents, chosen, decoded))).read();
}

} // namespace cascade::m
