#include "widgets/controls/dialogs.h"

#include <QFileDialog>
#include <QGuiApplication>

namespace cascade::gui {
namespace {

QString extensionIn(const QString& filter) {
    return filter.section("*.", 1, 1).section(' ', 0, 0).remove(')');
}

QString chosenIn(QFileDialog& dialog) {
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
}

} // namespace

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

QDialogButtonBox* okAndCancel(QDialog& dialog) {
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return buttons;
}

QMessageBox::StandardButton ask(QWidget& parent, const QString& question, const QString& detail,
                                QMessageBox::StandardButtons buttons,
                                QMessageBox::StandardButton safest) {
    QMessageBox box(QMessageBox::Warning, QGuiApplication::applicationDisplayName(), {}, buttons,
                    &parent);
    box.setDefaultButton(safest);
    box.setTextFormat(Qt::PlainText);
    box.setText(question + "\n\n" + detail);
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

QString askForFileToOpen(QWidget& parent, const QString& title, const QString& folder,
                         const QStringList& filters) {
    QFileDialog dialog(&parent, title, folder);
    dialog.setFileMode(QFileDialog::ExistingFile);
    dialog.setNameFilters(filters);
    return chosenIn(dialog);
}

QString askForFolder(QWidget& parent, const QString& title, const QString& folder) {
    QFileDialog dialog(&parent, title, folder);
    dialog.setFileMode(QFileDialog::Directory);
    return chosenIn(dialog);
}

QString askForFileToWrite(QWidget& parent, const QString& title, const QString& suggestion,
                          const QStringList& filters) {
    QFileDialog dialog(&parent, title, suggestion);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.setDefaultSuffix(extensionIn(filters.front()));
    QObject::connect(&dialog, &QFileDialog::filterSelected, [&dialog](const QString& filter) {
        dialog.setDefaultSuffix(extensionIn(filter));
    });
    return chosenIn(dialog);
}

} // namespace cascade::gui
