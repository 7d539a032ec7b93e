#include "storage/table_rows.h"

#include "core/text/message.h"
#include "core/values/error.h"
#include "storage/yaml_keys.h"
#include "storage/yaml_writer.h"
#include "value_text/plain_text.h"
#include "workbook/input_table.h"

#include <algorithm>

namespace cascade {
namespace {

using yaml::Node;
using yaml::Shape;

constexpr std::string_view errorKey = "Error";

Value readTyped(const Node& item, const InputTable::TypedColumn& column,
                const ScalarReader& scalars) {
    const std::string text = scalars.text(item, "a table's value");
    if (std::optional<Value> value = item.isNull() ? Value() : fromPlainText(column.kind, text)) {
        return std::move(*value);
    }
    throw FileError(message("'{}' does not fit the {} column '{}'. Write numbers with a dot, and "
                            "dates as 2026-01-31.",
                            text, columnTypeName(column.kind), column.name),
                    item.position);
}

/// `{DateTime: "2026-01-31T08:00:00"}` or `{Error: "…"}`.
Value readTagged(const Node& item, const Text& column, const ScalarReader& scalars) {
    const std::string_view tag = item.children.size() == 2 ? item.children[0].text.c_str() : "";
    if (tag == errorKey) {
        return makeError(u"DataFormat.Error", scalars.text(item.children[1], "the error"));
    }
    const auto kind = std::ranges::find(columnKinds(), tag, columnTypeName);
    if (kind == columnKinds().end()) {
        throw FileError("In an Any column, braces hold one type and a value, such as "
                        "{Date: 2026-01-31}.",
                        item.position);
    }
    return readTyped(item.children[1], {column, *kind}, scalars);
}

/// In an Any column, the way a value is written tells its type.
Value readUntyped(const Node& item, const Text& column, const ScalarReader& scalars) {
    if (item.shape == Shape::Mapping) {
        return readTagged(item, column, scalars);
    }
    if (item.shape == Shape::Plain) {
        for (const Kind kind : {Kind::Number, Kind::Logical}) {
            if (fromPlainText(kind, item.text)) {
                return readTyped(item, {column, kind}, scalars);
            }
        }
    }
    return readTyped(item, {column, Kind::Text}, scalars);
}

std::string typedText(const Value& value) {
    const std::string text = value.isNull() ? "null" : toPlainText(value);
    const bool isTime = value.is(Kind::Time) || value.is(Kind::DateTime);
    return value.is(Kind::Text) || isTime ? yaml::scalar(text) : text;
}

std::string untypedText(const Value& value) {
    switch (value.kind()) {
    case Kind::Null:
    case Kind::Logical:
    case Kind::Number:
        return typedText(value);
    case Kind::Text:
        return yaml::inQuotes(toPlainText(value));
    case Kind::Error:
        return message("{{{}: {}}}", errorKey, yaml::inQuotes(value.as<Error>().message.utf8()));
    default:
        return message("{{{}: {}}}", columnTypeName(value.kind()), typedText(value));
    }
}

} // namespace

std::vector<Value> readRow(const Node& row, std::span<const InputTable::TypedColumn> columns,
                           const ScalarReader& scalars) {
    const std::vector<Node>& items = childrenOf(row, Shape::Sequence, "a row");
    if (items.size() != columns.size()) {
        throw FileError(message("This row has {} values, but the table has {} columns. Write "
                                "numbers with a dot, and null for an empty value.",
                                items.size(), columns.size()),
                        row.position);
    }
    std::vector<Value> values;
    for (const Node& item : items) {
        const InputTable::TypedColumn& column = columns[values.size()];
        values.push_back(column.kind == InputTable::anyKind
                             ? readUntyped(item, column.name, scalars)
                             : readTyped(item, column, scalars));
    }
    return values;
}

std::string writeRow(std::span<const Value> row, std::span<const InputTable::TypedColumn> columns) {
    std::vector<std::string> items;
    for (const Value& value : row) {
        const bool isTyped = columns[items.size()].kind != InputTable::anyKind;
        items.push_back(isTyped ? typedText(value) : untypedText(value));
    }
    return yaml::flowSequence(items);
}

} // namespace cascade
