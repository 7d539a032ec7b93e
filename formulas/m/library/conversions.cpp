#include "m/library/conversions.h"

#include "core/text/byte_digits.h"
#include "core/text/unicode.h"
#include "core/values/guid.h"
#include "culture/casing.h"
#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/duration_text.h"
#include "culture/number_format.h"
#include "m/library/library.h"
#include "m/library/moment_conversion.h"
#include "m/library/number_conversion.h"

#include <algorithm>

namespace cascade::m {
namespace {

bool isMoment(TypeKind kind) {
    return kind == TypeKind::Date || kind == TypeKind::Time || kind == TypeKind::DateTime ||
           kind == TypeKind::DateTimeZone;
}

std::optional<Value> logicalFromText(std::u16string_view text) {
    const bool isTrue = equalsIgnoringCase(text, u"true");
    return isTrue || equalsIgnoringCase(text, u"false") ? std::optional<Value>(isTrue)
                                                        : std::nullopt;
}

std::optional<Value> guidFromText(std::u16string_view text) {
    const Ref<const Guid> guid = Guid::parse(text);
    return guid ? std::optional<Value>(guid->toText()) : std::nullopt;
}

std::u16string momentText(DateTime moment, std::u16string_view format, const Culture& culture) {
    return formatDateTime(moment, format, culture.dates()).value();
}

/// What Windows makes of an unknown tag that ends in two letters for a region, or null: its
/// language, or the invariant culture if that is unknown too and has the form of one.
std::shared_ptr<const Culture> nearestCulture(Context& context, std::u16string_view tag) {
    const std::size_t hyphen = tag.rfind(u'-');
    if (hyphen == std::u16string_view::npos || hyphen == 0 || hyphen + 3 != tag.size() ||
        !std::ranges::all_of(tag.substr(hyphen + 1), isAsciiLetter)) {
        return nullptr;
    }
    const std::u16string_view code = tag.substr(0, hyphen);
    if (std::shared_ptr<const Culture> language = Culture::named(code)) {
        context.warn(message("The region of \"{}\" is not known, so it means \"{}\".", tag,
                             language->tag()));
        return language;
    }
    if (code.size() < 2 || code.size() > 3 || !std::ranges::all_of(code, isAsciiLetter)) {
        return nullptr;
    }
    context.warn(
        message("The language of \"{}\" is not known, so it means the invariant culture.", tag));
    return Culture::named(std::u16string_view());
}

} // namespace

const Culture& cultureOf(Context& context, const Value& name) {
    if (name.isNull()) {
        return context.culture();
    }
    std::shared_ptr<const Culture> culture = Culture::named(expectText(name));
    if (!culture) {
        culture = nearestCulture(context, name.asText());
    }
    if (!culture) {
        raiseError(Reason::Expression,
                   message("The culture \"{}\" is not known. Name one such as \"en-US\" or \"de\".",
                           name.asText()),
                   name);
    }
    return *culture;
}

Reason reasonOfFailure(TypeKind target) {
    return target == TypeKind::Logical || target == TypeKind::Time || target == TypeKind::Duration
               ? Reason::Expression
               : Reason::DataFormat;
}

Value unconvertible(const Value& value, TypeKind target) {
    return errorValue(reasonOfFailure(target),
                      message("We cannot convert {} to type {}.", describe(value), titleOf(target)),
                      value);
}

std::u16string numberText(const Value& number, const Culture& culture) {
    if (number.is(Kind::Decimal)) {
        return formatNumber(number.asDecimal(), u"", culture.numbers()).value();
    }
    const double value = number.asNumber();
    return formatNumber(value, isWholeIn64Bits(value) ? u"D" : u"R", culture.numbers()).value();
}

Text textFrom(const Value& value, const Culture& culture) {
    switch (value.kind()) {
    case Kind::Text:
        return value.shareText();
    case Kind::Logical:
        return value.asLogical() ? u"true" : u"false";
    case Kind::Number:
    case Kind::Decimal:
        return numberText(value, culture);
    case Kind::Date:
        return momentText(DateTime::of(value.asDate()), u"d", culture);
    case Kind::Time:
        return momentText(DateTime::of(serialEpoch, value.asTime()), u"t", culture);
    case Kind::DateTime:
        return momentText(value.asDateTime(), u"G", culture);
    case Kind::DateTimeZone:
        return formatDateTime(value.asDateTimeZone(), u"", culture.dates()).value();
    case Kind::Duration:
        return formatDuration(value.asDuration());
    case Kind::Binary:
        limits::checkTextLength(static_cast<double>(value.as<Binary>().bytes().size()) * 4 / 3);
        return Text::fromUtf8(toBase64(value.as<Binary>().bytes()));
    case Kind::Guid:
        return value.as<Guid>().toText();
    case Kind::Null:
    case Kind::Color:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    raiseConversionError(value, TypeKind::Text);
}

Value exactNumber(Decimal number) {
    constexpr std::uint64_t sixteenDigits = 1'000'000'000'000'000;
    constexpr int exactPowersOfTen = 22;
    const auto isShort = [](Decimal each) {
        return each.high() == 0 && each.low() < sixteenDigits && each.scale() <= exactPowersOfTen;
    };
    number = isShort(number) ? number : number.normalized();
    return isShort(number) ? Value(number.toDouble()) : Value(number);
}

Converter::Converter(Context& context, const Type& type, const Culture& culture, Rounding rounding)
    : context_(share(context)), culture_(&culture), kind_(type.typeKind()), claim_(type.claim()),
      rounding_(rounding) {
    constexpr TypeKind others[] = {TypeKind::Any,    TypeKind::AnyNonNull, TypeKind::Logical,
                                   TypeKind::Number, TypeKind::Duration,   TypeKind::Text,
                                   TypeKind::Binary};
    if (!isMoment(kind_) && std::ranges::find(others, kind_) == std::end(others)) {
        fail("Values cannot be converted to type {}.", titleOf(kind_));
    }
}

Value Converter::operator()(const Value& value) const {
    if (keeps(value.kind())) {
        return value;
    }
    if (!value.is(Kind::Text)) {
        return convert(value);
    }
    if (std::optional<Value> converted = tryText(value.asText())) {
        return std::move(*converted);
    }
    if (kind_ == TypeKind::Number) {
        return numberError(value, *culture_, claim_);
    }
    if (isMoment(kind_)) {
        return momentFromText(*context_, value, kind_, *culture_, u"");
    }
    if (kind_ == TypeKind::Binary) {
        return convert(value);
    }
    return errorValue(reasonOfFailure(kind_),
                      message("We cannot read {} as {}.", describe(value),
                              kind_ == TypeKind::Logical ? "true or false"
                              : kind_ == TypeKind::Text  ? "a GUID of 32 hexadecimal digits"
                                                         : "a duration such as 1.02:30:00"),
                      value);
}

std::optional<Value> Converter::tryText(std::u16string_view text) const {
    if (kind_ == TypeKind::Number) [[likely]] {
        return numberFromText(text, *culture_, claim_, rounding_);
    }
    if (keeps(Kind::Text)) {
        return Text(text);
    }
    if (kind_ == TypeKind::Binary) {
        return std::nullopt;
    }
    text = trimWhiteSpace(text);
    if (text.empty()) {
        return Value();
    }
    switch (kind_) {
    case TypeKind::Logical:
        return logicalFromText(text);
    case TypeKind::Duration:
        return parseDuration(text);
    case TypeKind::Text:
        return guidFromText(text);
    default:
        const std::optional<ParsedMoment> parsed = readMoment(text, kind_, *culture_, anyLeapYear);
        return parsed && !parsed->assumesYear ? momentOf(*parsed, kind_, context_->timeZone())
                                              : std::nullopt;
    }
}

bool Converter::keeps(Kind kind) const {
    if (kind == Kind::Null || kind == Kind::Error || kind_ == TypeKind::Any ||
        kind_ == TypeKind::AnyNonNull) {
        return true;
    }
    if (kind_ == TypeKind::Number) {
        const bool isPlain = claim_ == TypeClaim::None || claim_ == TypeClaim::Percentage;
        return (kind == Kind::Number && (isPlain || claim_ == TypeClaim::Double)) ||
               (kind == Kind::Decimal && (isPlain || claim_ == TypeClaim::Decimal));
    }
    return typeKindOf(kind) == kind_ && kind != Kind::Guid && claim_ != TypeClaim::Guid;
}

Value Converter::convert(const Value& value) const {
    switch (kind_) {
    case TypeKind::Number:
        return numberFrom(value, claim_, rounding_, context_->timeZone());
    case TypeKind::Logical:
        return value.isNumeric() ? Value(value.toDouble() != 0) : unconvertible(value, kind_);
    case TypeKind::Duration:
        return durationFrom(value);
    case TypeKind::Text:
        return outcomeOf([&] {
            const Value text = textFrom(value, *culture_);
            return claim_ == TypeClaim::Guid ? (*this)(text) : text;
        });
    case TypeKind::Binary:
        return outcomeOf(
            [&] { return forced(libraryFunction("Binary.From")(*context_, {value})); });
    default:
        return momentFrom(value, kind_, context_->timeZone());
    }
}

} // namespace cascade::m
