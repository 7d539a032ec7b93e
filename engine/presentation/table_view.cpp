#include "presentation/table_view.h"

#include "core/values/kinds.h"
#include "culture/casing.h"
#include "culture/collation.h"
#include "value_text/display.h"
#include "value_text/plain_text.h"
#include "value_text/typed_values.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <unordered_map>

namespace cascade {
namespace {

constexpr std::size_t mostBars = 10;

/// Both kinds of number are one family, and so are dates with and without a time.
Kind familyOf(const Value& value) {
    if (value.isNumeric()) {
        return Kind::Number;
    }
    return value.is(Kind::Date) ? Kind::DateTime : value.kind();
}

/// A place on a line. A double alone would merge long Decimals, and times a few ticks apart.
struct Position {
    struct Hash {
        std::size_t operator()(const Position& position) const {
            return std::hash<double>()(position.nearest) ^ position.digits.hash();
        }
    };

    static Position ofCount(std::int64_t count) {
        return {static_cast<double>(count), Decimal(count)};
    }
    /// It equals the Decimal that is written the same.
    static Position ofNumber(double number) {
        return {number, Decimal::parse(toPlainText(number)).value_or(Decimal())};
    }
    /// Decimal::toDouble does not always give the nearest.
    static Position ofDecimal(Decimal number) {
        return {fromPlainText(Kind::Number, number.toString())->asNumber(), number};
    }

    auto operator<=>(const Position&) const = default;

