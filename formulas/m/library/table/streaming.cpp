#include "m/library/table/streaming.h"

#include "m/evaluation/lowering.h"
#include "plans/reading.h"
#include "plans/row_steps.h"

namespace cascade::m {
namespace {

/// Each run has the same random key, so that a row draws the same numbers in whichever chunk.
Chunk applied(const Call& call, Body body, RandomKey key, const Table& rows) {
    const RandomScope random(key);
    if (&rows == &call.table(0)) {
        return plans::wholeOf(expectTable(body(call)));
    }
    std::vector<Value> arguments(call.arguments().begin(), call.arguments().end());
    arguments[0] = share(rows);
    return plans::wholeOf(expectTable(body({call.context(), call.name(), arguments})));
}

} // namespace

Value rowByRow(const Call& call, Body body, FunctionRef<plans::Step()> step) {
    const RandomKey key = call.context().nextRandomKey();
    const Table& table = call.table(0);
    if (!takesStream(call) && !(plans::mayWait(call.context(), table) &&
                                std::holds_alternative<plans::step::Filter>(step()))) {
        return plans::eachRowNow(table,
                                 [&](const Table& rows) { return applied(call, body, key, rows); });
    }
    return plans::eachRow(
        table, step(),
        [context = share(call.context()), name = call.name(), body, key,
         arguments = std::vector(call.arguments().begin(), call.arguments().end())](
            const Table& rows) { return applied({*context, name, arguments}, body, key, rows); });
}

plans::RowFormula rowFormulaOf(Context& context, const Table& table, const Function& function) {
    return [context = share(context), function = share(function), names = share(table.names())] {
        return lowerOverRows(*context, *function, *names);
    };
}

bool takesStream(const Call& call) {
    return plans::isStream(call.context(), call.table(0));
}

} // namespace cascade::m
