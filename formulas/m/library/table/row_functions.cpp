#include "m/library/table/row_functions.h"

#include "m/evaluation/closure.h"
#include "m/evaluation/lowering.h"
#include "m/library/conversions.h"
#include "m/library/value/vector_function.h"
#include "m/values/key_rules.h"
#include "plans/batches.h"
#include "plans/lookup.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <functional>
#include <memory>
#include <mutex>

namespace cascade::m {
namespace {

/// The function's result for each argument. A closure returns its errors without throwing them.
template <typename ArgumentAt>
auto resultsOf(Context& context, const Function& function, std::size_t firstRow,
               ArgumentAt argumentAt) {
    return [context = share(context), function = share(function),
            places = RowPlaces(context, firstRow),
            argumentAt = std::move(argumentAt)](std::size_t row) {
        Value argument = argumentAt(row);
        if (argument.isError()) {
            return argument;
        }
        return places.at(*context, row, [&] {
            const Closure* closure = Closure::from(*function);
            return closure ? closure->outcome(*context, {&argument, 1})
                           : function->call(*context, {&argument, 1});
        });
    };
}

batch::Plan rowsInBatches(Context& context, const Table& table, const Function& function) {
    ClosureEvaluator evaluator(context);
    return table.rowFaults() ? batch::Plan()
                             : plans::inBatches(lowerOverRows(context, function, table.names()),
                                                table, evaluator);
}

/// What a function's routine remembers of being a condition.
struct ConditionMemo {
    std::once_flag isExamined;
    std::optional<plans::Lookup> lookup;
};

/// For a look-up inside another row formula, such as `each [Key] = outer[Key]`.
std::optional<plans::Candidates> candidatesFor(Context& context, const Table& table,
                                               const Function& condition) {
    const Closure* closure = Closure::from(condition);
    if (!closure || !context.row() || table.rowFaults() || table.rowCount() == 0) {
        return std::nullopt;
    }
    auto& memo = closure->routine().memos.get<ConditionMemo>();
    std::call_once(memo.isExamined,
                   [&] { memo.lookup = plans::Lookup::of(lowerOverRows(closure->routine())); });
    if (!memo.lookup) {
        return std::nullopt;
    }
    const Value firstRow = table.row(0);
    if (!closure->shape().accepts({&firstRow, 1}) ||
        !closure->shape().result.accepts(Kind::Logical)) {
        return std::nullopt;
    }
    ClosureEvaluator evaluator(context, closure);
    return memo.lookup->candidates(table, evaluator, keyRules);
}

} // namespace

Chunk selectRows(Context& context, const Table& table, const Function& condition) {
    const auto outcomeAt = resultsOf(context, condition, table.firstRow(),
                                     [&](std::size_t row) { return table.row(row); });
    Value failure;
    RowIndex end = noRow;
    const auto keeps = [&](RowIndex row) {
        if (failure.isError()) {
            return false;
        }
        const Value outcome = outcomeOf([&] { return outcomeAt(row); });
        if (outcome.isNull() || outcome.is(Kind::Logical)) {
            return !outcome.isNull() && outcome.asLogical();
        }
        failure = outcome.isError() ? outcome : conversionError(outcome, TypeKind::Logical);
        end = row;
        return false;
    };
    Rows rows;
    if (const auto candidates = candidatesFor(context, table, condition)) {
        std::ranges::copy_if(candidates->rows(), std::back_inserter(rows), keeps);
    } else {
        rows = batch::rowsWhere(
            context, table.rowCount(), [&] { return rowsInBatches(context, table, condition); },
            keeps);
    }
    rows.erase(std::ranges::lower_bound(rows, end), rows.end());
    return {take(table, std::move(rows)), failure};
}

Ref<const Column> rowFunctionColumn(Context& context, const Table& table,
                                    const Function& function) {
    const auto lower = [&context, function = share(function), table = share(table)] {
        return rowsInBatches(context, *table, *function);
    };
    const auto rowAt = [table = share(table)](std::size_t row) { return table->row(row); };
    return batch::deferredColumn(
        context, table.rowCount(), lower,
        withVectorCall(context, table, function,
                       resultsOf(context, function, table.firstRow(), rowAt)));
}

Ref<const Column> cellFunctionColumn(Context& context, const Column& cells,
                                     const Function& function, std::size_t firstRow) {
    const auto lower = [&context, function = share(function), cells = share(cells)] {
        const Text name = u"Value";
        const Ref<const Table> table =
            makeTable({.names = makeNames({name}), .columns = {cells}, .rowCount = cells->size()});
        ClosureEvaluator evaluator(context);
        return plans::inBatches(lowerOverColumn(context, *function, name), *table, evaluator);
    };
    const auto cellAt = [cells = share(cells)](std::size_t row) { return cells->outcome(row); };
    return batch::deferredColumn(context, cells.size(), lower,
                                 resultsOf(context, function, firstRow, cellAt));
}

Ref<const Column> groupFunctionColumn(Context& context, const Table& table,
                                      std::shared_ptr<const RowBuckets> buckets,
                                      const Function& function) {
    const std::size_t size = buckets->size();
    const auto groupAt = [table = share(table), buckets = std::move(buckets)](std::size_t bucket) {
        const std::span<const RowIndex> rows = (*buckets)[bucket];
        return Value(take(*table, Rows(rows.begin(), rows.end())));
    };
    return lazyColumn(size, resultsOf(context, function, 0, groupAt));
}

Ref<const Column> convertedColumn(Context& context, const Column& cells, const Type& type,
                                  const Culture& culture) {
    const Converter converter(context, type, culture);
    if (const std::optional<Kind> kind = cells.storedKind(); kind && converter.keeps(*kind)) {
        return share(cells);
    }
    const auto convert = [type = share(type), &culture](Context& own, std::span<Value> values) {
        return Converter(own, *type, culture)(values[0]);
    };
    const batch::Scalar scalar{
        .function = convert,
        .ofText = [converter](std::u16string_view text) { return converter.tryText(text); }};
    const auto lower = [&context, scalar, cells = share(cells)] {
        return batch::Plan{batch::apply(context, scalar, {batch::cellsOf(*cells, cells->size())}),
                           !cells->storedKind()};
    };
    return batch::deferredColumn(context, cells.size(), lower,
                                 [cells = share(cells), converter](std::size_t row) {
                                     return converter(cells->outcome(row));
                                 });
}

} // namespace cascade::m
