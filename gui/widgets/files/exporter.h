#pragma once

#include "core/values/origin.h"

#include <QObject>

#include <vector>

namespace cascade::gui {

class Workbench;
class WorkbookFile;

/// Asks where, and writes values or queries for other programs.
class Exporter : public QObject {
    Q_OBJECT

public:
    Exporter(Workbench& window, WorkbookFile& file);

    /// As CSV, JSON or xlsx. Actions have no value, and are left out.
    void exportValues(std::vector<CellId> cells);
    /// The current sheet, as an M section document.
    void exportSection();

private:
    bool refusesOriginal(const QString& path) const;
    QString besideWorkbook(const QString& name) const;

    Workbench& window_;
    WorkbookFile& file_;
};

} // namespace cascade::gui
