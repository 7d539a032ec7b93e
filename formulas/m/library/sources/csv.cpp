#include "m/library/options.h"
#include "m/library/sources/csv_rows.h"
#include "m/library/text/quoting.h"

#include <algorithm>

namespace cascade::m {
namespace {

/// The arguments, whether they were given one by one or in a record.
struct Settings {
    Value columns;
    Value delimiter;
    Value extraValues;
    Value encoding;
    Value csvStyle;
    Value quoteStyle;
};

Settings settingsOf(const Call& call) {
    if (!call[1].is(Kind::Record)) {
        return {call[1], call[2], call[3], call[4]};
    }
    if (call.has(2) || call.has(3) || call.has(4)) {
        fail("Csv.Document takes no further arguments after an options record.");
    }
    const Options options(call, 1,
                          {u"Columns", u"Delimiter", u"ExtraValues", u"Encoding", u"CsvStyle",
                           u"QuoteStyle", u"IncludeByteOrderMark"});
    // Microsoft documents this one for writing only, so reading can just check it.
    options.logical(u"IncludeByteOrderMark");
    return {options[u"Columns"],  options[u"Delimiter"], options[u"ExtraValues"],
            options[u"Encoding"], options[u"CsvStyle"],  options[u"QuoteStyle"]};
}

std::string delimiterFrom(const Value& value) {
    const std::u16string_view text = expectText(value);
    if (text.empty() || text.find_first_of(u"\r\n") != std::u16string_view::npos) {
        fail("Fields cannot be delimited by {}.", describe(value));
    }
    return toUtf8(text);
}

CsvDialect dialectOf(const Settings& settings) {
    CsvDialect dialect{.quotesAnywhere =
                           !settings.csvStyle.isNull() && quotesAnywhere(settings.csvStyle),
                       .quotesLineBreaks = honoursQuotes(settings.quoteStyle)};
    const Value& delimiter = settings.delimiter;
    if (delimiter.is(Kind::List)) {
        for (const Value& item : delimiter.as<List>()) {
            limits::checkItemCount(
                static_cast<double>(dialect.fixedPositions.size() + dialect.delimiters.size()));
            if (item.isNumeric()) {
                dialect.fixedPositions.push_back(expectCount(item));
            } else {
                dialect.delimiters.push_back(delimiterFrom(item));
            }
        }
        if (dialect.delimiters.empty() == dialect.fixedPositions.empty() ||
            !std::ranges::is_sorted(dialect.fixedPositions)) {
            fail("A list of delimiters must hold either texts, or positions in ascending order.");
        }
    } else if (delimiter.is(Kind::Text) && delimiter.asText().empty()) {
        dialect.delimiters = {" ", "\t", "\v", "\f"};
        dialect.mergesDelimiters = true;
    } else {
        dialect.delimiters = {delimiter.isNull() ? "," : delimiterFrom(delimiter)};
    }
    return dialect;
}

std::optional<std::size_t> widthOf(const Value& columns) {
    if (columns.isNull()) {
        return std::nullopt;
    }
    if (columns.isNumeric()) {
        return expectCount(columns);
    }
    if (columns.is(Kind::List)) {
        return columns.as<List>().size();
    }
    if (!columns.is(Kind::Type) || columns.as<Type>().typeKind() != TypeKind::Table) {
        fail("The columns of Csv.Document are a count, a list of names or a table type, and "
             "cannot be {}.",
             describe(columns));
    }
    return columns.as<Type>().fields().size();
}

Value document(const Call& call) {
    const Settings settings = settingsOf(call);
    const ExtraValues extras = memberOr(settings.extraValues, "ExtraValues", ExtraValues::Ignore);
    const CsvLayout layout{dialectOf(settings), widthOf(settings.columns),
                           extras != ExtraValues::Ignore};
    return csvTable(call.context(), call[0], {layout, extras, settings.encoding, settings.columns});
}

constexpr Declaration declarations[] = {
    {"Csv.Document(source as any, optional columns as any, optional delimiter as any, optional "
     "extraValues as nullable number, optional encoding as nullable number) as table",
     "Reads delimited or fixed-width text as a table of texts, by default as wide as its first "
     "row.",
     R"(Csv.Document("a;""b;c""#(lf)1;2", [Delimiter = ";"])[Column2])", R"({"b;c", "2"})",
     document},
};

} // namespace

Family csvFamily() {
    return {"Csv", declarations};
}

} // namespace cascade::m
