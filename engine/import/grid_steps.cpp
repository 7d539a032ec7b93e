#include "core/runtime/cancel_scope.h"
#include "core/text/message.h"
#include "core/values/kinds.h"
#include "culture/casing.h"
#include "import/fields.h"
#include "import/source.h"
#include "storage/file_error.h"
#include "tables/table.h"
#include "value_text/plain_text.h"

#include <algorithm>

namespace cascade {
namespace {

using Topic = Assumption::Topic;

std::u16string fieldText(const Value& value) {
    if (value.is(Kind::Text)) {
        return std::u16string(trimWhiteSpace(value.asText()));
    }
    return isHeldInPlace(value.kind()) ? toUtf16(toPlainText(value))
           : value.isError()           ? u"#N/A"
                                       : u"…";
}

/// A web page's cell that spans all columns comes as its text in each, numbered if it is a `th`.
bool isSpanningTitle(const RowShape& row) {
    std::size_t column = 0;
    const auto repeatsFirst = [&](const RowShape::Field& field) {
        const std::u16string& first = row.fields.front().text;
        const std::u16string numbered = first + toUtf16(std::to_string(++column));
        return field.text == first || field.text == numbered;
    };
    return row.filled > 1 && row.filled == row.width &&
           row.fields.front().form == RowShape::Field::Form::Word &&
           std::ranges::all_of(row.fields, repeatsFirst);
}

/// Only as far as the search for a header looks.
std::vector<RowShape> shapesOf(const Table& table, std::size_t skippedRows, DataFormat format) {
    std::vector<RowShape> rows(table.rowCount());
    for (std::size_t row = skippedRows, filled = 0; row < rows.size() && filled < examinedRows;
         ++row) {
        CancelScope::check();
        rows[row].line = row;
        for (const Ref<const Column>& column : table.parts().columns) {
            rows[row].add(fieldText(column->outcome(row)), true);
        }
        if (format == DataFormat::Html && isSpanningTitle(rows[row])) {
            rows[row].filled = 1;
            rows[row].fields.resize(1);
        }
        filled += rows[row].filled > 0 ? 1 : 0;
    }
    return rows;
}

/// `="0123"` is how a file tells Excel to keep a value as text.
bool isTextFormula(std::u16string_view text) {
    return text.size() > 2 && text.starts_with(u"=\"") && text.ends_with(u'"') &&
           text.find(u'"', 2) == text.size() - 1;
}

/// What a table of unnamed columns needs done.
struct Untidiness {
    struct OfColumn {
        std::size_t filled = 0;
        bool hasTextFormula = false; ///< Below the header.
    };

    Untidiness(const Table& table, bool hasHeader) : columns(table.columnCount()) {
        for (std::size_t column = 0; column < columns.size(); ++column) {
            for (std::size_t row = 0; row < table.rowCount(); ++row) {
                CancelScope::check();
                note(table.column(column).outcome(row), columns[column], hasHeader && row == 0);
            }
        }
    }

    void note(const Value& value, OfColumn& column, bool isHeading) {
        column.filled += isBlank(value) ? 0 : 1;
        hasDateHeading |= isHeading && isLocalDate(value.kind());
        if (value.is(Kind::Text)) {
            const std::u16string_view text = trimWhiteSpace(value.asText());
            isPadded |= text != value.asText();
            hasEmptyText |= text.empty() || text == u"=\"\"";
            if (isTextFormula(text)) {
                hasTextFormula = true;
                column.hasTextFormula |= !isHeading;
            }
        }
    }

    std::vector<OfColumn> columns;
    bool isPadded = false;
    bool hasEmptyText = false;
    bool hasTextFormula = false;
    bool hasDateHeading = false;
};

/// It is added whether or not this version of the file has blank rows. A look at the fullest column
/// settles most rows, and a row with an error stays.
void addBlankRowFilter(QueryBuilder& query, const Text& fullestColumn, bool blanksAreEmptyTexts) {
    query.apply("Filled", "Table.SelectRows",
                message(blanksAreEmptyTexts ? R"(
        each try {} <> "" or Text.Combine(Record.FieldValues(_)) <> "" otherwise true)"
                                            : R"(
        each try {} <> null or List.NonNullCount(Record.FieldValues(_)) > 0 otherwise true)",
                        mField(fullestColumn)));
}

