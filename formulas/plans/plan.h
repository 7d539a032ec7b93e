#pragma once

#include "plans/expression.h"
#include "tables/row_source.h"

#include <functional>
#include <string>
#include <variant>

namespace cascade::plans {

/// Lowers a step's row formula, when something wants to look at it.
using RowFormula = std::function<Expression()>;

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

} // namespace step

using Step = std::variant<step::Scan, step::Choose, step::Add, step::Filter, step::EachRow,
                          step::Range, step::While, step::Last, step::Append>;

/// The source of a table that is not yet rows: one step, and the tables that it reads.
class Plan : public RowSource {
public:
    const Step& step() const { return step_; }
    std::span<const Ref<const Table>> inputs() const { return inputs_; }

    /// Each is by default that of all the inputs together.
    Extent extent() const override;
    bool endsSoon() const override;
    double shareOfLimit() const override;

protected:
    Plan(Step step, std::vector<Ref<const Table>> inputs)
        : step_(std::move(step)), inputs_(std::move(inputs)) {}

    const Table& input() const { return *inputs_.front(); }

private:
    Step step_;
    std::vector<Ref<const Table>> inputs_;
};

/// Null if the table has its rows already.
inline const Plan* planOf(const Table& table) {
    return dynamic_cast<const Plan*>(table.source());
}

/// The same questions as RowSource's, of any table.
Extent extentOf(const Table& table);
bool endsSoon(const Table& table);
/// All of the table's rows, up to its failure. It is held from then on.
Chunk wholeOf(const Table& table);

} // namespace cascade::plans
