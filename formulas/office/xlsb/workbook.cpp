#include "office/xlsb/workbook.h"

#include "core/text/message.h"
#include "office/xlsb/book_part.h"
#include "office/xlsb/sheet_reader.h"
#include "office/xlsb/table.h"

#include <algorithm>

namespace cascade::office::xlsb {
namespace {

using namespace spreadsheet;
using xlsx::Package;
using xlsx::Relationship;

class XlsbWorkbook final : public Workbook {
public:
    XlsbWorkbook(Package package, const std::string& mainPart, FormatUse use);

    std::optional<Refresh> refreshOf(const Item& table) override {
        return readRefresh(package_, links_, table.part);
    }
    std::size_t countFormulas() override;

private:
    Sheet readSheet(std::size_t sheet) override;
    void addSheets(const BookPart& book);
    void addTables();
    void addDefinedNames(const BookPart& book);

    Package package_;
    NumberStyles styles_;
    std::vector<Relationship> links_;
    std::map<std::size_t, std::string> worksheetParts_; ///< By the main part's numbers.
    std::optional<SheetReader> sheetReader_;
};

XlsbWorkbook::XlsbWorkbook(Package package, const std::string& mainPart, FormatUse use)
    : package_(std::move(package)), styles_(use), links_(package_.relationships(mainPart)) {
    const BookPart book = readBookPart(package_, mainPart);
    if (book.countsDaysFrom1904) {
        styles_.countDaysFrom1904();
    }
    addSheets(book);
    addTables();
    addDefinedNames(book);
}

Sheet XlsbWorkbook::readSheet(std::size_t sheet) {
    if (!sheetReader_) {
        sheetReader_.emplace(package_, links_, styles_);
    }
    return sheetReader_->read(worksheetParts_.at(sheet));
}

std::size_t XlsbWorkbook::countFormulas() {
    std::size_t count = 0;
    for (const auto& [sheet, part] : worksheetParts_) {
        count += countFormulaCells(package_, part);
    }
    return count;
}

void XlsbWorkbook::addSheets(const BookPart& book) {
    for (std::size_t number = 0; number < book.sheets.size(); ++number) {
        const BookPart::Sheet& sheet = book.sheets[number];
        if (sheet.link.empty()) {
            continue;
        }
        const auto link = std::ranges::find(links_, sheet.link, &Relationship::id);
        if (link == links_.end()) {
            refuse(message("its sheet '{}' is missing", sheet.name));
        }
        if (link->kind == "worksheet") { // Not a chart, a dialog or macros.
            add({.name = sheet.name,
                 .qualifiedName = sheet.name,
                 .isHidden = sheet.isHidden,
                 .sheet = number});
            worksheetParts_[number] = link->part;
        }
    }
}

void XlsbWorkbook::addTables() {
    for (const auto& [sheet, part] : worksheetParts_) {
        for (const Relationship& link : package_.relationships(part)) {
            if (link.kind == "table") {
                add(readTable(package_, link.part, sheet));
            }
        }
    }
}

void XlsbWorkbook::addDefinedNames(const BookPart& book) {
    for (const BookPart::Name& defined : book.names) {
        if (defined.cells && worksheetParts_.contains(defined.cells->sheet)) {
            const Text prefix =
                defined.owner ? book.sheets[*defined.owner].name.joined(u"!") : Text();
            add({.form = Item::Form::DefinedName,
                 .name = defined.name,
                 .qualifiedName = prefix.joined(defined.name),
                 .isHidden = defined.isHidden,
                 .sheet = defined.cells->sheet,
                 .area = defined.cells->area});
        } else if (!defined.isHidden) {
            noteFormulaName();
        }
    }
}

} // namespace

std::unique_ptr<Workbook> openWorkbook(Package package, const std::string& mainPart,
                                       FormatUse use) {
    return std::make_unique<XlsbWorkbook>(std::move(package), mainPart, use);
}

} // namespace cascade::office::xlsb
