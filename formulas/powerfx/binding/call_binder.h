#pragma once

#include "powerfx/binding/binder.h"
#include "powerfx/evaluation/table_steps.h"
#include "powerfx/library/declaration.h"

namespace cascade::powerfx {

/// What a function that takes formulas may have as its source of rows.
enum class Over : std::uint8_t { Table, TableOrDynamic, TableOrRecord, Record };

/// A bound argument whose rows, or whose fields, other arguments can name.
struct Source {
    NodeRef node;
    Text rowName; ///< What follows `As`, if anything does.
    Text tableName;

    const Type& type() const { return node->type; }
    /// Whether it is a table or a record, which it is not after a fault.
    bool isKnown() const { return !node->type.is(TypeKind::Unknown); }
};

/// One call of a library function, as its `bind` hook sees it. The hook binds each argument once,
/// in the scope that it needs, and gives the call's node.
///
/// A hook may carry on whatever happens. Required arguments that are missing have Unknown type,
/// and once an argument has that type or is refused, further refusals are dropped and so is the
/// node that the hook gives.
class CallBinder {
public:
    CallBinder(Binder& binder, const SyntaxNode& syntax, const Declaration& declaration,
               Usage usage);

    NodeRef bindWith(void (*hook)(CallBinder&));

    Binder& binder() const { return binder_; }
    const Declaration& declaration() const { return declaration_; }
    std::string_view name() const { return declaration_.name; }
    Span span() const { return syntax_.span; }
    Usage usage() const { return usage_; }
    std::size_t size() const { return size_; }
    bool has(std::size_t index) const { return index < size_; }
    const SyntaxNode& syntax(std::size_t index) const;

    NodeRef argument(std::size_t index, Usage usage = Usage::Value);
    NodeRef argument(std::size_t index, const Type& wanted);
    /// Binds a part of an argument, such as what precedes `As`.
    NodeRef bindPart(const SyntaxNode& part, Usage usage = Usage::Value);
    /// Passes on a node that was bound some other way, and notes whether its type is known.
    NodeRef noted(NodeRef node);
    /// `parameter` is for the message. It is the argument's own unless given.
    NodeRef require(std::size_t index, NodeRef node, const Type& wanted,
                    std::string_view parameter = {});
    /// `Blank()` counts as a table without columns.
    NodeRef table(std::size_t index);

    Source source(std::size_t index, Over over = Over::Table);
    /// The same for a function that opens no scope for it, and so has no use for `As`.
    NodeRef plainSource(std::size_t index, Over over = Over::Table);
    /// The same without a check of its type.
    Source uncheckedSource(std::size_t index);
    /// Opens the scope of the source's row, which is named `ThisRecord` unless `As` renames it.
    Binder::OpenScope open(const Source& source);
    RowFormula formula(const Source& source, std::size_t index, Usage usage = Usage::Value);
    RowFormula formula(const Source& source, std::size_t index, const Type& wanted);
    /// The arguments from `first` up to `end`, which must all be true of a row.
    RowCondition condition(const Source& source, std::size_t first, std::size_t end);

    /// An argument that is a bare name, and not an expression.
    Text columnName(std::size_t index);
    /// The same, as the position of a field of `owner`.
    std::optional<std::size_t> column(std::size_t index, const Type& owner);
    /// Those of the arguments from `first` up to `end`, which must all differ.
    std::vector<std::size_t> columns(std::size_t first, std::size_t end, const Type& owner);

    void refuse(std::size_t index, std::string text) {
        refuseAt(syntax(index).span, std::move(text));
    }
    void refuseAt(Span span, std::string text);
    /// For a fault that stands whatever the types of the arguments turn out to be.
    void refuseName(std::size_t index, std::string text);
    /// Refuses the call: "Left " and then the complaint, with the signature after it.
    void refuseCall(std::string_view complaint);
    bool hasFailed() const;
    /// For a function that can do without the value of a cell whose type is not known.
    void tolerateUnknown() { toleratesUnknown_ = true; }

    void give(NodeRef node) { result_ = std::move(node); }
    /// `work(frame)` is the call's value.
    template <typename Work>
    void give(Type type, Work work) {
        give(makeNode(std::move(type), span(), std::move(work)));
    }
    /// `work(table, frame)` is the call's value, unless `table` gives a blank or an error.
    template <typename Work>
    void giveForTable(Type type, NodeRef table, Work work) {
        give(std::move(type), [table = std::move(table), work = std::move(work)](Frame& frame) {
            const Value value = table->evaluate(frame);
            return value.is(Kind::Table) ? Value(work(value.template as<Table>(), frame)) : value;
        });
    }
    /// The same for work that can read a stream, and may raise its failure.
    void giveForRows(Type type, NodeRef table, RowsNode::Work work) {
        give(make<RowsNode>(std::move(type), span(), std::move(table), std::move(work)));
    }

private:
    void checkCount();
    void refuseForm(Span span, std::string text);

    Binder& binder_;
    const SyntaxNode& syntax_;
    const Declaration& declaration_;
    Usage usage_;
    std::size_t size_;
    bool metUnknown_ = false;
    bool wasRefused_ = false;
    bool toleratesUnknown_ = false;
    NodeRef result_;
};

/// The positions of the fields that are not among `excluded`.
std::vector<std::size_t> otherColumns(const Type& owner, std::span<const std::size_t> excluded);
std::vector<FieldType> fieldsAt(const Type& owner, std::span<const std::size_t> positions);

/// Why a function with side effects is refused outside an action.
std::string actionOnlyMessage(std::string_view function);

} // namespace cascade::powerfx
