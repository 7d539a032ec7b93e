#pragma once

#include "core/language/language.h"
#include "core/runtime/function_ref.h"
#include "core/text/message.h"
#include "powerfx/evaluation/memoized_node.h"
#include "powerfx/evaluation/row_condition.h"
#include "powerfx/evaluation/site_node.h"
#include "powerfx/syntax/syntax_tree.h"

#include <optional>
#include <string>

namespace cascade::powerfx {

/// Whether anything reads an expression's value. Only where nothing does may it have none.
enum class Usage : std::uint8_t { Value, Discarded };

/// What the binder knew at a position, for completion.
struct Probe {
    std::uint32_t position = 0;
    Ref<const ScopeNames> scopes;
    /// Where only a member can stand: of a record, table or enumeration, or a cell of a sheet.
    std::optional<Type> owner;
    std::optional<Text> sheet;

    bool touches(Span span) const { return span.start <= position && position <= span.end; }
};

/// The type that an action gives to an input whose value leaves its type open.
struct Retyping {
    std::uint32_t input = 0;
    Type from;
    Type to;
};

/// Checks the types of one syntax tree and turns it into nodes, in one pass. It always gives a
/// node: after a fault, one of Unknown type, which draws no further diagnostic.
///
/// The binder keeps the state. The rules are in names.h, literals.h, operations.h and calls.h.
class Binder {
public:
    Binder(const SyntaxTree& tree, Resolver& resolver, const CompileOptions& options)
        : tree_(tree), resolver_(resolver), options_(options) {}

    const SyntaxTree& tree() const { return tree_; }
    Resolver& resolver() const { return resolver_; }
    const CompileOptions& options() const { return options_; }

    NodeRef bind(const SyntaxNode& syntax, Usage usage = Usage::Value);
    /// Makes a node ready to be a part of another, as `bind` does with those that it gives.
    NodeRef finish(NodeRef node, const SyntaxNode& syntax);
    /// Requires `canCoerce` or `canPass`.
    NodeRef coerce(NodeRef node, const Type& wanted);
    /// Coerces, or reports that `subject`, such as "The condition", must be of the wanted type.
    NodeRef require(NodeRef node, const Type& wanted, FunctionRef<std::string()> subject);
    /// What the expression being bound uses, so far.
    Uses& uses() { return uses_; }
    void noteRead(ScopeRead read);
    /// The whole row that was last read turns out to be needed for this field alone.
    void narrowLastRead(std::uint32_t field) { reads_.back().field = field; }

    /// Reports a fault, and gives a node to go on with.
    NodeRef refuse(Span span, std::string text, DiagnosticKind kind = DiagnosticKind::Type);
    Diagnostics& diagnostics() { return diagnostics_; }
    /// Makes its own the faults that another binder found in a part of the same formula.
    void takeFaultsOf(const Binder& other);
    /// Stands for an expression that cannot be bound because a part of it has an unknown type. It
    /// gives the error of the cell that is the cause.
    NodeRef unresolved(Span span) const;
    bool readsUnknownCell() const { return static_cast<bool>(unknownCell_); }

    NodeRef readInput(std::uint32_t input, const StaticType* type, Span span);
    /// From here on the input is read as having this type, which an action gives it.
    void retype(Retyping retyping) { retypings_.push_back(std::move(retyping)); }
    const std::vector<Retyping>& retypings() const { return retypings_; }

    /// Keeps a scope open while it lasts.
    class OpenScope {
    public:
        OpenScope(Binder& binder, const Ref<ScopeNames>& names);
        OpenScope(const OpenScope&) = delete;
        OpenScope& operator=(const OpenScope&) = delete;
        ~OpenScope() { binder_.scopes_ = binder_.scopes_->outer; }

        ScopeId id() const { return id_; }

    private:
        Binder& binder_;
        ScopeId id_;
    };

    /// The innermost open scope, or null.
    const ScopeNames* scopes() const { return scopes_.get(); }
    /// The innermost scope that repeats, unless nothing may be kept from one round to the next.
    const ScopeNames* repeatingScope() const;
    /// Gives the condition an index where one could help. Its own scope must be closed.
    RowCondition planned(RowFormula condition) const;
    FrameLayout& layout() { return layout_; }
    /// The names of all the scopes that were opened so far.
    std::vector<Text>& localNames() { return localNames_; }

    Probe* probe() const { return probe_; }
    void setProbe(Probe* probe) { probe_ = probe; }
    /// Tells a probe that is in `span` that only a member of `owner` can stand there.
    void offerMembers(Span span, const Type& owner) const;

private:
    NodeRef bindByKind(const SyntaxNode& syntax, Usage usage);
    NodeRef bindChain(const SyntaxNode& chain, Usage usage);
    /// For a call that walks a table, whose reads are those from `firstRead` on.
    NodeRef sharedBetweenRows(NodeRef node, std::size_t firstRead);
    ScopeId scopeCount() const { return scopes_ ? scopes_->id + 1 : 0; }

    const SyntaxTree& tree_;
    Resolver& resolver_;
    const CompileOptions& options_;
    Diagnostics diagnostics_;
    Ref<const ScopeNames> scopes_;
    std::vector<Text> localNames_;
    FrameLayout layout_;
    Uses uses_;
    std::vector<ScopeRead> reads_; ///< All so far, in order.
    bool walksRows_ = false; ///< Whether the expression being bound has itself opened a row scope.
    std::size_t depth_ = 0;
    NodeRef unknownCell_; ///< Reads the last cell met whose type is not known.
    std::vector<Retyping> retypings_;
    Probe* probe_ = nullptr;
};

/// Whether the type has only blanks and errors.
inline bool isUntyped(const Type& type) {
    return type.is(TypeKind::Blank) || type.is(TypeKind::Unknown);
}

/// Throws LimitExceeded for a type too large to walk. A record that holds another twice doubles
/// its size, so a short formula could otherwise keep the binder busy for years.
void checkExtent(const Type& type);

} // namespace cascade::powerfx
