#include "import/layout.h"

#include "core/cancel_scope.h"
#include "core/unicode.h"
#include "culture/casing.h"
#include "culture/culture.h"
#include "editing/typed_values.h"
#include "editing/written_number.h"

#include <algorithm>
#include <array>
#include <map>
#include <span>

namespace cascade {
namespace {

/// In the order in which they win a tie: the earlier are rarer inside a value.
constexpr std::u16string_view delimiters = u"\t;|,";
constexpr std::size_t sampledUnits = std::size_t{1} << 18;

bool isQuantity(std::u16string_view text) {
    return readWrittenNumber(text, u'.') || readWrittenNumber(text, u',') ||
           readWrittenMoment(text, *Culture::named("en-US")) ||
           readWrittenMoment(text, *Culture::named("en-GB"));
}

bool isYear(std::u16string_view text) {
    return text.size() == 4 && std::ranges::all_of(text, isAsciiDigit) && text >= u"1900" &&
           text < u"2200";
}

/// Walks the text as Csv.Document would, but keeps only the shape of each row.
class Splitter {
public:
    Splitter(std::u16string_view text, char16_t delimiter) : text_(text) {
        layout_.delimiter = delimiter;
    }

    DelimitedLayout split() {
        while (position_ < text_.size()) {
            RowShape row{.line = line_};
            do {
                CancelScope::check();
                ++row.width;
                if (const std::u16string_view field = trimWhiteSpace(nextField()); !field.empty()) {
                    row.addField(field, layout_.rows.size() < examinedRows);
                }
            } while (skip(layout_.delimiter));
            skipLineEnd();
            layout_.rows.push_back(row);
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
        layout_.unclosedQuoteLine = firstLine;
        return text_.substr(start);
    }

    std::u16string_view nextField() {
        const std::size_t start = position_;
        while (layout_.delimiter != u' ' && skip(u' ')) {
        }
        const bool isPadded = position_ > start;
        std::optional<std::u16string_view> quoted;
        if (skip(u'"')) {
            layout_.hasPaddedQuotes = layout_.hasPaddedQuotes || isPadded;
            quoted = nextQuoted();
        }
        const std::size_t restStart = position_;
        const std::array ends{layout_.delimiter, u'\r', u'\n'};
        position_ =
            std::min(text_.find_first_of(ends.data(), position_, ends.size()), text_.size());
        const std::u16string_view rest = text_.substr(restStart, position_ - restStart);
        const bool isStray = quoted ? !trimWhiteSpace(rest).empty() : rest.ends_with(u'"');
        strayQuotes_ += isStray ? 1 : 0;
        return quoted && !isStray ? *quoted : text_.substr(start, position_ - start);
    }

    std::u16string_view text_;
    std::size_t position_ = 0;
    std::size_t line_ = 0;
    std::size_t strayQuotes_ = 0;
    DelimitedLayout layout_;
};

/// The commonest width among rows of several fields, and of those the widest.
std::size_t usualWidth(const std::vector<RowShape>& rows) {
    std::map<std::size_t, std::size_t, std::greater<>> counts{{1, 0}};
    for (const RowShape& row : rows) {
        counts[row.width] += row.width > 1 && row.filled > 0 ? 1 : 0;
    }
    const auto [width, count] =
        *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    return count == 0 ? 1 : width;
}

bool isAllWords(const RowShape& row) {
    return row.filled > 0 && (row.quantities == 0 || (row.quantitiesAreYears && row.filled > 1));
}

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
    const std::span body = std::span(whole).first(std::min(whole.size(), examinedRows));
    return whole.size() == split.size() && header.namesColumns && split[header.row].width == 1 &&
           std::ranges::all_of(body.subspan(std::min(header.row + 1, body.size())),
                               [](const RowShape& row) { return row.quantities == row.filled; });
}

char16_t likeliestDelimiter(std::u16string_view text) {
    const std::u16string_view sample = text.substr(0, sampledUnits);
    char16_t best = 0;
    double bestScore = 0;
    for (const char16_t delimiter : delimiters) {
        if (const double score = regularity(sample, delimiter); score > bestScore) {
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

void RowShape::addField(std::u16string_view text, bool isExamined) {
    ++filled;
    if (isExamined && isQuantity(text)) {
        ++quantities;
        quantitiesAreYears = quantitiesAreYears && isYear(text);
    }
}

HeaderPlace findHeader(const std::vector<RowShape>& rows) {
    const std::size_t width = usualWidth(rows);
    const auto nextFilled = [&rows](auto row) {
        return std::find_if(row, rows.end(), [](const RowShape& next) { return next.filled > 0; });
    };
    const auto isWideEnough = [width](const RowShape& row) {
        // A spreadsheet pads a title to the table's width, and a table may have a spare delimiter.
        return row.filled > (width > 2 ? 1 : 0) && (2 * row.filled > width || row.width >= width) &&
               (row.width + 1 >= width && (width == 1 || row.width > 1));
    };
    // A title may be as wide as the table. Then the header follows it, and is wider or set apart.
    const auto isTitle = [&](auto row) {
        const auto next = nextFilled(row + 1);
        if (next == rows.end() || !isAllWords(*next) || nextFilled(next + 1) == rows.end()) {
            return false;
        }
        const bool dataFollows = nextFilled(next + 1)->quantities > 0;
        const bool isSetApart = next != row + 1 && nextFilled(next + 1) == next + 1;
        return (next->filled > row->filled && (dataFollows || isSetApart || row->filled == 1)) ||
               (isSetApart && dataFollows);
    };
    for (auto row = nextFilled(rows.begin()); row != rows.end(); row = nextFilled(row + 1)) {
        if (static_cast<std::size_t>(row - rows.begin()) < examinedRows && isWideEnough(*row) &&
            !isTitle(row)) {
            const auto next = nextFilled(row + 1);
            const bool isLikeNext = next != rows.end() && next->quantities <= row->quantities + 1;
            const bool looksLikeData = !isAllWords(*row) && isLikeNext;
            return {static_cast<std::size_t>(row - rows.begin()), !looksLikeData};
        }
    }
    const auto first = nextFilled(rows.begin());
    return {first == rows.end() ? 0 : static_cast<std::size_t>(first - rows.begin())};
}

DelimitedLayout examineDelimited(std::u16string_view text, std::optional<char16_t> delimiter) {
    const std::optional<char16_t> declared = declaredDelimiter(text);
    if (!delimiter) {
        delimiter = declared ? *declared : likeliestDelimiter(text);
    }
    DelimitedLayout layout = Splitter(text, *delimiter).split();
    if (declared) {
        layout.rows.front() = {};
    }
    return layout;
}

} // namespace cascade
