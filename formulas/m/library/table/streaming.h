#pragma once

#include "core/runtime/function_ref.h"
#include "m/library/declaration.h"
#include "plans/plan.h"

/// Table functions that work on a stream as they do on held rows.
namespace cascade::m {

using Body = Value (*)(const Call&);

/// For a function that makes its rows of one row at a time of its first argument, and whose schema
/// does not depend on the rows. `body` is written for a held table. On a stream it runs for each
/// chunk, when that is read.
///
/// If it raises an error for some row, the result is the rows before that and then the error.
Value rowByRow(const Call& call, Body body, FunctionRef<plans::Step()> step);

/// The same as a declaration's body, where there is no more to say of the step.
template <Body Work>
Value eachRow(const Call& call) {
    return rowByRow(call, Work, [&] { return plans::step::EachRow{call.name()}; });
}

template <Body Work>
Value choosingColumns(const Call& call) {
    return rowByRow(call, Work, [] { return plans::step::Choose(); });
}

/// Says what a call does. The call's tables have no rows.
using StepOf = plans::Step (*)(const Call&);

/// The argument that is a second table, if there is one.
using OtherTable = std::optional<std::size_t>;

/// For a function that needs all rows of its first argument before it gives one, and whose schema
/// does not depend on the rows. If a table is a long stream, `body` runs when the result is read.
///
/// If it raises an error that it does not without rows, the result is a table that ends in that.
Value afterAllRows(const Call& call, Body body, StepOf step, OtherTable other = {});

template <Body Work, StepOf Step>
Value afterAllRows(const Call& call) {
    return afterAllRows(call, Work, Step);
}

/// As `rowByRow`, for a function that looks into all of a second table.
Value rowByRowBeside(const Call& call, Body body, StepOf step, std::size_t other);

/// A function of one of the table's rows.
plans::RowFormula rowFormulaOf(Context& context, const Table& table, const Function& function);

/// Whether the first argument is to be read as a stream. See plans::isStream.
bool takesStream(const Call& call);

} // namespace cascade::m
