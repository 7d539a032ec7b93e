#pragma once

#include "core/values/value.h"
#include "storage/opened_file.h"

#include <map>
#include <string>
#include <vector>

namespace cascade::foreign {

/// A part of a JSON document. One that is not there is null, so lookups can be chained.
class JsonNode {
public:
    JsonNode() = default;
    /// Throws FileError.
    static JsonNode read(std::string_view utf8);

    bool exists() const { return !value_.isNull(); }
    bool isObject() const { return value_.is(Kind::Record); }
    const Value& value() const { return value_; }
    /// The keys and indexes that lead here, each after a slash.
    const std::string& path() const { return path_; }

    /// Microsoft's writers differ in the case of keys, so it is ignored.
    JsonNode operator[](std::u16string_view key) const;
    /// Empty unless this is an object.
    std::vector<Text> keys() const;
    /// An array's items, or an object's values. Empty for anything else.
    std::vector<JsonNode> items() const;
    /// A string, or an array of them as lines. Null is empty. Throws FileError for anything else.
    Text text() const;

private:
    JsonNode(Value value, std::string path) : value_(std::move(value)), path_(std::move(path)) {}

    Value value_;
    std::string path_;
};

/// Where the values of some keys begin in a JSON text.
class JsonPlaces {
public:
    /// Knows no place.
    JsonPlaces() = default;
    /// The text must be JSON. Only keys that end in `keyEnd`, in any case, are noted.
    JsonPlaces(std::string_view utf8, std::u16string_view keyEnd);

    FormulaPlace of(const JsonNode& node) const;

private:
    std::map<std::string, FilePosition> positions_; ///< By path.
};

} // namespace cascade::foreign
