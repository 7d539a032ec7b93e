#include "foreign/tmdl/syntax.h"

#include "core/text/unicode.h"
#include "culture/casing.h"

#include <algorithm>
#include <span>
#include <utility>

namespace cascade::foreign::tmdl {
namespace {

constexpr std::u16string_view blanks = u" \t";
constexpr std::size_t tabWidth = 4;
constexpr std::size_t deepestNesting = 64;

std::u16string_view withoutLeadingBlanks(std::u16string_view text) {
    return text.substr(std::min(text.find_first_not_of(blanks), text.size()));
}

std::u16string_view withoutTrailingBlanks(std::u16string_view text) {
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::size_t commonLength(std::u16string_view left, std::u16string_view right) {
    return static_cast<std::size_t>(std::ranges::mismatch(left, right).in1 - left.begin());
}

struct Line {
    std::size_t start = 0;
    std::u16string_view text; ///< Without its end.
    std::u16string_view indentation;
    std::u16string_view content; ///< Without blanks at either end.
    std::size_t width = 0;       ///< Of the indentation.

    std::size_t end() const { return start + text.size(); }
};

std::vector<Line> linesOf(std::u16string_view text) {
    std::vector<Line> lines;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(u"\r\n", start), text.size());
        Line line{.start = start, .text = text.substr(start, end - start)};
        line.indentation = line.text.substr(0, line.text.find_first_not_of(blanks));
        line.content = withoutTrailingBlanks(line.text.substr(line.indentation.size()));
        for (const char16_t blank : line.indentation) {
            line.width += blank == u'\t' ? tabWidth : 1;
        }
        lines.push_back(line);
        start = end + (text.substr(end).starts_with(u"\r\n") ? 2 : 1);
    }
    return lines;
}

/// Takes a word of ASCII letters and digits from the front, and the blanks after it.
std::u16string_view takeWord(std::u16string_view& rest) {
    const auto isPart = [](char16_t unit) { return isAsciiLetter(unit) || isAsciiDigit(unit); };
    const std::u16string_view word(rest.begin(), std::ranges::find_if_not(rest, isPart));
    rest = withoutLeadingBlanks(rest.substr(word.size()));
    return word;
}

/// Takes a text in quotes from the front. A doubled quote stands for one.
std::optional<Text> takeQuoted(std::u16string_view& rest, char16_t quote) {
    if (!rest.starts_with(quote)) {
        return std::nullopt;
    }
    std::u16string text;
    for (std::size_t at = 1; at < rest.size(); ++at) {
        if (rest[at] == quote && (++at == rest.size() || rest[at] != quote)) {
            rest = withoutLeadingBlanks(rest.substr(at));
            return text;
        }
        text += rest[at];
    }
    return std::nullopt;
}

Text takeName(std::u16string_view& rest) {
    if (std::optional<Text> quoted = takeQuoted(rest, u'\'')) {
        return *quoted;
    }
    const std::u16string_view name = rest.substr(0, rest.find(u'='));
    rest.remove_prefix(name.size());
    return Text(withoutTrailingBlanks(name));
}

/// A text may be in double quotes, and another object's name in single ones.
Text propertyValue(std::u16string_view written) {
    for (const char16_t quote : {u'"', u'\''}) {
        std::u16string_view rest = written;
        if (std::optional<Text> quoted = takeQuoted(rest, quote); quoted && rest.empty()) {
            return *quoted;
        }
    }
    return Text(written);
}

bool isAnnotation(std::u16string_view keyword) {
    return equalsIgnoringCase(keyword, u"annotation") ||
           equalsIgnoringCase(keyword, u"extendedProperty") ||
           equalsIgnoringCase(keyword, u"changedProperty");
}

bool looksLikeProperty(std::u16string_view content) {
    const std::u16string_view word = takeWord(content);
    return !word.empty() && (content.starts_with(u':') || isAnnotation(word));
}

/// Of the lines below an object, those of its value come first, and then its properties. With
/// tabs, properties are one level deeper than the object, and a value is deeper still. With spaces
/// a level has no fixed width, so properties are known by their looks. So they are after a value
/// that somebody has indented by only one level.
std::size_t countValueLines(const Line& header, std::span<const Line> below) {
    std::size_t firstWidth = 0;
    std::size_t leastWidth = SIZE_MAX;
    for (const Line& line : below) {
        if (!line.content.empty()) {
            firstWidth = firstWidth == 0 ? line.width : firstWidth;
            leastWidth = std::min(leastWidth, line.width);
        }
    }
    const std::size_t oneLevel = header.width + tabWidth;
    const auto isProperty = [&](const Line& line) {
        if (line.content.empty()) {
            return false;
        }
        if (line.indentation.starts_with(u'\t')) {
            return line.width <= oneLevel &&
                   (firstWidth > oneLevel || looksLikeProperty(line.content));
        }
        return line.width == leastWidth && (leastWidth < firstWidth || leastWidth <= oneLevel) &&
               looksLikeProperty(line.content);
    };
    return static_cast<std::size_t>(std::ranges::find_if(below, isProperty) - below.begin());
}

/// What all lines that are not blank begin with. Beyond two tabs it belongs to the value.
std::u16string_view sharedIndentation(const Line& header, std::span<const Line> lines) {
    std::u16string_view shared = lines.back().indentation;
    for (const Line& line : lines) {
        if (!line.content.empty()) {
            shared = shared.substr(0, commonLength(shared, line.indentation));
        }
    }
    return shared.starts_with(u'\t') ? shared.substr(0, header.indentation.size() + 2) : shared;
}

class Parser {
public:
    Parser(std::u16string_view text, std::vector<FileWarning>& warnings)
        : text_(text), lines_(linesOf(text)), warnings_(warnings) {}

