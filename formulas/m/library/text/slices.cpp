#include "core/cancel_scope.h"
#include "m/library/declaration.h"
#include "m/library/enumerations.h"
#include "m/library/pair.h"
#include "m/library/text/search.h"

#include <algorithm>
#include <array>

namespace cascade::m {
namespace {

/// Raises unless the first argument has `count` characters from `offset`.
void requireRange(const Call& call, std::size_t offset, std::size_t count) {
    if (offset + count > call.text(0).size()) {
        fail("The '{}' argument is out of range: {} needs {} characters, but the text has {}.",
             offset > call.text(0).size() ? "offset" : "count", call.name(), offset + count,
             call.text(0).size());
    }
}

Value at(const Call& call) {
    if (call.count(1) >= call.text(0).size()) {
        fail("The 'index' argument is out of range: the text has {} characters.",
             call.text(0).size());
    }
    return Text(call.text(0).substr(call.count(1), 1));
}

Value middle(const Call& call) {
    const std::u16string_view text = call.text(0);
    return Text(text.substr(std::min(call.count(1), text.size()),
                            call.has(2) ? call.count(2) : text.size()));
}

Value range(const Call& call) {
    requireRange(call, call.count(1), call.has(2) ? call.count(2) : 0);
    return middle(call);
}

/// The first argument, with `inserted` in place of `count` characters at the second argument.
Value splice(const Call& call, std::size_t count, std::u16string_view inserted) {
    const std::u16string_view text = call.text(0);
    const std::size_t offset = call.count(1);
    requireRange(call, offset, count);
    return joinTexts(std::array{text.substr(0, offset), inserted, text.substr(offset + count)});
}

enum class RelativePosition : std::uint8_t { FromStart, FromEnd };

/// The two sides of one occurrence of a delimiter.
struct Sides {
    std::u16string_view before;
    std::u16string_view after;
};

/// Where there are too few occurrences, the search ends at the far end of the text.
Sides sidesFromStart(std::u16string_view text, std::u16string_view delimiter, std::size_t skipped) {
    std::size_t position = findText(text, delimiter);
    for (; skipped > 0 && position != nowhere && !delimiter.empty(); --skipped) {
        CancelScope::check();
        position = findText(text, delimiter, position + delimiter.size());
    }
    if (position == nowhere) {
        return {.before = text};
    }
    return {text.substr(0, position), text.substr(position + delimiter.size())};
}

/// `index` is null, how many occurrences to skip, or a list of that and a RelativePosition.
Sides sidesOf(std::u16string_view text, std::u16string_view delimiter, const Value& index) {
    if (!index.is(Kind::List)) {
        return sidesFromStart(text, delimiter, index.isNull() ? 0 : expectCount(index));
    }
    const List& pair = index.as<List>();
    if (!isPair(pair)) {
        fail("The index must be a number, or a list of a number and a RelativePosition.");
    }
    const std::size_t skipped = expectCount(pair.at(0));
    if (memberOr(pair.at(1), "RelativePosition", RelativePosition::FromStart) ==
        RelativePosition::FromStart) {
        return sidesFromStart(text, delimiter, skipped);
    }
    const std::u16string mirror(text.rbegin(), text.rend());
    const Sides mirrored =
        sidesFromStart(mirror, std::u16string(delimiter.rbegin(), delimiter.rend()), skipped);
    return {text.substr(0, mirrored.after.size()),
            text.substr(text.size() - mirrored.before.size())};
}

constexpr Declaration declarations[] = {
    {"Text.Length(text as nullable text) as nullable number",
     "Counts the characters, as UTF-16 units.", R"(Text.Length("maple"))", "5",
     [](const Call& call) { return numberOf(call.text(0).size()); }},
    {"Text.At(text as nullable text, index as number) as nullable text",
     "Gives the character at a position, from 0.", R"(Text.At("maple", 2))", R"("p")", at},
    {"Text.Start(text as nullable text, count as number) as nullable text",
     "Takes up to so many characters from the start.", R"(Text.Start("maple", 3))", R"("map")",
     [](const Call& call) -> Value { return Text(call.text(0).substr(0, call.count(1))); }},
    {"Text.End(text as nullable text, count as number) as nullable text",
     "Takes up to so many characters from the end.", R"(Text.End("maple", 2))", R"("le")",
     [](const Call& call) -> Value {
         const std::u16string_view text = call.text(0);
         return Text(text.substr(text.size() - std::min(call.count(1), text.size())));
     }},
    {"Text.Middle(text as nullable text, start as number, optional count as nullable number) as "
     "nullable text",
     "Takes the characters from a position: all of them, or up to a count.",
     R"(Text.Middle("maple", 3, 9))", R"("le")", middle},
    {"Text.Range(text as nullable text, offset as number, optional count as nullable number) as "
     "nullable text",
     "Takes the characters from a position, and fails if there are too few.",
     R"(Text.Range("maple", 1, 2))", R"("ap")", range},
    {"Text.Insert(text as nullable text, offset as number, newText as text) as nullable text",
     "Inserts a text at a position.", R"(Text.Insert("1200", 2, ":"))", R"("12:00")",
     [](const Call& call) { return splice(call, 0, call.text(2)); }},
    {"Text.RemoveRange(text as nullable text, offset as number, optional count as nullable number) "
     "as nullable text",
     "Removes one character, or so many, at a position.", R"(Text.RemoveRange("maple", 2))",
     R"("male")",
     [](const Call& call) { return splice(call, call.has(2) ? call.count(2) : 1, {}); }},
    {"Text.ReplaceRange(text as nullable text, offset as number, count as number, newText as text) "
     "as nullable text",
     "Replaces so many characters at a position with a text.",
     R"(Text.ReplaceRange("maple", 0, 1, "st"))", R"("staple")",
     [](const Call& call) { return splice(call, call.count(2), call.text(3)); }},
    {"Text.BeforeDelimiter(text as nullable text, delimiter as text, optional index as any) as any",
     "Takes what comes before an occurrence of a delimiter, counted from either end.",
     R"(Text.BeforeDelimiter("sales.2026.csv", ".", {0, RelativePosition.FromEnd}))",
     R"("sales.2026")",
     [](const Call& call) -> Value {
         return Text(sidesOf(call.text(0), call.text(1), call[2]).before);
     },
     Trait::PropagatesNull},
    {"Text.AfterDelimiter(text as nullable text, delimiter as text, optional index as any) as any",
     "Takes what comes after an occurrence of a delimiter, counted from either end.",
     R"(Text.AfterDelimiter("sales.2026.csv", ".", 1))", R"("csv")",
     [](const Call& call) -> Value {
         return Text(sidesOf(call.text(0), call.text(1), call[2]).after);
     },
     Trait::PropagatesNull},
    {"Text.BetweenDelimiters(text as nullable text, startDelimiter as text, endDelimiter as text, "
     "optional startIndex as any, optional endIndex as any) as any",
     "Takes what comes after one delimiter and before another.",
     R"(Text.BetweenDelimiters("Mass [kg]", "[", "]"))", R"("kg")",
     [](const Call& call) -> Value {
         const std::u16string_view rest = sidesOf(call.text(0), call.text(1), call[3]).after;
         return Text(sidesOf(rest, call.text(2), call[4]).before);
     },
     Trait::PropagatesNull},
};

} // namespace

Family textSliceFamily() {
    return {"Text", declarations};
}

} // namespace cascade::m
