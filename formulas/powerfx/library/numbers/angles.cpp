#include "powerfx/library/scalar_families.h"

#include <cmath>
#include <numbers>

namespace cascade::powerfx {
namespace {

Value angleOfPoint(const Call& call) {
    if (call.number(0) == 0 && call.number(1) == 0) {
        return divisionByZero();
    }
    return std::atan2(call.number(1), call.number(0));
}

Value angleOfRatio(const Call& call, double angle) {
    if (std::isnan(angle)) {
        return errorOf(ErrorKind::Numeric, "{} needs a number from -1 to 1.", call.name());
    }
    return angle;
}

Value cotangent(const Call& call) {
    const double tangent = std::tan(call.number(0));
    return tangent == 0 ? divisionByZero() : 1 / tangent;
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Acos",
     .parameters = {takes::floating("cosine")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The angle that has a cosine, in radians from 0 to π.",
     .example = "Degrees(Acos(-1))",
     .exampleResult = "180",
     .run = [](const Call& call) { return angleOfRatio(call, std::acos(call.number(0))); }},
    {.name = "Acot",
     .parameters = {takes::floating("cotangent")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The angle that has a cotangent, in radians between 0 and π.",
     .example = "Degrees(Acot(-1))",
     .exampleResult = "135",
     .run = [](const Call& call) -> Value { return std::atan2(1, call.number(0)); }},
    {.name = "Asin",
     .parameters = {takes::floating("sine")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The angle that has a sine, in radians from -π/2 to π/2.",
     .example = "Degrees(Asin(1))",
     .exampleResult = "90",
     .run = [](const Call& call) { return angleOfRatio(call, std::asin(call.number(0))); }},
    {.name = "Atan",
     .parameters = {takes::floating("tangent")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The angle that has a tangent, in radians between -π/2 and π/2.",
     .example = "Degrees(Atan(1))",
     .exampleResult = "45",
     .run = [](const Call& call) -> Value { return std::atan(call.number(0)); }},
    {.name = "Atan2",
     .parameters = {takes::floating("x"), takes::floating("y")},
     .gives = Gives::Float,
     .description = "The angle from the x axis to a point, in radians.",
     .example = "Degrees(Atan2(0, 2))",
     .exampleResult = "90",
     .run = angleOfPoint},
    {.name = "Cos",
     .parameters = {takes::floating("radians")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The cosine of an angle.",
     .example = "Cos(Pi())",
     .exampleResult = "-1",
     .run = [](const Call& call) -> Value { return std::cos(call.number(0)); }},
    {.name = "Cot",
     .parameters = {takes::floating("radians")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The cotangent of an angle.",
     .example = "Round(Cot(Radians(30)), 3)",
     .exampleResult = "1.732",
     .run = cotangent},
    {.name = "Degrees",
     .parameters = {takes::floating("radians")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "An angle in radians, as degrees.",
     .example = "Degrees(Atan2(-1, 0))",
     .exampleResult = "180",
     .run = [](const Call& call) -> Value { return call.number(0) * 180 / std::numbers::pi; }},
    {.name = "Pi",
     .gives = Gives::Float,
     .description = "The ratio of a circle's circumference to its diameter.",
     .example = "Round(Pi(), 4)",
     .exampleResult = "3.1416",
     .run = [](const Call&) -> Value { return std::numbers::pi; }},
    {.name = "Radians",
     .parameters = {takes::floating("degrees")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "An angle in degrees, as radians.",
     .example = "Radians(90) / Pi()",
     .exampleResult = "0.5",
     .run = [](const Call& call) -> Value { return call.number(0) * std::numbers::pi / 180; }},
    {.name = "Sin",
     .parameters = {takes::floating("radians")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The sine of an angle.",
     .example = "Sin(Radians(90))",
     .exampleResult = "1",
     .run = [](const Call& call) -> Value { return std::sin(call.number(0)); }},
    {.name = "Tan",
     .parameters = {takes::floating("radians")},
     .gives = Gives::Float,
     .traits = {.overColumns = true},
     .description = "The tangent of an angle.",
     .example = "Round(Tan(Radians(60)), 3)",
     .exampleResult = "1.732",
     .run = [](const Call& call) -> Value { return std::tan(call.number(0)); }},
});

} // namespace

Family angleFamily() {
    return {"Mathematics", functions};
}

} // namespace cascade::powerfx
