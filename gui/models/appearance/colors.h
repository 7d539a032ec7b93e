#pragma once

#include <QColor>
#include <QPalette>

namespace cascade::gui {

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

extern const Colors lightColors;
extern const Colors darkColors;

/// Ask when painting, or again on QEvent::PaletteChange.
const Colors& colorsFor(const QPalette& palette);
bool isDark(const QPalette& palette);

} // namespace cascade::gui
