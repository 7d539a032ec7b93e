#pragma once

#include "core/values/origin.h"

#include <QVariantAnimation>

#include <vector>

namespace cascade::gui {

class WorkbookDocument;

/// The light on the cells that the last change recalculated. Its value fades from 1 to 0.
class Afterglow : public QVariantAnimation {
    Q_OBJECT

public:
    explicit Afterglow(WorkbookDocument& document);

    double strengthAt(CellId cell) const;

private:
    void light(const std::vector<CellId>& cells);

    std::vector<CellId> lit_; ///< Sorted.
    bool isFreshlyLoaded_ = true;
};

} // namespace cascade::gui
