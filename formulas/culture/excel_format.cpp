#include "culture/excel_format.h"

#include "core/text/message.h"
#include "culture/casing.h"
#include "culture/characters.h"
#include "culture/culture.h"
#include "culture/custom_number_format.h"
#include "culture/date_format.h"
#include "culture/excel_sections.h"
#include "culture/format_separators.h"
#include "culture/number_format.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace cascade {
namespace {

constexpr DateTime dayZero = DateTime::of(serialEpoch);
/// Reading a section looks ahead from each symbol, so its length must be bounded.
constexpr std::size_t longestFormat = 1'000;

std::shared_ptr<const Culture> takeLanguage(std::u16string_view& format) {
    constexpr std::u16string_view opening = u"[$-";
    const std::size_t end = format.find(u']');
    if (!format.starts_with(opening) || end == std::u16string_view::npos) {
        return nullptr;
    }
    const std::u16string_view tag =
        trimWhiteSpace(format.substr(opening.size(), end - opening.size()));
    std::shared_ptr<const Culture> language = tag.empty() ? nullptr : Culture::named(tag);
    if (!language) {
        throw FormatFault{message("\"{}\" is not a known language tag, such as fr-FR.", tag)};
    }
    format.remove_prefix(end + 1);
    return language;
}

void refuseUnsupported(std::u16string_view rest) {
    if (startsWithIgnoringCase(rest, u"General")) {
        throw FormatFault{"General is not supported. Leave the format out instead."};
    }
    if (rest[0] == u'[' || rest[0] == u']') {
        throw FormatFault{"Colours, conditions, currencies and elapsed times in square brackets "
                          "are not supported. Write \\[ and \\] for the brackets themselves."};
    }
    if (FormatSymbol{rest[0]}.isAnyOf(u"?*_@")) {
        throw FormatFault{message("Excel's {0} is not supported. Write \\{0} for the character.",
                                  rest.substr(0, 1))};
    }
}

using Symbols = std::vector<FormatSymbol>;

std::vector<Symbols> sectionsOf(std::u16string_view format) {
    std::vector<Symbols> sections(1);
    bool isInQuotes = false;
    for (; !format.empty(); format.remove_prefix(1)) {
        if (format[0] == u'"') {
            isInQuotes = !isInQuotes;
        } else if (isInQuotes) {
            sections.back().push_back({format[0], true});
        } else if (format[0] == u';') {
            sections.emplace_back();
        } else if (format[0] != u'\\') {
            refuseUnsupported(format);
            sections.back().push_back({format[0], false});
        } else if (format.size() > 1) {
            format.remove_prefix(1);
            sections.back().push_back({format[0], true});
        } else {
            throw FormatFault{"The format ends in a backslash. Write \\\\ for one."};
        }
    }
    if (isInQuotes) {
        throw FormatFault{"A quotation mark in the format is not closed."};
    }
    return sections;
}

std::optional<DateTime> momentOfSerial(double days) {
    constexpr Ticks millisecondsPerDay = ticksPerDay / ticksPerMillisecond;
    if (std::isnan(days) || std::abs(days) > Date::maxDays) {
        return std::nullopt;
    }
    return dayZero.plus(std::llround(days * millisecondsPerDay) * ticksPerMillisecond);
}

std::optional<DateTime> momentOf(const Value& value) {
    switch (value.kind()) {
    case Kind::Date:
        return DateTime::of(value.asDate());
    case Kind::Time:
        return dayZero.plus(value.asTime().ticks);
    case Kind::DateTime:
        return value.asDateTime();
    case Kind::DateTimeZone:
        return value.asDateTimeZone().local;
    case Kind::Duration:
        return dayZero.plus(value.asDuration().ticks);
    default:
        return value.isNumeric() ? momentOfSerial(value.toDouble()) : std::nullopt;
    }
}

std::optional<DecimalDigits> digitsOf(const Value& value) {
    constexpr int precision = 15;
    if (value.is(Kind::Decimal)) {
        return DecimalDigits(value.asDecimal());
    }
    if (value.is(Kind::Number)) {
        return DecimalDigits(value.asNumber(), precision);
    }
    const std::optional<DateTime> moment = momentOf(value);
    if (!moment) {
        return std::nullopt;
    }
    return DecimalDigits(Duration{moment->ticks - dayZero.ticks}.totalDays(), precision);
}

} // namespace

ExcelFormat::ExcelFormat(std::u16string_view format, Host host) : host_(host) {
    try {
        read(format);
    } catch (FormatFault& fault) {
        fault_ = std::move(fault.message);
    }
}

void ExcelFormat::read(std::u16string_view format) {
    if (format.size() > longestFormat) {
        throw FormatFault{message("A format has at most {} characters.", longestFormat)};
    }
    language_ = takeLanguage(format);
    if (equalsIgnoringCase(format, u"G")) {
        refuseUnsupported(u"General");
    }
    std::vector<Symbols> sections =
        language_ ? sectionsOf(toDotForm(format, language_->numbers())) : sectionsOf(format);
    if (sections.size() > sections_.size()) {
        throw FormatFault{"A format has at most three sections: positive;negative;zero."};
    }
    showsMoments_ = std::ranges::any_of(sections, showsMoment);
    for (std::size_t index = 0; index < sections.size(); ++index) {
        sections_[index] = showsMoments_
                               ? translateMomentSection(sections[index], host_ == Host::Excel)
                               : translateNumberSection(sections[index]);
    }
}

std::optional<std::u16string> ExcelFormat::write(const Value& value, const Culture& culture) const {
    const Culture& written = language_ ? *language_ : culture;
    if (!fault_.empty()) {
        return std::nullopt;
    }
    if (showsMoments_) {
        const std::optional<DateTime> moment = momentOf(value);
        return moment ? writeMoment(*moment, written) : std::nullopt;
    }
    if (value.is(Kind::Number) && !std::isfinite(value.asNumber())) {
        return formatNumber(value.asNumber(), u"", written.numbers());
    }
    const std::optional<DecimalDigits> digits = digitsOf(value);
    if (!digits) {
        return std::nullopt;
    }
    const auto& [positive, negative, zero] = sections_;
    if (positive.empty() && negative.empty() && !digits->isZero()) {
        return u"";
    }
    const bool signsZero = host_ == Host::PowerFx && value.is(Kind::Number) && value.asNumber() < 0;
    return formatCustom(*digits, positive + u';' + negative + u';' + zero, written.numbers(),
                        signsZero);
}

std::optional<std::u16string> ExcelFormat::writeMoment(DateTime moment,
                                                       const Culture& culture) const {
    const std::u16string& own = sections_[moment > dayZero ? 0 : moment < dayZero ? 1 : 2];
    const std::u16string& section = own.empty() ? sections_[0] : own;
    return section.empty() ? section : formatDateTime(moment, section, culture.dates());
}

} // namespace cascade
