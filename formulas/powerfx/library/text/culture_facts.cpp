#include "culture/culture.h"
#include "culture/date_pattern.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/table_building.h"

namespace cascade::powerfx {
namespace {

const DateSymbols& symbolsOf(const Call& call) {
    return call.context().culture().dates();
}

void giveTexts(CallCheck& call) {
    call.setResult(Type::column(TypeKind::Text));
}

template <auto Member>
Value namesOf(const Call& call) {
    const auto& names = symbolsOf(call).*Member;
    return tableOfItems(makeColumn(std::vector<Value>(names.begin(), names.end())));
}

Value halvesOfDay(const Call& call) {
    return tableOfItems(makeColumn(std::vector<Value>{symbolsOf(call).am, symbolsOf(call).pm}));
}

/// The first letters, unless they would not tell the two apart.
Value shortHalvesOfDay(const Call& call) {
    const std::u16string am = symbolsOf(call).am.substr(0, 1);
    const std::u16string pm = symbolsOf(call).pm.substr(0, 1);
    return am == pm ? halvesOfDay(call) : tableOfItems(makeColumn(std::vector<Value>{am, pm}));
}

Value isClock24(const Call& call) {
    const DateSymbols& symbols = symbolsOf(call);
    return std::ranges::any_of(DatePattern::of(u"t", symbols).value().fields,
                               [](const DateField& field) { return field.letter == u'H'; });
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Calendar.MonthsLong",
     .description = "The names of the months in the workbook's culture.",
     .example = "Last(Calendar.MonthsLong()).Value",
     .exampleResult = R"("December")",
     .check = giveTexts,
     .run = namesOf<&DateSymbols::months>},
    {.name = "Calendar.MonthsShort",
     .description = "The short names of the months in the workbook's culture.",
     .example = "Last(Calendar.MonthsShort()).Value",
     .exampleResult = R"("Dec")",
     .check = giveTexts,
     .run = namesOf<&DateSymbols::shortMonths>},
    {.name = "Calendar.WeekdaysLong",
     .description = "The names of the days in the workbook's culture, from Sunday.",
     .example = "Last(Calendar.WeekdaysLong()).Value",
     .exampleResult = R"("Saturday")",
     .check = giveTexts,
     .run = namesOf<&DateSymbols::days>},
    {.name = "Calendar.WeekdaysShort",
     .description = "The short names of the days in the workbook's culture, from Sunday.",
     .example = "Last(Calendar.WeekdaysShort()).Value",
     .exampleResult = R"("Sat")",
     .check = giveTexts,
     .run = namesOf<&DateSymbols::shortDays>},
    {.name = "Clock.AmPm",
     .description = "What the workbook's culture calls the two halves of the day.",
     .example = "Clock.AmPm()",
     .exampleResult = R"(Table({Value:"AM"},{Value:"PM"}))",
     .check = giveTexts,
     .run = halvesOfDay},
    {.name = "Clock.AmPmShort",
     .description = "The short names of the two halves of the day.",
     .example = "Clock.AmPmShort()",
     .exampleResult = R"(Table({Value:"A"},{Value:"P"}))",
     .check = giveTexts,
     .run = shortHalvesOfDay},
    {.name = "Clock.IsClock24",
     .gives = Gives::Boolean,
     .description = "Whether the workbook's culture uses the 24-hour clock.",
     .example = "Clock.IsClock24()",
     .exampleResult = "false",
     .run = isClock24},
    {.name = "Language",
     .gives = Gives::Text,
     .description = "The tag of the workbook's culture.",
     .example = "Language()",
     .exampleResult = R"("en-US")",
     .run = [](const Call& call) -> Value {
         return Text::fromUtf8(call.context().culture().tag());
     }},
});

} // namespace

Family cultureFactFamily() {
    return {"Culture", functions};
}

} // namespace cascade::powerfx
