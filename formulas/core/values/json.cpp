#include "core/values/json.h"

#include "core/runtime/cancel_ticker.h"
#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "core/text/unicode.h"
#include "core/values/list.h"
#include "core/values/record.h"

#include <simdjson.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <unordered_map>

namespace cascade {
namespace {

namespace ondemand = simdjson::ondemand;

/// The letters that may follow a backslash, and what each stands for.
constexpr std::string_view escapeLetters = "\"\\bfnrt/";
constexpr std::u16string_view escapedUnits = u"\"\\\b\f\n\r\t/";

bool isJsonNumber(std::string_view token) {
    const auto skipOneOf = [&](std::string_view characters) {
        const bool found = token.find_first_of(characters) == 0;
        token.remove_prefix(found ? 1 : 0);
        return found;
    };
    const auto skipDigits = [&] {
        const auto count = std::ranges::find_if_not(token, isAsciiDigit) - token.begin();
        token.remove_prefix(count);
        return count > 0;
    };
    skipOneOf("-");
    if ((!skipOneOf("0") && !skipDigits()) || (skipOneOf(".") && !skipDigits())) {
        return false;
    }
    if (skipOneOf("eE")) {
        skipOneOf("+-");
        return skipDigits() && token.empty();
    }
    return token.empty();
}

/// For a number that no double holds: whether that is because it is too near zero.
bool isTiny(std::string_view digits) {
    const std::string_view mantissa = digits.substr(0, digits.find_first_of("eE"));
    double exponent = 0;
    for (const char digit : digits.substr(mantissa.size())) {
        exponent = isAsciiDigit(digit) ? exponent * 10 + (digit - '0') : exponent;
    }
    if (digits.find('-', mantissa.size()) != std::string_view::npos) {
        exponent = -exponent;
    }
    const auto point = static_cast<double>(std::min(mantissa.find('.'), mantissa.size()));
    return point + exponent < static_cast<double>(mantissa.find_first_of("123456789"));
}

/// simdjson finds the structure. Strings and numbers are read here from its tokens, because it
/// refuses lone surrogates and numbers past 64 bits, which both languages accept.
class JsonReader {
public:
    /// The input goes inside brackets, so that a scalar is read alike at every depth.
    JsonReader(std::string_view input, const JsonOptions& options)
        : options_(options), padded_(input.size() + 2), input_(padded_.data() + 1, input.size()) {
        if (padded_.data() == nullptr) {
            throw std::bad_alloc();
        }
        padded_.data()[0] = '[';
        *std::ranges::copy(input, padded_.data() + 1).out = ']';
    }

    Value read() {
        if (const auto fault = parser_.iterate(padded_).get(document_)) {
            refuseScan(fault);
        }
        std::optional<Value> result;
        for (auto element : checked(document_.get_array())) {
            if (result) {
                refuse("there is more after the value", location());
            }
            result = readValue(checked(element), 0);
        }
        if (!document_.current_location().error()) {
            refuse("there is more after the value", location());
        }
        if (!result) {
            refuse("there is no value", input_.end());
        }
        return *result;
    }

private:
    [[noreturn]] void refuse(std::string_view cause, const char* at) const {
        const std::string_view before(input_.begin(), std::clamp(at, input_.begin(), input_.end()));
        const std::string_view lastLine = before.substr(before.rfind('\n') + 1);
        throw BadJson(message("The JSON is not valid at line {}, column {}: {}.",
                              std::ranges::count(before, '\n') + 1, toUtf16(lastLine).size() + 1,
                              cause));
    }

    /// simdjson's first pass gives no position, so the strings are walked again to find it.
    [[noreturn]] void refuseScan(simdjson::error_code fault) const {
        if (fault == simdjson::UTF8_ERROR) {
            const std::string mended = toUtf8(toUtf16(input_));
            refuse("the bytes are not UTF-8", std::ranges::mismatch(input_, mended).in1);
        }
        const char* opening = nullptr;
        for (std::size_t at = 0; at < input_.size(); ++at) {
            if (input_[at] == '\\') {
                ++at;
            } else if (input_[at] == '"') {
                opening = opening ? nullptr : &input_[at];
            } else if (opening && static_cast<unsigned char>(input_[at]) < ' ') {
                refuse("a string holds a line break or control character", &input_[at]);
            }
        }
        refuse(opening ? "a string is not closed" : simdjson::error_message(fault),
               opening ? opening : input_.end());
    }

    const char* location() {
        const char* at = nullptr;
        return document_.current_location().get(at) ? input_.end() : at;
    }

    template <typename T>
    T checked(simdjson::simdjson_result<T> result) {
        if (result.error()) {
            refuse("a name, value, comma, colon or bracket is missing or out of place", location());
        }
        return std::move(result).value_unsafe();
    }

    Value readValue(ondemand::value value, std::size_t depth) {
        const std::string_view token = value.raw_json_token();
        if (token.starts_with('"')) {
            return readString(checked(value.get_raw_json_string()).raw());
        }
        if (!token.starts_with('[') && !token.starts_with('{')) {
            return readScalar(token.substr(0, token.find_last_not_of(" \t\r\n") + 1));
        }
        if (depth == limits::nesting) {
            refuse(message("it nests deeper than {}", limits::nesting), token.begin());
        }
        return withStack([&] {
            return token.front() == '[' ? readArray(checked(value.get_array()), depth)
                                        : readObject(checked(value.get_object()), depth);
        });
    }

