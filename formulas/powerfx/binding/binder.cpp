#include "powerfx/binding/binder.h"

#include "core/runtime/stack.h"
#include "powerfx/binding/advice.h"
#include "powerfx/binding/calls.h"
#include "powerfx/binding/literals.h"
#include "powerfx/binding/names.h"
#include "powerfx/binding/operations.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/enumeration.h"
#include "powerfx/values/errors.h"

#include <algorithm>
#include <ranges>

namespace cascade::powerfx {
namespace {

constexpr std::size_t mostDiagnostics = 50;
/// Evaluation checks its stack once in this many levels, which fit in what withStack holds back.
constexpr std::size_t levelsBetweenStackChecks = 32;

struct StackCheckNode final : Node {
    explicit StackCheckNode(NodeRef operand)
        : Node(operand->type, operand->span), operand(std::move(operand)) {
        uses = this->operand->uses;
    }

    Value evaluate(Frame& frame) const override {
        return withStack([&] { return frame.located(operand->evaluate(frame), span); });
    }
    Value evaluateRows(Frame& frame) const override {
        return withStack([&] { return frame.located(operand->evaluateRows(frame), span); });
    }

    NodeRef operand;
};

bool isWorthHoisting(const SyntaxNode& syntax, const Node& node) {
    // Batches can use a record's field only once it is kept.
    const bool readsField = syntax.kind == SyntaxKind::Member &&
                            !dynamic_cast<const InputNode*>(&node) &&
                            !dynamic_cast<const ScopeFieldNode*>(&node);
    return !dynamic_cast<const ConstantNode*>(&node) &&
           (syntax.kind == SyntaxKind::Call || readsField || node.type.is(TypeKind::Table)) &&
           syntax.kind != SyntaxKind::Name;
}

/// Whether the coercion gives the same in every culture and time zone.
bool isUniversal(const Type& from, const Type& to) {
    return (from.isNumeric() && to.isNumeric()) || from.is(TypeKind::Enumeration) ||
           to.is(TypeKind::Enumeration);
}

Site siteOf(const Node& node, const SyntaxNode& syntax, CellId cell) {
    if (const auto* input = dynamic_cast<const InputNode*>(&node)) {
        return {cell, syntax.span, SiteKind::CellReference, input->input};
    }
    return {cell, syntax.span,
            syntax.kind == SyntaxKind::Call ? SiteKind::Call : SiteKind::Expression};
}

} // namespace

NodeRef Binder::bind(const SyntaxNode& syntax, Usage usage) {
    const SyntaxNode& inner = tree_.ungrouped(syntax);
    if (probe_ && probe_->touches(inner.span)) {
        probe_->scopes = scopes_;
    }
    const Uses outer = std::exchange(uses_, {});
    const bool outerWalksRows = std::exchange(walksRows_, false);
    const std::size_t firstRead = reads_.size();
    ++depth_;
    NodeRef node = withStack([&] { return bindByKind(inner, usage); });
    if (usage == Usage::Value && node->type.is(TypeKind::Void)) {
        node = refuse(inner.span, "This gives no value, and a value is needed here.");
    }
    checkExtent(node->type);
    // What has no type gives the error of a cell, and so is no constant.
    uses_.readsInputs |= node->type.is(TypeKind::Unknown);
    if (scopeCount() <= Uses::lastDistinctScope) {
        uses_.scopes &= Uses::bitOf(scopeCount()) - 1;
    }
    if (std::exchange(walksRows_, outerWalksRows)) {
        node = sharedBetweenRows(std::move(node), firstRead);
    }
    node = finish(std::move(node), inner);
    --depth_;
    uses_.add(outer);
    return node;
}

void Binder::noteRead(ScopeRead read) {
    uses_.scopes |= Uses::bitOf(read.scope);
    reads_.push_back(read);
}

NodeRef Binder::sharedBetweenRows(NodeRef node, std::size_t firstRead) {
    const ScopeNames* repeating = repeatingScope();
    // What a function keeps outlives the evaluation, and with it the reading of the clock.
    const bool mayGoStale =
        tree_.root().kind == SyntaxKind::Function && (uses_.readsClock || uses_.callsUserFunction);
    if (!repeating || uses_.isVolatile || mayGoStale) {
        return node;
    }
    constexpr std::size_t mostKeys = 8;
    std::vector<ScopeRead> keys;
    for (const ScopeRead& read : std::span(reads_).subspan(firstRead)) {
        if (read.scope >= repeating->id && read.scope < scopeCount() &&
            std::ranges::count(keys, read) == 0) {
            if (!read.field || keys.size() == mostKeys) {
                return node;
            }
            keys.push_back(read);
        }
    }
    if (keys.empty()) {
        return node;
    }
    node->uses = uses_;
    return memoized(std::move(node), std::move(keys),
                    uses_.scopes & (Uses::bitOf(repeating->id) - 1), layout_.keptResults++);
}

NodeRef Binder::finish(NodeRef node, const SyntaxNode& syntax) {
    node->uses = uses_;
    const bool readsUnknownCell =
        node->type.is(TypeKind::Unknown) && dynamic_cast<const InputNode*>(node.get());
    if (options_.forDebugging) {
        const Site site = siteOf(*node, syntax, options_.cell);
        node = observed(std::move(node), site, scopes_);
    } else if (const ScopeNames* repeating = repeatingScope();
               repeating && repeating->isRow && !uses_.isVolatile &&
               !uses_.readsFrom(repeating->id) && isWorthHoisting(syntax, *node)) {
        node = make<HoistedNode>(std::move(node), layout_.hoisted++);
        node->uses = uses_;
    }
    if (readsUnknownCell) {
        unknownCell_ = node;
    }
    return depth_ % levelsBetweenStackChecks == 0 ? NodeRef(make<StackCheckNode>(node)) : node;
}

NodeRef Binder::bindByKind(const SyntaxNode& syntax, Usage usage) {
    switch (syntax.kind) {
    case SyntaxKind::Number:
    case SyntaxKind::Text:
    case SyntaxKind::Boolean:
        return bindLiteral(*this, syntax);
    case SyntaxKind::Interpolation:
        return bindInterpolation(*this, syntax);
    case SyntaxKind::Record:
        return bindRecord(*this, syntax);
    case SyntaxKind::Table:
        return bindTable(*this, syntax);
    case SyntaxKind::Name:
    case SyntaxKind::GlobalName:
    case SyntaxKind::ScopedName:
    case SyntaxKind::Parent:
    case SyntaxKind::Self:
        return bindName(*this, syntax);
    case SyntaxKind::Member:
        return bindMember(*this, syntax);
    case SyntaxKind::Prefix:
    case SyntaxKind::Percent:
        return bindUnary(*this, syntax);
    case SyntaxKind::Binary:
        return bindBinary(*this, syntax);
    case SyntaxKind::Call:
        return bindCall(*this, syntax, usage);
    case SyntaxKind::Chain:
        return bindChain(syntax, usage);
    case SyntaxKind::As:
        bind(tree_.child(syntax));
        return refuse(syntax.span, "'As' names the rows of a function such as Filter or ForAll, "
                                   "or a column of Summarize or Join. It has no meaning here.");
    case SyntaxKind::Nothing:
        return make<ConstantNode>(TypeKind::Blank, syntax.span, Value());
    default:
        return unresolved(syntax.span);
    }
}

NodeRef Binder::bindChain(const SyntaxNode& chain, Usage usage) {
    Nodes steps;
    for (std::size_t index = 0; index < chain.childCount; ++index) {
        const bool isLast = index + 1 == chain.childCount;
        steps.push_back(bind(tree_.child(chain, index), isLast ? usage : Usage::Discarded));
    }
    const Type type = steps.back()->type;
    return makeNode(type, chain.span, [steps = std::move(steps)](Frame& frame) {
        // A step that fails does not stop the later ones.
        std::vector<Value> errors;
        Value last;
        for (const NodeRef& step : steps) {
            last = step->evaluate(frame);
            if (last.isError()) {
                errors.push_back(last);
            }
        }
        return errors.empty() ? last : combinedErrors(errors);
    });
}

NodeRef Binder::coerce(NodeRef node, const Type& wanted) {
    if (isUntyped(node->type) || wanted.is(TypeKind::Unknown) || node->type == wanted) {
        return node;
    }
    if (node->type.is(TypeKind::Decimal) && wanted.is(TypeKind::Float)) {
        const auto* constant = dynamic_cast<const ConstantNode*>(node.get());
        if (constant && constant->value.isNumeric()) {
            return make<ConstantNode>(wanted, node->span, constant->value.toDouble());
        }
    }
    Uses uses = node->uses;
    if (!isUniversal(node->type, wanted)) {
        uses.readsContext = true;
        uses_.readsContext = true;
    }
    NodeRef coerced = make<CoerceNode>(wanted, std::move(node));
    coerced->uses = uses;
    return coerced;
}

NodeRef Binder::require(NodeRef node, const Type& wanted, FunctionRef<std::string()> subject) {
    if (canCoerce(node->type, wanted)) {
        return coerce(std::move(node), wanted);
    }
    return refuse(node->span, message("{} must be {}, but this is {}.{}", subject(),
                                      wanted.isNumeric() ? "a number" : wanted.describe(),
                                      node->type.describe(), explainMismatch(node->type, wanted)));
}

NodeRef Binder::refuse(Span span, std::string text, DiagnosticKind kind) {
    if (diagnostics_.size() < mostDiagnostics) {
        diagnostics_.push_back({kind, span, std::move(text)});
    }
    return unresolved(span);
}

void Binder::takeFaultsOf(const Binder& other) {
    diagnostics_.insert(diagnostics_.end(), other.diagnostics_.begin(), other.diagnostics_.end());
    if (other.unknownCell_) {
        unknownCell_ = other.unknownCell_;
    }
}

NodeRef Binder::unresolved(Span span) const {
    return makeNode({}, span, [cause = unknownCell_](Frame& frame) {
        Value error = cause ? cause->evaluate(frame) : Value();
        return error.isError()
                   ? error
                   : errorOf(ErrorKind::Unknown, "This reads a cell whose type is not known.");
    });
}

NodeRef Binder::readInput(std::uint32_t input, const StaticType* type, Span span) {
    uses_.readsInputs = true;
    for (const Retyping& retyping : retypings_ | std::views::reverse) {
        if (retyping.input == input) {
            return make<InputNode>(retyping.to, span, input);
        }
    }
    NodeRef node = make<InputNode>(fromStaticType(type), span, input);
    if (node->type.is(TypeKind::Unknown)) {
        unknownCell_ = node;
    }
    return node;
}

Binder::OpenScope::OpenScope(Binder& binder, const Ref<ScopeNames>& names)
    : binder_(binder), id_(binder.scopeCount()) {
    names->id = id_;
    names->outer = binder.scopes_;
    binder.scopes_ = names;
    binder.localNames_.push_back(names->whole);
    for (std::size_t field = 0; field < names->type.fieldCount(); ++field) {
        binder.localNames_.push_back(names->type.fieldName(field));
    }
    binder.walksRows_ = binder.walksRows_ || names->isRow;
    binder.layout_.scopes = std::max(binder.layout_.scopes, id_ + 1);
}

const ScopeNames* Binder::repeatingScope() const {
    if (options_.forDebugging || scopeCount() > Uses::lastDistinctScope) {
        return nullptr;
    }
    const ScopeNames* scope = scopes();
    while (scope && !scope->repeats) {
        scope = scope->outer.get();
    }
    return scope;
}

RowCondition Binder::planned(RowFormula condition) const {
    RowCondition result(std::move(condition));
    if (repeatingScope()) {
        result.expectRepeats();
    }
    return result;
}

void Binder::offerMembers(Span span, const Type& owner) const {
    if (probe_ && probe_->touches(span)) {
        probe_->owner = owner;
    }
}

void checkExtent(const Type& type) {
    constexpr std::uint32_t greatestExtent = 1'000'000;
    if (type.extent() > greatestExtent) {
        throw LimitExceeded(message("A record or table here has more than {} fields, counting "
                                    "those of what is nested in it.",
                                    greatestExtent));
    }
}

} // namespace cascade::powerfx
