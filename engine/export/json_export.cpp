#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "core/values/json.h"
#include "export/value_export.h"
#include "tables/table.h"

#include <cmath>

namespace cascade {
namespace {

class JsonWriter {
public:
    explicit JsonWriter(ExportNotes& notes) : notes_(notes) {}

    void write(const Value& value) {
        limits::checkTextLength(static_cast<double>(json_.size()));
        switch (value.kind()) {
        case Kind::Null:
            json_ += "null";
            break;
        case Kind::Text:
            appendJsonString(json_, value.asText());
            break;
        case Kind::List:
            writeArray([&](std::size_t index) { return value.as<List>().has(index); },
                       [&](std::size_t index) { return value.as<List>().outcome(index); });
            break;
        case Kind::Table:
            writeArray([&](std::size_t row) { return row < value.as<Table>().rowCount(); },
                       [&](std::size_t row) { return value.as<Table>().row(row); });
            break;
        case Kind::Record:
            writeObject(value.as<Record>());
            break;
        case Kind::Error:
            writeObject(*makeRecord({{u"error", value.as<Error>().message}}));
            break;
        case Kind::Function:
        case Kind::Type:
            notes_.add(ExportNotes::Change::NoData);
            json_ += message("\"[{}]\"", kindName(value.kind()));
            break;
        case Kind::Logical:
        case Kind::Number:
        case Kind::Decimal:
        case Kind::Date:
        case Kind::Time:
        case Kind::DateTime:
        case Kind::DateTimeZone:
        case Kind::Duration:
        case Kind::Color:
        case Kind::Guid:
        case Kind::Binary:
        case Kind::Lazy:
            writeScalar(value);
        }
    }

    std::string take() { return std::move(json_); }

private:
    void writeScalar(const Value& value) {
        const bool isFinite = value.isNumeric() && std::isfinite(value.toDouble());
        if (value.isNumeric() && !isFinite) {
            notes_.add(ExportNotes::Change::InfinityAsText);
        }
        const std::string text = toScalarText(value, notes_);
        json_ += isFinite || value.is(Kind::Logical) ? text : '"' + text + '"';
    }

    void writeArray(FunctionRef<bool(std::size_t)> has, FunctionRef<Value(std::size_t)> item) {
        json_ += '[';
        for (std::size_t index = 0; has(index); ++index) {
            json_ += index == 0 ? "" : ",";
            writeNested(item(index));
        }
        json_ += ']';
    }

    void writeObject(const Record& record) {
        json_ += '{';
        for (std::size_t index = 0; index < record.size(); ++index) {
            json_ += index == 0 ? "" : ",";
            appendJsonString(json_, record.names()[index]);
            json_ += ':';
            writeNested(record.outcome(index));
        }
        json_ += '}';
    }

    void writeNested(const Value& value) {
        if (++depth_ > limits::nesting) {
            throw LimitExceeded(message(
                "The value contains itself, or is nested more than {} deep.", limits::nesting));
        }
        withStack([&] { write(value); });
        --depth_;
    }

    ExportNotes& notes_;
    std::string json_;
    std::size_t depth_ = 0;
};

} // namespace

std::string toJson(const Value& value, const CancelFlag& cancel, ExportNotes* notes) {
    const CancelScope scope(&cancel);
    ExportNotes unread;
    JsonWriter writer(notes ? *notes : unread);
    writer.write(value);
    return writer.take();
}

std::string toJson(std::span<const NamedValue> values, const CancelFlag& cancel,
                   ExportNotes* notes) {
    std::string json = "{";
    for (const NamedValue& named : values) {
        json += json.size() == 1 ? "\n  " : ",\n  ";
        appendJsonString(json, named.name);
        if (notes) {
            notes->moveTo(named.name);
        }
        json += ": " + toJson(named.value, cancel, notes);
    }
    return json + "\n}";
}

} // namespace cascade
