#include "core/text/percent_encoding.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/library/text/plain_text.h"

namespace cascade::powerfx {
namespace {

/// Empty for a character that stays. As in .NET, only Latin-1 and what takes a surrogate pair are
/// written as numbers.
std::string referenceFor(char32_t character) {
    switch (character) {
    case U'<':
        return "&lt;";
    case U'>':
        return "&gt;";
    case U'&':
        return "&amp;";
    case U'"':
        return "&quot;";
    default:
        const bool isNumbered =
            character == U'\'' || (character >= 0xA0 && character <= 0xFF) || character > 0xFFFF;
        return isNumbered ? message("&#{};", std::uint32_t{character}) : "";
    }
}

Value encodeHtml(const Call& call) {
    const std::u16string_view text = call.text(0);
    std::u16string html;
    for (std::size_t position = 0; position < text.size();) {
        call.context().checkCancelled();
        const char32_t character = nextCodePoint(text, position);
        if (const std::string reference = referenceFor(character); !reference.empty()) {
            limits::checkTextLength(static_cast<double>(html.size() + reference.size()));
            html.append(reference.begin(), reference.end());
        } else {
            const bool isHalf = isHighSurrogate(character) || isLowSurrogate(character);
            appendCodePoint(html, isHalf ? U'\uFFFD' : character);
        }
    }
    return html;
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "EncodeHTML",
     .parameters = {takes::text("text")},
     .gives = Gives::Text,
     .description =
         "A text with references in place of the characters that mean something in HTML.",
     .example = R"(EncodeHTML("a < b & c"))",
     .exampleResult = R"("a &lt; b &amp; c")",
     .run = encodeHtml},
    {.name = "EncodeUrl",
     .parameters = {takes::text("text")},
     .gives = Gives::Text,
     .description =
         "A text as part of a URL, with percent signs for all but letters, digits and -._~",
     .example = R"(EncodeUrl("fish & chips"))",
     .exampleResult = R"("fish%20%26%20chips")",
     .run = [](const Call& call) -> Value {
         return Text::fromUtf8(percentEncoded(toUtf8(call.text(0))));
     }},
    {.name = "PlainText",
     .parameters = {takes::text("html")},
     .gives = Gives::Text,
     .description = "The text of HTML or XML, without its tags and with its references read.",
     .example = R"(PlainText("<b>fish</b> &amp; chips"))",
     .exampleResult = R"("fish & chips")",
     .run = [](const Call& call) -> Value { return plainTextOf(call.text(0), call.context()); }},
});

} // namespace

Family webTextFamily() {
    return {"Text", functions};
}

} // namespace cascade::powerfx
