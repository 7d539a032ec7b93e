#include "widgets/controls/theme.h"

#include "models/appearance/colors.h"

#include <QApplication>
#include <QFontDatabase>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>
#include <QToolTip>

namespace cascade::gui {
namespace {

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
