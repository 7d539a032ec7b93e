#pragma once

#include "plans/expression.h"

#include <functional>
#include <optional>
#include <string>
#include <variant>

namespace cascade::plans {

/// Lowers a step's row formula, when something wants to look at it.
using RowFormula = std::function<Expression()>;

/// The formula that is just one of these columns.
RowFormula columnOf(const Names& columns, std::size_t position);

enum class AggregateFunction : std::uint8_t {
    Rows,  ///< How many values there are, null and errors included.
    Count, ///< The rest pass over nulls, and are the first error if there is one.
    Sum,
    Average,
    Least,
    Greatest,
};

/// In the order of M's `JoinKind`.
enum class JoinKind : std::uint8_t {
    Inner,
    LeftOuter,
    RightOuter,
    FullOuter,
    LeftAnti,
    RightAnti,
    LeftSemi,
    RightSemi,
};

/// What a step does, as data. How it does it is its language's own.
namespace step {

/// Reads rows from outside: it has no input.
struct Scan {
    std::string source;
};

/// Keeps, orders or renames columns. For each of the result's, its position in the input, or a
/// position past the last for a column of nulls. `eachRow` finds them.
struct Choose {
    std::vector<std::size_t> columns;
};

/// Adds columns after the input's.
struct Add {
    std::vector<RowFormula> formulas;
};

struct Filter {
    RowFormula condition;
};

/// Any other function that makes its rows of one row at a time.
struct EachRow {
    std::string_view function;
};

/// Up to `count` rows from `offset`.
struct Range {
    std::size_t offset = 0;
    std::size_t count = SIZE_MAX;
};

/// Keeps, or else drops, the first rows for as long as they meet a condition.
struct While {
    bool keeps = true;
    RowFormula condition;
};

struct Last {
    std::size_t count = 0;
};

/// The rows of each input in turn.
struct Append {};

struct Sort {
    struct Key {
        RowFormula formula;
        bool isDescending = false;
    };

    std::vector<Key> keys; ///< Later ones break ties.
    bool isStable = true;  ///< Whether rows that still tie keep their order.
};

/// Keeps the first of each set of rows that are equal in these columns.
struct Distinct {
    std::vector<std::size_t> keys;
};

/// The values of a formula, each once, as the only column.
struct DistinctValues {
    RowFormula formula;
};

/// A row for each set of rows with equal keys.
struct Group {
    /// A total of the formula over the group, or else a key. Rows has no need of a formula.
    struct Output {
        std::optional<AggregateFunction> total;
        RowFormula formula;
    };

    std::vector<Output> columns;
};

/// Matches the rows of two inputs that are equal in their key columns.
struct Join {
    JoinKind kind = JoinKind::Inner;
    std::vector<std::size_t> leftKeys;
    std::vector<std::size_t> rightKeys;
    bool nests = false; ///< Whether the right's rows are a column of tables, or stand beside.
};

/// Any other function that needs all rows before it gives one.
struct AllRows {
    std::string_view function;
};

} // namespace step

using Step =
    std::variant<step::Scan, step::Choose, step::Add, step::Filter, step::EachRow, step::Range,
                 step::While, step::Last, step::Append, step::Sort, step::Distinct,
                 step::DistinctValues, step::Group, step::Join, step::AllRows>;

} // namespace cascade::plans
