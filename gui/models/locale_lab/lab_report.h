#pragma once

#include "locales/locale_lab.h"
#include "models/outline/outline_row.h"

#include <QCoreApplication>

namespace cascade::gui {

/// What the locale lab found, in words.
struct LabReport {
    Q_DECLARE_TR_FUNCTIONS(LabReport)

public:
    static LabReport ofFormula(const std::vector<FormulaInLocale>& results);
    /// A row's key is the position of its difference.
    static LabReport ofWorkbook(std::vector<CultureDifference> differences, std::size_t cultures,
                                const Contents& contents, Dialect dialect);

    QString verdict;
    OutlineRows rows;
    std::vector<CultureDifference> differences;

private:
    static QString findingOf(const CultureDifference& difference, const Contents& contents,
                             Dialect dialect);
};

} // namespace cascade::gui
