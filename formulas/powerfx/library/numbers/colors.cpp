#include "culture/casing.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/color_names.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

constexpr double brightest = 255;

double within(double least, double most, const Call& call, std::size_t index) {
    const double number = call.number(index);
    if (number < least || number > most) {
        raise(
            call.invalid(index, message("must be from {} to {}, but is {}", least, most, number)));
    }
    return number;
}

Value fromChannels(const Call& call) {
    const auto channel = [&call](std::size_t index) {
        return static_cast<std::uint8_t>(within(0, brightest, call, index));
    };
    return Color{channel(0), channel(1), channel(2),
                 static_cast<std::uint8_t>(std::nearbyint(within(0, 1, call, 3) * brightest))};
}

Value faded(const Call& call) {
    const Color color = call[0].asColor();
    const double amount = within(-1, 1, call, 1);
    const auto fade = [amount](double channel) {
        return static_cast<std::uint8_t>(amount < 0 ? channel * (1 + amount)
                                                    : channel + (brightest - channel) * amount);
    };
    return Color{fade(color.red), fade(color.green), fade(color.blue), color.alpha};
}

/// A Dynamic value may have only JSON's form of a colour, and not its name.
void checkColorText(CallCheck& call) {
    if (call.type(0).is(TypeKind::Dynamic)) {
        call.want(0, TypeKind::Color);
        call.setBody([](const Call& converted) { return converted[0]; });
    }
}

Value fromText(const Call& call) {
    const std::u16string_view text = call.text(0);
    if (text.empty()) {
        return {};
    }
    if (const std::optional<Color> color = readHexadecimalColor(text)) {
        return *color;
    }
    for (const EnumerationMember& member : namedColors.members) {
        if (member.name.size() == text.size() && equalsIgnoringCase(toUtf16(member.name), text)) {
            return namedColors.valueOf(member);
        }
    }
    return call.invalid(0, message("must be a colour's name, #rrggbb or #rrggbbaa, but is \"{}\"",
                                   text.substr(0, 60)));
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "ColorFade",
     .parameters = {takes::color("color"), takes::floating("amount")},
     .gives = Gives::Color,
     .traits = {.overColumns = true},
     .description = "A colour made darker or brighter: -1 gives black, and 1 white.",
     .example = "ColorFade(RGBA(200, 100, 0, 1), -50%)",
     .exampleResult = "RGBA(100,50,0,1)",
     .run = faded},
    {.name = "ColorValue",
     .parameters = {takes::text("text").givingBlank()},
     .gives = Gives::Color,
     .description = "The colour that has a CSS name, or is written #rrggbb or #rrggbbaa.",
     .example = R"(ColorValue("#ff8000"))",
     .exampleResult = "RGBA(255,128,0,1)",
     .check = checkColorText,
     .run = fromText},
    {.name = "RGBA",
     .parameters = {takes::floating("red"), takes::floating("green"), takes::floating("blue"),
                    takes::floating("alpha")},
     .gives = Gives::Color,
     .description = "A colour from red, green and blue of 0 to 255, and an opacity of 0 to 1.",
     .example = "RGBA(0, 128, 128, 100%) = Color.Teal",
     .exampleResult = "true",
     .run = fromChannels},
});

constexpr std::array enumerations{&namedColors};

} // namespace

Family colorFamily() {
    return {"Colours", functions, enumerations};
}

} // namespace cascade::powerfx
