#include "import/layout.h"

#include "core/runtime/cancel_scope.h"
#include "culture/casing.h"

#include <algorithm>
#include <array>
#include <span>

namespace cascade {
namespace {

/// In the order in which they win a tie: the earlier are rarer inside a value.
constexpr std::u16string_view delimiters = u"\t;|,";
constexpr std::size_t sampledUnits = std::size_t{1} << 18;

/// Walks the text as Csv.Document would, but keeps only the shape of each row.
class Splitter {
public:
    Splitter(std::u16string_view text, char16_t delimiter, bool honoursQuotes = true)
        : text_(text), honoursQuotes_(honoursQuotes) {
        layout_.delimiter = delimiter;
    }

    DelimitedLayout split() {
        for (std::size_t filledRows = 0; position_ < text_.size();) {
            const std::size_t start = position_;
            RowShape row{.line = line_};
            do {
                CancelScope::check();
                row.add(trimWhiteSpace(nextField()), filledRows < examinedRows);
            } while (skip(layout_.delimiter));
            if (line_ > row.line) {
                noteJoinedLines(row, text_.substr(start, position_ - start));
            }
            skipLineEnd();
            filledRows += row.filled > 0 ? 1 : 0;
            layout_.rows.push_back(std::move(row));
        }
        return std::move(layout_);
    }

    /// Quotes that stand inside a field, which is a sign of the wrong delimiter.
    std::size_t strayQuotes() const { return strayQuotes_; }

private:
    bool skip(char16_t unit) {
        const bool isThere = position_ < text_.size() && text_[position_] == unit;
        position_ += isThere ? 1 : 0;
        return isThere;
    }

    bool skipLineEnd() {
        const bool hasReturn = skip(u'\r');
        const bool isThere = skip(u'\n') || hasReturn;
        line_ += isThere ? 1 : 0;
        return isThere;
    }

    void noteJoinedLines(const RowShape& row, std::u16string_view source) {
        QuoteUse& quotes = layout_.quotes;
        const std::size_t delimiterCount = std::ranges::count(source, layout_.delimiter);
        const std::size_t lineCount = line_ - row.line + 1;
        quotes.enclosesLineBreak = true;
        if (row.width > 1 && delimiterCount == lineCount * (row.width - 1) && !quotes.joinedLine) {
            quotes.joinedLine = row.line;
        }
    }

    std::u16string_view nextQuoted() {
        const std::size_t start = position_;
        const std::size_t firstLine = line_;
        while (position_ < text_.size()) {
            if (skip(u'"')) {
                if (!skip(u'"')) {
                    return text_.substr(start, position_ - 1 - start);
                }
            } else if (!skipLineEnd()) {
                ++position_;
            }
        }
        layout_.quotes.unclosedLine = firstLine;
        return text_.substr(start);
    }

    std::u16string_view restOfField() {
        const std::size_t start = position_;
        const std::array ends{layout_.delimiter, u'\r', u'\n'};
        position_ =
            std::min(text_.find_first_of(ends.data(), position_, ends.size()), text_.size());
        return text_.substr(start, position_ - start);
    }

    std::u16string_view nextField() {
        QuoteUse& quotes = layout_.quotes;
        const std::size_t start = position_;
        const std::size_t firstLine = line_;
        while (layout_.delimiter != u' ' && skip(u' ')) {
        }
        const std::size_t padding = position_ - start;
        if (!honoursQuotes_ || !skip(u'"')) {
            const std::u16string_view field = restOfField();
            quotes.standsInValues |= field.find(u'"') != std::u16string_view::npos;
            strayQuotes_ += field.ends_with(u'"') && !field.starts_with(u"=\"") ? 1 : 0;
            return field;
        }
        if (padding > 0) {
            quotes.paddings.insert(padding);
        }
        const std::u16string_view quoted = nextQuoted();
        if (trimWhiteSpace(restOfField()).empty()) {
            quotes.enclosesValues |= line_ == firstLine && !quotes.unclosedLine;
            return quoted;
        }
        ++strayQuotes_;
        quotes.brokenLine = quotes.brokenLine.value_or(firstLine);
        return text_.substr(start, position_ - start);
    }

