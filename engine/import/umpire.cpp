#include "import/umpire.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "culture/casing.h"
#include "culture/culture.h"
#include "import/fields.h"

#include <algorithm>

namespace cascade {
namespace {

/// Whether some value would be read otherwise, or not at all, by the rival convention.
bool showsConvention(const ColumnReading& reading, const Column& column) {
    ColumnReading rival = reading;
    const bool isAmerican = reading.culture->tag() == "en-US";
    rival.culture = Culture::named(isAmerican ? "de-DE" : "en-US");
    for (std::size_t row = 0; row < column.size(); ++row) {
        CancelScope::check();
        const Value value = column.outcome(row);
        const bool isSpelledOut = value.is(Kind::Text) && reading.kind != Kind::Number &&
                                  std::ranges::count_if(value.asText(), isAsciiLetter) > 2;
        if (!value.isNull() && !isSpelledOut && reading.read(value) && !rival.read(value)) {
            return true;
        }
    }
    return false;
}

/// Degrees do not reach a thousand.
bool namesDegrees(std::u16string_view heading) {
    const auto is = [heading](auto word) { return equalsIgnoringCase(heading, word); };
    return is(u"lat") || is(u"lon") || is(u"lng") ||
           mentions(heading, {u"latitude", u"longitude", u"latitud", u"longitud", u"breitengrad",
                              u"längengrad"});
}

std::string_view firstPartOf(DayOrder order) {
    return order == DayOrder::DayFirst ? "day" : order == DayOrder::MonthFirst ? "month" : "year";
}

} // namespace

std::optional<ColumnReading> Umpire::choose(std::size_t column) {
    const Readings& rivals = readings_[column];
    if (rivals.size() < 2) {
        return rivals.empty() ? std::nullopt : std::optional(rivals.front());
    }
    if (rivals.front().kind == Kind::Number) {
        plan_.used.decimalMark = decimalMark(column);
        return *std::ranges::find(rivals, plan_.used.decimalMark, &ColumnReading::decimalMark);
    }
    plan_.used.dayOrder = dayOrder(column);
    return *std::ranges::find(rivals, plan_.used.dayOrder, &ColumnReading::dayOrder);
}

template <typename Convention>
std::optional<Convention> Umpire::shownElsewhere(bool byNumbers,
                                                 Convention (ColumnReading::*of)() const) const {
    std::set<Convention> shown;
    for (std::size_t column = 0; column < readings_.size(); ++column) {
        const Readings& own = readings_[column];
        if (own.size() == 1 && own[0].readsText && (own[0].kind == Kind::Number) == byNumbers &&
            showsConvention(own[0], table_.column(column))) {
            shown.insert((own[0].*of)());
        }
    }
    return shown.size() == 1 ? std::optional(*shown.begin()) : std::nullopt;
}

Value Umpire::example(std::size_t column) const {
    const Readings& rivals = readings_[column];
    for (std::size_t row = 0;; ++row) {
        Value value = table_.column(column).outcome(row);
        const auto readBy = [&](const ColumnReading& rival) {
            return rival.read(value).value_or(Value());
        };
        if (value.is(Kind::Text) && !readBy(rivals.front()).isIdenticalTo(readBy(rivals.back()))) {
            return value;
        }
    }
}

DecimalMark Umpire::decimalMark(std::size_t column) {
    if (request_.choices.decimalMark) {
        return *request_.choices.decimalMark;
    }
    const std::optional<DecimalMark> shown = shownElsewhere(true, &ColumnReading::decimalMark);
    const Value number = example(column);
    const bool hasPoint = number.asText().find(u'.') != std::u16string_view::npos;
    if (namesDegrees(table_.names()[column])) {
        return hasPoint ? DecimalMark::Point : DecimalMark::Comma;
    }
    // Devices write coordinates with a point even into a file of commas. So a point is surely a
    // group mark only if another column has groups too.
    const bool hasGroupsElsewhere = std::ranges::any_of(
        readings_, [](const Readings& own) { return own.size() == 1 && own[0].hasGroups; });
    if (shown && (shown == DecimalMark::Point || hasGroupsElsewhere || !hasPoint)) {
        return *shown;
    }
    // Files are parted by semicolons where the comma is taken.
    const std::optional<char16_t> delimiter = plan_.used.delimiter;
    const bool isComma = shown || delimiter == u';' ||
                         (request_.locale->dialect() == Dialect::Comma &&
                          (delimiter != u',' || table_.columnCount() == 1));
    plan_.assume(Assumption::Topic::DecimalMark,
                 message("In '{}', {} could have a fraction or thousands. Assumed a decimal {}.",
                         table_.names()[column], number.asText(), isComma ? "comma" : "point"));
    return isComma ? DecimalMark::Comma : DecimalMark::Point;
}

DayOrder Umpire::dayOrder(std::size_t column) {
    const Readings& rivals = readings_[column];
    const auto isPossible = [&rivals](std::optional<DayOrder> order) {
        return std::ranges::count(rivals, order, &ColumnReading::dayOrder) > 0;
    };
    if (isPossible(request_.choices.dayOrder)) {
        return *request_.choices.dayOrder;
    }
    if (const auto shown = shownElsewhere(false, &ColumnReading::dayOrder); isPossible(shown)) {
        return *shown;
    }
    // Hardly anyone who writes the month or a short year first parts a date with dots.
    const Value date = example(column);
    const bool isDotted = date.asText().find(u'.') < date.asText().find_first_of(u"/-");
    const DayOrder habit = isDotted ? DayOrder::DayFirst : dayOrderOf(*request_.locale);
    const DayOrder order = isPossible(habit)                ? habit
                           : isPossible(DayOrder::DayFirst) ? DayOrder::DayFirst
                                                            : rivals.front().dayOrder();
    plan_.assume(
        Assumption::Topic::DayOrder,
        message(isPossible(DayOrder::YearFirst)
                    ? "In '{}', the year of {} could be first or last. Assumed the {} first."
                    : "In '{}', no day is above 12, so {} has two readings. Assumed the {} first.",
                table_.names()[column], date.asText(), firstPartOf(order)));
    return order;
}

} // namespace cascade
