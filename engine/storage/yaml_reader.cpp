#include "storage/yaml_reader.h"

#include "core/text/message.h"
#include "tables/parallel.h"

#include <yaml.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <unordered_map>

namespace cascade::yaml {
namespace {

std::string_view textOf(const yaml_char_t* text) {
    return text ? reinterpret_cast<const char*>(text) : "";
}

FilePosition positionOf(const yaml_mark_t& mark) {
    return {static_cast<std::uint32_t>(mark.line + 1), static_cast<std::uint32_t>(mark.column + 1)};
}

Shape shapeOf(yaml_scalar_style_t style) {
    switch (style) {
    case YAML_PLAIN_SCALAR_STYLE:
        return Shape::Plain;
    case YAML_LITERAL_SCALAR_STYLE:
        return Shape::Literal;
    case YAML_FOLDED_SCALAR_STYLE:
        return Shape::Folded;
    default:
        return Shape::Quoted;
    }
}

std::size_t weightOf(const Node& node) {
    std::size_t bytes = sizeof(Node) + node.text.size();
    for (const Node& child : node.children) {
        bytes += weightOf(child);
    }
    return bytes;
}

std::size_t depthOf(const Node& node) {
    std::size_t below = 0;
    for (const Node& child : node.children) {
        below = std::max(below, depthOf(child));
    }
    return below + 1;
}

void moveToAlias(Node& node, const Node& alias) {
    node.isAlias = true;
    node.start = alias.start;
    node.end = alias.end;
    for (Node& child : node.children) {
        moveToAlias(child, alias);
    }
}

void requirePlainKey(const Node& key) {
    if (!key.isScalar()) {
        throw FileError("A name must be text. Put it in double quotes.", key.position);
    }
    if (key.shape == Shape::Plain && key.text == "<<") {
        throw FileError("YAML's merge key '<<' is not supported.", key.position);
    }
}

/// YAML forbids a repeated key, but libyaml does not look, and other readers keep the last.
void requireDistinctKeys(const Node& mapping) {
    std::vector<std::pair<std::size_t, const Node*>> keys;
    keys.reserve(mapping.children.size() / 2);
    for (std::size_t index = 0; index < mapping.children.size(); index += 2) {
        const Node& key = mapping.children[index];
        requirePlainKey(key);
        keys.emplace_back(std::hash<std::string>()(key.text), &key);
    }
    std::ranges::sort(keys);
    for (auto first = keys.begin(); first != keys.end(); ++first) {
        for (auto next = first + 1; next != keys.end() && next->first == first->first; ++next) {
            if (next->second->text == first->second->text) {
                throw repeatedKey(*next->second, first->second->position.line);
            }
        }
    }
}

class Reader {
public:
    Reader(std::string_view source, std::string_view section, FunctionRef<void(Portion&)> take)
        : source_(source), section_(section), take_(take),
          isAscii_((std::reduce(source.begin(), source.end(), 0, std::bit_or()) & 0x80) == 0) {
        yaml_parser_initialize(&parser_);
        yaml_parser_set_encoding(&parser_, YAML_UTF8_ENCODING);
        yaml_parser_set_input_string(&parser_, reinterpret_cast<const yaml_char_t*>(source.data()),
                                     source.size());
    }
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    ~Reader() {
        yaml_event_delete(&event_);
        yaml_parser_delete(&parser_);
    }

    Document readDocument() {
        Document document;
        advance();
        if (advance() == YAML_DOCUMENT_START_EVENT) {
            advance();
            document.root = readNode(0);
            advance();
            if (advance() != YAML_STREAM_END_EVENT) {
                throw FileError("A second YAML document begins here, but a workbook is one.",
                                positionOf(event_.start_mark));
            }
        }
        gatherComments(source_.size());
        document.comments = std::move(comments_);
        return document;
    }

private:
    yaml_event_type_t advance() {
        yaml_event_delete(&event_);
        if (yaml_parser_parse(&parser_, &event_) == 0) {
            refuse();
        }
        return event_.type;
    }

    [[noreturn]] void refuse() const {
        if (parser_.error == YAML_MEMORY_ERROR) {
            throw std::bad_alloc();
        }
        const std::string_view problem = parser_.problem;
        if (parser_.error == YAML_READER_ERROR) {
            const std::string_view before = source_.substr(0, parser_.problem_offset);
            const auto line = static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1);
            throw FileError(message("This is not YAML text: {}.", problem), {line, 1});
        }
        std::string advice;
        if (source_.find(":\u00A0") != std::string_view::npos ||
            source_.find("\n\u00A0") != std::string_view::npos) {
            advice = " The file has no-break spaces, as text from a web page does. Replace them "
                     "with plain ones.";
        } else if (problem.starts_with("mapping values are not allowed")) {
            advice = " A formula that contains ': ' goes on its own line, under a '|'. Otherwise "
                     "check the indentation.";
        } else if (problem.find("tab") != std::string_view::npos ||
                   problem.starts_with("found character that cannot start")) {
            advice = " Indent with spaces, not tabs, and quote text that begins with a symbol.";
        } else if (parser_.context && parser_.context_mark.line != parser_.problem_mark.line) {
            advice = message(" The fault may be on line {}.", parser_.context_mark.line + 1);
        }
        throw FileError(message("This is not valid YAML: {}.{}", problem, advice),
                        positionOf(parser_.problem_mark));
    }

