#include "core/text/message.h"
#include "import/layout.h"
#include "import/source.h"
#include "storage/file_error.h"

#include <algorithm>
#include <ranges>

namespace cascade {
namespace {

using namespace std::string_view_literals;
using Topic = Assumption::Topic;

/// Whether all rows from the header on are equally wide.
bool isRegular(const DelimitedLayout& layout) {
    const std::span rows = std::span(layout.rows).subspan(findHeader(layout.rows).row);
    return std::ranges::all_of(rows, [width = rows.front().width](const RowShape& row) {
        return row.filled == 0 || row.width == width;
    });
}

class DelimitedSteps {
public:
    DelimitedSteps(Source& source, std::u16string_view text)
        : source_(source), query_(source.query), plan_(source.plan), text_(text) {}

    void add() {
        dropEndMarks();
        const std::optional<char16_t> chosen = source_.request.choices.delimiter;
        plan_.used.delimiter = chosen ? *chosen : findDelimiter(text_);
        settleQuotes();
        const std::span rows = std::span(layout_.rows).subspan(settleHeader(source_, layout_.rows));
        const std::optional<std::size_t> width = widthIfRagged(rows);
        if (plan_.used.honoursQuotes.value_or(true)) {
            addCsvDocument(rows.front().line, width);
        } else {
            addSplitLines(rows.front().line, width);
        }
        addTidyingSteps(source_);
    }

private:
    /// Adds the step that decodes the bytes, if there is none yet.
    void decode() {
        if (!std::exchange(isDecoded_, true)) {
            query_.apply("Decoded", "Text.FromBinary", std::to_string(source_.codePage()));
        }
    }

