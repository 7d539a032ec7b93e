#pragma once

#include "editing/stand_in_edits.h"

#include <QCoreApplication>

namespace cascade::gui {

class Workbench;

/// Turns the user's word on where a source is into stand-ins, as one undo step, and into consent to
/// read what was found. `sources` is the workbook's whole list.
class SourceMender {
    Q_DECLARE_TR_FUNCTIONS(SourceMender)

public:
    explicit SourceMender(Workbench& window) : window_(window) {}

    /// Each asks where.
    void locate(const Source& source, const std::vector<Source>& sources) const;
    void search(const std::vector<Source>& sources) const;
    /// Takes those of the sources that a search has found.
    void useFound(const std::vector<Source>& sources) const;
    void allow(const Source& source) const;
    /// Drops the stand-ins that answer for the source.
    void forget(const Source& source) const;

private:
    void setStandIns(const QString& label, std::vector<StandIn> standIns) const;

    Workbench& window_;
};

} // namespace cascade::gui
