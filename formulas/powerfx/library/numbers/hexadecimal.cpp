#include "powerfx/values/hexadecimal.h"

#include "powerfx/library/scalar_families.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

/// As in Excel, a number is ten digits in two's complement.
constexpr std::size_t mostDigits = 10;
constexpr std::int64_t modulus = std::int64_t{1} << (4 * mostDigits);
constexpr std::int64_t firstNegative = modulus / 2;

Value toHexadecimal(const Call& call) {
    const double number = std::floor(call.number(0));
    if (number < -firstNegative || number >= firstNegative) {
        return errorOf(ErrorKind::Numeric, "Dec2Hex needs a number from {} to {}.", -firstNegative,
                       firstNegative - 1);
    }
    const auto whole = static_cast<std::int64_t>(number);
    std::string digits = message("{:X}", whole < 0 ? whole + modulus : whole);
    if (call.has(1)) {
        const double places = std::trunc(call.number(1));
        const std::size_t fewest = whole < 0 ? 1 : digits.size();
        if (places < static_cast<double>(fewest) || places > mostDigits) {
            return errorOf(ErrorKind::Numeric, "The places of Dec2Hex must be from {} to {} here.",
                           fewest, mostDigits);
        }
        digits = message("{:0>{}}", digits, static_cast<int>(places));
    }
    return Text::fromUtf8(digits);
}

Value fromHexadecimal(const Call& call) {
    const std::u16string_view digits = call.text(0);
    const std::optional<std::uint64_t> bits = digits.empty() ? 0 : readHexadecimal(digits);
    if (!bits || digits.size() > mostDigits) {
        return errorOf(ErrorKind::Numeric, "Hex2Dec needs at most {} digits from 0 to F.",
                       mostDigits);
    }
    const auto whole = static_cast<std::int64_t>(*bits);
    return Decimal(whole >= firstNegative ? whole - modulus : whole);
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "Dec2Hex",
     .parameters = {takes::floating("number"), takes::floating("places").optional()},
     .gives = Gives::Text,
     .traits = {.overColumns = true},
     .description = "A whole number in hexadecimal, with zeros in front to fill the places.",
     .example = "Dec2Hex(250, 4)",
     .exampleResult = R"("00FA")",
     .run = toHexadecimal},
    {.name = "Hex2Dec",
     .parameters = {takes::text("digits")},
     .gives = Gives::Decimal,
     .traits = {.overColumns = true, .foldsConstants = true},
     .description = "The number that hexadecimal digits spell. From 8000000000 on it is negative.",
     .example = R"(Hex2Dec("fa"))",
     .exampleResult = "250",
     .run = fromHexadecimal},
});

} // namespace

Family hexadecimalFamily() {
    return {"Mathematics", functions};
}

} // namespace cascade::powerfx
