#pragma once

#include "core/language/authoring.h"

#include <QPalette>
#include <QTextLayout>

namespace cascade::gui {

/// The colours of the tokens that reach into `line`, counted from its start.
QList<QTextLayout::FormatRange> tokenFormats(std::span<const Highlight> tokens, Span line,
                                             const QPalette& palette);

} // namespace cascade::gui
