#include "widgets/window/settings_dialog.h"

#include "culture/time_zone.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/dialogs.h"
#include "widgets/controls/locale_box.h"

#include <QCheckBox>
#include <QFormLayout>

namespace cascade::gui {
namespace {

std::vector<std::string> zonesAfterNone() {
    std::vector<std::string> names = TimeZone::allNames();
    names.emplace(names.begin());
    return names;
}

} // namespace

SettingsDialog::SettingsDialog(WorkbookDocument& document, QWidget* parent)
    : QDialog(parent), document_(document),
      culture_(new LocaleBox(this, tr("That of each computer"))),
      timeZone_(new SearchBox(
          zonesAfterNone,
          [](const QString& name) { return name.isEmpty() ? tr("That of each computer") : name; },
          this)),
      excelRules_(new QCheckBox(tr("M gives rows in the order that &Excel and Power BI do"))) {
    setWindowTitle(tr("Workbook Settings"));
    const Settings& settings = document.contents().settings();
    culture_->setObjectName("culture");
    culture_->setAccessibleName(tr("Culture"));
    culture_->setMinimumContentsLength(40);
    culture_->setKey(toQt(settings.culture));
    timeZone_->setObjectName("timeZone");
    timeZone_->setKey(toQt(settings.timeZone));
    excelRules_->setObjectName("excelRules");
    excelRules_->setChecked(settings.rules == Rules::Excel);

    auto* form = new QFormLayout(this);
    form->addRow(plainLabel(
        tr("These are saved in the workbook, and can change its values: Text, Value, Number.From, "
           "Now and the like go by them. Your own locale, at the foot of the window, only changes "
           "how formulas are typed and values are shown.")));
    form->addRow(tr("&Culture:"), culture_);
    form->addRow(tr("&Time zone:"), timeZone_);
    form->addRow(excelRules_);
    form->addRow(okAndCancel(*this));
}

void SettingsDialog::accept() {
    Settings settings = document_.contents().settings();
    settings.culture = culture_->key().toStdString();
    settings.timeZone = timeZone_->key().toStdString();
    settings.rules = excelRules_->isChecked() ? Rules::Excel : Rules::Standard;
    if (settings == document_.contents().settings() ||
        document_.change(tr("Change Workbook Settings"), {edit::ChangeSettings{settings}})) {
        QDialog::accept();
    }
}

} // namespace cascade::gui
