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

/// A function of one of the table's rows.
plans::RowFormula rowFormulaOf(Context& context, const Table& table, const Function& function);

/// Whether the first argument is to be read as a stream. See plans::isStream.
bool takesStream(const Call& call);

} // namespace cascade::m
