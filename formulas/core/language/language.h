#pragma once

#include "core/language/diagnostic.h"
#include "core/language/dialect.h"
#include "core/language/resolver.h"
#include "core/values/origin.h"
#include "core/values/result.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace cascade {

class Authoring;
class Context;

/// A compiled formula: immutable, with names resolved to slots, and safe to run on any thread.
class Program : public Object {
public:
    /// `inputs` are numbered as the Resolver numbered them, are already in this language's form
    /// (Language::adopt), and may be errors. In M they may be Lazy too. What a lazy result or a
    /// function needs of them, it copies.
    ///
    /// Returns an error as a value, with its origin, and never Lazy. Throws only Cancelled,
    /// LimitExceeded and what the host's own lazy values and observer throw.
    virtual Value run(Context& context, std::span<const Value> inputs) const = 0;
};

/// Makes a formula the calculated column of a table: it runs for each row, which is `ThisItem`,
/// and the Program gives the table with the column added.
struct CalculatedColumn {
    Text name;
    std::uint32_t tableInput = 0;
    const StaticType* tableType = nullptr;
};

/// A name that the host puts in scope around a formula, as a debugger does for a watch.
struct HostVariable {
    Text name;
    std::uint32_t input = 0;
    const StaticType* type = nullptr;
};

struct CompileOptions {
    CellId cell = CellId::None; ///< For origins and sites.
    Dialect dialect = Dialect::Dot;
    bool allowsChains = false;  ///< In `eval` and in actions.
    bool allowsEffects = false; ///< In actions.
    /// Keeps every variable reachable from Scope, and every site as written: nothing is folded,
    /// hoisted or evaluated early. Results are the same.
    bool forDebugging = false;
    const CalculatedColumn* column = nullptr;
    std::span<const HostVariable> variables;
};

struct Compilation {
    /// Null if there are diagnostics, unless all are faults that the language raises only when
    /// they are reached, as M does with an unknown name.
    Ref<const Program> program;
    Ref<const StaticType> type;
    Diagnostics diagnostics;
    /// Every name that hides a cell in some part of the formula. See Language::findBareNames.
    std::vector<Text> localNames;
};

/// A name in a formula that is neither called nor the owner of a member.
struct BareName {
    Span span;                ///< With its quotes.
    std::u16string_view name; ///< Part of the source.
};

/// What a formula is by its syntax alone.
enum class FormulaForm : std::uint8_t {
    Expression,
    Constant, ///< It names no cell and always gives the same value: an input.
    Function, ///< An M function expression, or a Power Fx user-defined function.
};

/// One named formula of a document.
struct Definition {
    Text name;
    Span nameSpan;
    Span formula; ///< The part of the document that becomes the cell's formula.
    Text note;    ///< The comment above it.
};

/// A file of formulas: M's section or expression document, or Power Fx's named formulas.
struct Document {
    Text name; ///< The section's, if it has one.
    /// An expression document has one, without a name.
    std::vector<Definition> definitions;
    Diagnostics diagnostics;
};

/// All that the engine knows of a language. Stateless, and safe to use from any thread.
class Language {
public:
    virtual ~Language() = default;

    virtual std::string_view id() const = 0;   ///< As in files and requests: `fx`, `m`.
    virtual std::string_view name() const = 0; ///< As for people.
    /// Whether a Program depends on its inputs' types, and must be compiled again when they change.
    virtual bool bindsTypes() const = 0;
    /// Whether function cells may call themselves and one another.
    virtual bool allowsRecursion() const = 0;

    virtual Diagnostics checkSyntax(std::u16string_view source, Dialect dialect) const = 0;
    virtual FormulaForm formOf(std::u16string_view source, Dialect dialect) const = 0;
    virtual Document readDocument(std::u16string_view source, Dialect dialect) const = 0;

    /// A formula with syntax errors asks the resolver nothing.
    ///
    /// An input of unknown type is no fault, and draws no diagnostic here or further out. It will
    /// hold an error if the Program is run, which is then the result unless the formula handles
    /// it. Inside a row scope of unknown type a bare name may be a column, so it is not resolved.
    virtual Compilation compile(std::u16string_view source, Resolver& resolver,
                                const CompileOptions& options) const = 0;

    /// A value from another language or from the host, as this language sees it. Columns are
    /// shared, not copied, wherever their values need no conversion. Returns errors as values.
    virtual Result adopt(const Value& foreign, Context& context) const = 0;

    /// The language's name for the type, or `Error`.
    virtual std::string typeName(const Result& result) const = 0;
    /// The value as source in the dot form. Calculates what is lazy. Throws LimitExceeded when the
    /// value contains itself or is too large to write.
    virtual std::u16string literal(const Result& result) const = 0;

    virtual const Authoring& authoring() const = 0;

    /// Adds bare names to `names`, in order, without parsing. It may leave out any or all.
    ///
    /// Where one was resolved to a cell of a scalar type, another of the same length that is no
    /// local name may take its place: given the same answers, `compile` makes the same Program.
    virtual void findBareNames(std::u16string_view /*source*/, Dialect /*dialect*/,
                               std::vector<BareName>& /*names*/) const {}
};

} // namespace cascade
