#include "widgets/files/exporter.h"

#include "document/query.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "export/value_files.h"
#include "storage/files.h"
#include "storage/formula_documents.h"
#include "widgets/controls/dialogs.h"
#include "widgets/files/workbook_file.h"
#include "widgets/workbench/workbench.h"

#include <QDir>
#include <QPointer>

namespace cascade::gui {
namespace {

std::vector<NamedValue> valuesOf(Engine& engine, const std::vector<CellId>& cells) {
    const Contents& contents = engine.contents();
    std::vector<NamedValue> values;
    for (const CellId id : cells) {
        if (contents.contains(id)) {
            values.push_back({contents.displayName(id), engine.calculator().result(id).value,
                              contents.cell(id).format});
        }
    }
    return values;
}

void announce(Workbench& window, const QString& path, const std::vector<std::string>& notes) {
    window.inform(Exporter::tr("Exported %1").arg(path));
    if (notes.empty()) {
        return;
    }
    QString text =
        Exporter::tr("%1 could not hold every value as it is.").arg(QFileInfo(path).fileName());
    for (const std::string& note : notes) {
        text += '\n' + QString::fromStdString(note);
    }
    window.warn(text);
}

} // namespace

Exporter::Exporter(Workbench& window, WorkbookFile& file)
    : QObject(&window), window_(window), file_(file) {}

void Exporter::exportValues(std::vector<CellId> cells) {
    const Contents& contents = window_.document().contents();
    std::erase_if(cells, [&contents](CellId id) { return contents.cell(id).isAction(); });
    if (cells.empty()) {
        window_.warn(tr("There are no values to export."));
        return;
    }
    const QString path = askForFileToWrite(
        window_, tr("Export Values"),
        cells.size() == 1
            ? besideWorkbook(toQt(contents.cell(cells.front()).name))
            : file_.suggestion() + (file_.originalPath().isEmpty() ? "" : tr(" values")),
        {tr("Excel workbook (*.xlsx)"), tr("Comma-separated values (*.csv)"), tr("JSON (*.json)")});
    if (path.isEmpty() || refusesOriginal(path)) {
        return;
    }
    Query::once(window_.document())
        .run(
            [cells, path](Engine& engine) {
                return saveValues(valuesOf(engine, cells), toPath(path), engine.cancel());
            },
            [window = QPointer(&window_), path](const std::vector<std::string>& notes) {
                if (window) {
                    announce(*window, path, notes);
                }
            });
}

void Exporter::exportSection() {
    const Contents& contents = window_.document().contents();
    const SheetId sheet = window_.document().currentSheet();
    try {
        // A sheet that cannot be exported is refused before the user has chosen a name.
        writeSectionDocument(contents, sheet);
        const QString path = askForFileToWrite(
            window_, tr("Export Sheet"), besideWorkbook(toQt(contents.sheet(sheet).name)) + ".pq",
            {tr("M section document (*.pq *.m)")});
        if (!path.isEmpty() && !refusesOriginal(path)) {
            saveSectionDocument(contents, sheet, toPath(path));
            window_.inform(tr("Exported %1").arg(path));
        }
    } catch (const std::runtime_error& error) {
        window_.warn(error.what());
    }
}

bool Exporter::refusesOriginal(const QString& path) const {
    const bool isOriginal = file_.isOriginal(path);
    if (isOriginal) {
        window_.warn(tr("The export would replace the file that it is made from."));
    }
    return isOriginal;
}

QString Exporter::besideWorkbook(const QString& name) const {
    return QFileInfo(file_.suggestion()).dir().filePath(QString(name).replace('/', '-'));
}

} // namespace cascade::gui
