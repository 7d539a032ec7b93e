#pragma once

#include "core/language/language.h"

#include <optional>
#include <string>
#include <vector>

namespace cascade {

enum class TokenRole : std::uint8_t {
    Comment,
    Keyword,
    Number,
    Text,
    Operator,
    Separator,
    OpenBracket,
    CloseBracket,
    Function,
    Field,
    Name,
    Invalid,
};

struct Highlight {
    Span span;
    TokenRole role = TokenRole::Name;
};

/// The reference entry of a library function or constant, from its one declaration.
struct LibraryEntry {
    std::string name;
    std::string family;
    std::vector<std::string> parameters; ///< Each as the signature shows it.
    std::string signature;               ///< In the dot form.
    std::string description;
    std::string example;
    std::string exampleResult; ///< The example's literal. Empty if it varies, or needs a workbook.
    bool isFunction = true;
    bool isExtension = false; ///< Ours, not Microsoft's.
};

struct Completion {
    enum class Source : std::uint8_t { Local, Column, Cell, Sheet, Function, Constant, Keyword };

    Text label;
    Text insertion; ///< Quoted as needed.
    Source source = Source::Local;
    std::string detail;
};

/// What the language knows can be typed at a position. The engine adds cells, and filters.
struct Completions {
    Span replaced; ///< The partial name at the position.
    Text prefix;   ///< That name as far as the position, without quotes.
    std::vector<Completion> candidates;
    bool offersCells = false;
    std::optional<Text> sheet; ///< After `Sheet!`: only that sheet's cells.
};

/// The innermost call around a position.
struct CallPosition {
    Text function;
    std::size_t argument = 0;
};

/// One piece of a formula's tree, for showing what was not evaluated as well as what was.
struct OutlineNode {
    Span span;
    std::uint32_t depth = 0;
    Text step; ///< The name, when this is the expression of an M `let` binding.
};

/// Gives an editor the value of a cell that is already calculated, so that it can offer columns.
class ValuePreview {
public:
    virtual std::optional<Value> valueOf(std::u16string_view cell) = 0;

protected:
    ~ValuePreview() = default;
};

/// What tools for writing formulas need from a language, as plain data. All of it works on
/// formulas with errors.
class Authoring {
public:
    virtual ~Authoring() = default;

    /// In name order.
    virtual const std::vector<LibraryEntry>& library() const = 0;

    /// Replaces separator tokens and nothing else.
    virtual std::u16string convert(std::u16string_view source, Dialect from, Dialect to) const = 0;
    /// Lays the formula out afresh and keeps its comments. One with errors comes back unchanged.
    virtual std::u16string format(std::u16string_view source, Dialect dialect) const = 0;

    /// A name as a formula must write it, quoted only if necessary.
    virtual std::u16string quoteName(std::u16string_view name) const = 0;
    /// A reference to a cell of a sheet, which no local name can capture.
    virtual std::u16string qualifiedName(std::u16string_view sheet,
                                         std::u16string_view cell) const = 0;

    /// Every token but white space, in order.
    virtual std::vector<Highlight> highlight(std::u16string_view source, Dialect dialect) const = 0;
    /// The spans that are Sites, each before its children.
    virtual std::vector<OutlineNode> outline(std::u16string_view source, Dialect dialect) const = 0;
    virtual std::optional<CallPosition> callAt(std::u16string_view source, Dialect dialect,
                                               std::uint32_t position) const = 0;
    virtual Completions complete(std::u16string_view source, std::uint32_t position,
                                 Resolver& resolver, ValuePreview& values,
                                 const CompileOptions& options) const = 0;
};

} // namespace cascade
