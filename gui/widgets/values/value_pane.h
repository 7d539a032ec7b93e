#pragma once

#include "widgets/values/value_browser.h"

namespace cascade::gui {

class Workbench;

/// Browses the value of the current cell. It is also where input tables are typed, and where a
/// column's menu adds steps to an M query.
class ValuePane final : public ValueBrowser {
    Q_OBJECT

public:
    explicit ValuePane(Workbench& window);

private:
    void refresh() override;
};

} // namespace cascade::gui
