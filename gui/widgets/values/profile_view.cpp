#include "widgets/values/profile_view.h"

#include "document/strings.h"
#include "models/appearance/colors.h"
#include "models/appearance/wording.h"
#include "value_text/display.h"
#include "widgets/controls/controls.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPainter>

#include <algorithm>

namespace cascade::gui {

/// The bars lie on their side, which leaves room to name each.
class ProfileView::Histogram final : public QWidget {
public:
    Histogram() {
        setObjectName("histogram");
        setAccessibleName(ProfileView::tr("Histogram"));
        setMinimumHeight(mostBars * fontMetrics().height());
    }

    void setBars(std::vector<ShownProfile::Bar> bars) {
        bars_ = std::move(bars);
        QStringList lines;
        for (const ShownProfile::Bar& bar : bars_) {
            lines << bar.label + ": " + bar.shownCount;
        }
        setAccessibleDescription(lines.join('\n'));
        setToolTip(plainToolTip(accessibleDescription()));
        update();
    }

private:
    static constexpr int mostBars = 10;

    void paintEvent(QPaintEvent* /*event*/) override {
        constexpr int padding = 4;
        const QFontMetrics metrics = fontMetrics();
        std::size_t highest = 1;
        for (const ShownProfile::Bar& bar : bars_) {
            highest = std::max(highest, bar.count);
        }
        QColor fill = colorsFor(palette()).accent;
        fill.setAlphaF(0.3F);
        QPainter painter(this);
        QRect line(0, 0, width(), metrics.height());
        for (const auto& [label, shownCount, count] : bars_) {
            const double share = static_cast<double>(count) / static_cast<double>(highest);
            const int length = count == 0 ? 0 : std::max(2, qRound(share * width()));
            painter.fillRect(0, line.top() + 1, length, line.height() - 2, fill);
            const QRect inside = line.adjusted(padding, 0, -padding, 0);
            const int room = inside.width() - metrics.horizontalAdvance(shownCount) - padding;
            painter.drawText(inside, Qt::AlignLeft,
                             metrics.elidedText(label, Qt::ElideRight, room));
            painter.drawText(inside, Qt::AlignRight, shownCount);
            line.translate(0, line.height());
        }
    }

    std::vector<ShownProfile::Bar> bars_;
};

ProfileView::ProfileView() : summary_(makeLabel("profileSummary")), histogram_(new Histogram) {
    summary_->setAlignment(Qt::AlignTop);
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QBoxLayout* row = makeRow({summary_, histogram_});
    row->setStretch(0, 2);
    row->setStretch(1, 3);
    setLayout(row);
}

ShownProfile ProfileView::describe(const QString& column, const ColumnProfile& profile,
                                   const Culture& locale) {
    const auto text = [&locale](const Value& value) {
        constexpr std::size_t longest = 40;
        return toQt(oneLine(displayText(value, locale), longest));
    };
    QStringList lines{column, tr("Valid: %1").arg(shownCount(profile.valid, locale)),
                      tr("Empty: %1").arg(shownCount(profile.empty, locale)),
                      tr("Errors: %1").arg(shownCount(profile.errors, locale)),
                      tr("Distinct: %1").arg(shownCount(profile.distinct, locale))};
    if (!profile.minimum.isNull()) {
        lines << tr("Least: %1").arg(text(profile.minimum))
              << tr("Greatest: %1").arg(text(profile.maximum));
    }
    ShownProfile shown{lines.join('\n')};
    for (const auto& [from, to, count] : profile.histogram) {
        const bool isRange = !to.isNull() && text(from) != text(to);
        shown.bars.push_back({isRange ? tr("%1 to %2").arg(text(from), text(to)) : text(from),
                              shownCount(count, locale), count});
    }
    return shown;
}

void ProfileView::setProfile(ShownProfile profile) {
    summary_->setText(profile.summary);
    histogram_->setBars(std::move(profile.bars));
}

} // namespace cascade::gui
