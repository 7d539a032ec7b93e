#include "foreign/excel/workbook.h"

#include "core/text/byte_digits.h"
#include "core/text/unicode.h"
#include "foreign/excel/tables.h"
#include "foreign/mashup/mashup.h"
#include "office/markup/xml_names.h"
#include "office/markup/xml_status.h"
#include "office/zipped_workbook.h"

#include <algorithm>

namespace cascade::foreign {
namespace {

/// Add-ins keep their own items beside it, and those need not even be XML.
std::optional<std::string> findMashup(const office::ZipArchive& archive) {
    for (const std::string& part : archive.parts()) {
        if (!part.starts_with("customXml/item") || part.starts_with("customXml/itemProps")) {
            continue;
        }
        const std::string xml = archive.read(part);
        pugi::xml_document item;
        const bool isWhole = office::isWellFormed(item.load_buffer(xml.data(), xml.size()));
        const pugi::xml_node root = item.document_element();
        if (office::localName(root.name()) == "DataMashup") {
            // What is no Base64 is refused as a mashup that is cut short.
            return isWhole ? fromBase64(toUtf16(root.text().get())).value_or("") : "";
        }
    }
    return std::nullopt;
}

bool hasPartIn(const office::ZipArchive& archive, std::string_view start) {
    return std::ranges::any_of(archive.parts(),
                               [&](const std::string& part) { return part.starts_with(start); });
}

} // namespace

std::optional<Extract> readExcelWorkbook(Candidate& candidate, Wanted wanted) {
    const office::ZipArchive* archive = candidate.archive();
    if (!archive || !hasPartIn(*archive, "xl/workbook")) {
        return std::nullopt;
    }
    const std::optional<std::string> mashup = findMashup(*archive);
    Extract extract = mashup ? readMashup(*mashup) : Extract();
    if (extract.queries.empty()) {
        throw NoQueries(FileError("This Excel workbook has no queries. To work with its cells, "
                                  "import it as data: Data > Import, or 'cascade import'."));
    }
    if (wanted == Wanted::Everything) {
        const auto workbook = office::openZippedWorkbook(office::xlsx::Package(*archive),
                                                         office::spreadsheet::FormatUse::Cells);
        addTables(*workbook, extract);
        extract.leftOut = {{Omission::WorksheetFormula, workbook->countFormulas()},
                           {Omission::FormulaName, workbook->formulaNameCount()},
                           {Omission::Macros, hasPartIn(*archive, "xl/vbaProject")},
                           {Omission::ExcelDataModel, hasPartIn(*archive, "xl/model/")}};
    }
    return extract;
}

} // namespace cascade::foreign
