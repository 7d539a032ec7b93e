#pragma once

#include <QStringList>

namespace cascade {
class Culture;
}

/// Counts, times and chains of names, as every panel words them.
namespace cascade::gui {

/// A long one is named by its two ends.
QString shownWay(QStringList names, const QString& separator);
QString shownCount(std::size_t count, const Culture& locale);
QString shownSeconds(double seconds, const Culture& locale);

} // namespace cascade::gui
