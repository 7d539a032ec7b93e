#pragma once

#include "core/text/text.h"

#include <QString>

#include <filesystem>
#include <string_view>

/// Text between the engine and Qt. Both count in UTF-16 units, so spans carry over.
namespace cascade::gui {

inline QString toQt(std::u16string_view text) {
    return QStringView(text.data(), static_cast<qsizetype>(text.size())).toString();
}

inline QString toQt(std::string_view utf8) {
    return QString::fromUtf8(utf8.data(), static_cast<qsizetype>(utf8.size()));
}

/// Valid for as long as `text` is unchanged.
inline std::u16string_view viewOf(const QString& text) {
    return {reinterpret_cast<const char16_t*>(text.constData()),
            static_cast<std::size_t>(text.size())};
}

inline Text toText(const QString& text) {
    return Text(viewOf(text));
}

inline std::filesystem::path toPath(const QString& path) {
    return path.toStdString();
}

/// Qt takes a tool tip that looks like markup for markup. This one shows as it is written.
inline QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : "<p style='white-space:pre-wrap'>" + text.toHtmlEscaped();
}

/// The title of a menu item or a tab, in which an `&` would otherwise mark a shortcut.
inline QString plainTitle(QString text) {
    return text.replace('&', "&&");
}

} // namespace cascade::gui
