#include "m/library/table/streaming.h"

#include "m/evaluation/lowering.h"
#include "plans/reading.h"
#include "plans/row_steps.h"
#include "plans/whole_steps.h"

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

/// `applied`, for a step that outlives the call.
plans::Transform appliedLater(const Call& call, Body body, RandomKey key) {
    return [context = share(call.context()), name = call.name(), body, key,
            arguments = std::vector(call.arguments().begin(), call.arguments().end())](
               const Table& rows) { return applied({*context, name, arguments}, body, key, rows); };
}

template <typename Result>
Result withoutRows(const Call& call, OtherTable other, Result (*use)(const Call&)) {
    std::vector<Value> arguments(call.arguments().begin(), call.arguments().end());
    arguments[0] = call.table(0).withoutRows();
    if (other) {
        arguments[*other] = call.table(*other).withoutRows();
    }
    return use({call.context(), call.name(), arguments});
}

Ref<const Table> schemaOf(const Call& call, Body body, OtherTable other) {
    return expectTable(withoutRows(call, other, body)).withoutRows();
}

std::vector<Ref<const Table>> inputsOf(const Call& call, OtherTable other) {
    std::vector inputs{share(call.table(0))};
    if (other) {
        inputs.push_back(share(call.table(*other)));
    }
    return inputs;
}

/// Does the work now or when it is read. Either way its error ends the rows, and not the call.
Value wholeStep(const Call& call, Body body, StepOf step, OtherTable other,
                FunctionRef<Chunk()> now, FunctionRef<plans::Transform()> later) {
    if (plans::isLongStream(call.context(), call.table(0)) ||
        (other && plans::isLongStream(call.context(), call.table(*other)))) {
        return plans::afterAllRows(
            *schemaOf(call, body, other), withoutRows(call, other, step), inputsOf(call, other),
            {[transform = later()](const Table& rows) { return tableOf(transform(rows)); }});
    }
    try {
        return tableOf(now());
    } catch (const RaisedError& raised) {
        return tableOf({schemaOf(call, body, other), raised.error()});
    }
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
    return plans::eachRow(table, step(), appliedLater(call, body, key));
}

Value afterAllRows(const Call& call, Body body, StepOf step, OtherTable other) {
    const RandomKey key = call.context().nextRandomKey();
    return wholeStep(
        call, body, step, other, [&] { return applied(call, body, key, call.table(0)); },
        [&] { return appliedLater(call, body, key); });
}

Value rowByRowBeside(const Call& call, Body body, StepOf step, std::size_t other) {
    const RandomKey key = call.context().nextRandomKey();
    const plans::Transform transform = appliedLater(call, body, key);
    if (takesStream(call)) {
        return plans::eachRow(*schemaOf(call, body, other), withoutRows(call, other, step),
                              inputsOf(call, other), transform);
    }
    const plans::Transform inTurn = [transform](const Table& rows) {
        return plans::wholeOf(*plans::eachRowNow(rows, transform));
    };
    return wholeStep(
        call, body, step, other, [&] { return inTurn(call.table(0)); },
        [&] { return plans::Transform(inTurn); });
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
