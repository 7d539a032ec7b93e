#include "core/text/text_search.h"
#include "culture/casing.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/table_building.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

/// A count of characters, without its fraction. One beyond any text's length stands for the rest.
std::size_t wholeAtLeast(std::size_t least, const Call& call, std::size_t index) {
    const double number = call.number(index);
    if (number < static_cast<double>(least)) {
        raise(call.invalid(index, message("must be {} or more, but is {}", least, number)));
    }
    return static_cast<std::size_t>(std::min(number, 2.0 * limits::textLength));
}

std::size_t countAt(const Call& call, std::size_t index) {
    return wholeAtLeast(0, call, index);
}

/// Formulas count from 1, and the offset from 0.
std::size_t offsetAt(const Call& call, std::size_t index) {
    return wholeAtLeast(1, call, index) - 1;
}

std::u16string_view from(std::u16string_view text, std::size_t offset) {
    return text.substr(std::min(offset, text.size()));
}

Value right(const Call& call) {
    const std::u16string_view text = call.text(0);
    return Text(text.substr(text.size() - std::min(countAt(call, 1), text.size())));
}

Value middle(const Call& call) {
    const std::u16string_view rest = from(call.text(0), offsetAt(call, 1));
    return Text(call.has(2) ? rest.substr(0, countAt(call, 2)) : rest);
}

Value find(const Call& call) {
    const std::size_t start = offsetAt(call, 2);
    if (start > call.text(1).size()) {
        return call.invalid(
            2, message("is past the end of the text, whose length is {}", call.text(1).size()));
    }
    const std::size_t found = findText(call.text(1), call.text(0), start);
    return found == nowhere ? Value() : Decimal(static_cast<std::int64_t>(found) + 1);
}

Value replace(const Call& call) {
    const std::u16string_view text = call.text(0);
    const std::size_t start = offsetAt(call, 1);
    return joinTexts(
        std::array{text.substr(0, start), call.text(3), from(text, start + countAt(call, 2))});
}

Value substituteOne(const Call& call) {
    const std::u16string_view text = call.text(0);
    const std::u16string_view old = call.text(1);
    std::size_t skipped = offsetAt(call, 3);
    std::size_t found = old.empty() ? nowhere : findText(text, old);
    for (; found != nowhere && skipped > 0; --skipped) {
        found = findText(text, old, found + old.size());
    }
    if (found == nowhere) {
        return call[0];
    }
    return joinTexts(
        std::array{text.substr(0, found), call.text(2), text.substr(found + old.size())});
}

Value substitute(const Call& call) {
    return call.has(3) ? substituteOne(call)
                       : replaceText(call[0].shareText(), call.text(1), call.text(2));
}

Value split(const Call& call) {
    const std::u16string_view text = call.text(0);
    std::vector<Value> pieces;
    const auto add = [&](std::u16string_view piece) {
        call.context().checkCancelled();
        pieces.emplace_back(Text(piece));
    };
    if (call.text(1).empty()) {
        limits::checkItemCount(static_cast<double>(text.size()));
        for (const char16_t& unit : text) {
            add({&unit, 1});
        }
    } else {
        std::ranges::for_each(splitText(text, call.text(1)), add);
    }
    return tableOfItems(makeColumn(std::move(pieces)));
}

/// Members of an enumeration that `&` joins by value are joined so here too.
void checkConcatenate(CallCheck& call) {
    const Type first = call.type(0);
    bool areMembers = first.is(TypeKind::Enumeration) && first.enumeration().concatenates;
    for (std::size_t index = 1; index < call.size(); ++index) {
        areMembers = areMembers && call.type(index) == first;
    }
    for (std::size_t index = 0; areMembers && index < call.size(); ++index) {
        call.want(index, first);
        call.setResult(first);
    }
}

