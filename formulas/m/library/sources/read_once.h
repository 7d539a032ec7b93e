#pragma once

#include "core/evaluation/context.h"
#include "core/runtime/function_ref.h"

#include <optional>
#include <string>

/// Documents that were made of a file, from the workbook's SourceCache. `reading` names the reader
/// and all of its options. A document's warnings are given again each time.
namespace cascade::m {

/// Empty unless `contents` is a file's, and was read in this way.
std::optional<Value> documentReadBefore(Context& context, const Value& contents,
                                        const std::string& reading);

/// That document, or else what `read` gives. It takes about `bytesPerByte` for each of the file's.
Value readOnce(Context& context, const Value& contents, const std::string& reading,
               std::uint64_t bytesPerByte, FunctionRef<Value(Context&)> read);

} // namespace cascade::m
