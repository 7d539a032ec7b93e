#include "widgets/controls/theme.h"

#include <QApplication>
#include <QFontDatabase>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>
#include <QToolTip>

namespace cascade::gui {
namespace {

constexpr Colors lightColors{
    .error = {0xB3, 0x26, 0x1E},
    .errorFill = {0xFD, 0xEC, 0xEA},
    .warningFill = {0xFF, 0xF4, 0xCE},
    .success = {0x1A, 0x7F, 0x37},
    .input = {0x0B, 0x4F, 0xC4},
    .inputFill = {0xEE, 0xF4, 0xFF},
    .recalculatedFill = {0xFF, 0xD7, 0x5E},
    .accent = {0x1A, 0x6F, 0xD4},
    .muted = {0x69, 0x70, 0x7A},
    .keyword = {0x82, 0x33, 0xB8},
    .number = {0x09, 0x74, 0x58},
    .text = {0xA3, 0x45, 0x0C},
    .function = {0x14, 0x58, 0xB0},
    .field = {0x0B, 0x6E, 0x84},
};

constexpr Colors darkColors{
    .error = {0xFF, 0x8F, 0x87},
    .errorFill = {0x45, 0x24, 0x24},
    .warningFill = {0x4A, 0x3F, 0x1A},
    .success = {0x6F, 0xD6, 0x8A},
    .input = {0x8F, 0xBC, 0xFF},
    .inputFill = {0x22, 0x2D, 0x40},
    .recalculatedFill = {0x8A, 0x6D, 0x14},
    .accent = {0x5A, 0xA2, 0xF5},
    .muted = {0x97, 0x9E, 0xA8},
    .keyword = {0xD0, 0x9C, 0xF5},
    .number = {0x7F, 0xD6, 0xB0},
    .text = {0xF0, 0xB0, 0x7A},
    .function = {0x82, 0xB8, 0xFF},
    .field = {0x6F, 0xD0, 0xE3},
};

QPalette paletteOf(QColor window, QColor base, QColor text, QColor selection,
                   const Colors& colors) {
    QPalette palette(window, window);
    palette.setColor(QPalette::Base, base);
    palette.setColor(QPalette::AlternateBase, window);
    palette.setColor(QPalette::ToolTipBase, base);
    palette.setColor(QPalette::Highlight, selection);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, colors.accent);
    palette.setColor(QPalette::PlaceholderText, colors.muted);
    for (const auto role :
         {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, colors.muted);
    }
    return palette;
}

QPalette paletteOf(Theme theme) {
    switch (theme) {
    case Theme::Light:
        return paletteOf(0xF3F4F6, 0xFFFFFF, 0x1C1F24, 0x1A6FD4, lightColors);
    case Theme::Dark:
        return paletteOf(0x2B2E33, 0x1D1F23, 0xE4E6EA, 0x2A68B8, darkColors);
    case Theme::System:
        break;
    }
    // A palette that sets no colour leaves each to the desktop.
    QPalette unset;
    unset.setResolveMask(0);
    return unset;
}

/// Qt's styles outline a check box in a shade of the window, which a dark palette makes invisible.
class OutlinedCheckBoxes : public QProxyStyle {
public:
    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element == PE_IndicatorCheckBox && isDark(option->palette)) {
            painter->save();
            painter->setPen(darkColors.muted);
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5));
            painter->restore();
        }
    }
};

} // namespace

void installStyle() {
    QApplication::setStyle(new OutlinedCheckBoxes);
}

bool isDark(const QPalette& palette) {
    return palette.color(QPalette::Base).lightness() < palette.color(QPalette::Text).lightness();
}

const Colors& colorsFor(const QPalette& palette) {
    return isDark(palette) ? darkColors : lightColors;
}

void applyTheme(Theme theme) {
    QApplication::setPalette(paletteOf(theme));
    // The style's dark outline alone would not set a dark menu off from the window.
    if (theme == Theme::Dark) {
        QPalette menus = QApplication::palette();
        menus.setColor(QPalette::Base, menus.window().color().lighter(125));
        QApplication::setPalette(menus, "QMenu");
    }
    QToolTip::setPalette(QApplication::palette());
}

QFont formulaFont() {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    font.setPointSizeF(QApplication::font().pointSizeF());
    return font;
}

} // namespace cascade::gui
