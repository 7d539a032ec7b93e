#pragma once

#include "core/language/authoring.h"
#include "workbook/formula.h"

#include <QString>

namespace cascade::gui {

/// The beginning of a formula on one line, with its tokens.
struct FormulaLine {
    QString text;
    std::vector<Highlight> tokens;
};

/// White space between tokens becomes one space, or none inside a bracket.
FormulaLine formulaLine(const Formula& formula, Dialect dialect);

} // namespace cascade::gui
