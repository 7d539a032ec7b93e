#include "office/spreadsheet/workbook.h"

#include "core/text/message.h"
#include "core/values/error.h"

namespace cascade::office::spreadsheet {

void refuse(std::string_view cause) {
    raise(makeError(u"DataFormat.Error", message("The Excel workbook cannot be read: {}.", cause)));
}

void refuseEncrypted() {
    refuse("it is encrypted with a password. Save a copy that has none");
}

Value invalidCell(std::string_view content) {
    return makeError(u"DataFormat.Error", message("Invalid cell value '{}'.", content));
}

const Sheet& Workbook::sheet(const Item& item) {
    if (const auto found = sheets_.find(item.sheet); found != sheets_.end()) {
        return found->second;
    }
    return sheets_.emplace(item.sheet, readSheet(item.sheet)).first->second;
}

Area Workbook::areaOf(const Item& item) {
    const Sheet& cells = sheet(item);
    Area area = item.area.value_or(cells.usedArea());
    if (area.height() == rowLimit) {
        area.bottom = cells.filledArea().bottom;
    }
    // A table keeps a column for each of its names.
    if (area.width() == columnLimit && item.form != Item::Form::Table) {
        area.right = cells.filledArea().right;
    }
    return area;
}

} // namespace cascade::office::spreadsheet
