#include "powerfx/library/regex/regex.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/table_building.h"

namespace cascade::powerfx {
namespace {

/// Before the @ anything but spaces, quotes, brackets and separators, though braces are legal.
/// After it, two or more names with no punctuation but - and _.
constexpr std::u16string_view email =
    uR"((?:(?:[^\s\p{Pi}\p{Pf}\p{Ps}\p{Pe}"<>,;:@\\]|[\{\}])+@)"
    uR"((?:[^\s\p{P}<>=+$`~\^\|]|[\-_])+(?:\.(?:[^\s\p{P}<>=+$`~\^\|]|[\-_])+)+))";

constexpr auto patterns = std::to_array<EnumerationMember>({
    {.name = "Any", .text = u"."},
    {.name = "Comma", .text = u","},
    {.name = "Digit", .text = uR"(\d)"},
    {.name = "Email", .text = email},
    {.name = "Hyphen", .text = u"-"},
    {.name = "LeftParen", .text = uR"(\()"},
    {.name = "Letter", .text = uR"(\p{L})"},
    {.name = "MultipleDigits", .text = uR"(\d+)"},
    {.name = "MultipleLetters", .text = uR"(\p{L}+)"},
    {.name = "MultipleNonSpaces", .text = uR"(\S+)"},
    {.name = "MultipleSpaces", .text = uR"(\s+)"},
    {.name = "NonSpace", .text = uR"(\S)"},
    {.name = "OptionalDigits", .text = uR"(\d*)"},
    {.name = "OptionalLetters", .text = uR"(\p{L}*)"},
    {.name = "OptionalNonSpaces", .text = uR"(\S*)"},
    {.name = "OptionalSpaces", .text = uR"(\s*)"},
    {.name = "Period", .text = uR"(\.)"},
    {.name = "RightParen", .text = uR"(\))"},
    {.name = "Space", .text = uR"(\s)"},
    {.name = "Tab", .text = uR"(\t)"},
});

constexpr Enumeration predefined{.name = "Match",
                                 .description = "Common patterns, to join with & and with text.",
                                 .members = patterns,
                                 .takesBacking = true,
                                 .concatenates = true};

constexpr auto optionLetters = std::to_array<EnumerationMember>({
    {.name = "BeginsWith", .text = u"^c"},
    {.name = "Complete", .text = u"^c$"},
    {.name = "Contains", .text = u"c"},
    {.name = "DotAll", .text = u"s"},
    {.name = "EndsWith", .text = u"c$"},
    {.name = "FreeSpacing", .text = u"x"},
    {.name = "IgnoreCase", .text = u"i"},
    {.name = "Multiline", .text = u"m"},
    {.name = "NumberedSubMatches", .text = u"N"},
});

constexpr Enumeration matchOptions{.name = "MatchOptions",
                                   .description = "How a pattern matches. Join several with &.",
                                   .members = optionLetters,
                                   .concatenates = true};

PatternOptions optionsFrom(std::u16string_view letters) {
    const auto has = [letters](char16_t letter) { return letters.find(letter) != letters.npos; };
    return {.atStart = has(u'^'),
            .atEnd = has(u'$'),
            .ignoresCase = has(u'i'),
            .multiline = has(u'm'),
            .dotAll = has(u's'),
            .freeSpacing = has(u'x'),
            .numbered = has(u'N')};
}

/// A pattern, and the record that each of its matches becomes.
class Matcher final : public Object {
public:
    Matcher(std::u16string_view pattern, PatternOptions options)
        : regex(pattern, options), numbered_(options.numbered) {
        std::vector<FieldType> fields;
        if (numbered_) {
            fields.push_back({u"SubMatches", Type::column(TypeKind::Text)});
        } else {
            for (const Text& name : regex.submatchNames()) {
                fields.push_back({name, TypeKind::Text});
            }
        }
        // A submatch may take the name of either of these, and then stands in its place.
        const auto addUnlessTaken = [&fields](const Text& name, TypeKind kind) {
            const bool isFree = std::ranges::find(fields, name, &FieldType::name) == fields.end();
            if (isFree) {
                fields.insert(fields.begin(), {name, kind});
            }
            return isFree;
        };
        hasStart_ = addUnlessTaken(u"StartMatch", TypeKind::Decimal);
        hasWhole_ = addUnlessTaken(u"FullMatch", TypeKind::Text);
        type = Type::record(std::move(fields));
    }

    Value recordOf(const Found& found) const {
        std::vector<Value> fields;
        if (hasWhole_) {
            fields.emplace_back(Text(found.whole));
        }
        if (hasStart_) {
            fields.emplace_back(Decimal(static_cast<std::int64_t>(found.offset) + 1));
        }
        std::vector<Value> items;
        for (const std::optional<std::u16string_view>& submatch : found.submatches) {
            (numbered_ ? items : fields).push_back(submatch ? Value(Text(*submatch)) : Value());
        }
        if (numbered_) {
            fields.push_back(tableOfItems(makeColumn(std::move(items))));
        }
        return makeRecord(type.names(), std::move(fields));
    }