    /// libyaml counts characters. Its marks come nearly in order, so a cursor finds their bytes.
    std::uint32_t offsetOf(const yaml_mark_t& mark) {
        if (isAscii_) {
            return static_cast<std::uint32_t>(std::min(mark.index, source_.size()));
        }
        const auto isInsideCharacter = [this] {
            return byte_ < source_.size() && (source_[byte_] & 0xC0) == 0x80;
        };
        for (; character_ < mark.index && byte_ < source_.size(); ++character_) {
            for (++byte_; isInsideCharacter(); ++byte_) {
            }
        }
        for (; character_ > mark.index; --character_) {
            for (--byte_; isInsideCharacter(); --byte_) {
            }
        }
        return static_cast<std::uint32_t>(byte_);
    }

    /// Between scalars, a `#` can only begin a comment.
    void gatherComments(std::size_t until) {
        const std::string_view before = source_.substr(0, until);
        for (std::size_t mark = before.find('#', scanned_); mark != std::string_view::npos;
             mark = before.find('#', scanned_)) {
            scanned_ = std::min(source_.find_first_of("\r\n", mark), until);
            comments_.push_back({static_cast<std::uint32_t>(mark),
                                 std::string(source_.substr(mark, scanned_ - mark))});
        }
        scanned_ = std::max(scanned_, until);
    }

    Node nodeAtEvent() {
        return {.position = positionOf(event_.start_mark),
                .start = offsetOf(event_.start_mark),
                .end = offsetOf(event_.end_mark)};
    }

    Node readNode(std::size_t depth) {
        Node node = nodeAtEvent();
        if (depth > mostNesting) {
            throw FileError(message("The YAML is nested more than {} deep.", mostNesting),
                            node.position);
        }
        if (event_.type == YAML_ALIAS_EVENT) {
            return expandAlias(node, depth);
        }
        const std::string anchor(readProperties(node));
        if (event_.type == YAML_SCALAR_EVENT) {
            readScalar(node);
        } else {
            readCollection(node, depth);
        }
        if (!anchor.empty()) {
            spend(weightOf(node), node);
            anchors_[anchor] = node;
        }
        return node;
    }

    /// Returns the anchor. A tag would change what the text means, so only `!!str` passes.
    std::string_view readProperties(const Node& node) const {
        const auto anchorOf = [&node](const auto& data) {
            const std::string_view tag = textOf(data.tag);
            if (!tag.empty() && tag != YAML_STR_TAG) {
                throw FileError("YAML tags are not supported. Quote text that begins with '!'.",
                                node.position);
            }
            return textOf(data.anchor);
        };
        if (event_.type == YAML_SCALAR_EVENT) {
            return anchorOf(event_.data.scalar);
        }
        return event_.type == YAML_MAPPING_START_EVENT ? anchorOf(event_.data.mapping_start)
                                                       : anchorOf(event_.data.sequence_start);
    }

    void readScalar(Node& node) {
        const auto& scalar = event_.data.scalar;
        node.shape = shapeOf(scalar.style);
        if (node.shape == Shape::Plain && scalar.tag) {
            node.shape = Shape::Quoted;
        }
        node.text.assign(reinterpret_cast<const char*>(scalar.value), scalar.length);
        const bool isBlock = node.shape == Shape::Literal || node.shape == Shape::Folded;
        const std::size_t headerEnd =
            isBlock ? std::min<std::size_t>(source_.find_first_of("\r\n", node.start), node.end)
                    : node.start;
        gatherComments(headerEnd);
        scanned_ = std::max<std::size_t>(scanned_, node.end);
    }

    void readCollection(Node& node, std::size_t depth) {
        const bool isMapping = event_.type == YAML_MAPPING_START_EVENT;
        node.shape = isMapping ? Shape::Mapping : Shape::Sequence;
        while (advance() != (isMapping ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT)) {
            const bool isSection = depth == 0 && isMapping && node.children.size() % 2 == 1 &&
                                   node.children.back().text == section_;
            node.children.push_back(isSection ? readSection(node.children.back())
                                              : readNode(depth + 1));
        }
        // A block's end is reported where the next node begins, which is past its comments.
        const bool isBracketed = event_.start_mark.index != event_.end_mark.index;
        node.end = isBracketed || node.children.empty() ? offsetOf(event_.end_mark)
                                                        : node.children.back().end;
        if (isMapping) {
            requireDistinctKeys(node);
        }
    }

