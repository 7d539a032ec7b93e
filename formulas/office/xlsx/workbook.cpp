#include "office/xlsx/workbook.h"

#include "core/text/message.h"
#include "office/xlsx/refresh.h"
#include "office/xlsx/sheet_reader.h"

#include <algorithm>

namespace cascade::office::xlsx {
namespace {

using namespace spreadsheet;

class XlsxWorkbook final : public Workbook {
public:
    XlsxWorkbook(Package package, const std::string& mainPart, FormatUse use);

    std::optional<Refresh> refreshOf(const Item& table) override {
        return readRefresh(package_, links_, table.part);
    }
    std::size_t countFormulas() override;

private:
    struct SheetPart {
        std::string name; ///< As the file spells it.
        std::string part;
    };

    Sheet readSheet(std::size_t sheet) override;
    void addSheets(pugi::xml_node root);
    void addTables(std::size_t sheet);
    void addDefinedNames(pugi::xml_node root);

    Package package_;
    NumberStyles styles_;
    std::vector<Relationship> links_;
    std::vector<SheetPart> sheets_;
    std::optional<CellReader> cellReader_;
};

XlsxWorkbook::XlsxWorkbook(Package package, const std::string& mainPart, FormatUse use)
    : package_(std::move(package)), styles_(use) {
    const pugi::xml_document document = package_.parse(mainPart);
    const pugi::xml_node root = child(document, "workbook");
    if (!root) {
        refuse("it is a zip archive, but not an xlsx file");
    }
    links_ = package_.relationships(mainPart);
    if (child(root, "workbookPr").attribute("date1904").as_bool()) {
        styles_.countDaysFrom1904();
    }
    addSheets(root);
    for (std::size_t sheet = 0; sheet < sheets_.size(); ++sheet) {
        addTables(sheet);
    }
    addDefinedNames(root);
}

Sheet XlsxWorkbook::readSheet(std::size_t sheet) {
    if (!cellReader_) {
        cellReader_.emplace(package_, links_, styles_);
    }
    return parseSheet(*cellReader_, package_.read(sheets_[sheet].part));
}

std::size_t XlsxWorkbook::countFormulas() {
    std::size_t count = 0;
    for (const SheetPart& sheet : sheets_) {
        count += countFormulaCells(package_.read(sheet.part));
    }
    return count;
}

void XlsxWorkbook::addSheets(pugi::xml_node root) {
    for (const pugi::xml_node sheet : children(child(root, "sheets"), "sheet")) {
        const std::string name = sheet.attribute("name").value();
        const pugi::xml_attribute id = attribute(sheet, "id");
        if (id && std::string_view(id.value()).empty()) {
            continue; // A module of Excel 5's macros, which has no part.
        }
        const auto link = std::ranges::find(links_, id.value(), &Relationship::id);
        if (link == links_.end()) {
            refuse(message("its sheet '{}' is missing", name));
        }
        if (link->kind == "worksheet") { // Not a chart, a dialog or macros.
            const std::string_view state = sheet.attribute("state").as_string("visible");
            add({.name = unescaped(name),
                 .qualifiedName = unescaped(name),
                 .isHidden = state != "visible",
                 .sheet = sheets_.size()});
            sheets_.push_back({name, link->part});
        }
    }
}

void XlsxWorkbook::addTables(std::size_t sheet) {
    for (const Relationship& link : package_.relationships(sheets_[sheet].part)) {
        if (link.kind != "table") {
            continue;
        }
        const pugi::xml_document document = package_.parse(link.part);
        const pugi::xml_node table = document.document_element();
        const Text name =
            unescaped(table.attribute("displayName").as_string(table.attribute("name").value()));
        std::vector<Text> columnNames;
        for (const pugi::xml_node column : children(child(table, "tableColumns"), "tableColumn")) {
            columnNames.emplace_back(unescaped(column.attribute("name").value()));
        }
        std::optional<Area> area = parseArea(table.attribute("ref").value());
        if (!area || area->width() != columnNames.size()) {
            refuse(message("the columns of its table '{}' do not fit the table's cells", name));
        }
        area->top += std::min(table.attribute("headerRowCount").as_uint(1), area->height());
        const std::uint32_t totalsRowCount =
            std::min(table.attribute("totalsRowCount").as_uint(), area->height());
        area->bottom -= totalsRowCount;
        add({.form = Item::Form::Table,
             .name = name,
             .qualifiedName = name,
             .sheet = sheet,
             .area = area,
             .columnNames = std::move(columnNames),
             .part = link.part,
             .totalsRowCount = totalsRowCount});
    }
}

void XlsxWorkbook::addDefinedNames(pugi::xml_node root) {
    const std::vector<pugi::xml_node> sheets = children(child(root, "sheets"), "sheet");
    for (const pugi::xml_node defined : children(child(root, "definedNames"), "definedName")) {
        const std::optional<SheetArea> target = parseSheetArea(defined.text().get());
        const auto sheet =
            target ? std::ranges::find(sheets_, target->sheet, &SheetPart::name) : sheets_.end();
        if (sheet == sheets_.end()) {
            // A constant, a formula, or cells that were deleted.
            if (!defined.attribute("hidden").as_bool()) {
                noteFormulaName();
            }
            continue;
        }
        const std::string name = defined.attribute("name").value();
        const std::size_t owner = defined.attribute("localSheetId").as_uint(UINT_MAX);
        const std::string qualified =
            owner < sheets.size() ? message("{}!{}", sheets[owner].attribute("name").value(), name)
                                  : name;
        add({.form = Item::Form::DefinedName,
             .name = unescaped(name),
             .qualifiedName = unescaped(qualified),
             .isHidden = defined.attribute("hidden").as_bool(),
             .sheet = static_cast<std::size_t>(sheet - sheets_.begin()),
             .area = target->area});
    }
}

} // namespace

std::unique_ptr<Workbook> openWorkbook(Package package, const std::string& mainPart,
                                       FormatUse use) {
    return std::make_unique<XlsxWorkbook>(std::move(package), mainPart, use);
}

} // namespace cascade::office::xlsx
