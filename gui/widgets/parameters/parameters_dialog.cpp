#include "widgets/parameters/parameters_dialog.h"

#include "document/cell_edits.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/form_dialog.h"
#include "widgets/workbench/workbench.h"
#include "workbook/parameter.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QScrollArea>

#include <algorithm>

namespace cascade::gui {
namespace {

struct Field {
    CellId cell = CellId::None;
    QWidget* widget = nullptr;
    QLineEdit* line = nullptr; ///< The widget itself, or inside it.
    QString before;
};

Field makeField(WorkbookDocument& document, CellId id, const ParameterFacts& parameter) {
    const Cell& cell = document.contents().cell(id);
    const CellStatus& status = document.status(id);
    const CellEdits edits(document);
    const QString name = "parameter." + toQt(cell.name);
    Field field{.cell = id, .before = edits.typedTextOf(cell, status.scalar)};
    if (status.choices.empty()) {
        field.widget = field.line = makeLineEdit(name, toQt(cell.name));
    } else {
        QComboBox* box = makeComboBox(name, toQt(cell.name));
        box->setEditable(true);
        box->setCompleter(nullptr);
        for (const Value& choice : status.choices) {
            box->addItem(edits.typedTextOf(cell, choice));
        }
        field.widget = box;
        field.line = box->lineEdit();
    }
    const QString kind = toQt(parameter.kind ? kindName(*parameter.kind) : "value");
    field.line->setText(field.before);
    field.line->setPlaceholderText(parameter.needsValue ? FormDialog::tr("Needs a %1").arg(kind)
                                                        : kind);
    field.widget->setToolTip(plainToolTip(toQt(cell.note)));
    return field;
}

/// Throws EditRefused.
void store(WorkbookDocument& document, const std::vector<Field>& fields) {
    Edits edits;
    for (const auto& [id, widget, line, before] : fields) {
        if (line->text() != before && document.contents().contains(id)) {
            Cell cell = document.contents().cell(id);
            CellEdits(document).typeValue(cell, line->text());
            edits.emplace_back(edit::ReplaceCell{id, std::move(cell)});
        }
    }
    document.change(FormDialog::tr("Set Parameters"), std::move(edits));
}

} // namespace

bool hasParameterWithoutValue(const Contents& contents) {
    return std::ranges::any_of(contents.allCells(), [&contents](CellId id) {
        return parameterOf(contents.cell(id)).value_or(ParameterFacts()).needsValue;
    });
}

void askForParameters(Workbench& window) {
    WorkbookDocument& document = window.document();
    auto page = std::make_unique<QWidget>();
    auto* form = new QFormLayout(page.get());
    form->setContentsMargins({});
    std::vector<Field> fields;
    QWidget* firstEmpty = nullptr;
    for (const CellId id : document.contents().allCells()) {
        if (const std::optional<ParameterFacts> parameter =
                parameterOf(document.contents().cell(id))) {
            QWidget* box = fields.emplace_back(makeField(document, id, *parameter)).widget;
            auto* label = new QLabel(box->accessibleName());
            label->setTextFormat(Qt::PlainText);
            form->addRow(label, box);
            firstEmpty = !firstEmpty && parameter->needsValue ? box : firstEmpty;
        }
    }
    if (fields.empty()) {
        window.inform(FormDialog::tr("This workbook has no parameters of Power Query."));
        return;
    }
    auto* dialog = new FormDialog("parameters", FormDialog::tr("Parameters"), &window);
    dialog->setMinimumWidth(90 * window.fontMetrics().averageCharWidth());
    auto* scroller = new QScrollArea;
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setWidgetResizable(true);
    scroller->setWidget(page.release());
    QLabel* hint = makeLabel("parametersHint",
                             FormDialog::tr("The queries depend on these values. Each is also a "
                                            "cell, so you can change it later."));
    hint->setWordWrap(false);
    dialog->addField({}, hint);
    dialog->addField({}, scroller);
    dialog->openFor([&document, fields] { store(document, fields); });
    (firstEmpty ? firstEmpty : fields.front().widget)->setFocus();
}

} // namespace cascade::gui
