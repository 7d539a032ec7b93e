#include "widgets/sheet/cell_dialog.h"

#include "culture/culture.h"
#include "culture/format_separators.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "value_text/display.h"
#include "value_text/typed_values.h"
#include "widgets/controls/dialogs.h"
#include "workbook/validation.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QGroupBox>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>

#include <cmath>

namespace cascade::gui {
namespace {

constexpr std::array usualFormats{u"",           u"0",           u"0.00",  u"#,##0",
                                  u"#,##0.00",   u"0%",          u"0.00%", u"0.00E+00",
                                  u"yyyy-mm-dd", u"d mmmm yyyy", u"hh:mm"};

/// From zero to a round number beyond the value, in a hundred steps.
Slider sliderAround(double value) {
    const double reach =
        value == 0 ? 100 : std::pow(10, std::ceil(std::log10(2 * std::abs(value))));
    return {value < 0 ? -reach : 0, reach, reach / 100};
}

} // namespace

CellDialog::CellDialog(WorkbookDocument& document, std::vector<CellId> cells, QWidget* parent)
    : QDialog(parent), document_(document), cells_(std::move(cells)),
      sample_(document.status(cells_.front()).scalar),
      original_(document.contents().cell(cells_.front()).format), format_(new QComboBox),
      preview_(plainLabel()), note_(new QPlainTextEdit), group_(new QLineEdit),
      varies_(new QCheckBox(tr("Meant to &vary with the culture"))),
      slider_(makeSliderGroup(document.contents().cell(cells_.front()))), refusal_(plainLabel()) {
    const Cell& cell = document.contents().cell(cells_.front());
    setWindowTitle(cells_.size() == 1 ? tr("Properties of %1").arg(toQt(cell.name))
                                      : tr("Format of %1 Cells").arg(cells_.size()));
    format_->setObjectName("format");
    format_->setEditable(true);
    format_->setCompleter(nullptr);
    for (const std::u16string_view usual : usualFormats) {
        format_->addItem(inLocalForm(usual));
    }
    format_->setEditText(inLocalForm(cell.format));
    format_->lineEdit()->setPlaceholderText(tr("General"));
    format_->setToolTip(tr("As in Excel, with the separators of your locale"));
    preview_->setObjectName("preview");
    note_->setObjectName("note");
    note_->setPlainText(toQt(cell.note));
    note_->setTabChangesFocus(true);
    note_->setMaximumHeight(5 * fontMetrics().height());
    group_->setObjectName("group");
    group_->setText(toQt(cell.group));
    varies_->setChecked(cell.variesByCulture);
    varies_->setToolTip(tr("The locale lab then does not count a difference as a fault"));
    refusal_->setObjectName("refusal");

    auto* form = new QFormLayout(this);
    form->addRow(tr("Number &format:"), format_);
    form->addRow(tr("Shown as:"), preview_);
    form->addRow(tr("&Note:"), note_);
    form->addRow(tr("&Group:"), group_);
    form->addRow(slider_);
    form->addRow(varies_);
    form->addRow(refusal_);
    form->addRow(okAndCancel(*this));
    form->setRowVisible(note_, cells_.size() == 1);
    form->setRowVisible(group_, cells_.size() == 1);
    form->setRowVisible(varies_, cells_.size() == 1);
    form->setRowVisible(slider_, cells_.size() == 1 &&
                                     (cell.slider || (cell.isInput() && sample_.isNumeric())));
    setTabOrder(format_, note_);
    setTabOrder(note_, group_);
    connect(format_, &QComboBox::editTextChanged, this, &CellDialog::preview);
    preview();
}

QGroupBox* CellDialog::makeSliderGroup(const Cell& cell) {
    auto* group = new QGroupBox(tr("Show a &slider"));
    group->setObjectName("slider");
    group->setCheckable(true);
    group->setChecked(bool(cell.slider));
    const Slider slider =
        cell.slider ? *cell.slider : sliderAround(sample_.isNumeric() ? sample_.toDouble() : 0);
    const std::array numbers{slider.minimum, slider.maximum, slider.step};
    const std::array titles{tr("From:"), tr("To:"), tr("In steps of:")};
    auto* form = new QFormLayout(group);
    for (std::size_t index = 0; index < range_.size(); ++index) {
        range_[index] = new QLineEdit(toQt(typedText(numbers[index], document_.locale())));
        range_[index]->setObjectName(QString("range%1").arg(index));
        form->addRow(titles[index], range_[index]);
    }
    return group;
}

QString CellDialog::inLocalForm(std::u16string_view format) const {
    return toQt(toLocalForm(format, document_.locale().numbers()));
}

Text CellDialog::typedFormat() const {
    const QString typed = format_->currentText();
    return typed == inLocalForm(original_)
               ? original_
               : Text(toDotForm(viewOf(typed), document_.locale().numbers()));
}

void CellDialog::preview() {
    constexpr double anyNumber = 1234.5;
    const Text format = typedFormat();
    const std::string problem = formatProblem(format);
    QString text = toQt(problem);
    if (problem.empty()) {
        text =
            toQt(displayText(sample_.isNull() ? anyNumber : sample_, document_.locale(), format));
    }
    const QString typed = format_->currentText();
    if (const QString meant = inLocalForm(viewOf(typed));
        isClearlyInDotForm(viewOf(typed)) && toQt(format) != typed && format != original_) {
        text += '\n' + tr("Did you mean %1? Your locale has other separators.").arg(meant);
    }
    preview_->setText(text);
}

std::optional<Slider> CellDialog::typedSlider() const {
    std::vector<double> numbers;
    for (const QLineEdit* field : range_) {
        const auto value = readTypedValue(viewOf(field->text()), Kind::Number, document_.locale());
        if (!value || value->isNull()) {
            return std::nullopt;
        }
        numbers.push_back(value->asNumber());
    }
    return Slider{numbers[0], numbers[1], numbers[2]};
}

void CellDialog::accept() {
    const Text format = typedFormat();
    Edits edits;
    try {
        if (const std::string problem = formatProblem(format); !problem.empty()) {
            throw EditRefused(problem);
        }
        for (const CellId id : cells_) {
            if (!document_.contents().contains(id)) {
                continue;
            }
            Cell cell = document_.contents().cell(id);
            cell.format = format;
            if (cells_.size() == 1) {
                cell.note =
                    note_->document()->isModified() ? toText(note_->toPlainText()) : cell.note;
                cell.group = group_->isModified() ? toText(group_->text()) : cell.group;
                cell.variesByCulture = varies_->isChecked();
                // One that is refused, so that the reason is given in the workbook's words.
                cell.slider = typedSlider().value_or(Slider{.step = 0});
                cell.slider = slider_->isChecked() ? cell.slider : Boxed<Slider>();
            }
            validate(cell);
            if (cell != document_.contents().cell(id)) {
                edits.emplace_back(edit::ReplaceCell{id, std::move(cell)});
            }
        }
    } catch (const EditRefused& refusal) {
        refusal_->setText(refusal.what());
        return;
    }
    document_.change(tr("Change Properties"), std::move(edits));
    QDialog::accept();
}

} // namespace cascade::gui
