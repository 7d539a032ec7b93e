#include "models/verification/test_marks.h"

#include "document/strings.h"
#include "models/appearance/colors.h"

namespace cascade::gui {

using Verdict = TestResult::Verdict;

QString markOf(const TestMonitor::Entry& entry) {
    if (!entry.result) {
        return "…";
    }
    return entry.result->verdict == Verdict::Passed ? "✓" : entry.result->difference ? "≠" : "✗";
}

QColor colorOf(const TestMonitor::Entry& entry, const QPalette& palette) {
    const Colors& colors = colorsFor(palette);
    if (!entry.result) {
        return colors.muted;
    }
    return entry.result->verdict == Verdict::Passed ? colors.success : colors.error;
}

QString messageOf(const TestMonitor::Entry& entry) {
    return entry.result ? toQt(entry.result->message) : TestMonitor::tr("Not checked yet.");
}

} // namespace cascade::gui
