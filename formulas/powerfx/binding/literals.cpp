#include "powerfx/binding/literals.h"

#include "core/text/message.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/evaluation/record_node.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/table_building.h"

#include <algorithm>
#include <unordered_set>

namespace cascade::powerfx {
namespace {

NodeRef bindNumber(Binder& binder, const SyntaxNode& syntax) {
    std::string digits(syntax.text.begin(), syntax.text.end());
    std::ranges::replace(digits, ',', '.');
    if (const std::optional<Decimal> number = Decimal::parse(digits)) {
        return make<ConstantNode>(TypeKind::Decimal, syntax.span, *number);
    }
    return binder.refuse(syntax.span, "This number is too large for a Decimal, which ends near "
                                      "7.9E28. Float(\"1E100\") gives a larger number as a Float.");
}

/// Joins by halves, so that the tree is shallow however many pieces there are.
NodeRef joinTexts(std::span<const NodeRef> pieces, Span span) {
    if (pieces.size() == 1) {
        return pieces[0];
    }
    const NodeRef left = joinTexts(pieces.first(pieces.size() / 2), span);
    const NodeRef right = joinTexts(pieces.subspan(pieces.size() / 2), span);
    NodeRef joined = make<BinaryNode>(TypeKind::Text, span, BinaryOperator::Concatenate,
                                      TypeKind::Text, left, right);
    joined->uses = left->uses;
    joined->uses.add(right->uses);
    return joined;
}

} // namespace

NodeRef bindLiteral(Binder& binder, const SyntaxNode& syntax) {
    if (syntax.kind == SyntaxKind::Number) {
        return bindNumber(binder, syntax);
    }
    if (syntax.kind == SyntaxKind::Text) {
        return make<ConstantNode>(TypeKind::Text, syntax.span, Text(syntax.text));
    }
    return make<ConstantNode>(TypeKind::Boolean, syntax.span, syntax.token == TokenKind::True);
}

NodeRef bindInterpolation(Binder& binder, const SyntaxNode& syntax) {
    Nodes pieces;
    for (std::size_t index = 0; index < syntax.childCount; ++index) {
        const SyntaxNode& piece = binder.tree().child(syntax, index);
        pieces.push_back(piece.token == TokenKind::InterpolationText
                             ? bindLiteral(binder, piece)
                             : binder.require(binder.bind(piece), TypeKind::Text,
                                              [] { return "What is put into text"; }));
    }
    // Joining is also what turns a lone blank into empty text.
    while (pieces.size() < 2) {
        pieces.push_back(make<ConstantNode>(TypeKind::Text, syntax.span, Text()));
    }
    return joinTexts(pieces, syntax.span);
}

NodeRef bindRecord(Binder& binder, const SyntaxNode& syntax) {
    std::vector<FieldType> fields;
    std::unordered_set<std::u16string_view> seen;
    Nodes nodes;
    for (std::size_t index = 0; index < syntax.childCount; ++index) {
        const SyntaxNode& field = binder.tree().child(syntax, index);
        NodeRef node = binder.bind(binder.tree().child(field));
        if (!seen.insert(field.text).second) {
            binder.refuse(field.mark, message("This record has two fields named '{}'.", field.text),
                          DiagnosticKind::Name);
            continue;
        }
        fields.push_back({Text(field.text), node->type});
        nodes.push_back(std::move(node));
    }
    return make<RecordNode>(Type::record(std::move(fields)), syntax.span, std::move(nodes));
}

NodeRef bindTable(Binder& binder, const SyntaxNode& syntax) {
    Nodes items;
    for (std::size_t index = 0; index < syntax.childCount; ++index) {
        items.push_back(binder.bind(binder.tree().child(syntax, index)));
    }
    const Type item =
        items.empty() ? Type(TypeKind::Record) : unify(binder, items, "The items of a table");
    if (item.is(TypeKind::Record)) {
        return makeNode(item.asTable(), syntax.span, [item, rows = std::move(items)](Frame& frame) {
            return tableOfRows(item, evaluateAll(rows, frame));
        });
    }
    return makeNode(Type::column(item), syntax.span, [items = std::move(items)](Frame& frame) {
        return tableOfItems(makeColumn(evaluateAll(items, frame)));
    });
}

Type unify(Binder& binder, std::span<NodeRef> nodes, std::string_view what, Usage usage) {
    Type type = TypeKind::Blank;
    for (const NodeRef& node : nodes) {
        if (std::optional<Type> both = unionOf(type, node->type)) {
            type = std::move(*both);
        } else if (usage == Usage::Discarded) {
            type = TypeKind::Void;
        } else {
            binder.refuse(node->span,
                          message("{} must be of one type, but this is {} and the rest is {}.{}",
                                  what, node->type.describe(), type.describe(),
                                  type.hasFields() && type.kind() == node->type.kind()
                                      ? " A field that both have must be of one type too."
                                      : ""));
            return {};
        }
    }
    for (NodeRef& node : nodes) {
        node = binder.coerce(std::move(node), type);
    }
    return type;
}

} // namespace cascade::powerfx