    Regex regex;
    Type type;

private:
    bool numbered_;
    bool hasStart_ = false;
    bool hasWhole_ = false;
};

std::optional<Text> constantOf(CallCheck& call, std::size_t index, const Enumeration& enumeration) {
    const Type& type = call.type(index);
    const bool isPattern = enumeration.takesBacking;
    if (type != Type::of(enumeration) && !(isPattern && type.is(TypeKind::Text))) {
        call.refuse(index, message("The {}, but this is {}.",
                                   isPattern ? "pattern must be Text or a member of Match"
                                             : "options must be members of MatchOptions",
                                   type.describe()));
        return std::nullopt;
    }
    const std::optional<Value> value = call.constant(index);
    if (!value || value->isNull()) {
        call.refuse(index,
                    message("The {} must be constant, to be checked before the formula runs. "
                            "Use only literals, members of {}, &, Concatenate, Char and "
                            "UniChar.",
                            isPattern ? "pattern" : "options", enumeration.name));
        return std::nullopt;
    }
    return value->shareText();
}

template <TypeKind Result>
void compilePattern(CallCheck& call) {
    const std::optional<Text> pattern = constantOf(call, 1, predefined);
    const std::optional<Text> options =
        call.size() > 2 ? constantOf(call, 2, matchOptions) : Text();
    if (!pattern || !options) {
        return;
    }
    try {
        const Ref<const Matcher> matcher = make<Matcher>(*pattern, optionsFrom(*options));
        call.setResult(Result == TypeKind::Boolean ? Type(Result)
                       : Result == TypeKind::Table ? matcher->type.asTable()
                                                   : matcher->type);
        call.prepare(matcher);
    } catch (const BadPattern& fault) {
        call.refuse(1, fault.what());
    }
}

Value isMatch(const Call& call) {
    bool matches = false;
    call.prepared<Matcher>().regex.search(call.text(0), call.context(), [&](const Found&) {
        matches = true;
        return false;
    });
    return matches;
}

Value firstMatch(const Call& call) {
    const auto& matcher = call.prepared<Matcher>();
    Value first;
    matcher.regex.search(call.text(0), call.context(), [&](const Found& found) {
        first = matcher.recordOf(found);
        return false;
    });
    return first;
}

Value allMatches(const Call& call) {
    const auto& matcher = call.prepared<Matcher>();
    std::vector<Value> rows;
    matcher.regex.search(call.text(0), call.context(), [&](const Found& found) {
        limits::checkItemCount(static_cast<double>(rows.size() + 1));
        rows.push_back(matcher.recordOf(found));
        return true;
    });
    return tableOfRows(call.resultType(), rows);
}

/// Currency signs belong to a tag, but are no tag by themselves.
Value hashTags(const Call& call) {
    static const Regex tag(uR"(#\p{Sc}*\w[\w\p{Sc}]*)", {});
    std::vector<Value> tags;
    tag.search(call.text(0), call.context(), [&tags](const Found& found) {
        limits::checkItemCount(static_cast<double>(tags.size() + 1));
        tags.emplace_back(Text(found.whole));
        return true;
    });
    return tableOfItems(makeColumn(std::move(tags)));
}

constexpr Parameters textAndPattern{takes::text("text"), takes::member("pattern", predefined),
                                    takes::member("options", matchOptions).optional()};

constexpr auto functions = std::to_array<Declaration>({
    {.name = "HashTags",
     .parameters = {takes::text("text")},
     .description =
         "A table of the tags in a text: # and then letters, digits, _ and currency signs.",
     .example = R"(HashTags("Paid #q1_2026, see #tax"))",
     .exampleResult = R"(Table({Value:"#q1_2026"},{Value:"#tax"}))",
     .check = [](CallCheck& call) { call.setResult(Type::column(TypeKind::Text)); },
     .run = hashTags},
    {.name = "IsMatch",
     .parameters = textAndPattern,
     .gives = Gives::Boolean,
     .description = "Whether a regular expression matches somewhere in a text.",
     .example = R"(IsMatch("AB-12", "[A-Z]{2}-\d+", MatchOptions.Complete))",
     .exampleResult = "true",
     .check = compilePattern<TypeKind::Boolean>,
     .run = isMatch},
    {.name = "Match",
     .parameters = textAndPattern,
     .description = "The first match of a regular expression, with its named submatches, or blank.",
     .example = R"-(Match("2 kg", "\d+ (?<unit>\w+)"))-",
     .exampleResult = R"({FullMatch:"2 kg",StartMatch:1,unit:"kg"})",
     .check = compilePattern<TypeKind::Record>,
     .run = firstMatch},
    {.name = "MatchAll",
     .parameters = textAndPattern,
     .description = "A table of every match of a regular expression.",
     .example = R"(Concat(MatchAll("3 by 40", Match.MultipleDigits), FullMatch, "x"))",
     .exampleResult = R"("3x40")",
     .check = compilePattern<TypeKind::Table>,
     .run = allMatches},
});

constexpr std::array enumerations{&predefined, &matchOptions};

} // namespace

Family matchingFamily() {
    return {"Regular expressions", functions, enumerations};
}

} // namespace cascade::powerfx
