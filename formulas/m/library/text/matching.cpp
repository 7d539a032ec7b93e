#include "culture/casing.h"
#include "culture/collation.h"
#include "culture/culture.h"
#include "m/library/conversions.h"
#include "m/library/criteria/comparer.h"
#include "m/library/criteria/occurrence.h"
#include "m/library/declaration.h"
#include "m/library/text/search.h"

namespace cascade::m {
namespace {

/// Looks for the second argument of a call in the first, as a comparer sees text.
class Finder {
public:
    Finder(const Call& call, const Value& comparer)
        : comparer_(comparer), text_(call[0].shareText()), part_(call[1].shareText()) {
        if (!comparer_.isBuiltIn()) {
            fail("{} takes only a comparer of the library, such as Comparer.OrdinalIgnoreCase.",
                 call.name());
        }
        if (comparer_.ignoresCase() && !comparer_.collation()) {
            text_ = foldCase(text_);
            part_ = foldCase(part_);
        }
    }

    std::optional<TextMatch> find(std::size_t from = 0) const {
        if (comparer_.collation()) {
            return comparer_.collation()->find(text_, part_, from);
        }
        const std::size_t offset = findText(text_, part_, from);
        return offset == nowhere ? std::nullopt : std::optional(TextMatch{offset, part_.size()});
    }

    bool isAtStart() const {
        return comparer_.collation() ? comparer_.collation()->startsWith(text_, part_)
                                     : text_.view().starts_with(part_);
    }

    bool isAtEnd() const {
        return comparer_.collation() ? comparer_.collation()->endsWith(text_, part_)
                                     : text_.view().ends_with(part_);
    }

private:
    Comparer comparer_;
    Text text_;
    Text part_;
};

/// The last occurrence may overlap the one before it, but those in the list of all do not.
Value positionOf(const Call& call) {
    const Finder finder(call, call[3]);
    const Occurrence occurrence = occurrenceFrom(call[2]);
    std::optional<TextMatch> match = finder.find();
    Value latest = match ? numberOf(match->offset) : -1.0;
    std::vector<Value> all;
    while (occurrence != Occurrence::First && match && match->offset < call.text(0).size()) {
        call.context().checkCancelled();
        latest = numberOf(match->offset);
        if (occurrence == Occurrence::All) {
            limits::checkItemCount(static_cast<double>(all.size() + 1));
            all.push_back(latest);
        }
        const std::size_t passed = occurrence == Occurrence::All ? match->length : 1;
        match = finder.find(match->offset + std::max<std::size_t>(passed, 1));
    }
    return occurrence == Occurrence::All ? makeList(std::move(all)) : latest;
}

Value positionOfAny(const Call& call) {
    const std::u16string_view text = call.text(0);
    const CharacterSet characters = CharacterSet::from(call[1]);
    return matchingPositions(occurrenceFrom(call[2]), text.size(), [&](std::size_t position) {
        return characters.contains(text[position]);
    });
}

constexpr Declaration declarations[] = {
    {"Text.Contains(text as nullable text, substring as text, optional comparer as nullable "
     "function) as nullable logical",
     "Tells whether one text occurs in another.",
     R"(Text.Contains("Red Oak", "OAK", Comparer.OrdinalIgnoreCase))", "true",
     [](const Call& call) -> Value { return Finder(call, call[2]).find().has_value(); },
     batch::Kernel::Contains},
    {"Text.StartsWith(text as nullable text, substring as text, optional comparer as nullable "
     "function) as nullable logical",
     "Tells whether one text begins with another.", R"(Text.StartsWith("Red Oak", "red"))", "false",
     [](const Call& call) -> Value { return Finder(call, call[2]).isAtStart(); },
     batch::Kernel::StartsWith},
    {"Text.EndsWith(text as nullable text, substring as text, optional comparer as nullable "
     "function) as nullable logical",
     "Tells whether one text ends with another.", R"(Text.EndsWith("sales.csv", ".csv"))", "true",
     [](const Call& call) -> Value { return Finder(call, call[2]).isAtEnd(); }},
    {"Text.PositionOf(text as text, substring as text, optional occurrence as nullable number, "
     "optional comparer as nullable function) as any",
     "Finds the first or last position of a text, which is -1 if it is absent, or all of them.",
     R"(Text.PositionOf("banana", "an", Occurrence.All))", "{1, 3}", positionOf},
    {"Text.PositionOfAny(text as text, characters as list, optional occurrence as nullable number) "
     "as any",
     "Finds the first or last position of any of the characters, or all their positions.",
     R"(Text.PositionOfAny("Lane 12", {"0".."9"}))", "5", positionOfAny},
};

constexpr Declaration comparers[] = {
    {"Comparer.Ordinal(x as any, y as any) as number",
     "Compares two values of one type, texts by their UTF-16 units, and gives -1, 0 or 1.",
     R"(Comparer.Ordinal("Zinc", "ash"))", "-1",
     [](const Call& call) { return Comparer().answer(call); }},
    {"Comparer.OrdinalIgnoreCase(x as any, y as any) as number",
     "Compares two values of one type, texts by their UTF-16 units in upper case, and gives -1, 0 "
     "or 1.",
     R"(Comparer.OrdinalIgnoreCase("Zinc", "ash"))", "1",
     [](const Call& call) { return Comparer::ordinalIgnoreCase().answer(call); }},
    {"Comparer.FromCulture(culture as text, optional ignoreCase as nullable logical) as function",
     "Makes a comparer that puts texts in a culture's alphabetical order.",
     R"(List.Sort({"Zaun", "Öl"}, Comparer.FromCulture("de-DE")))", R"({"Öl", "Zaun"})",
     [](const Call& call) {
         const std::string& tag = cultureOf(call.context(), call[0]).tag();
         return Comparer::fromCulture(Culture::named(tag), call.flag(1)).function();
     }},
    {"Comparer.Equals(comparer as function, x as any, y as any) as logical",
     "Tells whether a comparer finds two values equal.",
     R"(Comparer.Equals(Comparer.OrdinalIgnoreCase, "Oak", "OAK"))", "true",
     [](const Call& call) -> Value {
         return Comparer(call[0]).equal(call.context(), call[1], call[2]);
     }},
};

} // namespace

Family textMatchingFamily() {
    return {"Text", declarations};
}

Family comparerFamily() {
    return {"Comparer", comparers};
}

} // namespace cascade::m