    std::u16string_view text_;
    bool honoursQuotes_;
    std::size_t position_ = 0;
    std::size_t line_ = 0;
    std::size_t strayQuotes_ = 0;
    DelimitedLayout layout_;
};

/// How much the rows look like a table: above 0 if they do at all.
double regularity(std::u16string_view sample, char16_t delimiter) {
    Splitter splitter(sample, delimiter);
    const std::vector<RowShape> rows = splitter.split().rows;
    const HeaderPlace header = findHeader(rows);
    const std::size_t width = rows.empty() ? 1 : rows[header.row].width;
    if (width == 1) {
        return 0;
    }
    double score = -static_cast<double>(splitter.strayQuotes());
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const RowShape& row = rows[index];
        if (row.filled == 0) {
            continue;
        }
        if (index < header.row || row.width == 1) {
            score -= 0.25;
        } else {
            score += row.width == width ? 1 : 0.5;
        }
    }
    return score;
}

/// A heading, and under it `1,5` and `2,25`, is one column of numbers and not two.
bool isOneColumnOfNumbers(std::u16string_view sample) {
    const std::vector<RowShape> whole = Splitter(sample, u'\t').split().rows;
    const std::vector<RowShape> split = Splitter(sample, u',').split().rows;
    const HeaderPlace header = findHeader(whole);
    const auto isNoWord = [](const RowShape& row) {
        return std::ranges::count(row.fields, RowShape::Field::Form::Word,
                                  &RowShape::Field::form) == 0;
    };
    return whole.size() == split.size() && header.namesColumns && split[header.row].width == 1 &&
           std::ranges::all_of(std::span(whole).subspan(header.row + 1), isNoWord);
}

char16_t likeliestDelimiter(std::u16string_view text) {
    const std::u16string_view sample = text.substr(0, sampledUnits);
    const std::u16string unescaped = withQuotesDoubled(sample);
    char16_t best = 0;
    double bestScore = 0;
    for (const char16_t delimiter : delimiters) {
        const double score = std::max(regularity(sample, delimiter),
                                      unescaped == sample ? 0 : regularity(unescaped, delimiter));
        if (score > bestScore) {
            best = delimiter;
            bestScore = score;
        }
    }
    if (best != 0 && (best != u',' || !isOneColumnOfNumbers(sample))) {
        return best;
    }
    // One column: any delimiter that splits nothing will do.
    for (const char16_t delimiter : std::u16string_view(u",;\t|")) {
        if (text.find(delimiter) == std::u16string_view::npos) {
            return delimiter;
        }
    }
    return u'\t';
}

/// Excel's hint: a first line of `sep=;`, perhaps in quotes.
std::optional<char16_t> declaredDelimiter(std::u16string_view text) {
    std::u16string_view line = text.substr(0, text.find_first_of(u"\r\n"));
    if (line.size() > 2 && line.starts_with(u'"') && line.ends_with(u'"')) {
        line = line.substr(1, line.size() - 2);
    }
    constexpr std::u16string_view key = u"sep=";
    const bool isHint =
        startsWithIgnoringCase(line, key) && line.size() > key.size() &&
        line.find_first_not_of(line[key.size()], key.size()) == std::u16string_view::npos;
    return isHint ? std::optional(line[key.size()]) : std::nullopt;
}

} // namespace

std::u16string withQuotesDoubled(std::u16string_view text) {
    std::u16string doubled(text);
    for (std::size_t at = doubled.find(u"\\\""); at != std::u16string::npos;
         at = doubled.find(u"\\\"", at + 2)) {
        doubled[at] = u'"';
    }
    return doubled;
}

char16_t findDelimiter(std::u16string_view text) {
    const std::optional<char16_t> declared = declaredDelimiter(text);
    return declared ? *declared : likeliestDelimiter(text);
}

DelimitedLayout examineDelimited(std::u16string_view text, char16_t delimiter, bool honoursQuotes) {
    DelimitedLayout layout = Splitter(text, delimiter, honoursQuotes).split();
    if (declaredDelimiter(text)) {
        layout.rows.front() = {};
    }
    return layout;
}

} // namespace cascade
