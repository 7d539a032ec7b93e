#include "import/header.h"

#include "core/text/unicode.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "culture/culture.h"
#include "import/fields.h"
#include "value_text/typed_values.h"
#include "value_text/written_number.h"

#include <algorithm>
#include <charconv>
#include <map>

/// A header is known by contrast: its fields have other forms than the values below them. What
/// stands above it is a title if it is narrower, or is set apart and is no table itself.
namespace cascade {
namespace {

using Form = RowShape::Field::Form;
/// Rows that are not blank, in order.
using Lines = std::span<const RowShape* const>;

Form formOf(std::u16string_view text) {
    if (isPlaceholder(text)) {
        return Form::Placeholder;
    }
    const auto digits = std::ranges::count_if(text, isAsciiDigit);
    if (digits == 0) {
        return Form::Word;
    }
    if (readWrittenMoment(text, *Culture::named("en-US")) ||
        readWrittenMoment(text, *Culture::named("en-GB"))) {
        return Form::Date;
    }
    if (readWrittenNumber(text, u'.') || readWrittenNumber(text, u',')) {
        return Form::Number;
    }
    return digits > std::ranges::count_if(text, isLetter) ? Form::Code : Form::Word;
}

const RowShape::Field& fieldOf(const RowShape& row, std::size_t column) {
    static const RowShape::Field blank;
    return column < row.fields.size() ? row.fields[column] : blank;
}

/// The commonest form among a column's first values. Blank if it has none.
Form usualForm(Lines body, std::size_t column) {
    constexpr std::size_t enoughRows = 20;
    std::map<Form, std::size_t, std::greater<>> counts;
    for (const RowShape* row : body.first(std::min(body.size(), enoughRows))) {
        if (const Form form = fieldOf(*row, column).form; form > Form::Placeholder) {
            ++counts[form];
        }
    }
    const auto most =
        std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    return most == counts.end() ? Form::Blank : most->first;
}

std::vector<std::u16string_view> numbersIn(const RowShape& row) {
    std::vector<std::u16string_view> numbers;
    for (const auto& [form, text] : row.fields) {
        if (form == Form::Number) {
            numbers.push_back(text);
        }
    }
    return numbers;
}

bool hasOnlyYears(const RowShape& row) {
    const std::vector<std::u16string_view> numbers = numbersIn(row);
    return !numbers.empty() && row.filled > 1 && std::ranges::all_of(numbers, isYear);
}

/// As in `Region,2025,2026`, `Day,1,2,3` or `Region,01.2026,02.2026`.
bool hasSeries(const RowShape& row) {
    const std::vector<std::u16string_view> numbers = numbersIn(row);
    const auto isNoMonth = [](auto text) { return monthOfDottedMonth(text).size() != 2; };
    if (numbers.size() > 1 && std::ranges::none_of(numbers, isNoMonth)) {
        return true;
    }
    const auto isGap = [](std::u16string_view before, std::u16string_view after) {
        const std::string digits = toUtf8(before);
        int number = 0;
        std::from_chars(digits.data(), digits.data() + digits.size(), number);
        return digits != std::to_string(number) ||
               toUtf8(after) != std::to_string(std::int64_t{number} + 1);
    };
    const bool isLongEnough =
        hasOnlyYears(row) ? numbers.size() > 1 : numbers.size() > 2 && row.width > numbers.size();
    return isLongEnough && std::ranges::adjacent_find(numbers, isGap) == numbers.end();
}

/// Whether a row's numbers are headings, as the next row's are not.
bool numbersAreHeadings(const RowShape& row, Lines body) {
    if (body.empty()) {
        return hasSeries(row) && hasOnlyYears(row);
    }
    return (hasSeries(row) && !hasSeries(*body.front())) ||
           (hasOnlyYears(row) && !hasOnlyYears(*body.front()));
}

/// How many of a row's fields speak for its being a header, and how many for data.
struct Evidence {
    std::size_t ofHeader = 0;
    std::size_t ofData = 0;
};

Evidence weigh(const RowShape& row, Lines body) {
    const bool numbersHead = numbersAreHeadings(row, body);
    Evidence evidence;
    for (std::size_t column = 0; column < row.fields.size(); ++column) {
        const Form form = row.fields[column].form;
        const Form below = usualForm(body, column);
        if (form == Form::Number) {
            ++(numbersHead ? evidence.ofHeader : evidence.ofData);
        } else if (form == Form::Placeholder) {
            evidence.ofData += below > Form::Word ? 1 : 0;
        } else if (form > Form::Word && (form == below || body.empty())) {
            // Amounts may give way to a word such as "absent". Dates over dates are surely data.
            evidence.ofData += form == Form::Date ? 2 : 1;
        } else if (form != Form::Blank && below != Form::Blank && form != below) {
            ++evidence.ofHeader;
        }
    }
    return evidence;
}

HeaderPlace judge(Lines table, const RowShape* origin) {
    const RowShape& first = *table.front();
    const auto [ofHeader, ofData] = weigh(first, table.subspan(1));
    const bool namesColumns = ofHeader >= ofData;
    const std::size_t numbers = numbersIn(first).size();
    const bool hasOddNumbers = numbers == 1 || (numbers > 1 && !hasOnlyYears(first));
    return {static_cast<std::size_t>(&first - origin), namesColumns,
            namesColumns && (ofData > 0 || hasOddNumbers)};
}

bool isComment(const RowShape* row) {
    const std::u16string_view text = fieldOf(*row, 0).text;
    const bool isMarked = text.starts_with(u'#') || text.starts_with(u"//");
    return isMarked && (row->filled == 1 || text.starts_with(u"# ") || text.starts_with(u"##") ||
                        text.find_first_of(u":=/") != std::u16string_view::npos);
}

/// Some programs put the mark of a comment before the header too.
Lines withoutComments(Lines lines) {
    const std::size_t count = std::ranges::find_if_not(lines, isComment) - lines.begin();
    if (count == 0 || count == lines.size()) {
        return lines;
    }
    const RowShape& last = *lines[count - 1];
    const bool isHeader = last.filled == lines[count]->width &&
                          last.fields[0].text.find_first_of(u":=") == std::u16string::npos &&
                          weigh(*lines[count], lines.subspan(count + 1)).ofData > 0 &&
                          weigh(last, lines.subspan(count)).ofData == 0;
    return lines.subspan(isHeader ? count - 1 : count);
}

/// The commonest width among rows of several fields, and of those the widest.
std::size_t usualWidth(Lines lines) {
    std::map<std::size_t, std::size_t, std::greater<>> counts{{1, 0}};
    for (const RowShape* row : lines) {
        counts[row->width] += row->width > 1 ? 1 : 0;
    }
    const auto [width, count] =
        *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
    return count == 0 ? 1 : width;
}

Lines fromFirstWideRow(Lines lines) {
    // A spreadsheet pads a title to the table's width, and a table may have a spare delimiter.
    const auto isWideEnough = [width = usualWidth(lines)](const RowShape* row) {
        return row->filled > (width > 2 ? 1 : 0) && row->width + 1 >= width &&
               (2 * row->filled > width || row->width >= width) && (width == 1 || row->width > 1);
    };
    const auto first = std::ranges::find_if(lines, isWideEnough);
    return first == lines.end() ? lines : Lines(first, lines.end());
}

/// A row that could be the header, though others above it are wide enough to be.
class Challenger {
public:
    Challenger(Lines lines, std::size_t index)
        : above_(lines.first(index)), row_(*lines[index]), body_(lines.subspan(index + 1)),
          evidence_(weigh(row_, body_)) {}

