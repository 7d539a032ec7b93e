#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "m/library/conversions.h"
#include "m/library/criteria/comparer.h"
#include "m/library/items.h"
#include "m/library/text/search.h"

#include <algorithm>

namespace cascade::m {
namespace {

Value recased(const Call& call, std::u16string (*change)(std::u16string_view, const Culture&)) {
    return change(call.text(0), cultureOf(call.context(), call[1]));
}

/// Unlike .NET's title case, anything but a letter or its accents ends a word: `O'Neil`, `2Nd`.
std::u16string withCapitals(std::u16string_view text, const Culture& culture) {
    const std::u16string upper = toUpper(text, culture);
    std::u16string result = toLower(text, culture);
    bool isInWord = false;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
        const char32_t character = nextCodePoint(text, end);
        if (!isInWord) {
            result.replace(start, end - start, upper, start, end - start);
        }
        const CharacterCategory category = categoryOf(character);
        const bool isMark = category >= CharacterCategory::NonSpacingMark &&
                            category <= CharacterCategory::SpacingMark;
        isInWord = isLetter(character) || (isInWord && isMark);
    }
    return result;
}

enum class Side : std::uint8_t { Start, End, Both };

Value trim(const Call& call, Side side) {
    const auto unwanted = call.has(1) ? std::optional(CharacterSet::from(call[1])) : std::nullopt;
    const auto goes = [&](char16_t unit) {
        call.context().checkCancelled();
        return unwanted ? unwanted->contains(unit) : isWhiteSpace(unit);
    };
    std::u16string_view text = call.text(0);
    while (side != Side::End && !text.empty() && goes(text.front())) {
        text.remove_prefix(1);
    }
    while (side != Side::Start && !text.empty() && goes(text.back())) {
        text.remove_suffix(1);
    }
    return text.size() == call.text(0).size() ? call[0].shareText() : Text(text);
}

Value pad(const Call& call, Side side) {
    const char16_t filler = call.has(2) ? characterFrom(call[2]) : u' ';
    limits::checkTextLength(call.number(1));
    std::u16string text(call.text(0));
    const std::size_t missing = std::max(call.count(1), text.size()) - text.size();
    return text.insert(side == Side::Start ? 0 : text.size(), missing, filler);
}

Value without(const Call& call, FunctionRef<bool(char16_t)> goes) {
    std::u16string text(call.text(0));
    std::erase_if(text, [&](char16_t unit) {
        call.context().checkCancelled();
        return goes(unit);
    });
    return text;
}

Value repeat(const Call& call) {
    const std::u16string_view text = call.text(0);
    limits::checkTextLength(static_cast<double>(text.size()) * call.number(1));
    const std::size_t size = text.size() * call.count(1);
    std::u16string repeated(text.substr(0, size));
    repeated.reserve(size);
    while (repeated.size() < size) {
        repeated.append(repeated, 0, size - repeated.size());
    }
    return repeated;
}

Value replace(const Call& call) {
    return replaceText(call[0].shareText(), call.text(1), call.text(2));
}

Value combine(const Call& call) {
    const std::vector<Value> items = calculatedItems(call.context(), call.list(0), Nulls::Skip);
    std::vector<std::u16string_view> texts(items.size());
    std::ranges::transform(items, texts.begin(), expectText);
    return joinTexts(texts, call.has(1) ? call.text(1) : u"");
}

/// With no separators it splits at white space, as .NET does.
Value splitAny(const Call& call) {
    const std::u16string_view text = call.text(0);
    const CharacterSet separators(call.text(1));
    const bool atWhiteSpace = call.text(1).empty();
    std::vector<std::u16string_view> pieces;
    for (std::size_t start = 0, end = 0; end <= text.size(); ++end) {
        call.context().checkCancelled();
        if (end == text.size() ||
            (atWhiteSpace ? isWhiteSpace(text[end]) : separators.contains(text[end]))) {
            limits::checkItemCount(static_cast<double>(pieces.size() + 1));
            pieces.push_back(text.substr(start, end - start));
            start = end + 1;
        }
    }
    return listOfTexts(pieces);
}

constexpr Declaration declarations[] = {
    {"Text.Upper(text as nullable text, optional culture as nullable text) as nullable text",
     "Puts each letter in upper case.", R"(Text.Upper("Maß 4b"))", R"("MAß 4B")",
     [](const Call& call) { return recased(call, toUpper); }},
    {"Text.Lower(text as nullable text, optional culture as nullable text) as nullable text",
     "Puts each letter in lower case.", R"(Text.Lower("KIR", "tr-TR"))", R"("kır")",
     [](const Call& call) { return recased(call, toLower); }},
    {"Text.Proper(text as nullable text, optional culture as nullable text) as nullable text",
     "Gives each run of letters a capital, and puts the other letters in lower case.",
     R"(Text.Proper("MILL lane"))", R"("Mill Lane")",
     [](const Call& call) { return recased(call, withCapitals); }},
    {"Text.Trim(text as nullable text, optional trim as any) as nullable text",
     "Takes white space, or the given characters, off both ends.",
     R"(Text.Trim("[a b]", {"[", "]"}))", R"("a b")",
     [](const Call& call) { return trim(call, Side::Both); }, batch::Kernel::Trim},
    {"Text.TrimStart(text as nullable text, optional trim as any) as nullable text",
     "Takes white space, or the given characters, off the start.", R"(Text.TrimStart("0070", "0"))",
     R"("70")", [](const Call& call) { return trim(call, Side::Start); }},
    {"Text.TrimEnd(text as nullable text, optional trim as any) as nullable text",
     "Takes white space, or the given characters, off the end.", R"(Text.TrimEnd(" oak "))",
     R"(" oak")", [](const Call& call) { return trim(call, Side::End); }},
    {"Text.PadStart(text as nullable text, count as number, optional character as nullable text) "
     "as nullable text",
     "Lengthens a text at its start, with spaces or the given character.",
     R"(Text.PadStart("70", 4, "0"))", R"("0070")",
     [](const Call& call) { return pad(call, Side::Start); }},
    {"Text.PadEnd(text as nullable text, count as number, optional character as nullable text) as "
     "nullable text",
     "Lengthens a text at its end, with spaces or the given character.",
     R"(Text.PadEnd("oak", 5, "."))", R"("oak..")",
     [](const Call& call) { return pad(call, Side::End); }},
    {"Text.Clean(text as nullable text) as nullable text", "Removes the control characters.",
     R"(Text.Clean("to#(tab)day"))", R"("today")",
     [](const Call& call) {
         return without(
             call, [](char16_t unit) { return categoryOf(unit) == CharacterCategory::Control; });
     }},
    {"Text.Remove(text as nullable text, removeChars as any) as nullable text",
     "Removes every occurrence of a character, or of those in a list.",
     R"(Text.Remove("4 kg", {" ", "a".."z"}))", R"("4")",
     [](const Call& call) {
         const CharacterSet unwanted = CharacterSet::from(call[1]);
         return without(call, [&](char16_t unit) { return unwanted.contains(unit); });
     }},
    {"Text.Select(text as nullable text, selectChars as any) as nullable text",
     "Keeps only a character, or those in a list.", R"(Text.Select("+49 30", {"0".."9"}))",
     R"("4930")",
     [](const Call& call) {
         const CharacterSet wanted = CharacterSet::from(call[1]);
         return without(call, [&](char16_t unit) { return !wanted.contains(unit); });
     }},
    {"Text.Repeat(text as nullable text, count as number) as nullable text", "Repeats a text.",
     R"(Text.Repeat("=-", 3))", R"("=-=-=-")", repeat},
    {"Text.Reverse(text as nullable text) as nullable text",
     "Gives the characters from last to first.", R"(Text.Reverse("drawer"))", R"("reward")",
     [](const Call& call) -> Value {
         return std::u16string(call.text(0).rbegin(), call.text(0).rend());
     }},
    {"Text.Replace(text as nullable text, old as text, new as text) as nullable text",
     "Replaces every occurrence of one text with another.", R"(Text.Replace("1.2.3", ".", "-"))",
     R"("1-2-3")", replace},
    {"Text.Combine(texts as list, optional separator as nullable text) as text",
     "Joins the texts that are not null, perhaps with a separator.",
     R"(Text.Combine({"oak", null, "elm"}, "/"))", R"("oak/elm")", combine},
    {"Text.Split(text as text, separator as text) as list",
     "Cuts a text at each occurrence of a separator.", R"(Text.Split("oak//elm", "/"))",
     R"({"oak", "", "elm"})",
     [](const Call& call) { return listOfTexts(splitText(call.text(0), call.text(1))); }},
    {"Text.SplitAny(text as text, separators as text) as list",
     "Cuts a text at each of the given characters.", R"(Text.SplitAny("12:30.5", ".:"))",
     R"({"12", "30", "5"})", splitAny},
};

constexpr Declaration replacers[] = {
    {"Replacer.ReplaceText(text as nullable text, old as text, new as text) as nullable text",
     "Replaces every occurrence of a text inside a value.",
     R"(List.ReplaceValue({"1.2", null}, ".", ",", Replacer.ReplaceText))", R"({"1,2", null})",
     replace},
    {"Replacer.ReplaceValue(value as any, old as any, new as any) as any",
     "Replaces a value that equals the old one as a whole.",
     R"(List.ReplaceValue({"-", "-1"}, "-", null, Replacer.ReplaceValue))", R"({null, "-1"})",
     [](const Call& call) {
         return Comparer().equal(call.context(), call[0], call[1]) ? call[2] : call[0];
     }},
};

} // namespace

Family textEditingFamily() {
    return {"Text", declarations};
}

Family replacerFamily() {
    return {"Replacer", replacers};
}

} // namespace cascade::m