    /// A mapping that nothing can refer to, so that it need not be kept.
    bool isAtBareMapping() const {
        return event_.type == YAML_MAPPING_START_EVENT && !event_.data.mapping_start.anchor &&
               !event_.data.mapping_start.tag;
    }

    /// Gives the groups' names, with nulls for their values.
    Node readSection(const Node& key) {
        commentsKept_ = static_cast<std::size_t>(
            std::ranges::lower_bound(comments_, key.start, {}, &Comment::start) -
            comments_.begin());
        if (!isAtBareMapping()) {
            Node section = readNode(1);
            std::vector<Node>& groups = section.children;
            for (std::size_t name = 0; section.shape == Shape::Mapping && name < groups.size();
                 name += 2) {
                takeWhole(groups[name], std::exchange(groups[name + 1], {}));
            }
            return section;
        }
        Node section = nodeAtEvent();
        section.shape = Shape::Mapping;
        advance();
        while (event_.type != YAML_MAPPING_END_EVENT) {
            const Node& name = section.children.emplace_back(readNode(2));
            if (advance(); isAtBareMapping()) {
                takeInPortions(name);
                advance();
            } else {
                Node group = readNode(2);
                advance();
                takeWhole(name, std::move(group));
            }
            section.children.emplace_back();
        }
        requireDistinctKeys(section);
        return section;
    }

    /// The section's comments up to the event.
    std::vector<Comment> newComments() {
        gatherComments(offsetOf(event_.start_mark));
        const auto first = comments_.begin() + static_cast<std::ptrdiff_t>(commentsKept_);
        std::vector<Comment> taken(first, comments_.end());
        comments_.resize(commentsKept_);
        return taken;
    }

    void takeWhole(const Node& name, Node group) {
        Portion whole{.name = name, .entries = std::move(group), .comments = newComments()};
        take_(whole);
    }

    void takeInPortions(const Node& name) {
        Portion ready{.name = name, .entries = {.shape = Shape::Mapping}};
        Portion next = ready;
        advance();
        fill(ready);
        while (event_.type != YAML_MAPPING_END_EVENT) {
            sideBySide([&] { fill(next); }, [&] { take_(ready); });
            std::swap(ready, next);
            ready.isFirst = false;
        }
        take_(ready);
    }

    void fill(Portion& portion) {
        constexpr std::size_t mostEntries = 2'048;
        std::vector<Node>& nodes = portion.entries.children;
        nodes.clear();
        for (; event_.type != YAML_MAPPING_END_EVENT && nodes.size() < 2 * mostEntries; advance()) {
            requirePlainKey(nodes.emplace_back(readNode(3)));
            advance();
            nodes.push_back(readNode(3));
        }
        portion.comments = newComments();
    }

    Node expandAlias(const Node& alias, std::size_t depth) {
        const std::string name(textOf(event_.data.alias.anchor));
        const auto anchored = anchors_.find(name);
        if (anchored == anchors_.end()) {
            throw FileError(message("No anchor '&{}' comes before this alias.", name),
                            alias.position);
        }
        spend(weightOf(anchored->second), alias);
        if (depth + depthOf(anchored->second) > mostNesting) {
            throw FileError(message("The YAML is nested more than {} deep.", mostNesting),
                            alias.position);
        }
        Node copy = anchored->second;
        moveToAlias(copy, alias);
        return copy;
    }

    void spend(std::size_t bytes, const Node& node) {
        aliasBytes_ += bytes;
        if (aliasBytes_ > mostAliasBytes) {
            throw FileError(message("YAML anchors and aliases expand to more than {} MiB.",
                                    mostAliasBytes >> 20),
                            node.position);
        }
    }

    std::string_view source_;
    std::string_view section_;
    FunctionRef<void(Portion&)> take_;
    bool isAscii_;
    yaml_parser_t parser_{};
    yaml_event_t event_{};
    std::size_t character_ = 0;
    std::size_t byte_ = 0;
    std::size_t scanned_ = 0; ///< The comments before this offset are gathered.
    std::vector<Comment> comments_;
    std::size_t commentsKept_ = 0; ///< How many come before the section.
    std::unordered_map<std::string, Node> anchors_;
    std::size_t aliasBytes_ = 0;
};

} // namespace

bool Node::isNull() const {
    return shape == Shape::Plain &&
           (text.empty() || text == "~" || text == "null" || text == "Null" || text == "NULL");
}

Document read(std::string_view source, std::string_view section, FunctionRef<void(Portion&)> take) {
    return Reader(source, section, take).readDocument();
}

FileError repeatedKey(const Node& key, std::uint32_t firstLine) {
    return FileError(message("'{}' is defined twice, first on line {}.", key.text, firstLine),
                     key.position);
}

} // namespace cascade::yaml
