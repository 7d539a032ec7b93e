#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "import/source.h"
#include "tables/table.h"

namespace cascade {
namespace {

/// The first that is visible and has data, unless the user chose another.
Text chooseSheet(Source& source, const QueryBuilder& book) {
    // A sheet that cannot be read is listed, so that it is not passed over in silence.
    const Outcome listing = book.probe(R"(Table.SelectRows(Book, each [Kind] = "Sheet"
        and (try not Table.IsEmpty([Data]) otherwise true))[[Item], [Hidden]])");
    const auto& sheets = listing.result.value.as<Table>();
    std::optional<std::size_t> firstVisible;
    for (std::size_t row = 0; row < sheets.rowCount(); ++row) {
        source.plan.items.push_back(sheets.column(0).at(row).shareText());
        if (!firstVisible && !sheets.column(1).at(row).asLogical()) {
            firstVisible = row;
        }
    }
    return source.plan.items[source.chooseItem("sheet", firstVisible.value_or(0))];
}

/// Of two readings of one sheet.
bool haveSameKinds(const Table& first, const Table& second) {
    for (std::size_t column = 0; column < first.columnCount(); ++column) {
        for (std::size_t row = 0; row < first.rowCount(); ++row) {
            CancelScope::check();
            if (first.column(column).outcome(row).kind() !=
                second.column(column).outcome(row).kind()) {
                return false;
            }
        }
    }
    return true;
}

} // namespace

void addSheetSteps(Source& source) {
    QueryBuilder plain = source.query;
    plain.apply("Book", "Excel.Workbook", "false, true");
    QueryBuilder formatted = source.query;
    formatted.explain(
        "ApplyFormats gives times, durations and leading zeros. Power Query lacks it.");
    formatted.apply("Book", "Excel.Workbook", "[DelayTypes = true, ApplyFormats = true]");

    const std::string data =
        message(R"(Book{{[Item = {}, Kind = "Sheet"]}}[Data])", mText(chooseSheet(source, plain)));
    const bool needsFormats = !haveSameKinds(plain.probe(data).result.value.as<Table>(),
                                             formatted.probe(data).result.value.as<Table>());
    source.query = needsFormats ? std::move(formatted) : std::move(plain);
    source.query.add("Source", data);
    addGridSteps(source);
}

} // namespace cascade
