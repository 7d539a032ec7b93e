#pragma once

#include "calculation/calculator.h"
#include "core/language/authoring.h"

#include <optional>
#include <string>
#include <vector>

/// What a formula editor asks about the text being typed, as plain data. Spans and positions count
/// in that text. Highlighting and formatting need no workbook: see Authoring.
namespace cascade {

/// A formula that is being typed, and the place that it is meant for.
struct Draft {
    Formula formula; ///< As typed, with the dialect in which it is typed.
    Place place;     ///< The cell is None for a new one.
    bool isAction = false;
    /// Set for a calculated column of the input table at `place`: how many come before it.
    std::optional<std::size_t> column;
};

struct SignatureHelp {
    std::u16string text;           ///< With the draft's separators.
    std::optional<Span> parameter; ///< The part of `text` for the argument being typed.
    std::string description;
};

/// What a name in the draft means: a cell, or else an entry of the library.
struct Meaning {
    Span span;
    CellId cell = CellId::None;
    const LibraryEntry* entry = nullptr;
};

Diagnostics diagnose(Calculator& calculator, const Draft& draft);
/// The best matches first, and at most a few hundred.
Completions complete(Calculator& calculator, const Draft& draft, std::uint32_t position);
std::optional<SignatureHelp> signatureHelp(Calculator& calculator, const Draft& draft,
                                           std::uint32_t position);
/// For hovering, and for going to a definition.
std::optional<Meaning> meaningAt(Calculator& calculator, const Draft& draft,
                                 std::uint32_t position);

/// The bracket beside `position` and its partner, among a formula's highlights.
std::optional<std::pair<Span, Span>> matchingBrackets(std::span<const Highlight> tokens,
                                                      std::uint32_t position);

} // namespace cascade
