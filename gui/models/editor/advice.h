#pragma once

#include "editing/draft.h"

#include <QCoreApplication>

namespace cascade::gui {

class Engine;

/// What is wrong or doubtful in a draft, and the formulas that one click puts in its place.
struct Advice {
    struct Offer {
        QString formula;
        QString value; ///< What it gives, where that helps to choose.
    };

    Diagnostics diagnostics;
    QString message;
    std::vector<Offer> offers;
};

/// With the separators of the dialect.
QString signatureOf(const LibraryEntry& entry, const Language& language, Dialect dialect);

/// Each runs on the worker.
class Adviser {
    Q_DECLARE_TR_FUNCTIONS(Adviser)

public:
    /// `otherReading` is what the draft would be if its pasted part had the other dialect.
    static Advice adviceOn(Engine& engine, const Draft& draft, const QString& otherReading);
    /// A few lines on the cell or function that is named at `position`. Empty if there is none.
    static QString describeName(Engine& engine, const Draft& draft, std::uint32_t position);

private:
    static std::optional<Advice> bothReadings(Engine& engine, const Draft& draft,
                                              const QString& otherReading);
    static void offerMending(Engine& engine, const Draft& draft, Advice& advice);
};

} // namespace cascade::gui
