#include "office/spreadsheet/area.h"

#include "core/text/unicode.h"

#include <algorithm>

namespace cascade::office::spreadsheet {
namespace {

/// A cell, a whole column or a whole row.
std::optional<Area> parseCorner(std::string_view text) {
    std::uint32_t column = 0;
    std::uint32_t row = 0;
    for (const char character : text) {
        if (isAsciiLetter(character) && row == 0) {
            column = column * 26 + (character | 0x20) - 'a' + 1;
        } else if (isAsciiDigit(character) && (row > 0 || character != '0')) {
            row = row * 10 + (character - '0');
        } else if (character != '$') {
            return std::nullopt;
        }
        if (column > columnLimit || row > rowLimit) {
            return std::nullopt;
        }
    }
    if (row == 0 && column == 0) {
        return std::nullopt;
    }
    return Area{.top = row > 0 ? row - 1 : 0,
                .left = column > 0 ? column - 1 : 0,
                .bottom = row > 0 ? row : rowLimit,
                .right = column > 0 ? column : columnLimit};
}

} // namespace

Area Area::joined(const Area& other) const {
    if (width() == 0 || other.width() == 0) {
        return width() == 0 ? other : *this;
    }
    return {std::min(top, other.top), std::min(left, other.left), std::max(bottom, other.bottom),
            std::max(right, other.right)};
}

std::optional<Area> parseArea(std::string_view text) {
    const std::size_t colon = text.find(':');
    const std::optional<Area> first = parseCorner(text.substr(0, colon));
    if (!first || colon == std::string_view::npos) {
        return first && first->height() == 1 && first->width() == 1 ? first : std::nullopt;
    }
    const std::optional<Area> last = parseCorner(text.substr(colon + 1));
    return last ? std::optional(first->joined(*last)) : std::nullopt;
}

std::optional<SheetArea> parseSheetArea(std::string_view formula) {
    const std::size_t mark = formula.rfind('!');
    if (mark == std::string_view::npos) {
        return std::nullopt;
    }
    const std::optional<Area> area = parseArea(formula.substr(mark + 1));
    if (!area) {
        return std::nullopt;
    }
    const std::string_view name = formula.substr(0, mark);
    if (name.size() < 2 || !name.starts_with('\'') || !name.ends_with('\'')) {
        return SheetArea{std::string(name), *area};
    }
    std::string sheet;
    for (std::size_t index = 1; index + 1 < name.size(); index += name[index] == '\'' ? 2 : 1) {
        sheet += name[index];
    }
    return SheetArea{sheet, *area};
}

} // namespace cascade::office::spreadsheet
