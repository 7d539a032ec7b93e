#include "models/cells/afterglow.h"

#include "document/workbook_document.h"

#include <algorithm>

namespace cascade::gui {

Afterglow::Afterglow(WorkbookDocument& document) {
    constexpr int milliseconds = 1'400;
    setStartValue(1.0);
    setEndValue(0.0);
    setDuration(milliseconds);
    setEasingCurve(QEasingCurve::InQuad);
    connect(&document, &WorkbookDocument::calculated, this, &Afterglow::light);
    connect(&document, &WorkbookDocument::edited, this, [this] { isFreshlyLoaded_ = false; });
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        isFreshlyLoaded_ = true;
        lit_.clear();
    });
}

double Afterglow::strengthAt(CellId cell) const {
    return std::ranges::binary_search(lit_, cell) ? currentValue().toDouble() : 0;
}

void Afterglow::light(const std::vector<CellId>& cells) {
    if (!std::exchange(isFreshlyLoaded_, false) && !cells.empty()) {
        lit_ = cells;
        std::ranges::sort(lit_);
        stop();
        start();
    }
}

} // namespace cascade::gui
