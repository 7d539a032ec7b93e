#include "core/runtime/cancel_scope.h"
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

Value replaceRange(const Call& call) {
    requireRange(call, call.count(1), 0);
    return splice(call, std::min(call.count(2), call.text(0).size() - call.count(1)), call.text(3));
}

enum class RelativePosition : std::uint8_t { FromStart, FromEnd };

/// The two sides of one occurrence of a delimiter.
struct Sides {
    std::u16string_view before;
    std::u16string_view after;
};

/// At which occurrence of a delimiter a text is cut.
struct Cut {
    std::size_t occurrence = 1; ///< From 1. At 0 the cut is where the search starts.
    RelativePosition origin = RelativePosition::FromStart;
};

/// `index` is null, how many occurrences to skip, or a list of that and a RelativePosition.
Cut cutFrom(const Value& index) {
    const auto occurrenceAfter = [](const Value& skipped) {
        return expectNumber(skipped) == -1 ? 0 : expectCount(skipped) + 1;
    };
    if (!index.is(Kind::List)) {
        return index.isNull() ? Cut() : Cut{occurrenceAfter(index)};
    }
    const List& pair = index.as<List>();
    if (!isPair(pair)) {
        fail("The index must be a number, or a list of a number and a RelativePosition.");
    }
    return {occurrenceAfter(pair.at(0)),
            memberOr(pair.at(1), "RelativePosition", RelativePosition::FromStart)};
}

/// Where there are too few occurrences, the search ends at the far end of the text.
Sides sidesFromStart(std::u16string_view text, std::u16string_view delimiter,
                     std::size_t occurrence) {
    Sides sides{.after = text};
    for (; occurrence > 0; --occurrence) {
        CancelScope::check();
        const std::size_t position = findText(text, delimiter, text.size() - sides.after.size());
        if (position == nowhere) {
            return {.before = text};
        }
        sides = {text.substr(0, position), text.substr(position + delimiter.size())};
    }
    return sides;
}

Sides sidesOf(std::u16string_view text, std::u16string_view delimiter, Cut cut) {
    if (delimiter.empty()) {
        fail("A delimiter cannot be empty.");
    }
    if (cut.origin == RelativePosition::FromStart) {
        return sidesFromStart(text, delimiter, cut.occurrence);
    }
    const std::u16string mirror(text.rbegin(), text.rend());
    const Sides mirrored = sidesFromStart(
        mirror, std::u16string(delimiter.rbegin(), delimiter.rend()), cut.occurrence);
    return {text.substr(0, mirrored.after.size()),
            text.substr(text.size() - mirrored.before.size())};
}

/// Cuts the first argument, where null counts as empty text, at the second.
Sides sidesOf(const Call& call, const Value& index) {
    return sidesOf(call.has(0) ? call.text(0) : u"", call.text(1), cutFrom(index));
}

/// The end delimiter is sought from the start delimiter: onward, or with FromEnd backward.
Value betweenDelimiters(const Call& call) {
    const Sides start = sidesOf(call, call[3]);
    const Cut end = cutFrom(call[4]);
    return Text(end.origin == RelativePosition::FromStart
                    ? sidesOf(start.after, call.text(2), end).before
                    : sidesOf(start.before, call.text(2), end).after);
}

constexpr Declaration declarations[] = {
    {"Text.Length(text as nullable text) as nullable number",
     "Counts the characters, as UTF-16 units.", R"(Text.Length("maple"))", "5",
     [](const Call& call) { return numberOf(call.text(0).size()); }, batch::Kernel::Length},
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
     "Replaces up to so many characters at a position with a text.",
     R"(Text.ReplaceRange("maple", 0, 1, "st"))", R"("staple")", replaceRange},
    {"Text.BeforeDelimiter(text as nullable text, delimiter as text, optional index as any) as any",
     "Takes what comes before an occurrence of a delimiter, counted from either end.",
     R"(Text.BeforeDelimiter("sales.2026.csv", ".", {0, RelativePosition.FromEnd}))",
     R"("sales.2026")",
     [](const Call& call) -> Value { return Text(sidesOf(call, call[2]).before); }},
    {"Text.AfterDelimiter(text as nullable text, delimiter as text, optional index as any) as any",
     "Takes what comes after an occurrence of a delimiter, counted from either end.",
     R"(Text.AfterDelimiter("sales.2026.csv", ".", 1))", R"("csv")",
     [](const Call& call) -> Value { return Text(sidesOf(call, call[2]).after); }},
    {"Text.BetweenDelimiters(text as nullable text, startDelimiter as text, endDelimiter as text, "
     "optional startIndex as any, optional endIndex as any) as any",
     "Takes what lies between one delimiter and the next of another, or with "
     "RelativePosition.FromEnd the one before.",
     R"(Text.BetweenDelimiters("Mass [kg]", "[", "]"))", R"("kg")", betweenDelimiters},
};

} // namespace

Family textSliceFamily() {
    return {"Text", declarations};
}

} // namespace cascade::m