    Value readScalar(std::string_view token) const {
        if (isJsonNumber(token)) {
            return options_.readNumber(token);
        }
        if (token == "true" || token == "false") {
            return token == "true";
        }
        if (token != "null") {
            refuse("a value was expected", token.begin());
        }
        return {};
    }

    /// `at` follows the opening quote of a string that simdjson found to be closed.
    Text readString(const char* at) const {
        std::u16string units;
        for (CancelTicker ticker;; ticker.pass()) {
            const char* const start = at;
            while (*at != '"' && *at != '\\') {
                ++at;
            }
            units += toUtf16({start, at});
            if (*at == '"') {
                return units;
            }
            units += readEscape(at);
        }
    }

    char16_t readEscape(const char*& at) const {
        if (const std::size_t found = escapeLetters.find(at[1]); found != std::string_view::npos) {
            at += 2;
            return escapedUnits[found];
        }
        std::uint16_t unit = 0;
        if (at[1] != 'u' || std::from_chars(at + 2, at + 6, unit, 16).ptr != at + 6) {
            refuse("a backslash begins no known escape", at);
        }
        at += 6;
        return unit;
    }

    Value readArray(ondemand::array array, std::size_t depth) {
        std::vector<Value> items;
        for (auto element : array) {
            limits::checkItemCount(static_cast<double>(items.size() + 1));
            items.push_back(readValue(checked(element), depth + 1));
        }
        return makeList(std::move(items));
    }

    Value readObject(ondemand::object object, std::size_t depth) {
        const char* const start = location();
        std::vector<Text> keys;
        std::vector<Value> values;
        for (auto member : object) {
            ondemand::field field = checked(std::move(member));
            keys.push_back(readString(field.key().raw()));
            values.push_back(readValue(field.value(), depth + 1));
        }
        lastNames_.resize(std::max(lastNames_.size(), depth + 1));
        Ref<const Names>& names = lastNames_[depth];
        if (!names || names->all() != keys) {
            if (const std::optional<Text> repeated = firstRepeated(keys)) {
                if (options_.repeatedKeys == RepeatedKeys::Refuse) {
                    refuse(message("an object has the name '{}' twice", *repeated), start);
                }
                return keepingLast(keys, values);
            }
            names = makeNames(std::move(keys));
        }
        return makeRecord(names, std::move(values));
    }

    static Value keepingLast(const std::vector<Text>& keys, const std::vector<Value>& values) {
        std::unordered_map<std::u16string_view, std::size_t> positions;
        std::vector<Field> fields;
        for (std::size_t index = 0; index < keys.size(); ++index) {
            const auto [entry, isNew] = positions.try_emplace(keys[index], fields.size());
            if (isNew) {
                fields.push_back({.name = keys[index]});
            }
            fields[entry->second].slot = values[index];
        }
        return makeRecord(std::move(fields));
    }

    JsonOptions options_;
    simdjson::padded_string padded_;
    std::string_view input_;
    ondemand::parser parser_;
    ondemand::document document_;
    /// Of the last object at each depth, so that the rows of an array share one Names.
    std::vector<Ref<const Names>> lastNames_;
};

bool needsEscape(char32_t character, JsonEscapes escapes) {
    constexpr std::u32string_view special = U"<>&'+`";
    if (character < U' ' || character == U'"' || character == U'\\') {
        return true;
    }
    if (character > U'~') {
        return escapes != JsonEscapes::Required || isHighSurrogate(character) ||
               isLowSurrogate(character);
    }
    return escapes == JsonEscapes::Html && special.find(character) != std::u32string_view::npos;
}

void appendEscape(std::string& json, char16_t unit, JsonEscapes escapes) {
    const bool forHtml = escapes == JsonEscapes::Html;
    const std::size_t letter = escapedUnits.find(unit);
    const bool isNumbered =
        (forHtml && unit == u'"') || (escapes == JsonEscapes::NonAscii && unit < u' ');
    if (letter == std::u16string_view::npos || isNumbered) {
        json += message(forHtml ? "\\u{:04X}" : "\\u{:04x}", unsigned{unit});
    } else {
        json += {'\\', escapeLetters[letter]};
    }
}

} // namespace

Value jsonNumberAsDouble(std::string_view digits) {
    double number = 0;
    if (std::from_chars(digits.begin(), digits.end(), number).ec == std::errc()) {
        return number;
    }
    number = isTiny(digits) ? 0.0 : std::numeric_limits<double>::infinity();
    return digits.starts_with('-') ? -number : number;
}

Value jsonNumberAsDecimal(std::string_view digits) {
    const std::optional<Decimal> exact = Decimal::parse(digits);
    if (exact && !exact->isZero()) {
        return *exact;
    }
    Value number = jsonNumberAsDouble(digits);
    return number.asNumber() == 0 ? Value(Decimal()) : number;
}

Value readJson(std::string_view utf8, const JsonOptions& options) {
    return JsonReader(utf8, options).read();
}

void appendJsonString(std::string& json, std::u16string_view text, JsonEscapes escapes) {
    json += '"';
    CancelTicker ticker;
    for (std::size_t position = 0; position < text.size();) {
        ticker.pass();
        const std::size_t start = position;
        const char32_t character = nextCodePoint(text, position);
        const std::u16string_view units = text.substr(start, position - start);
        if (needsEscape(character, escapes)) {
            for (const char16_t unit : units) {
                appendEscape(json, unit, escapes);
            }
        } else if (character < 0x80) {
            json += static_cast<char>(character);
        } else {
            json += toUtf8(units);
        }
    }
    json += '"';
}

} // namespace cascade
