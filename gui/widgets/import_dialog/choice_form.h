#pragma once

#include "import/import.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QSpinBox;

namespace cascade::gui {

class OutlineView;

/// How a data file is read. It shows what was detected, and keeps what the user has overruled.
class ChoiceForm final : public QWidget {
    Q_OBJECT

public:
    ChoiceForm();

    const ImportChoices& choices() const { return choices_; }
    /// Shows only the choices that apply, and marks those that the data could not settle.
    void present(const ImportPlan& plan, const Culture& locale);

Q_SIGNALS:
    void changed();

private:
    /// Each item's data is its choice, as a number.
    template <typename Choice>
    QComboBox* addChoice(const QString& name, const QString& label,
                         std::optional<Choice> ImportChoices::* choice,
                         std::initializer_list<std::pair<QString, Choice>> items);
    void connectOthers();
    void presentColumns(const ImportPlan& plan, const Culture& locale);
    void presentKind();
    void markDoubts(const ImportPlan& plan);

    ImportChoices choices_;
    std::vector<ImportedColumn> importedColumns_;
    QFormLayout* form_;
    QComboBox* member_;
    QComboBox* item_;
    QComboBox* encoding_ = nullptr;
    QComboBox* delimiter_ = nullptr;
    QCheckBox* quotes_;
    QSpinBox* skipped_;
    QCheckBox* header_;
    QComboBox* dayOrder_ = nullptr;
    QComboBox* decimalMark_ = nullptr;
    OutlineView* columns_;
    QComboBox* kind_;
};

} // namespace cascade::gui
