#include "powerfx/binding/library_calls.h"

#include "powerfx/binding/calls.h"
#include "powerfx/binding/series.h"
#include "powerfx/binding/type_expressions.h"
#include "powerfx/evaluation/call_node.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/values/coercion.h"
#include "powerfx/values/conversions.h"

namespace cascade::powerfx {
namespace {

/// The kind of a parameter that is coerced to one fixed kind.
std::optional<TypeKind> fixedKindOf(Takes takes) {
    switch (takes) {
    case Takes::Boolean:
        return TypeKind::Boolean;

    case Takes::Float:
        return TypeKind::Float;
    case Takes::Text:
        return TypeKind::Text;

    case Takes::Color:
        return TypeKind::Color;
    default:
        return std::nullopt;
    }
}

/// The kind that an argument must have of itself.
std::optional<TypeKind> exactKindOf(Takes takes) {
    switch (takes) {
    case Takes::Dynamic:
        return TypeKind::Dynamic;
    case Takes::Record:
        return TypeKind::Record;
    case Takes::Table:
        return TypeKind::Table;
    default:
        return std::nullopt;
    }
}

/// A parameter's default, as a value of `type`.
Value defaultOf(const Parameter& parameter, const Type& type) {
    const std::string_view source = parameter.defaultSource;
    if (source.empty()) {
        return {};
    }
    if (source.starts_with('"')) {
        return Text::fromUtf8(source.substr(1, source.size() - 2));
    }
    if (source == "true" || source == "false") {
        return source == "true";
    }
    if (const Enumeration* enumeration = parameter.enumeration) {
        return enumeration->valueOf(
            *enumeration->find(toUtf16(source.substr(source.find('.') + 1))));
    }
    const Decimal number = Decimal::parse(source).value();
    return type.is(TypeKind::Float) ? Value(number.toDouble()) : Value(number);
}

class LibraryCall final : public CallCheck {
public:
    explicit LibraryCall(CallBinder& call)
        : call_(call), declaration_(call.declaration()),
          node_(make<CallNode>(declaration_, call.span())) {}

    void bind() {
        bindArguments();
        if (call_.hasFailed()) {
            return;
        }
        findColumns();
        if (declaration_.check && !call_.hasFailed()) {
            wanted_.resize(size());
            declaration_.check(*this);
        }
        if (call_.hasFailed()) {
            return;
        }
        for (std::size_t index = 0; index < size(); ++index) {
            coerceArgument(index);
        }
        addDefaults();
        if (node_->resultType.is(TypeKind::Unknown)) {
            node_->resultType = declaredResult();
        }
        node_->type = node_->isOverColumns ? Type::column(node_->resultType) : node_->resultType;
        call_.give(node_);
    }

    std::size_t size() const override { return node_->arguments.size(); }
    const Type& type(std::size_t index) const override { return node_->arguments[index].type; }
    std::optional<Value> constant(std::size_t index) override {
        return constantValue(*node_->arguments[index].node, call_.binder().layout());
    }
    void refuse(std::size_t index, std::string text) override {
        call_.refuseAt(index < size() ? node_->arguments[index].node->span : call_.span(),
                       std::move(text));
    }
    void want(std::size_t index, Type type) override { wanted_.at(index) = std::move(type); }
    void setNumberType(TypeKind kind) override { numberKind_ = kind; }
    void setResult(Type type) override { node_->resultType = std::move(type); }
    void setBody(Body body) override { node_->body = body; }
    void prepare(Ref<const Object> prepared) override { node_->prepared = std::move(prepared); }

private:
    const Parameter& parameter(std::size_t index) const { return declaration_.parameters[index]; }

    void add(NodeRef node) {
        const Type type = node->type;
        node_->arguments.push_back({.node = std::move(node), .type = type});
    }

    void bindArguments() {
        node_->arguments.reserve(std::max(call_.size(), declaration_.parameters.size()));
        for (std::size_t next = 0; next < call_.size();) {
            const Takes takes = parameter(size()).takes;
            if (size() >= declaration_.parameters.size() && !parameter(size()).repeats) {
                call_.refuseCall("is given too many arguments");
                return;
            }
            if (takes == Takes::Series) {
                for (NodeRef& node : bindSeries(call_, size(), next)) {
                    add(std::move(node));
                }
            } else if (takes == Takes::Type) {
                const SyntaxNode& syntax = call_.syntax(next++);
                const Type named = bindTypeArgument(call_.binder(), syntax);
                add(call_.noted(make<ConstantNode>(named, syntax.span, Value())));
            } else {
                add(call_.argument(next++));
            }
        }
        if (size() < declaration_.parameters.size() && !parameter(size()).isOptional) {
            call_.refuseCall(message("lacks its {}", parameter(size()).name));
        }
    }

