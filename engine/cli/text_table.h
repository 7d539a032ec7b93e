#pragma once

#include "export/value_export.h"

#include <string>
#include <vector>

namespace cascade::cli {

/// Columns of text, lined up for a terminal.
class TextTable {
public:
    struct Entry {
        std::u16string text; ///< Control characters are shown as signs.
        bool alignsRight = false;
    };

    void addRow(std::vector<Entry> row);
    /// Each line begins with `indent` spaces.
    std::string render(std::size_t indent = 0) const;

private:
    std::vector<std::vector<Entry>> rows_;
    std::vector<std::size_t> widths_;
};

/// The first rows of a table, list or record under their headings, and how many more there are.
std::string renderParts(const NamedValue& named, const Culture& locale, std::size_t mostRows,
                        std::size_t indent);

} // namespace cascade::cli
