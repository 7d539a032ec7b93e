#pragma once

#include "tables/batch/kernel.h"
#include "tables/cells.h"

#include <functional>

namespace cascade {

class Context;

/// Row formulas, a batch of rows at a time. Each language lowers what it can to these operations.
///
/// An operation does nothing that a formula could notice: it forces no lazy value, reads nothing
/// outside and makes no error. Wherever it would have to, its cell is Unknown, as is every cell
/// that needs that one, and the language's own evaluator takes the row. So a cell that is known is
/// the one that the evaluator would have given.
namespace batch {

/// One byte for each row: 1 where its cell is needed, and else 0.
using Mask = std::vector<std::uint8_t>;

struct Batch {
    std::size_t first;
    const Mask& wanted; ///< The cells of other rows may be anything.
    Context& scratch;   ///< This thread's own. What it notes is no formula's.

    std::size_t size() const { return wanted.size(); }
    Batch only(const Mask& rows) const { return {first, rows, scratch}; }
};

/// Immutable, so that all threads may evaluate it at once.
class Operation : public Object {
public:
    virtual Cells evaluate(const Batch& batch) const = 0;
    /// The value of every row, if it is one. It need not be plain.
    virtual const Value* constant() const { return nullptr; }
};

/// Null stands for an operation that knows no cell. Every builder below accepts that.
using Expression = Ref<const Operation>;

Expression constant(Value value);
/// The cells that the column knows, or can find out unnoticed for a reader of `rowsWanted`.
Expression cellsOf(const Column& column, std::size_t rowsWanted);

/// Whether the operation gives only plain values, or Unknown cells.
inline bool isUsable(const Expression& expression) {
    return expression && (!expression->constant() || isPlain(*expression->constant()));
}

/// An operator or a library function of a language.
struct Scalar {
    /// Takes plain values, which it may change, and may return or raise an error. It runs on any
    /// thread, perhaps for rows that nobody will read, and so must be pure and quick.
    std::function<Value(Context&, std::span<Value>)> function;
    Kernel kernel = Kernel::None;
    /// Whether the function calculates with Decimals. If not, it takes them as Numbers.
    bool hasExactDecimals = false;
    /// For a function of one operand, perhaps a quicker way to its plain result for a text.
    std::function<std::optional<Value>(std::u16string_view)> ofText;
};

Expression apply(const Context& context, Scalar scalar, std::vector<Expression> operands);

/// Logical elements, whatever the operand's. Unknown where it is neither a logical nor null.
Expression asCondition(Expression operand);
/// Unknown where the condition is not a logical.
Expression choose(Expression condition, Expression whenTrue, Expression whenFalse);
/// `and`, which false decides, or `or`, in three-valued logic. The left may spare the right.
Expression connect(bool decidingValue, Expression left, Expression right);
/// The left, or the right where that is null.
Expression coalesce(Expression left, Expression right);
/// The result, but Unknown where the operand is Unknown or of a kind that is not accepted.
Expression require(Expression operand, std::function<bool(Kind)> accepts, Expression result);
/// The result, but Unknown where the operand is.
inline Expression require(Expression operand, Expression result) {
    return require(std::move(operand), [](Kind) { return true; }, std::move(result));
}

} // namespace batch
} // namespace cascade
