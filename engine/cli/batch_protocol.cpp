#include "cli/batch_protocol.h"

#include "cli/command.h"
#include "core/text/message.h"
#include "core/text/spelling.h"
#include "core/values/json.h"

#include <algorithm>

namespace cascade::cli {

Request::Request(std::string_view line) {
    try {
        const Value request = readJson(line, {.repeatedKeys = RepeatedKeys::Refuse});
        if (!request.is(Kind::Record)) {
            throw UsageError(
                R"(A request is a JSON object, such as {"op":"eval","formula":"1+1"}.)");
        }
        fields_ = share(request.as<Record>());
    } catch (const BadJson& error) {
        throw UsageError(error.what());
    }
}

void Request::allowOnly(std::vector<std::u16string_view> fields) const {
    fields.insert(fields.end(), {u"op", u"id", u"language", u"locale"});
    for (const Text& name : fields_->names()) {
        if (std::ranges::find(fields, name.view()) == fields.end()) {
            SpellingSuggester suggester(name);
            suggester.considerAll(fields);
            throw UsageError(
                message("'{}' takes no field '{}'.{}", text(u"op"), name, suggester.hint()));
        }
    }
}

Text Request::text(std::u16string_view field) const {
    const Value value = find(field, Kind::Text);
    if (value.isNull()) {
        throw UsageError(message("The request needs the field '{}'.", field));
    }
    return value.shareText();
}

std::optional<std::string> Request::optionalText(std::u16string_view field) const {
    const Value value = find(field, Kind::Text);
    return value.isNull() ? std::nullopt : std::optional(toUtf8(value.asText()));
}

bool Request::flag(std::u16string_view field) const {
    const Value value = find(field, Kind::Logical);
    return !value.isNull() && value.asLogical();
}

Value Request::find(std::u16string_view field, Kind kind) const {
    Value value = fields_->find(field).value_or(Value());
    if (!value.isNull() && !value.is(kind)) {
        throw UsageError(message("The field '{}' must be {}.", field,
                                 kind == Kind::Text ? "a string" : "true or false"));
    }
    return value;
}

JsonObject& JsonObject::text(std::string_view name, std::u16string_view value) {
    appendJsonString(begin(name), value);
    return *this;
}

JsonObject& JsonObject::text(std::string_view name, std::string_view utf8) {
    return text(name, toUtf16(utf8));
}

JsonObject& JsonObject::number(std::string_view name, std::size_t value) {
    begin(name) += std::to_string(value);
    return *this;
}

JsonObject& JsonObject::flag(std::string_view name, bool value) {
    begin(name) += value ? "true" : "false";
    return *this;
}

JsonObject& JsonObject::span(Span span) {
    return number("start", span.start).number("end", span.end);
}

JsonObject& JsonObject::object(std::string_view name, const JsonObject& value) {
    begin(name) += value.json();
    return *this;
}

JsonObject& JsonObject::array(std::string_view name, const std::vector<std::string>& items) {
    begin(name) += '[';
    for (const std::string& item : items) {
        members_.append(&item == items.data() ? "" : ",").append(item);
    }
    members_ += ']';
    return *this;
}

JsonObject& JsonObject::warnings(std::span<const std::string> warnings) {
    std::vector<std::string> items;
    for (const std::string& warning : warnings) {
        items.push_back(jsonString(toUtf16(warning)));
    }
    return items.empty() ? *this : array("warnings", items);
}

JsonObject& JsonObject::diagnostics(const Diagnostics& diagnostics) {
    std::vector<std::string> items;
    for (const Diagnostic& diagnostic : diagnostics) {
        items.push_back(
            JsonObject().span(diagnostic.span).text("message", diagnostic.message).json());
    }
    return array("diagnostics", items);
}

std::string& JsonObject::begin(std::string_view name) {
    members_ += members_.empty() ? "" : ",";
    appendJsonString(members_, toUtf16(name));
    return members_ += ':';
}

std::string jsonString(std::u16string_view text) {
    std::string json;
    appendJsonString(json, text);
    return json;
}

JsonObject success() {
    return JsonObject().flag("ok", true);
}

JsonObject refusal(const Diagnostics& diagnostics) {
    return JsonObject().flag("ok", false).diagnostics(diagnostics);
}

} // namespace cascade::cli
