#include "widgets/values/query_step_menu.h"

#include "culture/culture.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "value_text/typed_values.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/form_dialog.h"
#include "widgets/controls/locale_box.h"
#include "widgets/values/value_browser.h"
#include "widgets/workbench/workbench.h"
#include "workbook/languages.h"
#include "workbook/validation.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>

#include <algorithm>
#include <array>

namespace cascade::gui {
namespace {

[[noreturn]] void refuse(const QString& reason) {
    throw EditRefused(reason.toStdString());
}

Value readOperand(const QString& text, std::optional<Kind> kind, const Culture& locale) {
    if (!kind) {
        return readTypedValue(viewOf(text), locale);
    }
    if (std::optional<Value> value = readTypedValue(viewOf(text), *kind, locale)) {
        return std::move(*value);
    }
    refuse(QueryStepMenu::tr("'%1' is no %2, as the column's values are.")
               .arg(text, toQt(kindName(*kind))));
}

} // namespace

QueryStepMenu::QueryStepMenu(Workbench& window, ValueBrowser& browser)
    : QObject(&browser), window_(window), browser_(browser) {
    connect(&browser, &ValueBrowser::menuRequested, this, &QueryStepMenu::addToMenu);
}

void QueryStepMenu::addToMenu(QMenu& menu, int column, const QModelIndex& index) {
    const Contents& contents = window_.document().contents();
    const ValueModel& model = browser_.model();
    const CellId cell = browser_.shownCell();
    if (!contents.contains(cell) || contents.cell(cell).language() != &mLanguage() ||
        !browser_.isAtTop() || model.shape().kind != Kind::Table) {
        return;
    }
    const Target target{cell, toText(model.shape().columns[static_cast<std::size_t>(column)].name)};
    const auto addPlainStep = [&](const QString& title, const QueryStep& step) {
        menu.addAction(title, this, [this, target, step] {
            try {
                addStep(target, step);
            } catch (const EditRefused& refusal) {
                window_.warn(refusal.what());
            }
        });
    };
    menu.addSection(tr("Add a step to the query"));
    menu.addAction(
        tr("&Filter Rows…"), this,
        [this, target, kind = model.kindOf(column), example = index.data(Qt::EditRole).toString()] {
            askForFilter(target, kind, example);
        });
    addPlainStep(tr("&Sort Rows Ascending"), step::Sort{false});
    addPlainStep(tr("Sort Rows D&escending"), step::Sort{true});
    addPlainStep(tr("Re&move Column"), step::Remove{});
    menu.addAction(tr("Re&name Column…"), this, [this, target] { askForName(target); });
    menu.addAction(tr("Change &Type…"), this, [this, target] { askForType(target); });
    menu.addAction(tr("&Group By…"), this, [this, target] { askForGrouping(target); });
}

void QueryStepMenu::addStep(const Target& target, const QueryStep& step) {
    window_.document().changeCell(tr("Add a Step"), target.cell, [&](Cell& cell) {
        if (cell.language() != &mLanguage()) {
            refuse(tr("The cell is no M query any more."));
        }
        cell.formula()->source = withStep(cell.formula()->source, target.column, step);
    });
}

FormDialog& QueryStepMenu::makeDialog(const QString& title, const Target& target) {
    auto* dialog = new FormDialog("stepDialog", title, &browser_);
    dialog->addField(tr("Column:"), makeLabel("column", toQt(target.column)));
    return *dialog;
}

void QueryStepMenu::askForFilter(const Target& target, std::optional<Kind> kind,
                                 const QString& example) {
    FormDialog& dialog = makeDialog(tr("Filter Rows"), target);
    QComboBox* test = dialog.addField(tr("&Keep rows where it:"), makeComboBox("test", tr("Test")));
    // In the order of step::Filter::Test.
    test->addItems({tr("equals"), tr("does not equal"), tr("is less than"), tr("is at most"),
                    tr("is greater than"), tr("is at least"), tr("contains")});
    QLineEdit* operand =
        dialog.addField(tr("&Value:"), makeLineEdit("operand", tr("Value"), tr("null")));
    operand->setText(example);
    dialog.openFor([this, target, kind, test, operand] {
        const auto chosen = static_cast<step::Filter::Test>(test->currentIndex());
        const Value value = chosen == step::Filter::Test::Contains
                                ? toText(operand->text())
                                : readOperand(operand->text(), kind, window_.document().locale());
        addStep(target, step::Filter{chosen, value});
    });
}

void QueryStepMenu::askForName(const Target& target) {
    FormDialog& dialog = makeDialog(tr("Rename Column"), target);
    QLineEdit* name = dialog.addField(tr("New &name:"), makeLineEdit("name", tr("New name")));
    name->setText(toQt(target.column));
    name->selectAll();
    dialog.openFor([this, target, name] {
        validateName(toText(name->text()), "column");
        if (std::ranges::count(browser_.model().shape().columns, name->text(), &ShownColumn::name) >
            0) {
            refuse(tr("The table has a column named '%1' already.").arg(name->text()));
        }
        addStep(target, step::Rename{toText(name->text())});
    });
}

void QueryStepMenu::askForType(const Target& target) {
    static constexpr std::array kinds{Kind::Number, Kind::Text,     Kind::Logical,
                                      Kind::Date,   Kind::DateTime, Kind::Time};
    FormDialog& dialog = makeDialog(tr("Change Type"), target);
    QComboBox* type = dialog.addField(tr("&Type:"), makeComboBox("type", tr("Type")));
    for (const Kind kind : kinds) {
        type->addItem(toQt(kindName(kind)));
    }
    LocaleBox* culture = dialog.addField(tr("Written as in &culture:"), new LocaleBox);
    culture->setObjectName("culture");
    const std::string& own = window_.document().contents().settings().culture;
    culture->setKey(toQt(own.empty() ? window_.document().locale().tag() : own));
    dialog.openFor([this, target, type, culture] {
        addStep(target, step::ChangeType{kinds.at(static_cast<std::size_t>(type->currentIndex())),
                                         culture->key().toStdString()});
    });
}

void QueryStepMenu::askForGrouping(const Target& target) {
    FormDialog& dialog = makeDialog(tr("Group By"), target);
    QComboBox* aggregate =
        dialog.addField(tr("For each &group:"), makeComboBox("aggregate", tr("What to calculate")));
    QComboBox* column = dialog.addField(tr("&Of:"), makeComboBox("of", tr("Of which column")));
    for (const ShownColumn& other : browser_.model().shape().columns) {
        if (toText(other.name) != target.column) {
            column->addItem(other.name);
        }
    }
    // In the order of step::Group::Aggregate.
    aggregate->addItem(tr("count the rows"));
    if (column->count() > 0) {
        aggregate->addItems({tr("sum"), tr("average"), tr("minimum"), tr("maximum")});
    }
    column->setEnabled(false);
    connect(aggregate, &QComboBox::currentIndexChanged, column, &QWidget::setEnabled);
    dialog.openFor([this, target, aggregate, column] {
        addStep(target, step::Group{static_cast<step::Group::Aggregate>(aggregate->currentIndex()),
                                    toText(column->currentText())});
    });
}

} // namespace cascade::gui
