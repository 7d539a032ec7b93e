#pragma once

#include "workbook/contents.h"

namespace cascade::gui {

class Workbench;

bool hasParameterWithoutValue(const Contents& contents);

/// Opens a dialog with a field for each of Power Query's parameters, which sets them in one step.
void askForParameters(Workbench& window);

} // namespace cascade::gui
