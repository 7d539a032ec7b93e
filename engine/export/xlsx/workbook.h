#pragma once

#include "export/xlsx/worksheet.h"

#include <set>
#include <vector>

namespace cascade::xlsx {

/// Gathers the sheets and styles of an xlsx file.
class Workbook {
public:
    static constexpr std::size_t headingStyle = 1;

    /// The style that has this number format. An empty one is Excel's General.
    std::size_t styleOf(const std::u16string& format);

    /// The sheet to fill and add next.
    Worksheet newSheet(std::size_t columnCount) const { return {names_.size() + 1, columnCount}; }
    /// Returns the name that the sheet got: the nearest that Excel allows, and that is free.
    std::u16string add(std::u16string_view name, Worksheet sheet);

    std::string bytes(const CancelFlag& cancel) &&;

private:
    std::u16string takeName(std::u16string_view wanted);
    std::string stylesPart() const;

    Package package_;
    std::set<std::u16string> names_; ///< With their case folded.
    std::string sheetList_;
    std::vector<std::u16string> formats_; ///< Of the styles after the heading's.
};

} // namespace cascade::xlsx
