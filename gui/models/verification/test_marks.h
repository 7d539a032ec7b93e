#pragma once

#include "document/test_monitor.h"

#include <QColor>

class QPalette;

/// How the state of a test is shown, wherever that is.
namespace cascade::gui {

/// One character, so that the state does not rest on colour alone.
QString markOf(const TestMonitor::Entry& entry);
QColor colorOf(const TestMonitor::Entry& entry, const QPalette& palette);
QString messageOf(const TestMonitor::Entry& entry);

} // namespace cascade::gui
