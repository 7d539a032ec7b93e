#pragma once

#include <QDialog>

#include <functional>

class QFormLayout;
class QLabel;

namespace cascade::gui {

/// A few labelled fields. It stays open, and says why, for as long as its work is refused.
class FormDialog : public QDialog {
    Q_OBJECT

public:
    /// It deletes itself when it closes.
    FormDialog(const QString& name, const QString& title, QWidget* parent);

    template <typename Field>
    Field* addField(const QString& label, Field* field) {
        addRow(label, field);
        return field;
    }

    /// Opens the dialog. OK runs `work`, which may throw EditRefused.
    void openFor(std::function<void()> work);
    void accept() override;

private:
    void addRow(const QString& label, QWidget* field);

    QFormLayout* form_;
    QLabel* problem_;
    std::function<void()> work_;
};

} // namespace cascade::gui
