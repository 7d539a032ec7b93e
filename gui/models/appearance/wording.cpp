#include "models/appearance/wording.h"

#include "culture/culture.h"
#include "culture/number_format.h"
#include "document/strings.h"

#include <QObject>

namespace cascade::gui {

QString shownWay(QStringList names, const QString& separator) {
    constexpr qsizetype mostAtEachEnd = 4;
    if (names.size() > 2 * mostAtEachEnd + 1) {
        names = names.first(mostAtEachEnd) + QStringList("…") + names.last(mostAtEachEnd);
    }
    return names.join(separator);
}

QString shownCount(std::size_t count, const Culture& locale) {
    return toQt(formatNumber(static_cast<double>(count), u"N0", locale.numbers()).value());
}

QString shownSeconds(double seconds, const Culture& locale) {
    const double milliseconds = seconds * 1'000;
    const auto digits =
        formatNumber(milliseconds, milliseconds < 10 ? u"N2" : u"N0", locale.numbers());
    return QObject::tr("%1 ms").arg(toQt(digits.value()));
}

} // namespace cascade::gui
