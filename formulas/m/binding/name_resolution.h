#pragma once

#include "core/language/language.h"
#include "m/library/declaration.h"
#include "m/syntax/tree.h"

namespace cascade::m {

/// Where a source comes from, which decides what it can name.
enum class Provenance : std::uint8_t {
    Formula,
    EvaluatedText, ///< Expression.Evaluate's, which has the library only if it is given it.
};

/// What name resolution finds out about one node of the syntax tree.
struct NodeFacts {
    /// A name has one meaning: a Binding or Parameter, an input, or a part of the library.
    /// Otherwise it has a fault, which is a position among the diagnostics.
    std::optional<std::uint32_t> fault;
    const Syntax* definition = nullptr;
    std::optional<std::uint32_t> input;
    std::optional<Value> libraryValue;
    const Declaration* declaration = nullptr;
    /// For a name of the library that needs them, and for `#shared`.
    std::optional<std::uint32_t> inputTables;
    bool isCell = false;

    /// Whether it is inside a function, and uses nothing that differs from one call to the next.
    bool isInvariant = false;
    /// Whether it calls, or hands on, a function that is not known to draw no random numbers.
    bool mayDraw = false;
};

/// Suggesting a name costs a pass over the library, so a formula of many mistakes gets a few.
constexpr std::size_t mostDiagnostics = 100;

struct NameResolution {
    std::vector<NodeFacts> facts; ///< By `Syntax::id`.
    Diagnostics diagnostics;      ///< One for each name that has no meaning.
};

/// The tree must be free of syntax errors.
NameResolution resolveNames(const SyntaxTree& tree, Resolver& resolver,
                            std::span<const HostVariable> variables, Provenance provenance);

} // namespace cascade::m
