#pragma once

#include "document/query.h"
#include "import/import.h"

#include <QDialog>

#include <optional>

class QLabel;
class QLineEdit;
class QPlainTextEdit;
class QPushButton;

namespace cascade::gui {

class ChoiceForm;
class ValueBrowser;

/// Shows how a data file would be read, and adds the M query that reads it so.
class ImportDialog final : public QDialog {
    Q_OBJECT

public:
    /// It deletes itself when it closes.
    ImportDialog(WorkbookDocument& document, const QString& path, QWidget* parent);

    void accept() override;

private:
    void layOut();
    void plan();
    void present(ImportPlan plan);
    void say(const QString& text, bool needsAttention);

    WorkbookDocument& document_;
    std::filesystem::path file_;
    Query planning_;
    std::optional<ImportPlan> plan_; ///< Empty while the choices are ahead of it.

    QLineEdit* name_;
    QLabel* message_;
    ChoiceForm* choices_;
    ValueBrowser* preview_;
    QPlainTextEdit* query_;
    QPushButton* import_ = nullptr;
};

} // namespace cascade::gui
