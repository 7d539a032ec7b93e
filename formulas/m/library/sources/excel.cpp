#include "core/runtime/cancel_scope.h"
#include "culture/casing.h"
#include "culture/encoding.h"
#include "m/library/library.h"
#include "m/library/options.h"
#include "m/library/sources/read_once.h"
#include "m/library/sources/table_builder.h"
#include "m/library/table/assembly.h"
#include "office/xls/workbook.h"
#include "office/zipped_workbook.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

namespace cascade::m {
namespace {

using namespace office;
using namespace office::spreadsheet;

struct ReadingRules {
    bool usesHeaders = false;
    bool delaysTypes = false;
    bool infersDimensions = false;
    FormatUse formatUse = FormatUse::Dates;
};

ReadingRules rulesOf(const Call& call) {
    if (!call[1].is(Kind::Record)) {
        return {call.flag(1), call.flag(2)};
    }
    if (call.has(2)) {
        fail("Excel.Workbook takes no further argument after an options record.");
    }
    const Options options(call, 1,
                          {u"UseHeaders", u"DelayTypes", u"InferSheetDimensions", u"ApplyFormats"});
    return {options.logical(u"UseHeaders"), options.logical(u"DelayTypes"),
            options.logical(u"InferSheetDimensions"),
            options.logical(u"ApplyFormats") ? FormatUse::All : FormatUse::Dates};
}

/// Many programs give the extension of a workbook to a file that is none.
[[noreturn]] void refuseOtherFile(std::string_view bytes) {
    constexpr std::size_t sampleSize = 4'096;
    const std::u16string sample = decodeMarked(bytes.substr(0, sampleSize), CodePage::Latin1);
    const auto has = [&sample](std::u16string_view text) {
        return findIgnoringCase(sample, text) != std::u16string::npos;
    };
    if (sample.empty()) {
        refuse("the file is empty");
    }
    if (sample.find(u'\0') != std::u16string::npos) {
        refuse("it is neither an xlsx nor an xls file");
    }
    if (has(u"<html") || (has(u"<table") && !has(u"<Workbook"))) {
        refuse("it is a web page (HTML). Read it with Web.Page, or save it as xlsx");
    }
    if (trimWhiteSpace(sample).starts_with(u'<')) {
        refuse("it is XML. Read it with Xml.Tables, or save it as xlsx");
    }
    refuse("it is text, not an xlsx or xls file. Read it with Csv.Document");
}

std::shared_ptr<Workbook> openWorkbook(const Context& context, const Binary& file, FormatUse use) {
    const CancelScope scope(context.environment().cancel.get());
    if (file.bytes().starts_with(ZipArchive::signature)) {
        return openZippedWorkbook(xlsx::Package(share(file)), use);
    }
    if (xls::recognizes(file.bytes())) {
        return xls::openWorkbook(file.bytes(), use);
    }
    refuseOtherFile(file.bytes());
}

/// Such a table would cost nothing to make, but no step that looks at each cell would end.
void checkSpread(const Item& item, const Area& area) {
    if (std::size_t{area.height()} * area.width() > limits::itemCount) {
        raiseError(Reason::DataFormat,
                   message("'{}' reaches to row {} and column {}, which is over the limit of {} "
                           "cells. Clear a stray cell there, or read a table or a defined name.",
                           item.name, area.bottom, area.right, limits::itemCount));
    }
}

Value tableOf(const Sheet& sheet, const Area& area, std::vector<Text> names) {
    while (names.size() < area.width()) {
        names.push_back(defaultColumnName(names.size()));
    }
    return makeTable({.names = distinctNames(std::move(names), "column"),
                      .columns = sheet.columns(area),
                      .rowCount = area.height()});
}

/// A column has the type that all its values have, or any.
Value typed(const Table& table, const std::vector<std::optional<Kind>>& kinds) {
    TableParts parts = table.parts();
    std::ranges::transform(kinds, parts.types.begin(), [](std::optional<Kind> kind) {
        return kind ? primitiveType(typeKindOf(*kind), true) : Value();
    });
    return makeTable(std::move(parts));
}

/// A table has its own headers, whatever the rules say.
Value dataOf(Context& context, Workbook& workbook, const Item& item, const ReadingRules& rules) {
    const CancelScope scope(context.environment().cancel.get());
    const Sheet& sheet = workbook.sheet(item);
    Area area = !item.area && rules.infersDimensions ? sheet.filledArea() : workbook.areaOf(item);
    checkSpread(item, item.area ? area : sheet.filledArea());
    Value table = tableOf(sheet, area, item.columnNames);
    if (rules.usesHeaders && item.form != Item::Form::Table && area.height() > 0) {
        table = libraryFunction("Table.PromoteHeaders")(
            context, {table, makeRecord({{u"PromoteAllScalars", true}})});
        ++area.top;
    }
    return rules.delaysTypes ? table : typed(table.as<Table>(), sheet.sharedKinds(area));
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

std::string readingOf(const Item& item, const ReadingRules& rules, const Context& context) {
    // Headers that are numbers or dates are written in the culture.
    return message("Excel {} {} {} {} {} {} {}", fmt::ptr(&context.culture()), rules.usesHeaders,
                   rules.delaysTypes, rules.infersDimensions, static_cast<int>(rules.formatUse),
                   kindOf(item), item.qualifiedName);
}

Value workbookItems(const Call& call) {
    const ReadingRules rules = rulesOf(call);
    const auto workbook = openWorkbook(call.context(), call.binary(0), rules.formatUse);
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
        const Value data =
            lazily([context = share(call.context()), file = call[0], workbook, item, rules] {
                constexpr std::uint64_t bytesPerByte = 10;
                return readOnce(*context, file, readingOf(item, rules, *context), bytesPerByte,
                                [&](Context& own) { return dataOf(own, *workbook, item, rules); });
            });
        table.addRow({name, data, item.qualifiedName, kindOf(item), item.isHidden});
    }
    return table.finish({u"Item", u"Kind"});
}

/// Excel's own columns have no types.
Value untyped(const Value& content) {
    if (!content.is(Kind::Table)) {
        return content;
    }
    TableParts parts = content.as<Table>().parts();
    std::ranges::fill(parts.types, Value());
    return makeTable(std::move(parts));
}

Value currentWorkbook(const Call& call) {
    const Record& tables = call.inputTables();
    TableBuilder table({{u"Content", TypeKind::Table}, {u"Name", TypeKind::Text}});
    const bool isExcel = call.context().environment().rules == Rules::Excel;
    for (std::size_t index = 0; index < tables.size(); ++index) {
        const Value& content = tables.slot(index);
        table.addRow({isExcel ? untyped(content) : content, tables.names()[index]});
    }
    return table.finish({u"Name"});
}

constexpr Declaration declarations[] = {
    {"Excel.Workbook(workbook as binary, optional useHeaders as any, optional delayTypes as "
     "nullable logical) as table",
     "Lists the sheets, tables and named ranges of an xlsx, xlsb or xls file, each with its data.",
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
