#include "core/runtime/cancel_scope.h"
#include "m/library/items.h"
#include "m/library/options.h"
#include "m/library/text/encoding.h"
#include "m/library/text/quoting.h"
#include "m/library/text/search.h"

namespace cascade::m {
namespace {

struct LineRules {
    bool honoursQuotes = false;
    bool keepsSeparators = false;
    /// If present, a quote is one only after this character or at the start of a line.
    std::optional<char16_t> delimiter;
};

/// From the second and third arguments, or from a record in the second.
LineRules rulesOf(const Call& call) {
    if (!call[1].is(Kind::Record)) {
        return {honoursQuotes(call[1], QuoteStyle::None), call.flag(2)};
    }
    if (call.has(2) || call.has(3)) {
        fail("{} takes no further arguments after an options record.", call.name());
    }
    const Options options(call, 1,
                          {u"QuoteStyle", u"CsvStyle", u"Delimiter", u"IncludeLineSeparators",
                           call[0].is(Kind::Binary) ? u"Encoding" : u"QuoteStyle"});
    const bool hasStyle = options.has(u"CsvStyle");
    LineRules rules{
        honoursQuotes(options[u"QuoteStyle"], hasStyle ? QuoteStyle::Csv : QuoteStyle::None),
        options.logical(u"IncludeLineSeparators")};
    if (hasStyle && !rules.honoursQuotes) {
        fail("The option CsvStyle cannot be used with QuoteStyle.None.");
    }
    if (!quotesAnywhere(options[u"CsvStyle"])) {
        rules.delimiter = characterFrom(options.text(u"Delimiter", u","));
    } else if (options.has(u"Delimiter")) {
        fail("The option Delimiter needs CsvStyle.QuoteAfterDelimiter.");
    }
    return rules;
}

/// The length of the first line, without its separator.
std::size_t lineLength(std::u16string_view text, const LineRules& rules) {
    bool isQuoted = false;
    bool mayOpen = true;
    for (std::size_t index = 0; index < text.size(); ++index) {
        CancelScope::check();
        const char16_t unit = text[index];
        if (unit == u'"' && rules.honoursQuotes && (isQuoted || mayOpen)) {
            isQuoted = !isQuoted;
            mayOpen = true; // A doubled quote closes and opens again.
        } else if (!isQuoted && (unit == u'\r' || unit == u'\n')) {
            return index;
        } else {
            mayOpen = !rules.delimiter || unit == rules.delimiter;
        }
    }
    return text.size();
}

Value splitLines(const Call& call, std::u16string_view text) {
    const LineRules rules = rulesOf(call);
    std::vector<Value> lines;
    while (!text.empty()) {
        call.context().checkCancelled();
        limits::checkItemCount(static_cast<double>(lines.size() + 1));
        const std::size_t length = lineLength(text, rules);
        const std::size_t next = length + (text.substr(length).starts_with(u"\r\n") ? 2 : 1);
        lines.emplace_back(Text(text.substr(0, rules.keepsSeparators ? next : length)));
        text.remove_prefix(std::min(next, text.size()));
    }
    return makeList(std::move(lines));
}

Value fromBinary(const Call& call) {
    const Value encoding =
        call[1].is(Kind::Record) ? call.record(1).find(u"Encoding").value_or(Value()) : call[3];
    return splitLines(call, textFromFile(call.context(), call.binary(0).bytes(), encoding));
}

Text joinLines(const Call& call) {
    const std::vector<Value> lines = calculatedItems(call.context(), call.list(0), Nulls::Keep);
    std::vector<std::u16string_view> texts;
    texts.reserve(lines.size() + 1);
    for (const Value& line : lines) {
        texts.push_back(expectText(line));
    }
    texts.emplace_back();
    return joinTexts(texts, call.has(1) ? call.text(1) : u"\r\n");
}

constexpr Declaration declarations[] = {
    {"Lines.FromText(text as text, optional quoteStyle as any, optional includeLineSeparators as "
     "nullable logical) as list",
     "Splits a text at its line breaks, or at those outside quotes.",
     R"(Lines.FromText("one#(cr,lf)two#(lf)three"))", R"({"one", "two", "three"})",
     [](const Call& call) { return splitLines(call, call.text(0)); }},
    {"Lines.FromBinary(binary as binary, optional quoteStyle as any, optional "
     "includeLineSeparators as nullable logical, optional encoding as nullable number) as list",
     "Decodes bytes and splits the text at its line breaks.",
     "Lines.FromBinary(#binary({79, 10, 107}))", R"({"O", "k"})", fromBinary},
    {"Lines.ToText(lines as list, optional lineSeparator as nullable text) as text",
     "Joins lines, with a separator after each: by default a carriage return and a line feed.",
     R"(Lines.ToText({"one", "two"}, ";"))", R"("one;two;")",
     [](const Call& call) -> Value { return joinLines(call); }},
    {"Lines.ToBinary(lines as list, optional lineSeparator as nullable text, optional encoding as "
     "nullable number, optional includeByteOrderMark as nullable logical) as binary",
     "Joins lines, with a separator after each, and encodes the text.",
     R"(Binary.ToList(Lines.ToBinary({"Ok"})))", "{79, 107, 13, 10}",
     [](const Call& call) { return bytesFromText(joinLines(call), call[2], call.flag(3)); }},
};

} // namespace

Family linesFamily() {
    return {"Lines", declarations};
}

} // namespace cascade::m
