#include "storage/opened_file.h"

#include "core/text/unicode.h"

namespace cascade {

FilePosition FormulaPlace::positionOf(std::u16string_view formula, std::size_t offset) const {
    FilePosition position = start;
    for (const char16_t unit : formula.substr(0, margin == 0 ? 0 : offset)) {
        if (unit == u'\n') {
            position = {position.line + 1, margin};
        } else if (!isLowSurrogate(unit)) {
            ++position.column;
        }
    }
    return position;
}

} // namespace cascade
