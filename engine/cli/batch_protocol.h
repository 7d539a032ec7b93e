#pragma once

#include "core/language/diagnostic.h"
#include "core/values/record.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

/// The lines that `cascade batch` reads and writes.
namespace cascade::cli {

/// One request. Each member throws UsageError for what is missing or of the wrong type.
class Request {
public:
    explicit Request(std::string_view line);

    /// Refuses any field but these and those of every request: a misspelt one must not be ignored.
    void allowOnly(std::vector<std::u16string_view> fields) const;

    Text text(std::u16string_view field) const;
    std::optional<std::string> optionalText(std::u16string_view field) const;
    bool flag(std::u16string_view field) const;

private:
    Value find(std::u16string_view field, Kind kind) const;

    Ref<const Record> fields_;
};

/// Builds a JSON object, member by member.
class JsonObject {
public:
    JsonObject& text(std::string_view name, std::u16string_view value);
    JsonObject& text(std::string_view name, std::string_view utf8);
    JsonObject& number(std::string_view name, std::size_t value);
    JsonObject& flag(std::string_view name, bool value);
    /// Adds `start` and `end`.
    JsonObject& span(Span span);
    JsonObject& object(std::string_view name, const JsonObject& value);
    /// The items are JSON already.
    JsonObject& array(std::string_view name, const std::vector<std::string>& items);
    JsonObject& diagnostics(const Diagnostics& diagnostics);
    /// Adds nothing if there are none.
    JsonObject& warnings(std::span<const std::string> warnings);

    std::string json() const { return '{' + members_ + '}'; }

private:
    std::string& begin(std::string_view name);

    std::string members_;
};

std::string jsonString(std::u16string_view text);

/// The start of every reply that is no refusal.
JsonObject success();
JsonObject refusal(const Diagnostics& diagnostics);

} // namespace cascade::cli