    /// DOS ends a file with Control-Z.
    void dropEndMarks() {
        const std::size_t end = text_.find_last_not_of(u"\0\x1A\r\n"sv) + 1;
        if (text_.find_first_of(u"\0\x1A"sv, end) != std::u16string_view::npos) {
            text_ = text_.substr(0, end);
            decode();
            query_.apply("Ended", "Text.TrimEnd", R"m({"#(001A)", "#(0000)", "#(cr)", "#(lf)"})m");
        }
    }

    DelimitedLayout examine(std::u16string_view text, bool honoursQuotes) const {
        return examineDelimited(text, *plan_.used.delimiter, honoursQuotes);
    }

    void settleQuotes() {
        const std::optional<bool> chosen = source_.request.choices.honoursQuotes;
        layout_ = examine(text_, chosen.value_or(true));
        if (chosen || text_.find(u'"') != std::u16string_view::npos) {
            plan_.used.honoursQuotes = chosen.value_or(true);
        }
        if (layout_.quotes.brokenLine || layout_.quotes.unclosedLine) {
            tryBackslashEscapes();
        }
        if (!chosen) {
            doubtQuotes();
        }
        if (const std::optional<std::size_t> line = layout_.quotes.unclosedLine) {
            throw FileError(
                "A quote opens on this line and is never closed. The file may be cut short.",
                {static_cast<std::uint32_t>(*line + 1), 1});
        }
    }

    void tryBackslashEscapes() {
        DelimitedLayout mended = examine(withQuotesDoubled(text_), true);
        if (!mended.quotes.brokenLine && !mended.quotes.unclosedLine) {
            layout_ = std::move(mended);
            decode();
            query_.apply("Escaped", "Text.Replace", R"("\""", """""")");
        }
    }

    /// Programs that part fields by tabs seldom quote them, and people type quotes as they please.
    void doubtQuotes() {
        const QuoteUse quotes = layout_.quotes;
        const bool hasTabs = layout_.delimiter == u'\t';
        const std::optional<std::size_t> line = quotes.brokenLine   ? quotes.brokenLine
                                                : quotes.joinedLine ? quotes.joinedLine
                                                : hasTabs           ? quotes.unclosedLine
                                                                    : std::nullopt;
        if (!line) {
            return;
        }
        if ((hasTabs || quotes.brokenLine) && !quotes.enclosesValues) {
            if (DelimitedLayout plain = examine(text_, false); isRegular(plain)) {
                layout_ = std::move(plain);
                plan_.used.honoursQuotes = false;
                plan_.assume(Topic::Quotes, message("The quote on line {} encloses no value, so "
                                                    "quotes were kept as part of the text.",
                                                    *line + 1));
                return;
            }
        }
        plan_.assume(
            Topic::Quotes,
            message(quotes.brokenLine
                        ? "On line {}, a value goes on after its closing quote. The "
                          "quotes were dropped."
                        : "A quote on line {} joined lines that could be rows of their own.",
                    *line + 1));
    }

    /// A fixed count would refuse a column that is added later, so only longer rows get one.
    std::optional<std::size_t> widthIfRagged(std::span<const RowShape> rows) {
        const std::size_t width = rows.front().width;
        const RowShape& widest = *std::ranges::max_element(rows, {}, &RowShape::width);
        const auto overfull =
            std::ranges::find_if(rows, [width](const RowShape& row) { return row.filled > width; });
        if (overfull != rows.end()) {
            plan_.assume(
                Topic::Layout,
                message("Line {} has {} fields, but the table's first row has {}. The rest are in "
                        "further columns; a value may lack its quotes.",
                        overfull->line + 1, overfull->width, width));
        }
        return widest.width > width ? std::optional(widest.width) : std::nullopt;
    }

    /// An expression for the lines from the table's first.
    std::string lines(std::size_t first, bool keepsSeparators) {
        const std::string_view keeps = keepsSeparators ? "true" : "false";
        if (isDecoded_) {
            query_.apply("Lines", "Lines.FromText", message("QuoteStyle.None, {}", keeps));
        } else {
            query_.apply("Lines", "Lines.FromBinary",
                         message("QuoteStyle.None, {}, {}", keeps, source_.codePage()));
        }
        return first == 0 ? "Lines" : message("List.Skip(Lines, {})", first);
    }

    void addSplitLines(std::size_t firstLine, std::optional<std::size_t> width) {
        query_.add("Source",
                   message("Table.FromList({},\n        Splitter.SplitTextByDelimiter({}, "
                           "QuoteStyle.None), {}, \"\", ExtraValues.Error)",
                           lines(firstLine, false), mText({&layout_.delimiter, 1}),
                           width ? std::to_string(*width) : "null"));
    }

    /// By default, a quote that follows a space opens nothing.
    std::string delimiterOptions() const {
        const QuoteUse& quotes = layout_.quotes;
        const std::u16string delimiter(1, layout_.delimiter);
        if (quotes.paddings.empty() || !quotes.standsInValues) {
            return message("Delimiter = {}{}", mText(delimiter),
                           quotes.paddings.empty() ? "" : ", CsvStyle = CsvStyle.QuoteAlways");
        }
        // QuoteAlways would take an inch mark for a quote too, so the spaces join the delimiter.
        std::vector<Text> delimiters;
        for (const std::size_t padding : quotes.paddings | std::views::reverse) {
            delimiters.emplace_back(delimiter + std::u16string(padding, u' '));
        }
        delimiters.emplace_back(delimiter);
        return "Delimiter = " + mList(delimiters);
    }

    void addCsvDocument(std::size_t firstLine, std::optional<std::size_t> width) {
        const std::string whole = query_.lastStep();
        const std::string wholeText =
            isDecoded_ ? whole : message("Text.FromBinary({}, {})", whole, source_.codePage());
        const bool readsBytes = firstLine == 0 && !isDecoded_;
        query_.add(
            "Source",
            message("Csv.Document({},\n        [{}{}, QuoteStyle = QuoteStyle.Csv, {}ExtraValues = "
                    "ExtraValues.Error])",
                    firstLine == 0 ? whole : message("Text.Combine({})", lines(firstLine, true)),
                    readsBytes ? message("Encoding = {}, ", source_.codePage()) : "",
                    delimiterOptions(), width ? message("Columns = {}, ", *width) : ""));
        addQuoteCheck(wholeText);
    }

    /// Csv.Document takes a quote that never closes without an error, as Excel does. The check
    /// comes after the last row, so that the first rows need not wait for it. Only when the last
    /// row looks suspicious does it read the file again.
    void addQuoteCheck(std::string_view wholeText) {
        const QuoteUse& quotes = layout_.quotes;
        if (quotes.standsInValues && quotes.enclosesLineBreak) {
            return;
        }
        const bool endsLinesWithReturn = text_.find(u'\n') == std::u16string_view::npos &&
                                         text_.find(u'\r') != std::u16string_view::npos;
        query_.explain("A quote that never closes would take all later rows into one value.");
        query_.define(
            "EndCheck",
            message(R"(Table.SelectRows(Table.LastN(Source, 1), each
        if Text.Contains(try Text.Combine(Record.FieldValues(_)) otherwise "", {}){}
        then error Error.Record("DataFormat.Error", "A quote in the file is never closed.")
        else false))",
                    mText(endsLinesWithReturn ? u"\r" : u"\n"),
                    quotes.standsInValues
                        ? ""
                        : message("\n        and Number.IsOdd(Text.Length(Text.Select({}, {})))",
                                  wholeText, mText(u"\""))));
        query_.add("Closed", "Source & EndCheck");
    }

    Source& source_;
    QueryBuilder& query_;
    ImportPlan& plan_;
    std::u16string_view text_;
    bool isDecoded_ = false; ///< Whether the query has made a text of the bytes.
    DelimitedLayout layout_;
};

} // namespace

void addDelimitedSteps(Source& source, std::u16string_view text) {
    DelimitedSteps(source, text).add();
}

} // namespace cascade
