#include "presentation/tabular.h"

#include "core/runtime/cancel_scope.h"
#include "core/values/kinds.h"
#include "core/values/lazy_lists.h"

namespace cascade {
namespace {

Ref<const Table> tableOf(std::vector<Text> names, std::vector<Ref<const Column>> columns) {
    const std::size_t rows = columns.front()->size();
    return makeTable(
        {.names = makeNames(std::move(names)), .columns = std::move(columns), .rowCount = rows});
}

} // namespace

bool hasParts(const Value& value) {
    return hasParts(value.kind());
}

Ref<const Table> asTable(const Value& value, std::size_t mostItems) {
    if (value.is(Kind::Table)) {
        return share(value.as<Table>());
    }
    if (value.is(Kind::Record)) {
        const auto& record = value.as<Record>();
        return tableOf({u"Field", u"Value"},
                       {makeColumn({record.names().begin(), record.names().end()}),
                        makeColumn(record.slots())});
    }
    if (value.is(Kind::List)) {
        return tableOf({u"Value"}, {asColumn(*slicedList(share(value.as<List>()), 0, mostItems))});
    }
    return tableOf({u"Value"}, {makeColumn({value})});
}

Value firstErrorIn(const Value& value, std::size_t mostItems) {
    if (!hasParts(value)) {
        return value.isError() ? value : Value();
    }
    const Ref<const Table> table = asTable(value, mostItems);
    for (std::size_t row = 0; row < table->rowCount(); ++row) {
        CancelScope::check();
        for (std::size_t column = 0; column < table->columnCount(); ++column) {
            if (Value cell = table->column(column).outcome(row); cell.isError()) {
                return cell;
            }
        }
    }
    return {};
}

} // namespace cascade