    bool wins() const {
        if (evidence_.ofData > 0) {
            return false;
        }
        const bool hasContrast = evidence_.ofHeader > 0;
        if (isAboveNarrower()) {
            return hasContrast || isSetApart() ||
                   allAbove([this](const RowShape* row) { return isSparse(*row); });
        }
        // Labels with their values, as wide as the table, need no gap if all columns contrast.
        const bool followsLabels = above_.size() > 1 && evidence_.ofHeader == row_.filled;
        return hasContrast && (isSetApart() || followsLabels) && !isAboveATable();
    }

private:
    template <typename Predicate>
    bool allAbove(Predicate predicate) const {
        return std::ranges::all_of(above_, predicate);
    }

    bool isSparse(const RowShape& row) const { return 2 * row.filled <= row_.filled; }

    /// By a blank row that does not recur below it, or by the colons of the labels above.
    bool isSetApart() const {
        const auto isLabelled = [](const RowShape* row) {
            return fieldOf(*row, 0).text.ends_with(u':');
        };
        return (above_.back() + 1 != &row_ && body_.front() == &row_ + 1) ||
               (isLabelled(above_.back()) && !isLabelled(&row_));
    }

    bool isAboveNarrower() const {
        std::size_t usedColumns = 0;
        for (std::size_t column = 0; column < row_.fields.size(); ++column) {
            usedColumns += usualForm(body_, column) == Form::Blank ? 0 : 1;
        }
        return allAbove([&](const RowShape* row) {
            const bool endsEarlier = row->fields.size() < row_.fields.size();
            // The corner of a cross table is blank.
            const bool lacksOnlyCorner = !endsEarlier && row->filled + 1 == row_.filled;
            return row->filled < std::min(row_.filled, usedColumns) && !lacksOnlyCorner &&
                   (endsEarlier || isSparse(*row));
        });
    }

