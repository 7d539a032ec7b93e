#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/date_pattern.h"
#include "culture/interned.h"
#include "culture/time_zone.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/library/text/language_tags.h"
#include "powerfx/library/text/text_format.h"
#include "powerfx/values/calendar_arithmetic.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/conversions.h"

#include <algorithm>

namespace cascade::powerfx {
namespace {

/// A member's text is the standard format of .NET, and then `24` for the 24-hour clock.
constexpr auto namedFormatMembers = std::to_array<EnumerationMember>({
    {.name = "LongDate", .text = u"D"},
    {.name = "LongDateTime", .text = u"F"},
    {.name = "LongDateTime24", .text = u"F24"},
    {.name = "LongTime", .text = u"T"},
    {.name = "LongTime24", .text = u"T24"},
    {.name = "ShortDate", .text = u"d"},
    {.name = "ShortDateTime", .text = u"g"},
    {.name = "ShortDateTime24", .text = u"g24"},
    {.name = "ShortTime", .text = u"t"},
    {.name = "ShortTime24", .text = u"t24"},
    {.name = "UTC", .text = u"U"},
});

constexpr Enumeration namedFormats{.name = "DateTimeFormat",
                                   .description = "A culture's own ways to write dates and times.",
                                   .members = namedFormatMembers};

/// A format that is known before the formula runs. The culture is not.
class PreparedFormat final : public Object {
public:
    explicit PreparedFormat(std::u16string_view text)
        : text_(text), inDotForm_(text_, Culture::invariant()) {}

    const std::string& fault() const { return inDotForm_.fault; }

    const TextFormat& in(const Culture& culture) const {
        const NumberSymbols& symbols = culture.numbers();
        if (symbols.decimalSeparator == u"." && symbols.groupSeparator == u",") {
            return inDotForm_;
        }
        return *others_.get(&culture, [&] { return std::make_shared<TextFormat>(text_, culture); });
    }

private:
    Text text_;
    TextFormat inDotForm_;
    mutable Interned<const Culture*, TextFormat> others_;
};

/// The value of a call that has a format, or else what the call gives.
Value formattedValue(const Call& call) {
    const auto isBlank = [](const Value& argument) { return argument.isNull(); };
    if (call[1].isNull() ||
        (call.type(0).is(TypeKind::Dynamic) && std::ranges::any_of(call.arguments(), isBlank))) {
        return Text();
    }
    if (call[0].isNull()) {
        return 0.0;
    }
    return call[0].isNumeric() || isTemporal(call[0])
               ? call[0]
               : call.invalid(0, "must be a number, a date or a time when there is a format");
}

Value writeIn(const Call& call, const TextFormat& given) {
    Value value = formattedValue(call);
    if (value.isError() || value.is(Kind::Text)) {
        return value;
    }
    if (!given.fault.empty()) {
        return errorOf(ErrorKind::InvalidArgument, given.fault);
    }
    if (!given.warning.empty()) {
        call.context().warn(given.warning);
    }
    if (const auto text = given.format.write(value, cultureArgument(call, 2))) {
        return *text;
    }
    return errorOf(ErrorKind::InvalidArgument, "A format shows dates in the years 1 to 9999, and "
                                               "at most seven places of a second.");
}

Value writeInGivenFormat(const Call& call) {
    return writeIn(call,
                   TextFormat(call[1].isNull() ? u"" : call.text(1), call.context().culture()));
}

Value writeInPreparedFormat(const Call& call) {
    return writeIn(call, call.prepared<PreparedFormat>().in(call.context().culture()));
}

Value writeInNamedFormat(const Call& call) {
    const Value given = formattedValue(call);
    Value value =
        given.isNumeric() ? convertScalar(given, TypeKind::DateTime, call.context()) : given;
    if (!isTemporal(value)) {
        return value;
    }
    const std::u16string_view name = call.text(1);
    const DateSymbols& symbols = cultureArgument(call, 2).dates();
    if (name == u"U") {
        return formatDateTime(call.context().timeZone().toUtc(readingOf(value)),
                              u"yyyy-MM-ddTHH:mm:ss.fffZ", Culture::invariant().dates())
            .value();
    }
    const std::u16string format = expandDateFormat(name[0], symbols).value();
    return formatDateTime(readingOf(value), name.size() > 1 ? on24HourClock(format) : format,
                          symbols)
        .value();
}

/// A format is checked once, where it is known before the formula runs.
std::string prepareFormat(CallCheck& call) {
    const std::optional<Value> text = call.constant(1);
    if (!text || !text->is(Kind::Text)) {
        call.setBody(writeInGivenFormat);
        return "";
    }
    const auto prepared = make<PreparedFormat>(text->asText());
    call.prepare(prepared);
    call.setBody(writeInPreparedFormat);
    return prepared->fault();
}

void checkText(CallCheck& call) {
    const Type& type = call.type(0);
    const std::size_t wholeCall = call.size();
    if (!canCoerce(type, TypeKind::Text)) {
        call.refuse(wholeCall,
                    message("{} cannot be converted to text. JSON can write it.", type.describe()));
    } else if (call.size() == 1) {
        call.want(0, TypeKind::Text);
    } else if (!type.isNumeric() && !type.isTemporal() && !type.is(TypeKind::Blank) &&
               !type.is(TypeKind::Dynamic)) {
        call.refuse(wholeCall, message("Text takes a format only for a number, a date or a time, "
                                       "but its value is {}.",
                                       type.describe()));
    } else if (call.type(1) == Type::of(namedFormats)) {
        call.want(1, call.type(1));
        call.setBody(writeInNamedFormat);
    } else if (std::string fault = prepareFormat(call); !fault.empty()) {
        call.refuse(wholeCall, std::move(fault));
    }
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Text",
     .parameters = {takes::any("value").keepingBlank(),
                    takes::text("format").optional().keepingBlank(),
                    takes::text("language").optional().keepingBlank()},
     .gives = Gives::Text,
     .description = "A value as text. A number, date or time may be given one of Excel's formats "
                    "or a DateTimeFormat, and a language. A number format has the separators of "
                    "the workbook's culture, and the result those of the language.",
     .example = R"(Text(1234.5, "#,##0.00", "de-DE"))",
     .exampleResult = R"("1.234,50")",
     .check = checkText,
     .run = [](const Call& call) { return call[0]; }},
});

constexpr std::array enumerations{&namedFormats};

} // namespace

Family formattingFamily() {
    return {"Conversion", functions, enumerations};
}

} // namespace cascade::powerfx
