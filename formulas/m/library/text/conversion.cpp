#include "core/values/guid.h"
#include "core/values/kinds.h"
#include "core/values/lazy_lists.h"
#include "culture/culture.h"
#include "culture/number_parsing.h"
#include "m/library/conversions.h"
#include "m/library/declaration.h"
#include "m/library/text/encoding.h"
#include "m/library/text/search.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace cascade::m {
namespace {

/// The argument that `#{0}` or `#[name]` stands for.
Value placeholderValue(std::u16string_view placeholder, const Value& arguments) {
    const std::u16string_view inside = placeholder.substr(2, placeholder.size() - 3);
    if (placeholder[1] == u'[') {
        return fieldOf(expectRecord(arguments), inside);
    }
    const std::string digits = toUtf8(inside);
    std::size_t index = 0;
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), index);
    if (fault != std::errc() || end != digits.data() + digits.size()) {
        fail("The placeholder {} must hold a position. Write a record's field as #[{}].",
             placeholder, inside);
    }
    if (!expectList(arguments).has(index)) {
        fail("There is no argument for the placeholder {}.", placeholder);
    }
    return arguments.as<List>().at(index);
}

Text shownInText(const Value& value, const Culture& culture) {
    if (!isScalar(value.kind())) {
        return Text::fromUtf8(message("[{}]", titleOf(typeKindOf(value.kind()))));
    }
    return value.isNull() ? Text(u"null") : textFrom(value, culture);
}

Value format(const Call& call) {
    if (!call[1].is(Kind::List) && !call[1].is(Kind::Record)) {
        fail("The arguments of Text.Format must be a list or a record, not {}.", describe(call[1]));
    }
    const Culture& culture = cultureOf(call.context(), call[2]);
    std::u16string text;
    for (std::u16string_view rest = call.text(0); !rest.empty();) {
        call.context().checkCancelled();
        std::size_t length = std::min(rest.find(u'#', 1), rest.size());
        if (rest.starts_with(u"#{") || rest.starts_with(u"#[")) {
            length = rest.find(rest[1] == u'{' ? u'}' : u']') + 1;
            if (length == 0) {
                fail("A placeholder in the format is not closed: {}", rest.substr(0, 20));
            }
            text += shownInText(placeholderValue(rest.substr(0, length), call[1]), culture);
            limits::checkTextLength(static_cast<double>(text.size()));
        } else {
            text += rest.substr(0, length);
        }
        rest.remove_prefix(length);
    }
    return text;
}

/// By which parts of a number's syntax the text cannot be read without.
Value inferNumberType(const Call& call) {
    const NumberSymbols& symbols = cultureOf(call.context(), call[1]).numbers();
    const std::u16string_view text = call.text(0);
    const std::optional<double> number = parseDouble(text, symbols);
    if (!number) {
        raiseError(Reason::DataFormat,
                   message("We couldn't convert {} to Number.", describe(call[0])), call[0]);
    }
    if (!parseDouble(text, symbols, {.percent = false})) {
        return claimedType(TypeClaim::Percentage);
    }
    if (!parseDouble(text, symbols, {.currency = false})) {
        return claimedType(TypeClaim::Currency);
    }
    const bool isWhole = std::abs(*number) <= 0x1p63 &&
                         text.find(symbols.decimalSeparator) == nowhere &&
                         parseDouble(text, symbols, {.exponent = false});
    return claimedType(isWhole ? TypeClaim::Int64 : TypeClaim::Double);
}

Value toList(const Call& call) {
    return indexedList(call.text(0).size(),
                       [text = call[0].shareText()](std::size_t index) -> Value {
                           return Text(text.view().substr(index, 1));
                       });
}

Value newGuid(const Call& call) {
    const std::uint64_t high = call.context().randomBits();
    return Guid::fromRandomBits(high, call.context().randomBits())->toText();
}

Value characterFromNumber(const Call& call) {
    const std::int64_t code = call.integer(0);
    if (code < 0 || code > 0x10FFFF) {
        fail("A character's number must be from 0 to 1114111, not {}.", code);
    }
    std::u16string text;
    appendCodePoint(text, static_cast<char32_t>(code));
    return text;
}

/// Excel reads the first character of a longer text.
Value characterToNumber(const Call& call) {
    if (call.text(0).empty()) {
        fail("An empty text has no character.");
    }
    std::size_t position = 0;
    return numberOf(nextCodePoint(call.text(0), position));
}

constexpr Declaration declarations[] = {
    {"Text.Format(formatString as text, arguments as any, optional culture as nullable text) as "
     "text",
     "Fills in `#{0}` from a list, or `#[name]` from a record.",
     R"(Text.Format("#[count] of #[total]", [total = 9, count = 4]))", R"("4 of 9")", format},
    {"Text.InferNumberType(text as text, optional culture as nullable text) as type",
     "Tells whether a text is a whole number, a percentage, an amount of money or another number.",
     R"(Text.InferNumberType("12%"))", "Percentage.Type", inferNumberType},
    {"Text.ToList(text as text) as list", "Gives each character as a text.", R"(Text.ToList("Ok"))",
     R"({"O", "k"})", toList},
    {"Text.FromBinary(binary as nullable binary, optional encoding as nullable number) as nullable "
     "text",
     "Decodes bytes: by their byte-order mark, else by the code page, else as UTF-8.",
     "Text.FromBinary(#binary({128}), TextEncoding.Windows)", R"("€")",
     [](const Call& call) -> Value {
         return textFromFile(call.context(), call.binary(0).bytes(), call[1]);
     }},
    {"Text.ToBinary(text as nullable text, optional encoding as nullable number, optional "
     "includeByteOrderMark as nullable logical) as nullable binary",
     "Encodes a text in a code page, by default UTF-8.", R"(Binary.ToList(Text.ToBinary("é")))",
     "{195, 169}",
     [](const Call& call) { return bytesFromText(call.text(0), call[1], call.flag(2)); }},
    {"Text.NewGuid() as text", "Makes a random identifier.", "Text.Length(Text.NewGuid())", "36",
     newGuid, Purity::Volatile},
};

constexpr Declaration characters[] = {
    {"Character.FromNumber(number as nullable number) as nullable text",
     "Gives the character with a Unicode number.", "Character.FromNumber(0xB5)", R"("µ")",
     characterFromNumber},
    {"Character.ToNumber(character as nullable text) as nullable number",
     "Gives a character's Unicode number.", R"(Character.ToNumber("k"))", "107", characterToNumber},
};

} // namespace

Family textConversionFamily() {
    return {"Text", declarations};
}

Family characterFamily() {
    return {"Character", characters};
}

} // namespace cascade::m
