#include "foreign/reading/json_node.h"

#include "core/text/message.h"
#include "core/values/json.h"
#include "core/values/list.h"
#include "core/values/record.h"
#include "culture/casing.h"
#include "storage/position_finder.h"

#include <utility>

namespace cascade::foreign {
namespace {

/// An object or array that the scan is inside.
struct Level {
    bool isArray = false;
    std::size_t index = 0;
    std::u16string_view key;
};

std::string pathOf(const std::vector<Level>& levels) {
    std::string path;
    for (const Level& level : levels) {
        path += level.isArray ? message("/{}", level.index) : message("/{}", level.key);
    }
    return path;
}

std::size_t closingQuote(std::u16string_view text, std::size_t opening) {
    std::size_t at = opening + 1;
    while (at < text.size() && text[at] != u'"') {
        at += text[at] == u'\\' ? 2 : 1;
    }
    return at;
}

} // namespace

JsonNode JsonNode::read(std::string_view utf8) {
    try {
        return {readJson(utf8), ""};
    } catch (const BadJson& fault) {
        throw FileError(fault.what());
    }
}

JsonNode JsonNode::operator[](std::u16string_view key) const {
    if (!isObject()) {
        return {};
    }
    const auto& record = value_.as<Record>();
    for (std::size_t index = 0; index < record.size(); ++index) {
        if (equalsIgnoringCase(record.names()[index], key)) {
            return {record.slot(index), message("{}/{}", path_, record.names()[index])};
        }
    }
    return {};
}

std::vector<Text> JsonNode::keys() const {
    std::vector<Text> keys;
    for (std::size_t index = 0; isObject() && index < value_.as<Record>().size(); ++index) {
        keys.emplace_back(value_.as<Record>().names()[index]);
    }
    return keys;
}

std::vector<JsonNode> JsonNode::items() const {
    std::vector<JsonNode> items;
    if (value_.is(Kind::List)) {
        for (Value& item : value_.as<List>().slots()) {
            items.push_back({std::move(item), message("{}/{}", path_, items.size())});
        }
    } else if (isObject()) {
        const auto& record = value_.as<Record>();
        for (std::size_t index = 0; index < record.size(); ++index) {
            items.push_back({record.slot(index), message("{}/{}", path_, record.names()[index])});
        }
    }
    return items;
}

Text JsonNode::text() const {
    if (!exists()) {
        return {};
    }
    const std::vector<Value> lines =
        value_.is(Kind::List) ? value_.as<List>().slots() : std::vector{value_};
    std::u16string text;
    for (const Value& line : lines) {
        if (!line.is(Kind::Text)) {
            throw FileError(message("The JSON is damaged: {} should be a text.", path_));
        }
        text.append(&line == lines.data() ? u"" : u"\n").append(line.asText());
    }
    return text;
}

JsonPlaces::JsonPlaces(std::string_view utf8, std::u16string_view keyEnd) {
    const std::u16string whole = toUtf16(utf8);
    const std::u16string_view text = whole;
    PositionFinder positions(text);
    std::vector<Level> levels;
    std::u16string_view lastString;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char16_t unit = text[at];
        if (unit == u'"') {
            const std::size_t opening = std::exchange(at, closingQuote(text, at));
            lastString = text.substr(opening + 1, at - opening - 1);
        } else if (unit == u'{' || unit == u'[') {
            levels.push_back({.isArray = unit == u'['});
        } else if (unit == u'}' || unit == u']') {
            levels.pop_back();
        } else if (unit == u',') {
            ++levels.back().index;
        } else if (unit == u':') {
            levels.back().key = lastString;
            if (endsWithIgnoringCase(lastString, keyEnd)) {
                positions_[pathOf(levels)] = positions.at(text.find_first_not_of(u": \t\r\n[", at));
            }
        }
    }
}

FormulaPlace JsonPlaces::of(const JsonNode& node) const {
    const auto found = positions_.find(node.path());
    return found == positions_.end() ? FormulaPlace() : FormulaPlace{found->second};
}

} // namespace cascade::foreign
