#include "powerfx/binding/call_binder.h"

#include "powerfx/binding/advice.h"
#include "powerfx/binding/calls.h"
#include "powerfx/binding/operations.h"
#include "powerfx/evaluation/nodes.h"
#include "powerfx/library/library.h"
#include "powerfx/syntax/quoting.h"
#include "powerfx/values/coercion.h"

namespace cascade::powerfx {
namespace {

std::size_t requiredCount(const Declaration& declaration) {
    return static_cast<std::size_t>(
        std::ranges::count(declaration.parameters, false, &Parameter::isOptional));
}

std::size_t greatestCount(const Declaration& declaration) {
    const bool isOpen = std::ranges::any_of(declaration.parameters, [](const Parameter& parameter) {
        return parameter.repeats || parameter.takes == Takes::Series;
    });
    return isOpen ? SIZE_MAX : declaration.parameters.size();
}

std::string_view adviceOnCount(const CallBinder& call, std::size_t most) {
    if (call.size() > most) {
        const bool endsWithCondition =
            most > 0 && call.declaration().parameters[most - 1].name == "condition";
        return endsWithCondition ? " And joins several conditions into one." : "";
    }
    const bool isDot = call.binder().options().dialect == Dialect::Dot;
    if (call.syntax(0).kind == SyntaxKind::Chain && isDot) {
        return " Arguments are separated by ','.";
    }
    return call.syntax(0).kind == SyntaxKind::Number &&
                   call.syntax(0).text.find(u',') != std::u16string_view::npos
               ? " Arguments are separated by ';', and a comma is a decimal separator."
               : "";
}

bool accepts(Over over, const Type& type) {
    switch (type.kind()) {
    case TypeKind::Unknown:
        return true;
    case TypeKind::Table:
        return over != Over::Record;
    case TypeKind::Record:
        return over == Over::Record || over == Over::TableOrRecord;
    case TypeKind::Dynamic:
        return over == Over::TableOrDynamic;
    case TypeKind::Blank:
        return over == Over::Record;
    default:
        return false;
    }
}

std::string_view wording(Over over) {
    return over == Over::Record          ? "a record"
           : over == Over::TableOrRecord ? "a table or a record"
                                         : "a table";
}

} // namespace

CallBinder::CallBinder(Binder& binder, const SyntaxNode& syntax, const Declaration& declaration,
                       Usage usage)
    : binder_(binder), syntax_(syntax), declaration_(declaration), usage_(usage),
      size_(syntax.childCount - 1) {}

NodeRef CallBinder::bindWith(void (*hook)(CallBinder&)) {
    checkCount();
    hook(*this);
    return hasFailed() || !result_ ? binder_.unresolved(span()) : std::move(result_);
}

void CallBinder::checkCount() {
    const std::size_t fewest = requiredCount(declaration_);
    const std::size_t most = greatestCount(declaration_);
    if (size_ < fewest || size_ > most) {
        refuseForm(span(), message("{} {}: {}.{}", name(), countComplaint(fewest, most, size_),
                                   signatureOf(declaration_, binder_.options().dialect),
                                   adviceOnCount(*this, most)));
        size_ = std::clamp(size_, fewest, most);
    }
}

const SyntaxNode& CallBinder::syntax(std::size_t index) const {
    static constexpr SyntaxNode missing{.span = {UINT32_MAX, UINT32_MAX},
                                        .mark = {UINT32_MAX, UINT32_MAX}};
    return index + 1 < syntax_.childCount ? binder_.tree().child(syntax_, index + 1) : missing;
}

NodeRef CallBinder::bindPart(const SyntaxNode& part, Usage usage) {
    return noted(binder_.bind(part, usage));
}

NodeRef CallBinder::noted(NodeRef node) {
    metUnknown_ = metUnknown_ || node->type.is(TypeKind::Unknown);
    return node;
}

NodeRef CallBinder::argument(std::size_t index, Usage usage) {
    return bindPart(syntax(index), usage);
}

NodeRef CallBinder::argument(std::size_t index, const Type& wanted) {
    return require(index, argument(index), wanted);
}

NodeRef CallBinder::require(std::size_t index, NodeRef node, const Type& wanted,
                            std::string_view parameter) {
    if (!canCoerce(node->type, wanted)) {
        wasRefused_ = true;
    }
    return binder_.require(std::move(node), wanted, [&] {
        return message("The {} of {}",
                       parameter.empty() ? parameterAt(declaration_, index).name : parameter,
                       name());
    });
}

NodeRef CallBinder::table(std::size_t index) {
    NodeRef node = argument(index);
    if (node->type.is(TypeKind::Blank)) {
        const Uses uses = node->uses;
        node = make<CoerceNode>(TypeKind::Table, std::move(node));
        node->uses = uses;
    } else if (!accepts(Over::Table, node->type)) {
        refuse(index, message("{} needs a table here, but this is {}.{}", name(),
                              node->type.describe(), explainMismatch(node->type, TypeKind::Table)));
        return binder_.unresolved(node->span);
    }
    return node;
}

Source CallBinder::uncheckedSource(std::size_t index) {
    const SyntaxTree& tree = binder_.tree();
    const SyntaxNode& whole = syntax(index);
    const bool isRenamed = whole.kind == SyntaxKind::As;
    const SyntaxNode& table = isRenamed ? tree.child(whole) : whole;
    const bool isNamed = table.kind == SyntaxKind::Name || table.kind == SyntaxKind::GlobalName ||
                         table.kind == SyntaxKind::Member;
    Source source{bindPart(table), Text(isRenamed ? whole.text : u"")};
    if (isNamed && (source.type().hasFields() || !source.isKnown())) {
        source.tableName = Text(table.text);
    }
    return source;
}

Source CallBinder::source(std::size_t index, Over over) {
    Source source = uncheckedSource(index);
    if (!accepts(over, source.type())) {
        refuse(index,
               message("{} needs {} here, but this is {}.{}", name(), wording(over),
                       source.type().describe(), explainMismatch(source.type(), TypeKind::Table)));
        source.node = binder_.unresolved(source.node->span);
    }
    return source;
}

NodeRef CallBinder::plainSource(std::size_t index, Over over) {
    const Source bound = source(index, over);
    if (!bound.rowName.empty()) {
        refuse(index,
               message("{} has no formula for this row, so 'As' has no meaning here.", name()));
    }
    return bound.node;
}

Binder::OpenScope CallBinder::open(const Source& source) {
    const Type& type = source.type();
    const auto names = make<ScopeNames>();
    names->type = type.hasFields() ? type.asRecord() : type;
    names->showsFields = source.rowName.empty();
    names->whole = names->showsFields ? Text(u"ThisRecord") : source.rowName;
    names->isRow = type.is(TypeKind::Table) || type.is(TypeKind::Dynamic);
    names->repeats = names->isRow;
    names->table = source.tableName;
    return {binder_, names};
}

RowFormula CallBinder::formula(const Source& source, std::size_t index, Usage usage) {
    const Binder::OpenScope scope = open(source);
    return {argument(index, usage), scope.id()};
}

RowFormula CallBinder::formula(const Source& source, std::size_t index, const Type& wanted) {
    RowFormula result = formula(source, index);
    result.body = require(index, std::move(result.body), wanted);
    return result;
}

RowCondition CallBinder::condition(const Source& source, std::size_t first, std::size_t end) {
    RowFormula all;
    Nodes conjuncts;
    for (std::size_t index = first; index < end; ++index) {
        all = formula(source, index, TypeKind::Boolean);
        conjuncts.push_back(all.body);
    }
    if (conjuncts.size() > 1) {
        all.body = makeLogical(span(), false, std::move(conjuncts));
    }
    return binder_.planned(std::move(all));
}

Text CallBinder::columnName(std::size_t index) {
    const SyntaxNode& written = syntax(index);
    if (written.kind == SyntaxKind::Name) {
        return Text(written.text);
    }
    refuse(index, written.kind == SyntaxKind::Text
                      ? message("{} takes a column's name without double quotes: {}.", name(),
                                quotedIfNeeded(written.text))
                      : message("{} needs a column's name here.", name()));
    return {};
}

std::optional<std::size_t> CallBinder::column(std::size_t index, const Type& owner) {
    binder_.offerMembers(syntax(index).mark, owner);
    const Text wanted = columnName(index);
    const std::optional<std::size_t> found = owner.findField(wanted);
    if (!found) {
        refuse(index, missingFieldMessage(owner, wanted));
    }
    return found;
}

std::vector<std::size_t> CallBinder::columns(std::size_t first, std::size_t end,
                                             const Type& owner) {
    std::vector<std::size_t> positions;
    for (std::size_t index = first; index < end; ++index) {
        const std::optional<std::size_t> position = column(index, owner);
        if (position && std::ranges::count(positions, *position) > 0) {
            refuse(index, message("The column '{}' is named twice.", owner.fieldName(*position)));
        } else if (position) {
            positions.push_back(*position);
        }
    }
    return positions;
}

void CallBinder::refuseAt(Span span, std::string text) {
    if (!hasFailed()) {
        binder_.refuse(span, std::move(text));
    }
    wasRefused_ = true;
}

void CallBinder::refuseName(std::size_t index, std::string text) {
    refuseForm(syntax(index).span, std::move(text));
}

void CallBinder::refuseCall(std::string_view complaint) {
    refuseForm(span(), message("{} {}: {}.", name(), complaint,
                               signatureOf(declaration_, binder_.options().dialect)));
}

void CallBinder::refuseForm(Span span, std::string text) {
    if (!std::exchange(wasRefused_, true)) {
        binder_.refuse(span, std::move(text), DiagnosticKind::Name);
    }
}

bool CallBinder::hasFailed() const {
    return wasRefused_ || (metUnknown_ && !toleratesUnknown_);
}

std::vector<std::size_t> otherColumns(const Type& owner, std::span<const std::size_t> excluded) {
    std::vector<std::size_t> positions;
    for (std::size_t position = 0; position < owner.fieldCount(); ++position) {
        if (std::ranges::count(excluded, position) == 0) {
            positions.push_back(position);
        }
    }
    return positions;
}

std::vector<FieldType> fieldsAt(const Type& owner, std::span<const std::size_t> positions) {
    std::vector<FieldType> fields;
    fields.reserve(positions.size());
    for (const std::size_t position : positions) {
        fields.push_back({owner.fieldName(position), owner.fieldType(position)});
    }
    return fields;
}

std::string actionOnlyMessage(std::string_view function) {
    return message("{} has side effects, so it can be used only in an action. Other cells are "
                   "recalculated at any time, and must change nothing.",
                   function);
}

} // namespace cascade::powerfx
