#pragma once

#include "tables/batch/operation.h"
#include "tables/table.h"

#include <string_view>
#include <variant>

/// Plans are the one form to which both languages lower their row formulas (this file) and their
/// table steps (plan.h). Batches, indexes and streams work on that form, and know no language.
///
/// A plan is only ever a quicker way to the result that the language's ordinary evaluator defines.
namespace cascade::plans {

class Evaluator;
class Node;

/// A row formula, or a part of one. Null stands for a part about which nothing is known.
using Expression = Ref<const Node>;

namespace form {

struct Constant {
    Value value;
};

/// The row as a whole.
struct Row {};

struct Column {
    Text name;
    std::optional<std::size_t> position; ///< If the language knows it. The name is then for show.
};

/// A part that is the same for all rows. The ordinary evaluator calculates it when a row first
/// needs it, and keeps it (hoisted.h).
struct Shared {
    const Object* part = nullptr; ///< The language's node. Null if there is no asking for it.
    Expression inner;             ///< The same part, lowered: of use until it is calculated.
};

/// A pure part that reads nothing but the row, and that only the ordinary evaluator can calculate.
struct Opaque {
    const Object* part = nullptr;
};

/// An operator, or a pure function of the library.
struct Apply {
    std::string_view name; ///< As its language writes it.
    batch::Scalar scalar;  ///< Its kernel says which of the common operations it is, if any.
    std::vector<Expression> operands;
    bool neverFails = false; ///< Whether it is an error only where an operand is.
};

/// Whether an item is in a list or table that all rows share.
struct Among {
    Expression item;
    Expression collection;
    /// The test for one collection, if there is a quick one.
    std::function<std::optional<batch::Scalar>(Evaluator&, const Value& collection)> test;
};

/// These four mean what their namesakes in tables/batch/operation.h do.
struct Choose {
    Expression condition;
    Expression whenTrue;
    Expression whenFalse;
};

struct Connect {
    bool decidingValue = false;
    Expression left;
    Expression right;
};

struct Coalesce {
    Expression left;
    Expression right;
};

struct Require {
    Expression operand;
    std::function<bool(Kind)> accepts; ///< Empty if any kind will do.
    Expression result;
};

} // namespace form

using Form =
    std::variant<form::Constant, form::Row, form::Column, form::Shared, form::Opaque, form::Apply,
                 form::Among, form::Choose, form::Connect, form::Coalesce, form::Require>;

/// Immutable. The language's nodes to which it points must outlive it.
class Node final : public Object {
public:
    explicit Node(Form form);

    const Form& form() const { return form_; }
    template <typename Wanted>
    const Wanted* as() const {
        return std::get_if<Wanted>(&form_);
    }
    /// In the order in which they are written. A Shared part has none.
    std::vector<Expression> operands() const;

    bool readsRow() const { return readsRow_; }
    /// Whether no part of it is null, so that it is pure and all that it reads can be seen.
    bool isWhole() const { return isWhole_; }
    /// Whether it is whole, and has no Opaque part either.
    bool suitsBatches() const { return suitsBatches_; }

private:
    Form form_;
    bool readsRow_ = false;
    bool isWhole_ = true;
    bool suitsBatches_ = true;
};

inline Expression expression(Form form) {
    return make<Node>(std::move(form));
}

inline Expression constant(Value value) {
    return expression(form::Constant{std::move(value)});
}

/// The value of a Constant, and otherwise null.
const Value* constantOf(const Expression& expression);

/// A Require, or just the result where the operand is plainly acceptable.
Expression require(Expression operand, std::function<bool(Kind)> accepts, Expression result);
inline Expression require(Expression operand, Expression result) {
    return require(std::move(operand), nullptr, std::move(result));
}

/// Null if the table has no such column.
const Column* columnIn(const Table& table, const form::Column& column);

} // namespace cascade::plans
