#include "office/spreadsheet/binary_values.h"

#include "core/text/message.h"
#include "office/spreadsheet/workbook.h"

#include <bit>

namespace cascade::office::spreadsheet {

Value errorNumbered(std::uint8_t code) {
    constexpr std::pair<std::uint8_t, std::string_view> errors[] = {
        {0x00, "#NULL!"}, {0x07, "#DIV/0!"}, {0x0F, "#VALUE!"}, {0x17, "#REF!"},
        {0x1D, "#NAME?"}, {0x24, "#NUM!"},   {0x2A, "#N/A"}};
    for (const auto& [known, text] : errors) {
        if (known == code) {
            return invalidCell(text);
        }
    }
    return invalidCell(message("error {}", code));
}

/// The upper 30 bits are an integer, or the start of a double. The lower two say which, and whether
/// it counts hundredths.
double unpackedNumber(std::uint32_t bits) {
    const double number = bits & 2U ? static_cast<std::int32_t>(bits) >> 2
                                    : std::bit_cast<double>(std::uint64_t{bits & ~3U} << 32U);
    return bits & 1U ? number / 100 : number;
}

} // namespace cascade::office::spreadsheet
