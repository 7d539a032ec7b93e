#pragma once

#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QMessageBox>

/// The parts that dialogs share. None of them ever takes its text for markup.
namespace cascade::gui {

/// It wraps.
QLabel* plainLabel(const QString& text = {});
QDialogButtonBox* okAndCancel(QDialog& dialog);

/// Waits for the answer. Without `safest`, Enter presses the first button that accepts.
QMessageBox::StandardButton ask(QWidget& parent, const QString& question, const QString& detail,
                                QMessageBox::StandardButtons buttons = QMessageBox::Ok,
                                QMessageBox::StandardButton safest = QMessageBox::NoButton);

/// Each returns nothing if the user cancels. A name without an extension gets the chosen filter's.
QString askForFileToOpen(QWidget& parent, const QString& title, const QString& folder,
                         const QStringList& filters);
QString askForFolder(QWidget& parent, const QString& title, const QString& folder);
QString askForFileToWrite(QWidget& parent, const QString& title, const QString& suggestion,
                          const QStringList& filters);

} // namespace cascade::gui
