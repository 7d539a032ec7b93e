#include "core/values/json.h"

#include "core/runtime/stack.h"
#include "core/text/byte_digits.h"
#include "core/values/guid.h"
#include "core/values/standard_text.h"
#include "culture/culture.h"
#include "m/library/conversions.h"
#include "m/library/items.h"
#include "m/library/sources/read_once.h"
#include "m/library/text/encoding.h"

#include <cmath>

namespace cascade::m {
namespace {

/// The text of a value that JSON has no type for.
std::string stringFor(const Value& value) {
    switch (value.kind()) {
    case Kind::Date:
        return isoText(value.asDate());
    case Kind::Time:
        return isoText(value.asTime());
    case Kind::DateTime:
        return isoText(value.asDateTime());
    case Kind::DateTimeZone:
        return isoText(value.asDateTimeZone());
    case Kind::Duration:
        return isoText(value.asDuration());
    case Kind::Binary:
        return toBase64(value.as<Binary>().bytes());
    case Kind::Guid:
        return toUtf8(value.as<Guid>().toText());
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
    case Kind::Decimal:
    case Kind::Color:
    case Kind::Text:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    fail("We cannot convert {} to JSON.", describe(value));
}

class JsonWriter {
public:
    explicit JsonWriter(const Context& context) : context_(context) {}

    std::string write(const Value& value) && {
        writeValue(value, 0);
        return std::move(json_);
    }

private:
    void writeValue(const Value& value, std::size_t depth) {
        context_.checkCancelled();
        limits::checkBinaryLength(static_cast<double>(json_.size()));
        switch (value.kind()) {
        case Kind::Null:
            json_ += "null";
            break;
        case Kind::Logical:
            json_ += value.asLogical() ? "true" : "false";
            break;
        case Kind::Number:
        case Kind::Decimal:
            json_ += std::isfinite(value.toDouble())
                         ? toUtf8(numberText(value, Culture::invariant()))
                         : "null";
            break;
        case Kind::Text:
            appendJsonString(json_, value.asText(), JsonEscapes::NonAscii);
            break;
        case Kind::List:
        case Kind::Record:
        case Kind::Table:
            if (depth == limits::nesting) {
                fail("The value nests deeper than {}, or contains itself.", limits::nesting);
            }
            withStack([&] { writeContainer(value, depth + 1); });
            break;
        default:
            json_ += '"' + stringFor(value) + '"';
        }
    }

    void writeContainer(const Value& value, std::size_t depth) {
        if (value.is(Kind::List)) {
            const List& list = value.as<List>();
            limits::checkItemCount(static_cast<double>(list.size()));
            writeMembers("[]", list.size(),
                         [&](std::size_t index) { writeValue(list.at(index), depth); });
        } else if (value.is(Kind::Table)) {
            const Table& table = value.as<Table>();
            writeMembers("[]", table.rowCount(),
                         [&](std::size_t index) { writeValue(orRaise(table.row(index)), depth); });
        } else {
            const Record& record = value.as<Record>();
            writeMembers("{}", record.size(), [&](std::size_t index) {
                appendJsonString(json_, record.names()[index], JsonEscapes::NonAscii);
                json_ += ':';
                writeValue(record.at(index), depth);
            });
        }
    }

    void writeMembers(std::string_view brackets, std::size_t count,
                      FunctionRef<void(std::size_t)> writeMember) {
        json_ += brackets.front();
        for (std::size_t index = 0; index < count; ++index) {
            json_ += index == 0 ? "" : ",";
            writeMember(index);
        }
        json_ += brackets.back();
    }

    const Context& context_;
    std::string json_;
};

Value fromValue(const Call& call) {
    std::string json = JsonWriter(call.context()).write(call[0]);
    return call.has(1) ? bytesFromText(toUtf16(json), call[1], false)
                       : make<Binary>(std::move(json));
}

/// A whole number that a double would round, such as a 64-bit identifier, stays exact.
Value readNumber(std::string_view digits) {
    constexpr double firstRounded = 0x1p53;
    Value number = jsonNumberAsDouble(digits);
    const bool isRounded = std::abs(number.asNumber()) >= firstRounded &&
                           digits.find_first_of(".eE") == std::string_view::npos;
    return isRounded ? jsonNumberAsDecimal(digits) : number;
}

Value parsed(Context& context, const Call& call) {
    try {
        std::string decoded;
        return readJson(viewAsUtf8(context, call[0], call[1], decoded),
                        {.readNumber = readNumber, .repeatedKeys = RepeatedKeys::Refuse});
    } catch (const BadJson& fault) {
        raiseError(Reason::DataFormat, fault.what());
    }
}

Value document(const Call& call) {
    constexpr std::uint64_t bytesPerByte = 10;
    const std::string reading = message("JSON {}", call.has(1) ? expectInt32(call[1]) : 0);
    return readOnce(call.context(), call[0], reading, bytesPerByte,
                    [&](Context& context) { return parsed(context, call); });
}

constexpr Declaration declarations[] = {
    {"Json.Document(jsonText as any, optional encoding as nullable number) as any",
     "Reads JSON from a text or a binary: objects as records, and arrays as lists.",
     R"(Json.Document("{""sizes"": [38, 40.5], ""sold"": null}"))",
     "[sizes = {38, 40.5}, sold = null]", document},
    {"Json.FromValue(value as any, optional encoding as nullable number) as binary",
     "Writes a value as JSON: tables as arrays of objects, and dates as ISO 8601 text.",
     "Text.FromBinary(Json.FromValue([due = #date(2026, 1, 31)]))", R"("{""due"":""2026-01-31""}")",
     fromValue},
};

} // namespace

Family jsonFamily() {
    return {"Json", declarations};
}

} // namespace cascade::m