    Node parse() && {
        Node root;
        readChildren(root, std::nullopt, 0);
        return root;
    }

private:
    FilePosition positionAt(std::size_t line, std::size_t offset) const {
        const FormulaPlace start{{static_cast<std::uint32_t>(line + 1), 1}, 1};
        return start.positionOf(lines_[line].text, offset);
    }

    void readChildren(Node& parent, std::optional<std::size_t> parentWidth, std::size_t depth) {
        while (skipToNode() && (!parentWidth || lines_[next_].width > *parentWidth)) {
            if (depth == deepestNesting) {
                throw FileError("The TMDL is indented too deeply.", positionAt(next_, 0));
            }
            const std::size_t width = lines_[next_].width;
            if (std::optional<Node> node = readNode()) {
                readChildren(*node, width, depth + 1);
                parent.children.push_back(std::move(*node));
            }
        }
    }

    /// Passes blank lines, comments and descriptions. Returns whether a line is left.
    bool skipToNode() {
        while (next_ < lines_.size() &&
               (lines_[next_].content.empty() || lines_[next_].content.starts_with(u"//"))) {
            ++next_;
        }
        return next_ < lines_.size();
    }

    std::optional<Node> readNode() {
        const std::size_t index = next_++;
        const Line& line = lines_[index];
        std::u16string_view rest = line.content;
        Node node{.keyword = Text(takeWord(rest)),
                  .position = positionAt(index, line.indentation.size()),
                  .indentation = std::u16string(line.indentation)};
        if (node.is(u"ref")) {
            node.keyword = Text(takeWord(rest));
        }
        if (node.keyword.empty()) {
            noteStray(node.position, line);
            return std::nullopt;
        }
        readDescription(node, index);
        if (rest.starts_with(u':')) {
            node.form = ValueForm::Property;
            node.value = propertyValue(withoutLeadingBlanks(rest.substr(1)));
            return node;
        }
        node.name = takeName(rest);
        if (rest.starts_with(u'=')) {
            readValue(node, index, rest.substr(1));
        }
        valuesEnd_ = next_;
        return node;
    }

    void noteStray(FilePosition position, const Line& line) {
        if (line.text.starts_with(u"<<<<<<<")) {
            throw FileError("The file has a merge conflict. Resolve it first.", position);
        }
        if (!std::exchange(hasStray_, true)) {
            warnings_.push_back({position, "This line is no TMDL, and is left out. If it belongs "
                                           "to a query, indent it as the query's other lines."});
        }
    }

