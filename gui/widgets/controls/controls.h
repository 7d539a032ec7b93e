#pragma once

#include <QString>

#include <initializer_list>

class QAction;
class QBoxLayout;
class QComboBox;
class QDialog;
class QDialogButtonBox;
class QLabel;
class QLineEdit;
class QToolButton;
class QWidget;

/// The small widgets that panels and dialogs are made of. Each is given a name by which tests find
/// it, and a title that a screen reader says.
namespace cascade::gui {

/// Never takes its text for markup, and never makes its window wider.
QLabel* makeLabel(const QString& name, const QString& text = {});
/// The same in bold, on one line.
QLabel* makeHeading(const QString& name);
QLineEdit* makeLineEdit(const QString& name, const QString& title, const QString& hint = {});
QComboBox* makeComboBox(const QString& name, const QString& title);
QToolButton* makeButton(const QString& name, const QString& text, const QString& toolTip = {});
QToolButton* makeButton(QAction* action);

/// Without margins. The first widget takes the spare room, unless `stretched` names another.
QBoxLayout* makeRow(std::initializer_list<QWidget*> widgets, QWidget* stretched = nullptr);
/// A widget that holds the layout.
QWidget* holderOf(QBoxLayout* layout);
/// Gives a panel a column of rows with narrow margins.
QBoxLayout* makeColumnIn(QWidget* panel);

/// OK and Cancel, connected to the dialog, which deletes itself when it closes.
QDialogButtonBox* makeDialogButtons(QDialog* dialog);

} // namespace cascade::gui
