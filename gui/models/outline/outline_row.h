#pragma once

#include "core/values/origin.h"

#include <QStringList>

#include <optional>
#include <vector>

namespace cascade::gui {

/// One line of a list or a tree, as text. The worker makes these, and an OutlineView shows them.
struct OutlineRow {
    enum class Tone : std::uint8_t { Plain, Muted, Error };

    QStringList texts; ///< By column.
    Tone tone = Tone::Plain;
    int level = 0; ///< At most one more than that of the row before, which is then its parent.
    bool isBold = false;
    /// What it stands for, as its panel understands it.
    CellId cell = CellId::None;
    std::optional<std::uint64_t> key;
    bool isFolded = false; ///< Its children show only when it is opened, or is the current row.
};

using OutlineRows = std::vector<OutlineRow>;

} // namespace cascade::gui
