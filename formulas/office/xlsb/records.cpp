#include "office/xlsb/records.h"

#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "office/spreadsheet/workbook.h"

namespace cascade::office::xlsb {

using spreadsheet::Area;

Records::Records(const xlsx::Package& package, std::string part, RecordType last)
    : part_(std::move(part)), bytes_(package.read(part_)), last_(last), rest_(bytes_) {}

bool Records::next() {
    CancelScope::check();
    type_ = static_cast<RecordType>(readHeaderNumber(2));
    fields_ = take(rest_, readHeaderNumber(4));
    return type_ != last_;
}

std::u16string Records::readText() {
    constexpr std::uint32_t absent = 0xFFFF'FFFF;
    const auto length = read<std::uint32_t>();
    if (length == absent) {
        return {};
    }
    if (length > fields_.size() / sizeof(char16_t)) {
        refuseDamaged();
    }
    std::u16string text(length, u'\0');
    for (char16_t& unit : text) {
        unit = read<std::uint16_t>();
    }
    return text;
}

std::optional<Area> Records::readArea() {
    const auto top = read<std::uint32_t>();
    const auto lastRow = read<std::uint32_t>();
    const auto left = read<std::uint32_t>();
    return areaBetween(top, lastRow, left, read<std::uint32_t>());
}

void Records::refuseDamaged() const {
    spreadsheet::refuse(message("its part '{}' is damaged or cut short. Get a new copy, or repair "
                                "it in a spreadsheet program",
                                part_));
}

std::string_view Records::take(std::string_view& bytes, std::size_t count) const {
    if (count > bytes.size()) {
        refuseDamaged();
    }
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
}

/// Each byte has seven bits, the lowest first, and an eighth that says whether more follow.
std::uint32_t Records::readHeaderNumber(unsigned mostBytes) {
    std::uint32_t number = 0;
    for (unsigned index = 0; index < mostBytes; ++index) {
        const auto byte = static_cast<unsigned char>(take(rest_, 1).front());
        number |= (byte & 0x7FU) << (7 * index);
        if (byte < 0x80) {
            break;
        }
    }
    return number;
}

std::optional<Area> areaBetween(std::uint32_t top, std::uint32_t lastRow, std::uint32_t left,
                                std::uint32_t lastColumn) {
    if (top > lastRow || lastRow >= spreadsheet::rowLimit || left > lastColumn ||
        lastColumn >= spreadsheet::columnLimit) {
        return std::nullopt;
    }
    return Area{.top = top, .left = left, .bottom = lastRow + 1, .right = lastColumn + 1};
}

} // namespace cascade::office::xlsb
