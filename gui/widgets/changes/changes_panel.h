#pragma once

#include "widgets/workbench/panel.h"

#include <optional>
#include <vector>

class QLabel;

namespace cascade::gui {

class OutlineView;

/// What the last edit did: the cells in the order in which they ran, and why each did.
class ChangesPanel final : public Panel {
    Q_OBJECT

public:
    explicit ChangesPanel(WorkbookDocument& document);

private:
    void refresh() override;

    /// The cells that were edited before the last recalculation, and since. The calculation that
    /// opens a workbook is no change, so until then there are no lists.
    std::optional<std::vector<CellId>> edited_;
    std::optional<std::vector<CellId>> editedSince_;
    QLabel* story_;
    OutlineView* runs_;
};

} // namespace cascade::gui
