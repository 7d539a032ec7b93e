#include "storage/yaml_writer.h"

#include "core/text/message.h"

#include <algorithm>
#include <array>

namespace cascade::yaml {
namespace {

/// YAML needs an explicit `?` before a key of more than 1,024 characters.
constexpr std::size_t longestSimpleKey = 1'000;

/// Control characters, YAML's other line breaks, the byte-order mark and the non-characters.
bool needsEscape(char32_t character) {
    return character < 0x20 || (character >= 0x7F && character <= 0x9F) || character == 0x2028 ||
           character == 0x2029 || character == 0xFEFF || character == 0xFFFE || character == 0xFFFF;
}

bool isPrintable(std::string_view text, std::u16string_view except = u"") {
    if (std::ranges::all_of(text, [](char byte) { return byte >= 0x20 && byte < 0x7F; })) {
        return true;
    }
    return std::ranges::none_of(toUtf16(text), [except](char16_t unit) {
        return needsEscape(unit) && except.find(unit) == std::u16string_view::npos;
    });
}

bool isLetter(char byte) {
    return isAsciiLetter(static_cast<unsigned char>(byte)) || byte == '_' || (byte & 0x80) != 0;
}

bool isReservedWord(std::string_view text) {
    constexpr std::array words{"null", "true", "false", "yes", "no", "on", "off"};
    return std::ranges::any_of(words, [text](std::string_view word) {
        return std::ranges::equal(text, word,
                                  [](char left, char right) { return (left | 0x20) == right; });
    });
}

/// As a value in a block mapping. Power Fx's own YAML keeps every `#` and `:` out of these.
bool canBeBare(std::string_view text) {
    return !text.empty() && (text.front() == '=' || isLetter(text.front())) && text.back() != ' ' &&
           text.find_first_of("#:") == std::string_view::npos && !isReservedWord(text) &&
           isPrintable(text);
}

bool canBeBlock(std::string_view text) {
    constexpr std::string_view space = " \t\n";
    const std::size_t lastLine = text.rfind('\n') + 1;
    return !text.empty() && space.find(text.front()) == std::string_view::npos &&
           text.find_first_not_of(space, lastLine) != std::string_view::npos &&
           isPrintable(text, u"\n\t");
}

std::string joined(const std::vector<std::string>& items) {
    std::string line;
    for (const std::string& item : items) {
        line += &item == items.data() ? item : ", " + item;
    }
    return line;
}

} // namespace

std::string inQuotes(std::string_view text) {
    std::u16string result = u"\"";
    for (const char16_t unit : toUtf16(text)) {
        if (unit == u'"' || unit == u'\\') {
            result += {u'\\', unit};
        } else if (unit == u'\n') {
            result += u"\\n";
        } else if (unit == u'\r') {
            result += u"\\r";
        } else if (unit == u'\t') {
            result += u"\\t";
        } else if (needsEscape(unit)) {
            result += toUtf16(message("\\u{:04X}", static_cast<unsigned>(unit)));
        } else {
            result += unit;
        }
    }
    return toUtf8(result + u'"');
}

std::string scalar(std::string_view text) {
    const bool isBare = canBeBare(text) && text.front() != '=' &&
                        text.find_first_of(",[]{}?") == std::string_view::npos;
    return isBare ? std::string(text) : inQuotes(text);
}

std::string flowSequence(const std::vector<std::string>& items) {
    return '[' + joined(items) + ']';
}

std::string inFlow(const Node& node) {
    if (node.isNull()) {
        return "null";
    }
    if (node.isScalar()) {
        // A bare scalar may be a number or a logical to whoever wrote it, so it stays bare.
        const bool staysBare = node.shape == Shape::Plain && isPrintable(node.text) &&
                               node.text.find_first_of(",[]{}?#") == std::string::npos &&
                               node.text.front() != ':' && node.text.back() != ':' &&
                               node.text != "-";
        return staysBare ? node.text : inQuotes(node.text);
    }
    std::vector<std::string> items;
    for (std::size_t index = 0; index < node.children.size(); ++index) {
        items.push_back(inFlow(node.children[index]));
        if (node.shape == Shape::Mapping) {
            items.back().insert(0, items.back().size() > longestSimpleKey ? "? " : "");
            items.back() += ": " + inFlow(node.children[++index]);
        }
    }
    return node.shape == Shape::Mapping ? '{' + joined(items) + '}' : flowSequence(items);
}

void Writer::comments(const std::vector<std::string>& lines) {
    for (const std::string& comment : lines) {
        line(indent_, comment);
    }
}

void Writer::entry(std::string_view key, std::string_view yaml) {
    std::string written = scalar(key);
    if (written.size() > longestSimpleKey) {
        line(indent_, "? " + std::exchange(written, {}));
    }
    written += yaml.empty() ? ":" : ": ";
    line(indent_, written.append(yaml));
}

void Writer::text(std::string_view key, std::string_view value) {
    if (canBeBare(value)) {
        entry(key, value);
    } else {
        block(key, value);
    }
}

void Writer::block(std::string_view key, std::string_view value) {
    if (!canBeBlock(value)) {
        entry(key, inQuotes(value));
        return;
    }
    entry(key, "|");
    for (std::size_t start = 0; start <= value.size();) {
        const std::size_t end = std::min(value.find('\n', start), value.size());
        line(end == start ? 0 : indent_ + 2, value.substr(start, end - start));
        start = end + 1;
    }
}

void Writer::item(std::string_view yaml) {
    line(indent_, std::string("- ").append(yaml));
}

void Writer::line(std::size_t indent, std::string_view content) {
    output_.append(indent, ' ').append(content).push_back('\n');
}

} // namespace cascade::yaml