    double nearest = 0;
    Decimal digits;
};

/// Where a value lies among those of its family, if they lie on a line.
std::optional<Position> positionOf(const Value& value) {
    switch (value.kind()) {
    case Kind::Logical:
        return Position::ofCount(value.asLogical() ? 1 : 0);
    case Kind::Number:
        if (std::isnan(value.toDouble())) {
            return std::nullopt;
        }
        return Position::ofNumber(value.toDouble());
    case Kind::Decimal:
        return Position::ofDecimal(value.asDecimal());
    case Kind::Date:
        return Position::ofCount(DateTime::of(value.asDate()).ticks);
    case Kind::Time:
        return Position::ofCount(value.asTime().ticks);
    case Kind::DateTime:
        return Position::ofCount(value.asDateTime().ticks);
    case Kind::DateTimeZone:
        return Position::ofCount(value.asDateTimeZone().utc().ticks);
    case Kind::Duration:
        return Position::ofCount(value.asDuration().ticks);
    case Kind::Null:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return std::nullopt;
}

/// Orders the values of a column for the eye. Equal keys mean equal values, for scalars.
struct SortKey {
    bool isUnordered = false;
    Kind family = Kind::Null;
    Position position;
    std::string letters;

    auto operator<=>(const SortKey&) const = default;
};

SortKey keyOf(const Value& value, const Collation& collation) {
    if (value.is(Kind::Text)) {
        return {false, Kind::Text, {}, collation.sortKey(value.asText())};
    }
    const std::optional<Position> position = positionOf(value);
    return {!position, familyOf(value), position.value_or(Position())};
}

class RowFilter {
public:
    RowFilter(std::u16string_view filter, const Culture& locale)
        : locale_(locale), collation_(Collation::of(locale, Sensitivity::Accents)), text_(filter) {
        const std::size_t end = std::min(filter.find_first_not_of(u"<=>"), filter.size());
        comparison_ = filter.substr(0, end);
        const std::u16string_view typed = trimWhiteSpace(filter.substr(end));
        const Value operand = readTypedValue(typed, locale);
        operand_ = keyOf(operand, collation_);
        numericOperand_ =
            keyOf(readTypedValue(typed, Kind::Decimal, locale).value_or(operand), collation_);
    }

    bool accepts(const Value& value) const {
        if (comparison_.empty()) {
            return findIgnoringCase(displayText(value, locale_), text_) != std::u16string::npos;
        }
        const SortKey key = keyOf(value, collation_);
        const SortKey& operand = value.isNumeric() ? numericOperand_ : operand_;
        if (key.family != operand.family) {
            return comparison_ == u"<>";
        }
        const char16_t relation = key == operand ? u'=' : key < operand ? u'<' : u'>';
        return comparison_.find(relation) != std::u16string::npos;
    }

private:
    const Culture& locale_;
    const Collation& collation_;
    std::u16string text_;
    std::u16string comparison_;
    SortKey operand_;
    SortKey numericOperand_; ///< `007` is a code beside texts, and seven beside numbers.
};

void sortRows(std::vector<RowIndex>& rows, const Column& column, bool descending,
              const Culture& locale, const CancelFlag& cancel) {
    const Collation& collation = Collation::of(locale);
    std::vector<SortKey> keys(column.size());
    for (const RowIndex row : rows) {
        cancel.check();
        keys[row] = keyOf(column.outcome(row), collation);
    }
    std::ranges::stable_sort(rows, [&](RowIndex left, RowIndex right) {
        const bool flips = descending && keys[left].isUnordered == keys[right].isUnordered;
        return flips ? keys[right] < keys[left] : keys[left] < keys[right];
    });
}

/// The distinct values of a column with their counts, as they first occur.
class Tally {
public:
    void add(const Value& value) {
        std::size_t place = bars.size();
        if (value.is(Kind::Text)) {
            place = texts_.try_emplace(value.shareText(), place).first->second;
        } else if (const std::optional<Position> position = positionOf(value)) {
            auto& family = positions_.at(static_cast<std::size_t>(familyOf(value)));
            place = family.try_emplace(*position, place).first->second;
        } else if (isReadableScalar(value.kind())) {
            place = others_.try_emplace(toPlainText(value), place).first->second;
        }
        if (place == bars.size()) {
            bars.push_back({value});
        }
        ++bars[place].count;
    }

    std::vector<ColumnProfile::Bar> bars;

private:
    std::unordered_map<Text, std::size_t> texts_;
    std::array<std::unordered_map<Position, std::size_t, Position::Hash>,
               static_cast<std::size_t>(Kind::Color)>
        positions_;
    std::unordered_map<std::string, std::size_t> others_;
};

/// The least and the greatest of some values that are not null.
template <typename Key>
struct Extremes {
    void add(const Value& value, const Key& key) {
        if (least.isNull() || key < leastKey) {
            least = value;
            leastKey = key;
        }
        if (greatest.isNull() || key > greatestKey) {
            greatest = value;
            greatestKey = key;
        }
    }

    Value least;
    Value greatest;
    Key leastKey;
    Key greatestKey;
};

/// Each range is named by the least and the greatest value in it.
std::vector<ColumnProfile::Bar> inRanges(const std::vector<ColumnProfile::Bar>& values,
                                         double least, double width) {
    std::vector<ColumnProfile::Bar> ranges(mostBars);
    std::vector<Extremes<Position>> ends(mostBars);
    for (const auto& [value, unused, count] : values) {
        const Position position = *positionOf(value);
        const double share = (position.nearest - least) / width;
        const std::size_t index =
            std::min(static_cast<std::size_t>(share * mostBars), mostBars - 1);
        ends[index].add(value, position);
        ranges[index] = {ends[index].least, ends[index].greatest, ranges[index].count + count};
    }
    return ranges;
}

} // namespace

std::vector<RowIndex> viewRows(const Table& table, const ViewSettings& settings,
                               const Culture& locale, const CancelFlag& cancel) {
    std::vector<RowIndex> rows(table.rowCount());
    std::iota(rows.begin(), rows.end(), 0);
    if (!settings.filter.empty()) {
        const RowFilter filter(settings.filter, locale);
        std::span columns(table.parts().columns);
        columns = settings.filterColumn ? columns.subspan(*settings.filterColumn, 1) : columns;
        std::erase_if(rows, [&](RowIndex row) {
            cancel.check();
            return std::ranges::none_of(columns, [&](const Ref<const Column>& column) {
                return filter.accepts(column->outcome(row));
            });
        });
    }
    if (settings.sortColumn) {
        sortRows(rows, table.column(*settings.sortColumn), settings.descending, locale, cancel);
    }
    return rows;
}

ColumnProfile profileColumn(const Column& column, const Culture& locale, const CancelFlag& cancel) {
    ColumnProfile profile;
    Tally tally;
    for (std::size_t row = 0; row < column.size(); ++row) {
        cancel.check();
        const Value value = column.outcome(row);
        if (value.isError()) {
            ++profile.errors;
        } else if (value.isNull() || (value.is(Kind::Text) && value.asText().empty())) {
            ++profile.empty;
        } else {
            ++profile.valid;
            tally.add(value);
        }
    }
    std::vector<ColumnProfile::Bar>& values = tally.bars;
    profile.distinct = values.size();
    if (values.empty()) {
        return profile;
    }

    const Collation& collation = Collation::of(locale);
    Extremes<SortKey> extremes;
    for (const ColumnProfile::Bar& bar : values) {
        cancel.check();
        extremes.add(bar.from, keyOf(bar.from, collation));
    }
    if (extremes.leastKey.family == extremes.greatestKey.family &&
        !extremes.greatestKey.isUnordered) {
        profile.minimum = extremes.least;
        profile.maximum = extremes.greatest;
    }
    const std::optional<Position> least = positionOf(profile.minimum);
    const double width = least ? positionOf(profile.maximum)->nearest - least->nearest : 0;
    if (values.size() > mostBars && width > 0 && std::isfinite(width)) {
        profile.histogram = inRanges(values, least->nearest, width);
    } else {
        std::ranges::stable_sort(values, std::greater(), &ColumnProfile::Bar::count);
        values.resize(std::min(values.size(), mostBars));
        profile.histogram = std::move(values);
    }
    return profile;
}

} // namespace cascade
