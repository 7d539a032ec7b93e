#pragma once

#include "core/evaluation/context.h"
#include "m/library/table/spreading.h"
#include "tables/csv/reader.h"

/// The rows of `Csv.Document`.
namespace cascade::m {

struct CsvFormat {
    CsvLayout layout;
    ExtraValues extras = ExtraValues::Ignore;
    Value encoding;
    Value columns; ///< Null, a count, a list of names or a table type.
};

/// Of a text or a binary. It is a stream if that is a long binary.
Value csvTable(Context& context, const Value& contents, const CsvFormat& format);

} // namespace cascade::m
