#pragma once

#include <QFont>

namespace cascade::gui {

enum class Theme : std::uint8_t { System, Light, Dark };

/// Once, before there are widgets.
void installStyle();
void applyTheme(Theme theme);
QFont formulaFont();

} // namespace cascade::gui
