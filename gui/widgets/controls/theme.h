#pragma once

#include <QColor>
#include <QFont>
#include <QPalette>

namespace cascade::gui {

enum class Theme : std::uint8_t { System, Light, Dark };

/// The colours that mean something, for a light or a dark palette.
struct Colors {
    QColor error;
    QColor errorFill;
    QColor warningFill;
    QColor success;
    QColor input;
    QColor inputFill;
    QColor recalculatedFill;
    QColor accent;
    QColor muted; ///< Pending values, comments and hints.
    QColor keyword;
    QColor number;
    QColor text;
    QColor function;
    QColor field;
};

/// Ask when painting, or again on QEvent::PaletteChange.
const Colors& colorsFor(const QPalette& palette);
bool isDark(const QPalette& palette);
/// Once, before there are widgets.
void installStyle();
void applyTheme(Theme theme);
QFont formulaFont();

} // namespace cascade::gui
