#include "foreign/reading/extract.h"

#include "core/text/counted.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "foreign/reading/references.h"
#include "storage/formula_documents.h"
#include "workbook/languages.h"

#include <algorithm>

namespace cascade::foreign {
namespace {

std::string wordsFor(Omission what, std::size_t count) {
    switch (what) {
    case Omission::WorksheetFormula:
        return counted(count, "worksheet formula");
    case Omission::FormulaName:
        return counted(count, "named formula");
    case Omission::Macros:
        return "the macros";
    case Omission::ExcelDataModel:
        return "the Power Pivot data model";
    case Omission::Measure:
        return counted(count, "DAX measure");
    case Omission::CalculatedColumn:
        return counted(count, "DAX column");
    case Omission::CalculatedTable:
        return counted(count, "DAX table");
    case Omission::CalculationItem:
        return counted(count, "DAX calculation item");
    case Omission::OtherPartition:
        break;
    }
    return counted(count, "partition") + " without M";
}

std::string describe(std::map<Omission, std::size_t> leftOut) {
    std::erase_if(leftOut, [](const auto& entry) { return entry.second == 0; });
    std::string list;
    std::size_t left = leftOut.size();
    for (const auto& [what, count] : leftOut) {
        list.append(list.empty() ? "" : left == 1 ? " and " : ", ").append(wordsFor(what, count));
        --left;
    }
    const bool keepsResults = leftOut.contains(Omission::WorksheetFormula);
    return list.empty() ? list
                        : message("Left out: {}.{}", list,
                                  keepsResults ? " Tables hold the results that Excel saved." : "");
}

/// Microsoft's hosts keep all queries in the section `Section1`, which few queries mention.
Text sheetNameFor(const std::vector<Query>& queries) {
    const auto namesSection = [](const Query& query) {
        const std::u16string_view source = query.source;
        return source.find(hostSection) != std::u16string_view::npos;
    };
    return std::ranges::any_of(queries, namesSection) ? Text(hostSection) : Text(u"Queries");
}

/// With U+FFFD for half of a surrogate pair, which a workbook cannot hold.
Text storable(const Text& text) {
    return Text::fromUtf8(text.utf8());
}

/// Makes a cell of it under the first name that is free.
CellId addUnderFreeName(OpenedFile& file, SheetId sheet, Cell cell) {
    const Text wanted = cell.name.empty() ? Text(u"Unnamed") : storable(cell.name);
    cell.name = firstFreeName(
        wanted, [&](const Text& name) { return file.contents.find(sheet, name).has_value(); });
    if (cell.name != wanted) {
        file.warnings.push_back(
            {{}, message("The name '{}' is there twice. The later is '{}'.", wanted, cell.name)});
    }
    return file.contents.addCell(sheet, std::move(cell));
}

void addQuery(OpenedFile& file, SheetId sheet, const Query& query) {
    const Text source = storable(query.source);
    if (source != query.source) {
        file.warnings.push_back(
            {{}, message("'{}' holds half of a surrogate pair, which became U+FFFD.", query.name)});
    }
    const CellId id =
        addUnderFreeName(file, sheet,
                         {.name = query.name,
                          .body = Formula{&mLanguage(), withUnixLineEnds(source, mLanguage())},
                          .note = storable(query.description),
                          .group = storable(query.group)});
    file.places.push_back(query.place);
    if (!query.file.empty()) {
        file.files.emplace(id, query.file);
    }
}

} // namespace

OpenedFile toWorkbook(Extract extract) {
    OpenedFile file{.warnings = std::move(extract.warnings),
                    .isWorkbook = false,
                    .leftOut = describe(std::move(extract.leftOut))};
    Settings settings{.rules = Rules::Excel};
    if (Culture::named(extract.culture) && !extract.culture.empty()) {
        settings.culture = extract.culture;
    } else if (!extract.culture.empty()) {
        file.warnings.push_back(
            {{},
             message("The file's culture '{}' is not known, so your own counts.",
                     extract.culture)});
    }
    file.contents.apply(edit::ChangeSettings{std::move(settings)});

    const SheetId queries = file.contents.addSheet(sheetNameFor(extract.queries));
    for (const Query& query : extract.queries) {
        addQuery(file, queries, query);
    }
    if (!extract.tables.empty()) {
        const SheetId tables = file.contents.addSheet(u"Tables");
        for (Cell& table : extract.tables) {
            addUnderFreeName(file, tables, std::move(table));
        }
    }
    return file;
}

} // namespace cascade::foreign
