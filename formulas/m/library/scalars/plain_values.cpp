#include "culture/casing.h"
#include "culture/culture.h"
#include "culture/time_zone.h"
#include "m/library/conversions.h"
#include "m/library/moment_conversion.h"
#include "m/library/scalars/converting_calls.h"

namespace cascade::m {
namespace {

/// The type that holds just the parts that a text had.
TypeKind kindOf(const ParsedMoment& parsed) {
    if (parsed.offsetMinutes) {
        return TypeKind::DateTimeZone;
    }
    if (parsed.date && parsed.time) {
        return TypeKind::DateTime;
    }
    return parsed.date ? TypeKind::Date : TypeKind::Time;
}

/// Text is taken for the first of these that it can be: number, logical, time, duration, and a date
/// with whatever else it has.
Value valueFromText(const Call& call) {
    const Culture& culture = cultureOf(call.context(), call[1]);
    const std::u16string_view text = trimWhiteSpace(call.text(0));
    const auto readAs = [&](TypeKind kind) {
        return Converter(call.context(), primitiveType(kind).as<Type>(), culture).tryText(text);
    };
    for (const TypeKind kind : {TypeKind::Number, TypeKind::Logical}) {
        if (std::optional<Value> value = readAs(kind)) {
            return std::move(*value);
        }
    }
    const std::optional<ParsedMoment> parsed =
        readMoment(text, TypeKind::DateTime, culture, anyLeapYear);
    if (!parsed || kindOf(*parsed) != TypeKind::Time) {
        if (std::optional<Value> duration = readAs(TypeKind::Duration)) {
            return std::move(*duration);
        }
    }
    if (!parsed) {
        return call[0];
    }
    const Value moment = momentFromText(call.context(), call[0], kindOf(*parsed), culture, u"");
    return moment.isError() ? call[0] : moment;
}

constexpr Declaration logicals[] = {
    {"Logical.From(value as any) as nullable logical",
     "Converts a number, where only zero is false, or a text.", "Logical.From(-0.5)", "true",
     convertTo<TypeKind::Logical>},
    {"Logical.FromText(text as nullable text) as nullable logical",
     "Reads the word true or false, in any letter case.", R"(Logical.FromText("FALSE"))", "false",
     convertTo<TypeKind::Logical>},
    {"Logical.ToText(logicalValue as nullable logical) as nullable text",
     "Writes the word true or false.", "Logical.ToText(1 > 2)", R"("false")",
     convertTo<TypeKind::Text>},
};

constexpr Declaration cultures[] = {
    {"Culture.Current as text", "The name of the workbook's culture.", "Culture.Current", "",
     [](const Call& call) -> Value { return Text::fromUtf8(call.context().culture().tag()); }},
    {"TimeZone.Current as text", "The name of the workbook's time zone.", "TimeZone.Current", "",
     [](const Call& call) -> Value { return Text::fromUtf8(call.context().timeZone().name()); }},
};

constexpr Declaration guids[] = {
    {"Guid.From(value as nullable text) as nullable text",
     "Checks an identifier of 32 hexadecimal digits, and writes it in lower case with hyphens.",
     R"(Guid.From("{0A1B2C3D-0000-4000-8000-00000000ABCD}"))",
     R"("0a1b2c3d-0000-4000-8000-00000000abcd")", convertTo<TypeClaim::Guid>},
};

constexpr Declaration texts[] = {
    {"Text.From(value as any, optional culture as nullable text) as nullable text",
     "Writes a number, logical, date, time or duration as a culture does, and a binary in Base64.",
     R"(Text.From(0.75, "de-DE"))", R"("0,75")", convertTo<TypeKind::Text>},
};

constexpr Declaration values[] = {
    {"Value.FromText(text as any, optional culture as nullable text) as any",
     "Reads text as the number, logical, date, time, datetime, datetimezone or duration that it "
     "looks like, or leaves it as it is.",
     R"(List.Transform({"8", "true", "eight", ""}, Value.FromText))", R"({8, true, "eight", null})",
     valueFromText, Trait::PropagatesNull},
};

} // namespace

Family logicalFamily() {
    return {"Logical", logicals};
}

Family cultureFamily() {
    return {"Culture", cultures};
}

Family guidFamily() {
    return {"Guid", guids};
}

Family textFromFamily() {
    return {"Text", texts};
}

Family valueFromTextFamily() {
    return {"Value", values};
}

} // namespace cascade::m