    void findColumns() {
        for (std::size_t index = 0; index < size(); ++index) {
            CallNode::Argument& argument = node_->arguments[index];
            const Takes takes = parameter(index).takes;
            if (declaration_.traits.overColumns && argument.type.is(TypeKind::Table) &&
                takes != Takes::Table && takes != Takes::Series && takes != Takes::Type) {
                if (argument.type.fieldCount() != 1) {
                    refuse(index, message("{} works on a value or on a table of one column, but "
                                          "this is {}.",
                                          call_.name(), argument.type.describe()));
                    return;
                }
                argument.type = Type(argument.type.fieldType(0));
                argument.isColumn = true;
                node_->isOverColumns = true;
            }
            if (takes == Takes::Number && argument.type.is(TypeKind::Float)) {
                numberKind_ = TypeKind::Float;
            }
        }
    }

    /// `given` is Unknown for a default.
    Type wantedFor(const Parameter& parameter, const Type& given) const {
        switch (parameter.takes) {
        case Takes::Number:
            return numberKind_;
        case Takes::Temporal:
            return given.isTemporal() ? given : TypeKind::DateTime;
        case Takes::Member:
            return Type::of(*parameter.enumeration);
        default:
            const std::optional<TypeKind> kind = fixedKindOf(parameter.takes);
            return kind ? *kind : given;
        }
    }

    void coerceArgument(std::size_t index) {
        CallNode::Argument& argument = node_->arguments[index];
        const Parameter& declared = parameter(index);
        const bool isOverridden = index < wanted_.size() && wanted_[index];
        const std::optional<TypeKind> exact = exactKindOf(declared.takes);
        if (exact && !isOverridden && !argument.type.is(*exact) && !isUntyped(argument.type)) {
            refuse(index, message("The {} of {} must be {}, but this is {}.", declared.name,
                                  call_.name(), Type(*exact).name(), argument.type.describe()));
            return;
        }
        argument.type = isOverridden ? *wanted_[index] : wantedFor(declared, argument.type);
        const Type whole = argument.isColumn
                               ? Type::table({{argument.node->type.fieldName(0), argument.type}})
                               : argument.type;
        argument.node = call_.require(index, std::move(argument.node), whole, declared.name);
        argument.blankGivesBlank = declared.ifBlank == IfBlank::GiveBlank;
        if (declared.ifBlank == IfBlank::Zero && declared.takes != Takes::Type) {
            argument.ifBlank = zeroOf(argument.type.kind());
            if (argument.ifBlank.isNull()) {
                argument.ifBlank = declared.defaultSource.empty()
                                       ? zeroOf(argument.type.heldKind())
                                       : defaultOf(declared, argument.type);
            }
        }
    }

    void addDefaults() {
        while (size() < declaration_.parameters.size() &&
               !parameter(size()).defaultSource.empty()) {
            const Type type = wantedFor(parameter(size()), {});
            add(make<ConstantNode>(type, call_.span(), defaultOf(parameter(size()), type)));
        }
    }

    Type declaredResult() const {
        switch (declaration_.gives) {
        case Gives::Boolean:
            return TypeKind::Boolean;
        case Gives::Number:
            return numberKind_;
        case Gives::Decimal:
            return TypeKind::Decimal;
        case Gives::Float:
            return TypeKind::Float;
        case Gives::Text:
            return TypeKind::Text;
        case Gives::Date:
            return TypeKind::Date;
        case Gives::Time:
            return TypeKind::Time;
        case Gives::DateTime:
            return TypeKind::DateTime;
        case Gives::Guid:
            return TypeKind::Guid;
        case Gives::Color:
            return TypeKind::Color;
        case Gives::Dynamic:
            return TypeKind::Dynamic;
        case Gives::LikeFirst:
            return type(0);
        default:
            return TypeKind::Blank;
        }
    }

    CallBinder& call_;
    const Declaration& declaration_;
    Ref<CallNode> node_;
    std::vector<std::optional<Type>> wanted_; ///< By the check hook.
    TypeKind numberKind_ = TypeKind::Decimal;
};

} // namespace

void bindLibraryCall(CallBinder& call) {
    LibraryCall(call).bind();
}

std::optional<Value> constantValue(const Node& node, FrameLayout layout) {
    if (const auto* constant = dynamic_cast<const ConstantNode*>(&node)) {
        return constant->value;
    }
    if (!node.uses.isConstant()) {
        return std::nullopt;
    }
    const auto context = make<Context>(std::make_shared<Environment>(), Moment());
    ResultStore store;
    Frame frame(*context, CellId::None, {}, layout, store);
    Value value = node.evaluate(frame);
    return value.isError() ? std::nullopt : std::optional(std::move(value));
}

} // namespace cascade::powerfx