/// Removes the columns that have neither a heading nor a value, for as long as that is so.
void addUnusedColumnFilter(QueryBuilder& query, const std::vector<Text>& unused) {
    query.apply("Used", "Table.RemoveColumns",
                message(R"(List.Select({},
        each try List.NonNullCount(Table.Column({}, _)) = 0 otherwise false))",
                        mList(unused), query.lastStep()));
}

} // namespace

std::size_t settleHeader(Source& source, std::span<const RowShape> rows) {
    const ImportChoices& choices = source.request.choices;
    const std::size_t skipped = choices.skippedRows.value_or(0);
    if (skipped >= rows.size()) {
        throw FileError("No rows are left to import.");
    }
    const HeaderPlace header =
        choices.skippedRows ? judgeFirstRow(rows.subspan(skipped)) : findHeader(rows);
    const std::size_t first = skipped + header.row;
    source.plan.used.skippedRows = choices.skippedRows.value_or(first);
    source.plan.used.hasHeader = choices.hasHeader.value_or(header.namesColumns);
    const auto isFilled = [](const RowShape& row) { return row.filled > 0; };
    if (!choices.skippedRows && std::ranges::any_of(rows.first(first), isFilled)) {
        source.plan.assume(Topic::Layout,
                           message("Took what stands above line {} for a title, and left it out.",
                                   rows[first].line + 1));
    }
    if (!choices.hasHeader && !header.namesColumns) {
        source.plan.assume(Topic::Layout, "Took the first row for data, not for a header.");
    } else if (!choices.hasHeader && header.isInDoubt) {
        source.plan.assume(Topic::Layout,
                           "Took the first row for a header, though some of it looks like data.");
    }
    return first;
}

void addTidyingSteps(Source& source) {
    QueryBuilder& query = source.query;
    const bool hasHeader = *source.plan.used.hasHeader;
    const Outcome grid = query.run();
    const auto& table = grid.result.value.as<Table>();
    const Untidiness found(table, hasHeader);
    if (found.isPadded) {
        query.apply("Trimmed", "Table.TransformColumns",
                    "{}, each if _ is text then Text.Trim(_) else _");
    }
    if (found.hasTextFormula) {
        query.explain(R"(The file marks a text as ="0123".)");
        query.apply("Unmarked", "Table.TransformColumns", R"({},
        each if _ is text and Text.StartsWith(_, "=""") and Text.EndsWith(_, """")
            then Text.Middle(_, 2, Text.Length(_) - 3) else _)");
    }
    if (found.hasEmptyText) {
        query.apply(
            "Emptied", "Table.ReplaceValue",
            message(R"("", null, Replacer.ReplaceValue, Table.ColumnNames({}))", query.lastStep()));
    }
    if (!found.columns.empty()) {
        const auto fullest =
            std::ranges::max_element(found.columns, {}, &Untidiness::OfColumn::filled);
        addBlankRowFilter(query, table.names()[fullest - found.columns.begin()],
                          source.plan.format == DataFormat::Delimited && !found.hasEmptyText);
    }
    if (hasHeader) {
        // Canada writes dates as ISO 8601 does.
        query.apply("Named", "Table.PromoteHeaders",
                    message(R"([PromoteAllScalars = true, Culture = "{}"])",
                            found.hasDateHeading ? "en-CA" : "en-US"));
    }
    std::vector<Text> unused;
    for (std::size_t column = 0; column < table.columnCount(); ++column) {
        if (hasHeader && found.columns[column].filled == 0) {
            unused.push_back(table.names()[column]);
        } else if (found.columns[column].hasTextFormula) {
            source.markedAsText.insert(column - unused.size());
        }
    }
    if (!unused.empty()) {
        addUnusedColumnFilter(query, unused);
    }
}

void addGridSteps(Source& source) {
    const Outcome grid = source.query.run();
    const std::size_t first = settleHeader(
        source, shapesOf(grid.result.value.as<Table>(),
                         source.request.choices.skippedRows.value_or(0), source.plan.format));
    if (first > 0) {
        source.query.apply("BelowTitle", "Table.Skip", std::to_string(first));
    }
    addTidyingSteps(source);
}

} // namespace cascade