    bool isAboveATable() const {
        constexpr std::size_t fewestRows = 3;
        const Evidence ofFirst = weigh(*above_.front(), above_.subspan(1));
        const bool standsAlone = above_.size() >= fewestRows && ofFirst.ofData == 0 &&
                                 ofFirst.ofHeader >= evidence_.ofHeader && isAboveUniform();
        return standsAlone || looksLikeRowOf(*above_.front());
    }

    /// Labels have values of all forms, and a table has one form in each column.
    bool isAboveUniform() const {
        const auto differ = [](const RowShape* row, const RowShape* next) {
            return row->fields.back().form != next->fields.back().form;
        };
        const Lines rest = above_.subspan(1);
        return std::ranges::adjacent_find(rest, differ) == rest.end();
    }

    /// A word among numbers, such as "absent", recurs, or lacks the capital that its heading has.
    bool looksLikeRowOf(const RowShape& header) const {
        const auto beginsAs = [](std::u16string_view text, CharacterCategory category) {
            return !text.empty() && categoryOf(text.front()) == category;
        };
        for (std::size_t column = 0; column < row_.fields.size(); ++column) {
            const std::u16string& word = row_.fields[column].text;
            const std::u16string& heading = fieldOf(header, column).text;
            const auto hasWord = [&](const RowShape* row) {
                return fieldOf(*row, column).text == word;
            };
            const bool lacksCapital = evidence_.ofHeader < row_.filled &&
                                      beginsAs(word, CharacterCategory::LowercaseLetter) &&
                                      beginsAs(heading, CharacterCategory::UppercaseLetter);
            if (!word.empty() && usualForm(body_, column) > Form::Word &&
                (lacksCapital || word == heading || std::ranges::any_of(body_, hasWord))) {
                return true;
            }
        }
        return false;
    }

    Lines above_;
    const RowShape& row_;
    Lines body_;
    Evidence evidence_;
};

std::vector<const RowShape*> filledRows(std::span<const RowShape> rows) {
    std::vector<const RowShape*> lines;
    for (const RowShape& row : rows) {
        if (!row.fields.empty()) {
            lines.push_back(&row);
        }
    }
    return lines;
}

} // namespace

void RowShape::add(std::u16string_view text, bool isExamined) {
    filled += text.empty() ? 0 : 1;
    if (isExamined && !text.empty()) {
        fields.resize(width);
        fields.push_back({formOf(text), std::u16string(text)});
    }
    ++width;
}

HeaderPlace findHeader(std::span<const RowShape> rows) {
    constexpr std::size_t longestTitle = 40;
    const std::vector<const RowShape*> filled = filledRows(rows);
    if (filled.empty()) {
        return {};
    }
    const Lines lines = fromFirstWideRow(withoutComments(filled));
    std::size_t first = 0;
    for (std::size_t index = 1; index + 1 < lines.size() && index <= longestTitle; ++index) {
        first = Challenger(lines.subspan(first), index - first).wins() ? index : first;
    }
    return judge(lines.subspan(first), rows.data());
}

HeaderPlace judgeFirstRow(std::span<const RowShape> rows) {
    const std::vector<const RowShape*> filled = filledRows(rows);
    return filled.empty() ? HeaderPlace() : judge(filled, rows.data());
}

} // namespace cascade
