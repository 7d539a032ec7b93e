#pragma once

#include <QStringList>

/// The files that the start page and the File menu offer.
namespace cascade::gui {

/// Those that still exist, the latest first.
QStringList recentFiles();
void noteRecentFile(const QString& path);

struct Sample {
    QString fileName;
    QString description; ///< Of a workbook, the comment with which it begins.
};

/// They lie in `share/cascade/samples`, beside the program's own folder.
std::vector<Sample> samples();
/// The path of the user's own copy, which can be saved. Missing files are copied first.
QString copyOfSample(const QString& fileName);

} // namespace cascade::gui