Value concatenate(const Call& call) {
    std::vector<std::u16string_view> texts(call.size());
    std::ranges::transform(call.arguments(), texts.begin(), &Value::asText);
    return joinTexts(texts);
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Concatenate",
     .parameters = {takes::text("text").repeated()},
     .gives = Gives::Text,
     .traits = {.overColumns = true, .foldsConstants = true},
     .description = "Texts joined end to end, as by the & operator.",
     .example = R"(Concatenate("Room ", 12, "b"))",
     .exampleResult = R"("Room 12b")",
     .check = checkConcatenate,
     .run = concatenate},
    {.name = "EndsWith",
     .parameters = {takes::text("text"), takes::text("end")},
     .gives = Gives::Boolean,
     .description = "Whether a text ends with another, in any letter case.",
     .example = R"(EndsWith("sales.CSV", ".csv"))",
     .exampleResult = "true",
     .run = [](const Call& call) -> Value {
         return endsWithIgnoringCase(call.text(0), call.text(1));
     }},
    {.name = "Find",
     .parameters = {takes::text("sought"), takes::text("text"),
                    takes::floating("start").byDefault("1")},
     .gives = Gives::Decimal,
     .traits = {.overColumns = true},
     .description =
         "Where a text first occurs in another, counting from 1, or blank. Case matters.",
     .example = R"(Find("an", "banana", 3))",
     .exampleResult = "4",
     .run = find},
    {.name = "Left",
     .parameters = {takes::text("text"), takes::floating("count")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "The first characters of a text.",
     .example = R"(Left("Cascade", 4))",
     .exampleResult = R"("Casc")",
     .run = [](const Call& call) -> Value {
         return Text(call.text(0).substr(0, countAt(call, 1)));
     }},
    {.name = "Len",
     .parameters = {takes::text("text")},
     .gives = Gives::Decimal,
     .traits = {.overColumns = true},
     .description = "The length of a text in UTF-16 units, of which an emoji takes two or more.",
     .example = R"(Len("Cascade"))",
     .exampleResult = "7",
     .run = [](const Call& call) -> Value { return Decimal(std::ssize(call.text(0))); }},
    {.name = "Mid",
     .parameters = {takes::text("text"), takes::floating("start"),
                    takes::floating("count").optional()},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "The characters from a position on, counting from 1.",
     .example = R"(Mid("Cascade", 4, 3))",
     .exampleResult = R"("cad")",
     .run = middle},
    {.name = "Replace",
     .parameters = {takes::text("text"), takes::floating("start"), takes::floating("count"),
                    takes::text("new text")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A text with new text in place of the characters at a position.",
     .example = R"(Replace("2025-Q4", 7, 1, "1"))",
     .exampleResult = R"("2025-Q1")",
     .run = replace},
    {.name = "Right",
     .parameters = {takes::text("text"), takes::floating("count")},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "The last characters of a text.",
     .example = R"(Right("Cascade", 4))",
     .exampleResult = R"("cade")",
     .run = right},
    {.name = "Split",
     .parameters = {takes::text("text"), takes::text("separator")},
     .description =
         "A table of the pieces between separators, or of the characters if it is empty.",
     .example = R"(Split("red;green", ";"))",
     .exampleResult = R"(Table({Value:"red"},{Value:"green"}))",
     .check = [](CallCheck& call) { call.setResult(Type::column(TypeKind::Text)); },
     .run = split},
    {.name = "StartsWith",
     .parameters = {takes::text("text"), takes::text("start")},
     .gives = Gives::Boolean,
     .description = "Whether a text starts with another, in any letter case.",
     .example = R"(StartsWith("Cascade", "cas"))",
     .exampleResult = "true",
     .run = [](const Call& call) -> Value {
         return startsWithIgnoringCase(call.text(0), call.text(1));
     }},
    {.name = "Substitute",
     .parameters = {takes::text("text"), takes::text("old text"), takes::text("new text"),
                    takes::floating("occurrence").optional()},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A text with new text in place of each occurrence of the old, or of just one.",
     .example = R"(Substitute("1.2.3", ".", "-", 2))",
     .exampleResult = R"("1.2-3")",
     .run = substitute},
});

} // namespace

Family textPartFamily() {
    return {"Text", functions};
}

} // namespace cascade::powerfx
