#pragma once

#include "models/locale_lab/lab_report.h"
#include "widgets/workbench/panel.h"

#include <atomic>

class QCheckBox;
class QComboBox;
class QLabel;
class QLineEdit;
class QToolButton;

namespace cascade::gui {

class OutlineView;

/// Shows one formula across locales, or lists the cells whose value depends on the culture.
class LocaleLabPanel final : public Panel {
    Q_OBJECT

public:
    explicit LocaleLabPanel(WorkbookDocument& document);

    void checkWorkbook();

private:
    enum class Scope : std::uint8_t { CurrentCell, TypedPowerFx, TypedM, Workbook };

    Scope scope() const;
    void refresh() override;
    /// Throws EditRefused for a tag that is not known.
    Cultures chosenCultures() const;
    void showFormula(const Cultures& cultures);
    void compareWorkbook(const Cultures& cultures);
    void present(LabReport report);

    const CultureDifference* chosenDifference() const;
    void presentButtons();
    void pin();
    void markAsVarying(bool varies);

    std::vector<CultureDifference> differences_;
    std::shared_ptr<std::atomic<std::size_t>> culturesDone_;
    std::size_t culturesToDo_ = 0;

    QComboBox* scope_;
    QLineEdit* formula_;
    QLineEdit* tags_;
    QCheckBox* usesAll_;
    QLabel* verdict_;
    QToolButton* pin_;
    QCheckBox* varies_;
    OutlineView* locales_;
    OutlineView* cells_;
};

} // namespace cascade::gui
