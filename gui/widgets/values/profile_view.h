#pragma once

#include "presentation/table_view.h"

#include <QWidget>

#include <vector>

class QLabel;

namespace cascade::gui {

/// A ColumnProfile as text.
struct ShownProfile {
    struct Bar {
        QString label;
        QString shownCount;
        std::size_t count = 0;
    };

    QString summary;
    std::vector<Bar> bars;
};

/// A column's counts and range, beside its histogram.
class ProfileView final : public QWidget {
    Q_OBJECT

public:
    ProfileView();

    /// May be called on any thread.
    static ShownProfile describe(const QString& column, const ColumnProfile& profile,
                                 const Culture& locale);
    void setProfile(ShownProfile profile);

private:
    class Histogram;

    QLabel* summary_;
    Histogram* histogram_;
};

} // namespace cascade::gui
