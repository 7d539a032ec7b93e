#include "powerfx/library/scalar_families.h"
#include "powerfx/library/text/language_tags.h"
#include "powerfx/values/calendar_arithmetic.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/conversions.h"

namespace cascade::powerfx {
namespace {

void checkNumberSource(CallCheck& call) {
    const Type& type = call.type(0);
    if (type.heldKind() != TypeKind::Float && !canCoerce(type, TypeKind::Float)) {
        call.refuse(0, message("{} cannot be converted to a number.", type.describe()));
    }
}

void checkMomentText(CallCheck& call) {
    if (!call.type(0).is(TypeKind::Dynamic) && !call.type(0).isTemporal()) {
        call.want(0, TypeKind::Text);
    }
}

Value readValue(const Call& call) {
    const Culture& culture = cultureArgument(call, 1);
    const TypeKind target = call.resultType().kind();
    if (target == TypeKind::Time && isTemporal(call[0])) {
        return readingOf(call[0]).time();
    }
    // With a language, a Dynamic value's text is read as any other text.
    return call.type(0).is(TypeKind::Dynamic) && !call.has(1)
               ? convertDynamic(call[0], target, call.context())
               : convertScalar(call[0], target, culture, call.context());
}

Value isNumeric(const Call& call) {
    if (call.type(0).is(TypeKind::Enumeration)) {
        return false;
    }
    return call[0].isNumeric() || isTemporal(call[0]) ||
           (call[0].is(Kind::Text) &&
            convertScalar(call[0], TypeKind::Float, call.context()).isNumeric());
}

constexpr Parameter language = takes::text("language").optional().givingBlank();
constexpr Parameters numberParameters{takes::any("value").givingBlank(), language};
constexpr Parameters momentParameters{takes::any("text").givingBlank(), language};

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Boolean",
     .parameters = {takes::boolean("value").givingBlank()},
     .gives = Gives::Boolean,
     .traits = {.overColumns = true},
     .description = "Reads \"true\" or \"false\" in any letter case. A number is true unless 0.",
     .example = R"(Boolean("TRUE"))",
     .exampleResult = "true",
     .run = [](const Call& call) { return call[0]; }},
    {.name = "DateTimeValue",
     .parameters = momentParameters,
     .gives = Gives::DateTime,
     .description = "Reads a date and time as a language writes them, or in ISO 8601.",
     .example = R"(DateTimeValue("3.4.2026 17:30", "de-DE"))",
     .exampleResult = "DateTime(2026,4,3,17,30,0,0)",
     .check = checkMomentText,
     .run = readValue},
    {.name = "DateValue",
     .parameters = momentParameters,
     .gives = Gives::Date,
     .description = "Reads a date as a language writes it, or in ISO 8601.",
     .example = R"(DateValue("3/4/2026", "en-GB"))",
     .exampleResult = "Date(2026,4,3)",
     .check = checkMomentText,
     .run = readValue},
    {.name = "Decimal",
     .parameters = numberParameters,
     .gives = Gives::Decimal,
     .description = "Text, a date, a Boolean or a Float as an exact Decimal number.",
     .example = R"(Decimal("12.5%"))",
     .exampleResult = "0.125",
     .check = checkNumberSource,
     .run = readValue},
    {.name = "Float",
     .parameters = numberParameters,
     .gives = Gives::Float,
     .traits = {.kernel = batch::Kernel::ToNumber},
     .description = "Text, a date, a Boolean or a Decimal as a floating-point number.",
     .example = R"(Float("1e100") > 1)",
     .exampleResult = "true",
     .check = checkNumberSource,
     .run = readValue},
    {.name = "IsNumeric",
     .parameters = {takes::any("value").keepingBlank()},
     .gives = Gives::Boolean,
     .description = "Whether a value is a number, a date, a time, or text that Value can read.",
     .example = R"(IsNumeric("12 apples"))",
     .exampleResult = "false",
     .run = isNumeric},
    {.name = "TimeValue",
     .parameters = momentParameters,
     .gives = Gives::Time,
     .description = "Reads a time of day as a language writes it.",
     .example = R"(TimeValue("5:30 PM"))",
     .exampleResult = "Time(17,30,0,0)",
     .check = checkMomentText,
     .run = readValue},
    {.name = "Value",
     .parameters = numberParameters,
     .gives = Gives::Decimal,
     .description = "Reads a number as a language writes it, with its currency or percent sign.",
     .example = R"(Value("1.500", "de-DE"))",
     .exampleResult = "1500",
     .check = checkNumberSource,
     .run = readValue},
});

} // namespace

Family valueReadingFamily() {
    return {"Conversion", functions};
}

} // namespace cascade::powerfx
