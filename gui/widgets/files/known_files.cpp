#include "widgets/files/known_files.h"

#include <QCoreApplication>
#include <QDir>
#include <QSettings>
#include <QStandardPaths>

namespace cascade::gui {
namespace {

constexpr qsizetype mostRecentFiles = 8;
constexpr const char* recentKey = "recentFiles";

QDir installedSamples() {
    return {QCoreApplication::applicationDirPath() + "/../share/cascade/samples"};
}

} // namespace

QStringList recentFiles() {
    QStringList paths = QSettings().value(recentKey).toStringList();
    paths.removeIf([](const QString& path) { return !QFile::exists(path); });
    return paths;
}

void noteRecentFile(const QString& path) {
    QStringList paths = recentFiles();
    paths.removeAll(path);
    paths.prepend(path);
    QSettings().setValue(recentKey, paths.mid(0, mostRecentFiles));
}

std::vector<Sample> samples() {
    std::vector<Sample> found;
    // Backwards, the sales report comes first and the samples with planted faults come last.
    for (const QFileInfo& entry : installedSamples().entryInfoList({"*.cascade"}, QDir::Files,
                                                                   QDir::Name | QDir::Reversed)) {
        QFile file(entry.filePath());
        const QString line = file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readLine()) : "";
        found.push_back({entry.fileName(), line.startsWith('#') ? line.mid(1).trimmed() : ""});
    }
    if (installedSamples().exists("orders.xlsx")) {
        found.push_back(
            {"orders.xlsx",
             QCoreApplication::translate(
                 "Samples", "An Excel workbook with queries, to open as you would your own")});
    }
    return found;
}

QString copyOfSample(const QString& fileName) {
    const QDir copies(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
                      "/cascade/my-samples");
    copies.mkpath(".");
    for (const QFileInfo& entry : installedSamples().entryInfoList(QDir::Files)) {
        if (const QString copy = copies.filePath(entry.fileName());
            QFile::copy(entry.filePath(), copy)) {
            QFile::setPermissions(copy, entry.permissions() | QFile::WriteOwner);
        }
    }
    return (copies.exists(fileName) ? copies : installedSamples()).absoluteFilePath(fileName);
}

} // namespace cascade::gui
