#include "m/library/scalars/converting_calls.h"

#include "culture/culture.h"
#include "culture/date_format.h"
#include "culture/date_pattern.h"
#include "culture/time_zone.h"
#include "m/library/conversions.h"
#include "m/library/moment_conversion.h"
#include "m/library/options.h"
#include "m/library/rounding.h"
#include "m/library/scalars/moments.h"

namespace cascade::m {
namespace {

struct TextOptions {
    Text format;
    Value culture;
};

TextOptions optionsInRecord(const Call& call) {
    const Options options(call, 1, {u"Format", u"Culture"});
    if (call.has(2) && options.has(u"Culture")) {
        fail("{} was given a culture twice: in its options, and as its last argument.",
             call.name());
    }
    return {options.text(u"Format"), call.has(2) ? call[2] : options[u"Culture"]};
}

} // namespace

Value convertCall(const Call& call, const Value& type) {
    return Converter(call.context(), type.as<Type>(), cultureOf(call.context(), call[1]),
                     roundingFrom(call[2]))(call[0]);
}

Value momentFromTextCall(const Call& call, TypeKind kind) {
    const TextOptions options =
        call[1].is(Kind::Text) ? TextOptions{.culture = call[1]} : optionsInRecord(call);
    return momentFromText(call.context(), call[0], kind, cultureOf(call.context(), options.culture),
                          options.format);
}

Value momentToText(const Call& call) {
    const TextOptions options =
        call[1].is(Kind::Text) ? TextOptions{call[1].shareText(), call[2]} : optionsInRecord(call);
    const Culture& culture = cultureOf(call.context(), options.culture);
    if (options.format.empty()) {
        return textFrom(call[0], culture);
    }
    std::optional<std::u16string> text;
    if (call[0].is(Kind::DateTimeZone)) {
        text = formatDateTime(call[0].asDateTimeZone(), options.format, culture.dates());
    } else {
        const DateTime local = readingOf(call[0]);
        // Date.ToText alone takes YYYY and DD, which DateTime.ToText writes as they stand.
        const std::u16string format = call[0].is(Kind::Date) ? withSmallYearAndDay(options.format)
                                                             : std::u16string(options.format);
        const bool showsZone = options.format.view().find_first_of(u"zU") != std::u16string::npos;
        text = formatDateTime(local, format, culture.dates(),
                              showsZone ? call.context().timeZone().offsetAtLocal(local) : 0);
    }
    if (!text) {
        fail("\"{}\" is not a date or time format.{}", options.format,
             options.format.size() == 1
                 ? message(" One custom specifier alone is written \"%{}\".", options.format)
                 : "");
    }
    return *text;
}

} // namespace cascade::m
