#pragma once

#include "widgets/workbench/panel.h"

namespace cascade::gui {

class OutlineView;

/// The cells that took longest when they last ran.
class ProfilePanel final : public Panel {
    Q_OBJECT

public:
    explicit ProfilePanel(WorkbookDocument& document);

private:
    void refresh() override;

    OutlineView* cells_;
};

} // namespace cascade::gui
