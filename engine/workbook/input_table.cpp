#include "workbook/input_table.h"

#include "core/text/message.h"
#include "core/values/kind_type.h"
#include "workbook/edit.h"

#include <algorithm>
#include <array>

namespace cascade {
namespace {

constexpr std::array kinds{Kind::Text, Kind::Decimal, Kind::Number,   Kind::Logical,
                           Kind::Date, Kind::Time,    Kind::DateTime, InputTable::anyKind};
constexpr std::array<std::string_view, kinds.size()> typeNames{
    "Text", "Decimal", "Float", "Boolean", "Date", "Time", "DateTime", "Any"};

} // namespace

bool fitsColumn(Kind kind, const Value& value) {
    if (kind != InputTable::anyKind) {
        return value.isNull() || value.is(kind);
    }
    return value.isError() || !columnTypeName(value.kind()).empty();
}

Value storedAs(Kind kind, const Value& value) {
    if (kind == Kind::Number && value.is(Kind::Decimal)) {
        return value.toDouble();
    }
    if (kind == Kind::Decimal && value.is(Kind::Number)) {
        const std::optional<Decimal> exact = Decimal::fromDouble(value.asNumber());
        return exact ? Value(*exact) : value;
    }
    if (kind == Kind::DateTime && value.is(Kind::Date)) {
        return DateTime::of(value.asDate());
    }
    return value.plain();
}

std::span<const Kind> columnKinds() {
    return std::span(kinds).first(kinds.size() - 1);
}

std::span<const Kind> columnKindsAndAny() {
    return kinds;
}

std::string_view columnTypeName(Kind kind) {
    const auto* const found = std::ranges::find(kinds, kind);
    return found == kinds.end() ? std::string_view() : typeNames[found - kinds.begin()];
}

Ref<const Table> typedPart(const InputTable& table) {
    TableParts parts{.rowCount = table.rows.size()};
    std::vector<Text> names;
    for (const auto& [name, kind] : table.columns) {
        std::vector<Value> values;
        values.reserve(table.rows.size());
        for (const std::vector<Value>& row : table.rows) {
            values.push_back(row[names.size()]);
        }
        names.push_back(name);
        parts.columns.push_back(makeColumn(std::move(values)));
        parts.types.push_back(
            kind == InputTable::anyKind ? Value() : Ref<const TypeValue>(make<KindType>(kind)));
    }
    parts.names = makeNames(std::move(names));
    return makeTable(std::move(parts));
}

InputTable withRowsOf(InputTable table, const Table& rows) {
    table.rows.assign(rows.rowCount(), {});
    for (const auto& [name, kind] : table.columns) {
        const std::optional<std::size_t> column = rows.names().find(name);
        for (std::size_t row = 0; row < rows.rowCount(); ++row) {
            const Value value = column ? rows.column(*column).outcome(row) : Value();
            if (value.isError() && kind != InputTable::anyKind) {
                throw EditRefused(message("Row {} would hold an error in '{}': {}", row + 1, name,
                                          value.as<Error>().message));
            }
            table.rows[row].push_back(storedAs(kind, value));
        }
    }
    return table;
}

} // namespace cascade
