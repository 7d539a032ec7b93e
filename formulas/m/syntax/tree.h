#pragma once

#include "core/language/diagnostic.h"
#include "m/tokens/token.h"
#include "m/values/operators.h"
#include "m/values/types.h"

#include <deque>
#include <span>
#include <vector>

namespace cascade::m {

/// Beside each kind are its children, in source order, and the members of Syntax that it uses.
enum class SyntaxKind : std::uint8_t {
    Missing,        ///< Stands for what the parser expected and did not find.
    Literal,        ///< `literal`
    Verbatim,       ///< `literal`
    NotImplemented, ///< `...`
    Name,           ///< `name`, `isInclusive`, `isImplicit`
    Intrinsic,      ///< `name`: `#date`, `#shared` and the like
    SectionAccess,  ///< the section's Label; `name`
    Label,          ///< `name`: one that refers to no variable
    Parenthesized,  ///< expression
    List,           ///< expressions and Ranges
    Range,          ///< first, last
    Record,         ///< Bindings
    Let,            ///< Bindings, body
    Binding,        ///< expression; `name`
    Function,       ///< Parameters, body; `type` is the result's, `isImplicit` for `each`
    Parameter,      ///< `name`, `type`, `isOptional`, `isImplicit`
    If,             ///< condition, when true, when false
    Unary,          ///< operand; `unary`
    Binary,         ///< left, right; `binary`
    And,            ///< left, right
    Or,             ///< left, right
    Coalesce,       ///< left, right
    Is,             ///< operand; `type`
    As,             ///< operand; `type`
    Call,           ///< callee, arguments
    Item,           ///< target, selector; `isOptional`
    Field,          ///< target; `name`, `isOptional`
    Projection,     ///< target, Labels; `isOptional`
    Raise,          ///< operand
    Try,            ///< attempt
    TryOtherwise,   ///< attempt, default
    TryCatch,       ///< attempt, Function
    TypeExpression, ///< the type after `type`
    PrimitiveType,  ///< `type`
    NullableType,   ///< type
    ListType,       ///< item type
    RecordType,     ///< TypeFields; `isOpen`
    TableType,      ///< row type
    FunctionType,   ///< TypeFields, result type
    TypeField,      ///< its type, if one is written; `name`, `isOptional`
    Section,        ///< Members; `name`
    Member,         ///< expression; `name`, and `literal` for the record of its attributes
};

/// A node of the syntax tree. All kinds share one shape, so that tools walk any of them alike.
/// A chain of operators is as deep as it is long, so a walk must go through `withStack`.
struct Syntax {
    SyntaxKind kind = SyntaxKind::Missing;
    UnaryOperator unary = UnaryOperator::Plus;
    BinaryOperator binary = BinaryOperator::Add;
    PrimitiveType type;
    bool isOptional = false;
    bool isInclusive = false; ///< Written with `@`.
    bool isImplicit = false;  ///< Of the `_` that `each` and `[Field]` leave unwritten.
    bool isOpen = false;
    std::uint32_t id = 0; ///< Counts from 0 within the tree.
    Span span;
    Span nameSpan;
    Text name;
    Value literal;
    std::vector<const Syntax*> children;

    const Syntax& operator[](std::size_t child) const { return *children[child]; }
    const Syntax& last() const { return *children.back(); }
    /// The Bindings of a `let` or a record, or the Parameters of a function.
    std::span<const Syntax* const> declared() const {
        return {children.data(), children.size() - (kind == SyntaxKind::Record ? 0 : 1)};
    }

    const Syntax& unparenthesized() const {
        const Syntax* inner = this;
        while (inner->kind == SyntaxKind::Parenthesized) {
            inner = inner->children[0];
        }
        return *inner;
    }
};

/// What the parser makes of any source. Every node has all the children that its kind asks for.
struct SyntaxTree {
    SyntaxTree() = default;
    SyntaxTree(SyntaxTree&&) noexcept = default;
    SyntaxTree& operator=(SyntaxTree&&) noexcept = default;
    ~SyntaxTree() = default;

    std::deque<Syntax> nodes;
    const Syntax* root = nullptr;
    std::vector<Token> comments;
    /// Words that are keywords only where they stand: `nullable`, `catch`, a type's name.
    std::vector<Span> contextualKeywords;
    /// Where a type's keyword was wanted and not found.
    std::vector<std::uint32_t> expectedTypes;
    Diagnostics diagnostics;
};

} // namespace cascade::m
