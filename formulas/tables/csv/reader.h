#pragma once

#include "tables/column.h"
#include "tables/csv/row_reader.h"

namespace cascade {

class Context;

struct CsvLayout {
    CsvDialect dialect;
    /// How many columns there are. By default, as many as the first row has fields.
    std::optional<std::size_t> width;
    bool keepsExtras = false;
    /// About how many bytes one thread reads at a time. No result depends on it.
    std::size_t pieceSize = std::size_t{1} << 19;
    /// Whether more text follows, after a line break. A row that is still quoted there is not read.
    bool isPartial = false;
};

/// The fields of one row for which there is no column.
struct CsvExtras {
    RowIndex row = 0;
    std::vector<Text> fields;
};

struct CsvContents {
    std::vector<Ref<const Column>> columns; ///< Of texts, which are empty where a row ends early.
    std::size_t rowCount = 0;
    std::vector<CsvExtras> extras; ///< In order, if the layout keeps them.
    /// The offset of the first row with a quote that never closes, or that joins lines and then
    /// closes in the middle of a field.
    std::optional<std::size_t> strayQuoteRow;
    std::size_t end = 0; ///< Where the first row that was not read begins.
};

/// Reads valid UTF-8, on all cores.
CsvContents readCsv(const Context& context, std::string_view text, const CsvLayout& layout);

} // namespace cascade
