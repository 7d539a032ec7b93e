#pragma once

#include "core/runtime/span.h"
#include "core/text/text.h"

#include <vector>

namespace cascade::m {

enum class SourceKind : std::uint8_t { File, Folder, Connector };

/// A call of a function that reads from outside the workbook, whether or not it is reached.
struct SourceCall {
    struct Argument {
        Span span;
        /// A formula that gives its value by itself, as it brings along the steps around it. Where
        /// it needs a function's argument, it raises an error of the reason `unknownArgument`.
        std::u16string formula;
    };

    static constexpr std::u16string_view unknownArgument = u"Cascade.UnknownArgument";

    Text function;
    SourceKind kind = SourceKind::File;
    std::vector<Argument> identity; ///< A path, a URL, or a server and a database.
};

/// A name that is not in the library counts if it is formed as other makers' connectors are.
std::vector<SourceCall> findSourceCalls(std::u16string_view source);

} // namespace cascade::m
