#include "m/library/items.h"
#include "m/library/native_function.h"
#include "m/library/text/layout.h"
#include "m/library/text/quoting.h"
#include "m/library/text/search.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// Null stands for empty text.
std::vector<Text> textsOf(const Call& call) {
    std::vector<Text> texts;
    for (const Value& item : calculatedItems(call.context(), call.list(0), Nulls::Keep)) {
        texts.push_back(item.isNull() ? Text() : expectSharedText(item));
    }
    return texts;
}

Value makeCombiner(std::function<Text(std::vector<Text>)> combine) {
    return makeFunction("(texts as list) as text",
                        [combine = std::move(combine)](const Call& call) -> Value {
                            return combine(textsOf(call));
                        });
}

/// Puts quotes round a field that a splitter would otherwise cut.
Text quotedIfNeeded(const Text& field, const std::vector<Text>& delimiters) {
    const auto occurs = [&](const Text& delimiter) {
        return !delimiter.empty() && findText(field, delimiter) != nowhere;
    };
    if (field.view().find_first_of(u"\"\r\n") == nowhere &&
        std::ranges::none_of(delimiters, occurs)) {
        return field;
    }
    return u'"' + std::u16string(replaceText(field, u"\"", u"\"\"")) + u'"';
}

enum class Delimiters : std::uint8_t { Repeat, OnceEach };

Value byDelimiters(const Call& call, std::vector<Text> delimiters, Delimiters use) {
    return makeCombiner([delimiters = std::move(delimiters), use,
                         quotes = honoursQuotes(call[1])](std::vector<Text> fields) {
        std::vector<std::u16string_view> parts;
        for (std::size_t index = 0; index < fields.size(); ++index) {
            if (quotes) {
                fields[index] = quotedIfNeeded(fields[index], delimiters);
            }
            parts.push_back(fields[index]);
            const std::size_t next = use == Delimiters::Repeat ? 0 : index;
            if (index + 1 < fields.size() && next < delimiters.size()) {
                parts.push_back(delimiters[next]);
            }
        }
        return joinTexts(parts);
    });
}

/// Spaces fill the gaps before fields, but none follow the last text.
Value byLayout(const Call& call, FieldRanges layout) {
    return makeCombiner(
        [layout = std::move(layout), background = call.has(1) ? call[1].shareText() : Text()](
            const std::vector<Text>& fields) -> Text {
            std::u16string line(background);
            for (std::size_t index = 0; index < std::min(layout.size(), fields.size()); ++index) {
                const auto [offset, length] = layout[index];
                const std::u16string_view field =
                    fields[index].view().substr(0, length.value_or(nowhere));
                const std::size_t end = offset + field.size();
                limits::checkTextLength(static_cast<double>(end));
                line.resize(std::max(line.size(), end), u' ');
                line.replace(offset, field.size(), field);
            }
            return line;
        });
}

constexpr Declaration declarations[] = {
    {"Combiner.CombineTextByDelimiter(delimiter as text, optional quoteStyle as nullable number) "
     "as function",
     "Makes a combiner that puts a delimiter between texts, and quotes those that need it.",
     R"(Combiner.CombineTextByDelimiter("|")({"1", null, "2|3"}))", R"("1||""2|3""")",
     [](const Call& call) {
         return byDelimiters(call, {call[0].shareText()}, Delimiters::Repeat);
     }},
    {"Combiner.CombineTextByEachDelimiter(delimiters as list, optional quoteStyle as nullable "
     "number) as function",
     "Makes a combiner that puts each delimiter in turn between texts.",
     R"(Combiner.CombineTextByEachDelimiter({":", "."})({"12", "30", "5"}))", R"("12:30.5")",
     [](const Call& call) { return byDelimiters(call, textsOf(call), Delimiters::OnceEach); }},
    {"Combiner.CombineTextByLengths(lengths as list, optional template as nullable text) as "
     "function",
     "Makes a combiner that writes texts in fields of these widths, over a template or spaces.",
     R"(Combiner.CombineTextByLengths({4, 2}, "......")({"oak", "1234"}))", R"("oak.12")",
     [](const Call& call) { return byLayout(call, layoutFromLengths(call)); }},
    {"Combiner.CombineTextByPositions(positions as list, optional template as nullable text) as "
     "function",
     "Makes a combiner that writes texts at these positions, over a template or spaces.",
     R"(Combiner.CombineTextByPositions({0, 4})({"oak", "1234"}))", R"("oak 1234")",
     [](const Call& call) { return byLayout(call, layoutFromPositions(call)); }},
    {"Combiner.CombineTextByRanges(ranges as list, optional template as nullable text) as function",
     "Makes a combiner that writes each text at an offset and up to a length.",
     R"(Combiner.CombineTextByRanges({{3, null}, {0, 2}})({"oak", "1234"}))", R"("12 oak")",
     [](const Call& call) { return byLayout(call, layoutFromRanges(call)); }},
};

} // namespace

Family combinerFamily() {
    return {"Combiner", declarations};
}

} // namespace cascade::m
