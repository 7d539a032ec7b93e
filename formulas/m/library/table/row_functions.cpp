#include "m/library/table/row_functions.h"

#include "m/evaluation/closure.h"
#include "m/evaluation/lowering.h"
#include "m/library/conversions.h"
#include "m/library/items.h"
#include "m/library/value/vector_function.h"
#include "tables/lazy_column.h"
#include "tables/selection.h"

#include <functional>
#include <memory>

namespace cascade::m {
namespace {

/// The function's result for each argument. A closure returns its errors without throwing them.
template <typename ArgumentAt>
auto resultsOf(Context& context, const Function& function, ArgumentAt argumentAt) {
    return [context = share(context), function = share(function),
            argumentAt = std::move(argumentAt)](std::size_t row) {
        Value argument = argumentAt(row);
        if (argument.isError()) {
            return argument;
        }
        const RowScope scope(*context, row);
        const Closure* closure = Closure::from(*function);
        return closure ? closure->outcome(*context, {&argument, 1})
                       : function->call(*context, {&argument, 1});
    };
}

} // namespace

bool RowTest::operator()(RowIndex row) const {
    const RandomScope random(key_.at(row));
    return meets(context_, condition_, table_.row(row), row);
}

Rows selectRows(Context& context, const Table& table, const Function& condition) {
    return batch::rowsWhere(
        context, table.rowCount(), [&] { return lowerOverRows(context, condition, table); },
        RowTest(context, table, condition));
}

Ref<const Column> rowFunctionColumn(Context& context, const Table& table,
                                    const Function& function) {
    const auto lower = [&context, function = share(function), table = share(table)] {
        return lowerOverRows(context, *function, *table);
    };
    const auto rowAt = [table = share(table)](std::size_t row) { return table->row(row); };
    return batch::deferredColumn(
        context, table.rowCount(), lower,
        withVectorCall(context, table, function, resultsOf(context, function, rowAt)));
}

Ref<const Column> cellFunctionColumn(Context& context, const Column& cells,
                                     const Function& function) {
    const auto lower = [&context, function = share(function), cells = share(cells)] {
        return lowerOverCells(context, *function, *cells);
    };
    const auto cellAt = [cells = share(cells)](std::size_t row) { return cells->outcome(row); };
    return batch::deferredColumn(context, cells.size(), lower,
                                 resultsOf(context, function, cellAt));
}

Ref<const Column> groupFunctionColumn(Context& context, const Table& table,
                                      std::shared_ptr<const RowBuckets> buckets,
                                      const Function& function) {
    const std::size_t size = buckets->size();
    const auto groupAt = [table = share(table), buckets = std::move(buckets)](std::size_t bucket) {
        const std::span<const RowIndex> rows = (*buckets)[bucket];
        return Value(take(*table, Rows(rows.begin(), rows.end())));
    };
    return lazyColumn(size, resultsOf(context, function, groupAt));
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
