#include "import/typing.h"

#include "core/text/message.h"
#include "culture/culture.h"
#include "editing/query_steps.h"

#include <algorithm>
#include <map>

namespace cascade {
namespace {

/// M's own conversion drops a group mark wherever it stands, and so reads `1,5` as fifteen.
constexpr std::string_view numberFunction = R"((value) =>
        if value is nullable number then value else
        let
            Bare = Text.Trim(value),{codeTest}
            LastGroup = List.Last(Text.Split(Text.BeforeDelimiter(Bare, "{decimal}"), "{group}"))
        in{codeError}
            if not Text.Contains(Bare, "{group}") or Text.Length(Text.Select(LastGroup, {{"0".."9"}})) = 3
            then Number.FromText(Bare, "{culture}")
            else error Error.Record("DataFormat.Error", "This is not a number with a decimal {mark}.", value))";

constexpr std::string_view codeTest = R"(
            IsCode = (Text.StartsWith(Bare, "0") or Text.Length(Bare) > 15) and Bare <> "0"
                and not Text.Contains(Bare, "{}") and Text.Remove(Bare, {{"0".."9"}}) = "",)";
constexpr std::string_view codeError = R"(
            if IsCode
            then error Error.Record("DataFormat.Error", "As a number, this code would lose digits.", value) else)";

/// One of the functions that a query may define.
struct NumberReader {
    DecimalMark mark = DecimalMark::Point;
    bool allowsCodes = false;

    explicit NumberReader(const ColumnReading& reading)
        : mark(reading.decimalMark()), allowsCodes(reading.amounts.allowsCodes) {}
    auto operator<=>(const NumberReader&) const = default;

    std::string name() const {
        return message("Read{}{}Number", allowsCodes ? "Padded" : "",
                       mark == DecimalMark::Point ? "Point" : "Comma");
    }

    void defineIn(QueryBuilder& query) const {
        const bool isPoint = mark == DecimalMark::Point;
        query.explain(
            message("Reads {}. A misplaced separator{} is an error, never another number.",
                    isPoint ? "1,234.5" : "1.234,5", allowsCodes ? "" : " or a code like 0123"));
        query.define(
            name(),
            fmt::format(
                fmt::runtime(numberFunction),
                fmt::arg("codeTest", allowsCodes ? "" : message(codeTest, isPoint ? '.' : ',')),
                fmt::arg("codeError", allowsCodes ? "" : codeError),
                fmt::arg("decimal", isPoint ? '.' : ','), fmt::arg("group", isPoint ? ',' : '.'),
                fmt::arg("culture", isPoint ? "en-US" : "de-DE"),
                fmt::arg("mark", isPoint ? "point" : "comma")));
    }
};

/// The M that makes of the text `_` one that Number.FromText takes.
std::string bareNumber(const AmountStyle& style) {
    std::string expression = "_";
    const auto replace = [&expression](std::u16string_view text, std::u16string_view with) {
        expression = message("Text.Replace({}, {}, {})", expression, mText(text), mText(with));
    };
    std::vector<Text> characters;
    for (const std::u16string& extra : style.extras) {
        if (extra.size() == 1) {
            characters.emplace_back(extra);
        } else {
            replace(extra, u"");
        }
    }
    // The longer first, because `DR.` has `DR` in it.
    std::vector<std::u16string> marks(style.negativeMarks.begin(), style.negativeMarks.end());
    marks.insert(marks.end(), style.positiveMarks.begin(), style.positiveMarks.end());
    std::ranges::stable_sort(marks, std::greater(), &std::u16string::size);
    for (const std::u16string& mark : marks) {
        replace(mark, style.negativeMarks.contains(mark) ? u"-" : u"");
    }
    if (style.hasOwnMinus) {
        replace(u"−", u"-");
    }
    return characters.empty() ? expression
                              : message("Text.Remove({}, {})", expression, mList(characters));
}

std::string numberTransform(const ColumnReading& reading) {
    // A text that comes later is then an error, where a conversion would read it by a culture.
    if (!reading.readsText && !reading.isChosen) {
        return "each _ as nullable number";
    }
    const std::string function = NumberReader(reading).name();
    const std::string bare = bareNumber(reading.amounts);
    return bare == "_" ? function : message("each {}(if _ is text then {} else _)", function, bare);
}

std::string listOf(const std::vector<std::string>& items) {
    std::string list = "{";
    for (const std::string& item : items) {
        list += (list.size() == 1 ? "\n        " : ",\n        ") + item;
    }
    return list + '}';
}

/// `Typed`, `Typed2` and so on.
std::string numbered(std::string_view name, int number) {
    return number == 1 ? std::string(name) : message("{}{}", name, number);
}

/// A dash is null, and a dash with a currency is zero.
void addDashSteps(QueryBuilder& query, const std::vector<TypedColumn>& columns) {
    std::map<std::pair<std::u16string, std::string_view>, std::vector<Text>> replacements;
    for (const auto& [name, reading] : columns) {
        if (!reading) {
            continue;
        }
        for (const std::u16string& dash : reading->dashes) {
            replacements[{dash, "null"}].push_back(name);
        }
        for (const std::u16string& zero : reading->amounts.zeros) {
            replacements[{zero, R"("0")"}].push_back(name);
        }
    }
    int count = 0;
    for (const auto& [change, names] : replacements) {
        query.apply(numbered("Dashes", ++count), "Table.ReplaceValue",
                    message("{}, {}, Replacer.ReplaceValue, {}", mText(change.first), change.second,
                            mList(names)));
    }
}

/// The user may ask for the numbers behind a spreadsheet's dates, which takes M's own conversion.
bool isConverted(const ColumnReading& reading) {
    return reading.kind != Kind::Number ||
           (reading.isChosen && !reading.readsText && reading.misfits > 0);
}

void addConversions(QueryBuilder& query, const std::vector<TypedColumn>& columns) {
    std::map<std::string, std::vector<std::string>> byCulture;
    for (const auto& [name, reading] : columns) {
        if (reading && isConverted(*reading)) {
            byCulture[reading->culture->tag()].push_back(
                message("{{{}, {}}}", mText(name), mTypeName(reading->kind)));
        }
    }
    int count = 0;
    for (const auto& [tag, types] : byCulture) {
        query.apply(numbered("Typed", ++count), "Table.TransformColumnTypes",
                    message("{}, \"{}\"", listOf(types), tag));
    }
}

void addNumberSteps(QueryBuilder& query, const std::vector<TypedColumn>& columns) {
    std::set<NumberReader> readers;
    std::vector<std::string> transforms;
    for (const auto& [name, reading] : columns) {
        if (!reading || isConverted(*reading)) {
            continue;
        }
        if (reading->readsText || reading->isChosen) {
            readers.emplace(*reading);
        }
        transforms.push_back(
            message("{{{}, {}, type nullable number}}", mText(name), numberTransform(*reading)));
    }
    for (const NumberReader& reader : readers) {
        reader.defineIn(query);
    }
    if (!transforms.empty()) {
        query.apply("Numbers", "Table.TransformColumns", listOf(transforms));
    }
}

} // namespace

void addTypingSteps(QueryBuilder& query, const std::vector<TypedColumn>& columns) {
    addDashSteps(query, columns);
    addConversions(query, columns);
    addNumberSteps(query, columns);
}

} // namespace cascade