    void readDescription(Node& node, std::size_t index) const {
        std::size_t first = index;
        while (first > valuesEnd_ && lines_[first - 1].content.starts_with(u"///")) {
            --first;
        }
        std::u16string text;
        for (std::size_t at = first; at < index; ++at) {
            const std::u16string_view said = lines_[at].content.substr(3);
            text.append(at == first ? u"" : u"\n").append(said.substr(said.starts_with(u' ')));
        }
        node.description = text;
        node.descriptionLines = {lines_[first].start, lines_[index].start};
    }

    void readValue(Node& node, std::size_t index, std::u16string_view afterEquals) {
        const Line& header = lines_[index];
        const auto offsetOf = [this](std::u16string_view part) {
            return static_cast<std::size_t>(part.data() - text_.data());
        };
        const std::u16string_view written = withoutLeadingBlanks(afterEquals);
        node.valueRange = {offsetOf(afterEquals), header.end()};
        node.place = {positionAt(index, offsetOf(written) - header.start), 1};
        if (written == fence) {
            readFenced(node);
        } else if (written.empty()) {
            readIndented(node, header);
        } else {
            node.form = ValueForm::Inline;
            node.value = Text(written);
        }
    }

    void readFenced(Node& node) {
        const std::span<const Line> below = std::span(lines_).subspan(next_);
        const auto closing = std::ranges::find(below, fence, &Line::content);
        if (closing == below.end()) {
            throw FileError("These three backticks are never closed.", node.place.start);
        }
        node.form = ValueForm::Fenced;
        takeLines(node, {below.begin(), closing}, closing->indentation);
        node.valueRange.end = closing->end();
        ++next_;
    }

    void readIndented(Node& node, const Line& header) {
        std::span<const Line> lines = std::span(lines_).subspan(next_);
        lines = {lines.begin(), std::ranges::find_if(lines, [&](const Line& line) {
                     return !line.content.empty() && line.width <= header.width;
                 })};
        if (!node.name.empty()) {
            lines = lines.first(countValueLines(header, lines));
        }
        while (!lines.empty() && lines.back().content.empty()) {
            lines = lines.first(lines.size() - 1);
        }
        node.form = lines.empty() ? ValueForm::Inline : ValueForm::Indented;
        if (!lines.empty()) {
            takeLines(node, lines, sharedIndentation(header, lines));
            node.value = Text(withoutTrailingBlanks(node.value));
            node.valueRange.end = lines.back().end();
        }
    }

    void takeLines(Node& node, std::span<const Line> lines, std::u16string_view indentation) {
        std::u16string value;
        for (const Line& line : lines) {
            value += &line == lines.data() ? u"" : u"\n";
            if (node.form == ValueForm::Fenced || !line.content.empty()) {
                value += line.text.substr(commonLength(indentation, line.text));
            }
        }
        const auto margin = static_cast<std::uint32_t>(indentation.size() + 1);
        node.value = value;
        node.valueIndentation = indentation;
        node.place = {{static_cast<std::uint32_t>(next_ + 1), margin}, margin};
        next_ += lines.size();
    }

    std::u16string_view text_;
    std::vector<Line> lines_;
    std::vector<FileWarning>& warnings_;
    std::size_t next_ = 0;
    std::size_t valuesEnd_ = 0; ///< A `///` before this line is a comment inside a value.
    bool hasStray_ = false;
};

} // namespace

bool Node::is(std::u16string_view wanted) const {
    return equalsIgnoringCase(keyword, wanted);
}

const Node* Node::child(std::u16string_view wanted) const {
    const auto found =
        std::ranges::find_if(children, [&](const Node& node) { return node.is(wanted); });
    return found == children.end() ? nullptr : &*found;
}

Text Node::property(std::u16string_view wanted) const {
    const Node* found = child(wanted);
    return found ? found->value : Text();
}

Node parse(std::u16string_view text, std::vector<FileWarning>& warnings) {
    return Parser(text, warnings).parse();
}

bool isPropertyOrAnnotation(const Node& node) {
    return node.form == ValueForm::Property || isAnnotation(node.keyword);
}

} // namespace cascade::foreign::tmdl
