#include "export/export_notes.h"

#include "core/text/message.h"

namespace cascade {
namespace {

std::string_view explanationOf(ExportNotes::Change change) {
    using enum ExportNotes::Change;
    switch (change) {
    case DigitsAsText:
        return "A number with more than Excel's 15 digits is written as text, to keep them all";
    case FractionRounded:
        return "A long fraction is rounded, as Excel keeps 15 digits";
    case InfinityAsError:
        return "An infinity or NaN is written as the error #NUM!";
    case InfinityAsText:
        return "An infinity or NaN is written as text, as JSON has no such number";
    case DateAsText:
        return "A date before March 1900 is written as text, as spreadsheets disagree on it";
    case ZoneAsText:
        return "A date and time with a zone is written as text, as Excel has no zones";
    case MillisecondsOnly:
        return "A time is cut to whole milliseconds";
    case NegativeDuration:
        return "A negative duration keeps its value, but Excel shows it as ####";
    case TimeWrapped:
        return "A time before 00:00 or from 24:00 is written as a clock shows it";
    case PartsAsJson:
        return "A table, list or record in one field is written as JSON text";
    case NoData:
        return "A function or type is written as a placeholder";
    case FormulaGuarded:
        return "Text that a spreadsheet would run as a formula has a ' before it";
    case HalfCharacter:
        return "Half a surrogate pair is written as U+FFFD";
    case MessageLeftOut:
        return "An error has no comment with its message, as its sheet has too many";
    case FormatLeftOut:
        return "A format that is faulty, or too long for Excel, is left out";
    case SheetRenamed:
        return "A sheet has another name, which Excel allows";
    }
    return {};
}

} // namespace

void ExportNotes::moveTo(const Text& name, std::optional<std::size_t> row) {
    name_ = name;
    row_ = row;
}

std::string ExportNotes::place() const {
    return row_ ? message("row {} of '{}'", *row_ + 1, name_) : message("'{}'", name_);
}

void ExportNotes::add(Change change) {
    if (Tally& tally = tallies_[change]; tally.count++ == 0) {
        tally.firstPlace = place();
    }
}

std::vector<std::string> ExportNotes::lines() const {
    std::vector<std::string> lines;
    lines.reserve(tallies_.size());
    for (const auto& [change, tally] : tallies_) {
        const std::string others = tally.count > 1 ? message(", and {} more", tally.count - 1) : "";
        lines.push_back(message("{}: {}{}.", explanationOf(change), tally.firstPlace, others));
    }
    return lines;
}

} // namespace cascade
