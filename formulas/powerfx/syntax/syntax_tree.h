#pragma once

#include "core/language/diagnostic.h"
#include "powerfx/syntax/lexer.h"

#include <forward_list>
#include <span>
#include <string>
#include <vector>

namespace cascade::powerfx {

enum class SyntaxKind : std::uint8_t {
    Missing, ///< Where an expression was expected.
    Nothing, ///< A whole formula that is only comments. It is blank.
    Number,  ///< `text` is as typed.
    Text,
    Boolean,
    Name,
    GlobalName, ///< `[@text]`
    ScopedName, ///< `child[@text]`
    Parent,
    Self,
    Member, ///< `child.text` or `child!text`
    Call,   ///< The function's name, and then the arguments.
    Record, ///< Its children are Fields.
    Field,  ///< `text: child`, in a record or among a function's parameters.
    Table,
    Interpolation, ///< Texts and expressions.
    Group,         ///< `(child)`
    Prefix,
    Percent,
    Binary,
    As, ///< `child As text`
    Chain,
    Function, ///< A definition: a Field for each parameter, the result's type, and the body.
};

using SyntaxId = std::uint32_t;

struct SyntaxNode {
    SyntaxKind kind = SyntaxKind::Missing;
    TokenKind token = TokenKind::End; ///< The operator, or which Boolean.
    Span span;
    Span mark;                ///< Of the operator, the first separator, or `text` with its quotes.
    std::u16string_view text; ///< A name or a text, without quotes.
    std::uint32_t firstChild = 0;
    std::uint32_t childCount = 0;
};

/// A parsed formula. It is flat, so that a tree of any depth is freed without recursion, and it
/// points into the source, which must outlive it. A node comes after its children.
struct SyntaxTree {
    std::u16string_view source;
    std::vector<SyntaxNode> nodes;
    std::vector<SyntaxId> children;
    std::forward_list<std::u16string> unescapedTexts;
    SyntaxId rootId = 0;
    Diagnostics diagnostics;

    const SyntaxNode& root() const { return nodes[rootId]; }
    const SyntaxNode& child(const SyntaxNode& parent, std::size_t index = 0) const {
        return nodes[children[parent.firstChild + index]];
    }
    /// What is inside any brackets around the node.
    const SyntaxNode& ungrouped(const SyntaxNode& node) const {
        const SyntaxNode* inner = &node;
        while (inner->kind == SyntaxKind::Group) {
            inner = &child(*inner);
        }
        return *inner;
    }
};

} // namespace cascade::powerfx
