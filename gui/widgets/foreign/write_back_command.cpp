#include "widgets/foreign/write_back_command.h"

#include "document/strings.h"
#include "document/workbook_document.h"
#include "foreign/write_back/write_back.h"
#include "widgets/controls/dialogs.h"
#include "widgets/files/workbook_file.h"
#include "widgets/workbench/workbench.h"

#include <QCoreApplication>

namespace cascade::gui {
namespace {

class WriteBackCommand final : public QObject {
    Q_DECLARE_TR_FUNCTIONS(WriteBackCommand)

public:
    WriteBackCommand(Workbench& window, WorkbookFile& file)
        : QObject(&window), window_(window),
          action_(MenuFiller(window, Workbench::Menu::File)
                      .add("writeBack", tr("&Write Queries Back…"), {}, [this] { run(); })) {
        connect(&window.document(), &WorkbookDocument::loaded, this, [this] { hold({}); });
        connect(&file, &WorkbookFile::originalOpened, this, &WriteBackCommand::noteOpened);
        hold({});
    }

private:
    /// A long list is cut, so that the buttons stay on the screen.
    static QString paragraph(const QString& heading, const QStringList& lines) {
        constexpr qsizetype mostLines = 15;
        QStringList shown = lines.mid(0, mostLines);
        if (lines.size() > mostLines) {
            shown.append(tr("and %1 more").arg(lines.size() - mostLines));
        }
        return lines.isEmpty() ? QString() : heading + "\n• " + shown.join("\n• ") + "\n\n";
    }

    static QString describe(const foreign::WritePlan& plan) {
        QStringList changes;
        for (const foreign::WritePlan::Change& change : plan.changes) {
            changes.append(toQt(change.file.filename().string()) + ": " + toQt(change.describe()));
        }
        QStringList left;
        for (const std::string& reason : plan.notWritten) {
            left.append(toQt(reason));
        }
        return (paragraph(tr("To be written:"), changes) + paragraph(tr("Not written:"), left))
            .trimmed();
    }

    void hold(std::optional<foreign::WriteBack> writer) {
        writer_ = std::move(writer);
        action_->setEnabled(writer_.has_value());
    }

    void noteOpened(const QString& path) {
        try {
            hold(foreign::WriteBack::into(toPath(path), window_.document().contents()));
        } catch (const FileError& error) {
            window_.warn(tr("Queries cannot be written back. %1").arg(error.what()));
        }
    }

    void run() {
        if (!writer_) {
            return;
        }
        try {
            const QString name = toQt(writer_->project().filename().string());
            const foreign::WritePlan plan = writer_->plan(window_.document().contents());
            // The document may be loaded anew while the question shows.
            if (isAgreed(plan, name) && writer_) {
                writer_->write(plan);
                window_.inform(tr("The queries were written into %1.").arg(name));
            }
        } catch (const FileError& error) {
            window_.warn(error.what());
        }
    }

    bool isAgreed(const foreign::WritePlan& plan, const QString& project) {
        if (!plan.changes.empty()) {
            return ask(window_, tr("Write these changes into %1?").arg(project), describe(plan),
                       QMessageBox::Save | QMessageBox::Cancel,
                       QMessageBox::Cancel) == QMessageBox::Save;
        }
        if (plan.notWritten.empty()) {
            window_.inform(tr("The project has these queries already."));
        } else {
            ask(window_, tr("None of the changes can be written back."), describe(plan));
        }
        return false;
    }

    Workbench& window_;
    QAction* action_;
    std::optional<foreign::WriteBack> writer_;
};

} // namespace

void addWriteBackCommand(Workbench& window, WorkbookFile& file) {
    new WriteBackCommand(window, file);
}

} // namespace cascade::gui
