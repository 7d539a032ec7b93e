#include "culture/characters.h"

#include "culture/casing.h"
#include "powerfx/library/scalar_families.h"

namespace cascade::powerfx {
namespace {

template <char32_t Greatest>
Value character(const Call& call) {
    const double number = call.number(0);
    if (number < 1 || number >= Greatest + 1.0) {
        return call.invalid(
            0, message("must be from 1 to {}, but is {}", std::uint32_t{Greatest}, number));
    }
    const auto codePoint = static_cast<char32_t>(number);
    if (isHighSurrogate(codePoint) || isLowSurrogate(codePoint)) {
        return errorOf(ErrorKind::NotApplicable,
                       "{} is half of a surrogate pair, and no character by itself.", number);
    }
    std::u16string text;
    appendCodePoint(text, codePoint);
    return text;
}

template <std::u16string (*Change)(std::u16string_view, const Culture&)>
Value recased(const Call& call) {
    return Change(call.text(0), call.context().culture());
}

/// As in Excel, line breaks and no-break spaces inside the text stay.
bool collapses(char16_t unit) {
    return isWhiteSpace(unit) && unit != u'\u00A0' && (unit < u'\n' || unit > u'\r');
}

Value trim(const Call& call) {
    std::u16string trimmed;
    for (const char16_t unit : trimWhiteSpace(call.text(0))) {
        call.context().checkCancelled();
        if (!collapses(unit)) {
            trimmed += unit;
        } else if (!trimmed.ends_with(u' ')) {
            trimmed += u' ';
        }
    }
    return trimmed;
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Char",
     .parameters = {takes::floating("code")},
     .gives = Gives::Text,
     .traits = {.overColumns = true, .foldsConstants = true},
     .description = "The character that has a code from 1 to 255.",
     .example = "Char(71)",
     .exampleResult = R"("G")",
     .run = character<0xFF>},
    {.name = "Lower",
     .parameters = {takes::text("text")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A text in lower case.",
     .example = R"(Lower("ÉCOLE 42"))",
     .exampleResult = R"("école 42")",
     .run = recased<toLower>},
    {.name = "Proper",
     .parameters = {takes::text("text")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A text with a capital at the start of each word, and the rest in lower case.",
     .example = R"(Proper("new YORK"))",
     .exampleResult = R"("New York")",
     .run = recased<toProper>},
    {.name = "Trim",
     .parameters = {takes::text("text")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A text with no spaces at its ends, and single ones between its words.",
     .example = R"(Trim(" net   sales "))",
     .exampleResult = R"("net sales")",
     .run = trim},
    {.name = "TrimEnds",
     .parameters = {takes::text("text")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A text with no spaces at its ends.",
     .example = R"(TrimEnds(" net  sales "))",
     .exampleResult = R"("net  sales")",
     .run = [](const Call& call) -> Value { return Text(trimWhiteSpace(call.text(0))); }},
    {.name = "UniChar",
     .parameters = {takes::floating("code point")},
     .gives = Gives::Text,
     .traits = {.overColumns = true, .foldsConstants = true},
     .description = "The character that has a Unicode code point.",
     .example = "UniChar(8364)",
     .exampleResult = R"("€")",
     .run = character<0x10FFFF>},
    {.name = "Upper",
     .parameters = {takes::text("text")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A text in capitals.",
     .example = R"(Upper("école 42"))",
     .exampleResult = R"("ÉCOLE 42")",
     .run = recased<toUpper>},
});

} // namespace

Family characterFamily() {
    return {"Text", functions};
}

} // namespace cascade::powerfx
