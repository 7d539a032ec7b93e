#pragma once

#include <QDialog>

class QCheckBox;

namespace cascade::gui {

class SearchBox;
class WorkbookDocument;

/// Sets the workbook's culture, time zone and rules.
class SettingsDialog : public QDialog {
    Q_OBJECT

public:
    SettingsDialog(WorkbookDocument& document, QWidget* parent);

    void accept() override;

private:
    WorkbookDocument& document_;
    SearchBox* culture_;
    SearchBox* timeZone_;
    QCheckBox* excelRules_;
};

} // namespace cascade::gui
