#include "m/library/library.h"
#include "m/library/options.h"
#include "m/library/sources/table_builder.h"
#include "m/library/sources/xlsx/workbook.h"
#include "m/library/table/assembly.h"

#include <algorithm>
#include <unordered_set>

namespace cascade::m {
namespace {

using xlsx::Area;
using xlsx::Item;

struct ReadingRules {
    bool usesHeaders = false;
    bool delaysTypes = false;
    bool infersDimensions = false;
};

ReadingRules rulesOf(const Call& call) {
    if (!call[1].is(Kind::Record)) {
        return {call.flag(1), call.flag(2)};
    }
    if (call.has(2)) {
        fail("Excel.Workbook takes no further argument after an options record.");
    }
    const Options options(call, 1, {u"UseHeaders", u"DelayTypes", u"InferSheetDimensions"});
    return {options.logical(u"UseHeaders"), options.logical(u"DelayTypes"),
            options.logical(u"InferSheetDimensions")};
}

Area areaOf(const xlsx::Sheet& sheet, const Item& item, const ReadingRules& rules) {
    const Area filled = sheet.filledArea();
    // Cells outside the area that the file states are read too, where Excel would lose them.
    const Area used =
        rules.infersDimensions || filled.width() == 0 ? filled : filled.joined(sheet.statedArea());
    Area area = item.area.value_or(used);
    if (area.height() == xlsx::rowLimit) {
        area.bottom = filled.bottom;
    }
    // A table keeps a column for each of its names.
    if (area.width() == xlsx::columnLimit && item.form != Item::Form::Table) {
        area.right = filled.right;
    }
    return area;
}

/// The type that all the values of a column have, or any.
Value sharedType(const std::vector<Value>& cells) {
    std::optional<Kind> kind;
    for (const Value& cell : cells) {
        if (!cell.isNull() && !cell.isError() &&
            std::exchange(kind, cell.kind()).value_or(cell.kind()) != cell.kind()) {
            return {};
        }
    }
    return kind ? primitiveType(typeKindOf(*kind), true) : Value();
}

Value tableOf(std::vector<std::vector<Value>> columns, std::vector<Text> names,
              std::size_t rowCount) {
    TableParts parts{.rowCount = rowCount};
    for (std::vector<Value>& cells : columns) {
        parts.columns.push_back(makeColumn(std::move(cells)));
    }
    while (names.size() < columns.size()) {
        names.push_back(defaultColumnName(names.size()));
    }
    parts.names = distinctNames(std::move(names), "column");
    return makeTable(std::move(parts));
}

Value withSharedTypes(const Table& table) {
    TableParts parts = table.parts();
    for (std::size_t column = 0; column < table.columnCount(); ++column) {
        parts.types[column] = sharedType(table.column(column).slots());
    }
    return makeTable(std::move(parts));
}

/// A table has its own headers, whatever the rules say.
Value dataOf(Context& context, xlsx::Workbook& workbook, const Item& item,
             const ReadingRules& rules) {
    const xlsx::Sheet& sheet = workbook.sheet(context, item);
    const Area area = areaOf(sheet, item, rules);
    Value table = tableOf(sheet.columns(area), item.columnNames, area.height());
    if (rules.usesHeaders && item.form != Item::Form::Table) {
        table = libraryFunction("Table.PromoteHeaders")(
            context, {table, makeRecord({{u"PromoteAllScalars", true}})});
    }
    return rules.delaysTypes ? table : withSharedTypes(table.as<Table>());
}

Text kindOf(const Item& item) {
    switch (item.form) {
    case Item::Form::Sheet:
        return u"Sheet";
    case Item::Form::Table:
        return u"Table";
    default:
        return u"DefinedName";
    }
}

Value workbookItems(const Call& call) {
    const ReadingRules rules = rulesOf(call);
    const auto workbook = std::make_shared<xlsx::Workbook>(call.context(), share(call.binary(0)));
    TableBuilder table({{u"Name", TypeKind::Text},
                        {u"Data", TypeKind::Table},
                        {u"Item", TypeKind::Text},
                        {u"Kind", TypeKind::Text},
                        {u"Hidden", TypeKind::Logical}});
    std::unordered_set<Text> names;
    for (const Item& item : workbook->items()) {
        Text name = item.name; // A sheet and a table may share a name, and the later is numbered.
        for (int number = 1; !names.insert(name).second; ++number) {
            name = Text::fromUtf8(message("{}{}", item.name, number));
        }
        const Value data = lazily([context = share(call.context()), workbook, item, rules] {
            return dataOf(*context, *workbook, item, rules);
        });
        table.addRow({name, data, item.qualifiedName, kindOf(item), item.isHidden});
    }
    return table.finish({u"Item", u"Kind"});
}

Value currentWorkbook(const Call& call) {
    const Record& tables = call.inputTables();
    TableBuilder table({{u"Content", TypeKind::Table}, {u"Name", TypeKind::Text}});
    for (std::size_t index = 0; index < tables.size(); ++index) {
        table.addRow({tables.slot(index), tables.names()[index]});
    }
    return table.finish({u"Name"});
}

constexpr Declaration declarations[] = {
    {"Excel.Workbook(workbook as binary, optional useHeaders as any, optional delayTypes as "
     "nullable logical) as table",
     "Lists the sheets, tables and named ranges of an xlsx file, each with its data.",
     R"(try Excel.Workbook(File.Contents("stock.xlsx"), true){[Item = "May"]}[Data] otherwise null)",
     "", workbookItems},
    {"Excel.CurrentWorkbook() as table",
     "Lists this workbook's input tables, each with its content.",
     R"(Excel.CurrentWorkbook(){[Name = "Prices"]}?[Content]?)", "", currentWorkbook,
     Trait::ReadsInputTables},
};

} // namespace

Family excelFamily() {
    return {"Excel", declarations};
}

} // namespace cascade::m
