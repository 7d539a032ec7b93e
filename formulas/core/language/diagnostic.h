#pragma once

#include "core/runtime/span.h"

#include <string>
#include <vector>

namespace cascade {

/// The stage that found a fault.
enum class DiagnosticKind : std::uint8_t { Syntax, Name, Type };

/// A fault in a formula's source, found before it runs.
struct Diagnostic {
    DiagnosticKind kind = DiagnosticKind::Syntax;
    Span span;
    std::string message; ///< Whole sentences in UTF-8 that name the cause.

    bool operator==(const Diagnostic&) const = default;
};

using Diagnostics = std::vector<Diagnostic>;

} // namespace cascade
