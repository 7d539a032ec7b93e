#pragma once

#include "culture/excel_format.h"

namespace cascade::powerfx {

/// A format of `Text`, as a formula of some culture means it.
///
/// Microsoft's engine reads a number format with that culture's separators, whatever language the
/// call asks for. So does this, unless the format is clearly in the dot form.
struct TextFormat {
    TextFormat(std::u16string_view text, const Culture& culture);

    ExcelFormat format;
    std::string fault;   ///< Empty if it can be used.
    std::string warning; ///< Empty unless Microsoft's engine reads it otherwise.

private:
    TextFormat(std::u16string_view text, std::u16string_view asRead, const Culture& culture);
};

} // namespace cascade::powerfx
