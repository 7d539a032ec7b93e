#include "powerfx/values/conversions.h"

#include "core/values/guid.h"
#include "core/values/standard_text.h"
#include "culture/casing.h"
#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/number_format.h"
#include "culture/number_parsing.h"
#include "powerfx/values/calendar_arithmetic.h"
#include "powerfx/values/color_names.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/json_numbers.h"
#include "powerfx/values/moment_text.h"

namespace cascade::powerfx {
namespace {

Value cannotConvert(const Value& value, TypeKind target) {
    const std::string what = value.is(Kind::Text)
                                 ? message("The text \"{}\"", value.asText().substr(0, 60))
                                 : message("This {} value", kindName(value.kind()));
    return errorOf(ErrorKind::InvalidArgument, "{} cannot be converted to {}.", what,
                   Type(target).name());
}

template <typename Converted>
Value orFailure(const std::optional<Converted>& converted, const Value& value, TypeKind target) {
    return converted ? Value(*converted) : cannotConvert(value, target);
}

Value toNumber(const Value& value, TypeKind target, const Culture& culture) {
    const bool wantsFloat = target == TypeKind::Float;
    if (value.is(Kind::Text)) {
        const NumberSyntax syntax{.nonFinite = false};
        return wantsFloat ? orFailure(parseDouble(value.asText(), culture.numbers(), syntax), value,
                                      target)
                          : orFailure(parseDecimal(value.asText(), culture.numbers(), syntax),
                                      value, target);
    }
    if (value.is(Kind::Decimal)) {
        return wantsFloat ? Value(value.toDouble()) : value.plain();
    }
    double number = 0;
    if (value.is(Kind::Number)) {
        number = value.asNumber();
    } else if (value.is(Kind::Logical)) {
        number = value.asLogical() ? 1 : 0;
    } else if (isTemporal(value)) {
        number = Duration{readingOf(value).ticks - DateTime::of(serialEpoch).ticks}.totalDays();
    } else {
        return cannotConvert(value, target);
    }
    return wantsFloat ? finiteOrError(number)
                      : orFailure(Decimal::fromDouble(number), value, target);
}

Value toBoolean(const Value& value) {
    if (value.isNumeric()) {
        return value.toDouble() != 0;
    }
    if (value.is(Kind::Text) && (equalsIgnoringCase(value.asText(), u"true") ||
                                 equalsIgnoringCase(value.asText(), u"false"))) {
        return value.asText().size() == 4;
    }
    return value.is(Kind::Logical) ? value : cannotConvert(value, TypeKind::Boolean);
}

Value toText(const Value& value, const Culture& culture) {
    switch (value.kind()) {
    case Kind::Text:
        return value;
    case Kind::Logical:
        return Text(value.asLogical() ? u"true" : u"false");
    case Kind::Number:
        return formatNumber(value.asNumber(), u"", culture.numbers()).value();
    case Kind::Decimal:
        return formatNumber(value.asDecimal().normalized(), u"", culture.numbers()).value();
    case Kind::Date:
        return formatDateTime(readingOf(value), u"d", culture.dates()).value();
    case Kind::Time:
        return formatDateTime(readingOf(value), u"t", culture.dates()).value();
    case Kind::DateTime:
        return formatDateTime(readingOf(value), u"g", culture.dates()).value();
    case Kind::Guid:
        return value.as<Guid>().toText();
    case Kind::Null:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Color:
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
    return cannotConvert(value, TypeKind::Text);
}

Value parseReading(const Value& text, TypeKind target, const Culture& culture, Context& context) {
    const std::optional<DateTime> reading = target == TypeKind::Time
                                                ? readTime(text.asText(), culture, context)
                                                : readMoment(text.asText(), culture, context);
    return orFailure(reading, text, target);
}

Value toTemporal(const Value& value, TypeKind target, const Culture& culture, Context& context) {
    if (value.isNumeric()) {
        return addDays(zeroOf(target), value.toDouble(), context);
    }
    if (!value.is(Kind::Text) && !isTemporal(value)) {
        return cannotConvert(value, target);
    }
    if (isTemporal(value) && target == TypeKind::Time) {
        // As in Microsoft's, the days stay, and so a date still compares later than any time.
        return temporalOf(Kind::Time, readingOf(value), context);
    }
    Value temporal = value.is(Kind::Text) ? parseReading(value, target, culture, context) : value;
    if (temporal.isError()) {
        return temporal;
    }
    const DateTime reading = readingOf(temporal);
    if (target == TypeKind::DateTime) {
        return reading;
    }
    return target == TypeKind::Date ? Value(reading.date()) : Value(reading.time());
}

} // namespace

Value convertScalar(const Value& value, TypeKind target, const Culture& culture, Context& context) {
    if (value.isNull() || value.isError()) {
        return value;
    }
    if (value.is(Kind::Text) && value.asText().empty() && target != TypeKind::Text) {
        return {};
    }
    switch (target) {
    case TypeKind::Boolean:
        return toBoolean(value);
    case TypeKind::Decimal:
    case TypeKind::Float:
        return toNumber(value, target, culture);
    case TypeKind::Text:
        return toText(value, culture);
    case TypeKind::Guid:
        if (const Ref<const Guid> guid =
                value.is(Kind::Text) ? Guid::parse(value.asText()) : nullptr) {
            return guid;
        }
        return value.is(Kind::Guid) ? value : cannotConvert(value, target);
    case TypeKind::Color:
        return value.is(Kind::Color) ? value : cannotConvert(value, target);
    default:
        return toTemporal(value, target, culture, context);
    }
}

Value convertScalar(const Value& value, TypeKind target, Context& context) {
    // Constants are converted between the two kinds of number while there is no culture yet.
    const bool needsCulture = value.is(Kind::Text) || target == TypeKind::Text;
    return convertScalar(value, target, needsCulture ? context.culture() : Culture::invariant(),
                         context);
}

Value convertDynamic(const Value& value, TypeKind target, Context& context) {
    if (target == TypeKind::Text && value.isNumeric()) {
        return jsonSpellingOf(value);
    }
    if (target == TypeKind::Color && value.is(Kind::Text) && !value.asText().empty()) {
        return orFailure(readHexadecimalColor(value.asText()), value, target);
    }
    if (!Type(target).isTemporal() || !(value.isNumeric() || value.is(Kind::Text))) {
        return convertScalar(value, target, context);
    }
    const bool isInForm =
        value.is(Kind::Text) && (value.asText().empty() || isJsonMoment(value.asText()) ||
                                 (target == TypeKind::Time && isJsonTime(value.asText())));
    return isInForm ? convertScalar(value, target, Culture::invariant(), context)
                    : errorOf(ErrorKind::InvalidArgument,
                              "A Dynamic value converts to {} only from text in ISO 8601, such as "
                              "\"2026-01-31T08:00:00Z\".",
                              Type(target).name());
}

Value zeroOf(TypeKind kind) {
    switch (kind) {
    case TypeKind::Boolean:
        return false;
    case TypeKind::Decimal:
        return Decimal();
    case TypeKind::Float:
        return 0.0;
    case TypeKind::Text:
        return Text();
    case TypeKind::Date:
        return serialEpoch;
    case TypeKind::Time:
        return Time();
    case TypeKind::DateTime:
        return DateTime::of(serialEpoch);
    case TypeKind::Color:
        return Color();
    default:
        return {};
    }
}

std::u16string floatLiteral(double number) {
    return toUtf16(shortestText(number));
}

Text jsonTextOf(const Value& scalar) {
    if (isTemporal(scalar)) {
        const auto* format = scalar.is(Kind::Date)   ? u"yyyy-MM-dd"
                             : scalar.is(Kind::Time) ? u"HH:mm:ss.fff"
                                                     : u"yyyy-MM-ddTHH:mm:ss.fff";
        return formatDateTime(readingOf(scalar), format, Culture::invariant().dates()).value();
    }
    if (scalar.is(Kind::Color)) {
        return Text::fromUtf8(cssText(scalar.asColor()));
    }
    const Value text = toText(scalar, Culture::invariant());
    return text.is(Kind::Text) ? text.shareText() : Text();
}

} // namespace cascade::powerfx
