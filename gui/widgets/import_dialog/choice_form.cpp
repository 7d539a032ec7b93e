#include "widgets/import_dialog/choice_form.h"

#include "document/strings.h"
#include "models/appearance/wording.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/outline_view.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QSpinBox>

#include <algorithm>

namespace cascade::gui {
namespace {

/// A choice that is not among the usual ones is added as `otherName`.
template <typename Choice>
void select(QFormLayout& form, QComboBox* box, const std::optional<Choice>& choice,
            const QString& otherName = {}) {
    form.setRowVisible(box, choice.has_value());
    if (choice) {
        const auto number = static_cast<int>(*choice);
        if (box->findData(number) < 0) {
            box->addItem(otherName, number);
        }
        box->setCurrentIndex(box->findData(number));
    }
}

void offer(QFormLayout& form, QComboBox* box, const std::vector<Text>& names,
           const std::optional<Text>& choice) {
    box->clear();
    for (const Text& name : names) {
        box->addItem(toQt(name));
    }
    box->setCurrentText(toQt(choice.value_or(Text())));
    form.setRowVisible(box, !names.empty());
}

void tick(QFormLayout& form, QCheckBox* box, std::optional<bool> choice) {
    box->setChecked(choice.value_or(false));
    form.setRowVisible(box, choice.has_value());
}

} // namespace

ChoiceForm::ChoiceForm()
    : form_(new QFormLayout(this)),
      member_(makeComboBox("member", tr("The file to read in the archive"))),
      item_(makeComboBox("item", tr("The sheet, field, element or table to read"))),
      quotes_(new QCheckBox(tr("Q&uotes enclose values"))), skipped_(new QSpinBox),
      header_(new QCheckBox(tr("The first row &names the columns"))),
      columns_(new OutlineView("columns", tr("Columns"),
                               {{tr("Column"), 4}, {tr("Type"), 3}, {tr("Errors"), 4}})),
      kind_(makeComboBox("kind", tr("The type of the selected column"))) {
    constexpr int mostSkipped = 1'000'000;
    const auto page = [](int number) { return static_cast<CodePage>(number); };
    form_->setContentsMargins({});
    form_->addRow(tr("&File:"), member_);
    form_->addRow(tr("&Read:"), item_);
    encoding_ = addChoice("encoding", tr("&Encoding:"), &ImportChoices::encoding,
                          {{"UTF-8", CodePage::Utf8},
                           {"UTF-16", CodePage::Utf16},
                           {tr("Western (1252)"), CodePage::Windows1252},
                           {tr("Central European (1250)"), page(1250)},
                           {tr("Cyrillic (1251)"), page(1251)},
                           {tr("Greek (1253)"), page(1253)},
                           {tr("Turkish (1254)"), page(1254)},
                           {tr("Hebrew (1255)"), page(1255)},
                           {tr("Arabic (1256)"), page(1256)},
                           {tr("Baltic (1257)"), page(1257)},
                           {tr("Thai (874)"), page(874)},
                           {tr("Japanese (932)"), page(932)},
                           {tr("Simplified Chinese (936)"), page(936)},
                           {tr("Korean (949)"), page(949)},
                           {tr("Traditional Chinese (950)"), page(950)}});
    delimiter_ = addChoice(
        "delimiter", tr("&Between fields:"), &ImportChoices::delimiter,
        {{tr("Comma"), u','}, {tr("Semicolon"), u';'}, {tr("Tab"), u'\t'}, {tr("Bar"), u'|'}});
    quotes_->setObjectName("quotes");
    form_->addRow(quotes_);
    skipped_->setObjectName("skipped");
    skipped_->setMaximum(mostSkipped);
    form_->addRow(tr("Rows to &skip:"), skipped_);
    header_->setObjectName("header");
    form_->addRow(header_);
    dayOrder_ = addChoice("dayOrder", tr("03/04 &is:"), &ImportChoices::dayOrder,
                          {{tr("3 April"), DayOrder::DayFirst},
                           {tr("March 4"), DayOrder::MonthFirst},
                           {tr("April 2003"), DayOrder::YearFirst}});
    decimalMark_ = addChoice(
        "decimalMark", tr("&Decimal mark:"), &ImportChoices::decimalMark,
        {{tr("Point: 1,234.5"), DecimalMark::Point}, {tr("Comma: 1.234,5"), DecimalMark::Comma}});
    form_->addRow(columns_);
    for (const Kind kind : {Kind::Text, Kind::Number, Kind::Logical, Kind::Date, Kind::Time,
                            Kind::DateTime, Kind::DateTimeZone}) {
        kind_->addItem(toQt(kindName(kind)), static_cast<int>(kind));
    }
    form_->addRow(tr("Its &type:"), kind_);
    connectOthers();
}

template <typename Choice>
QComboBox* ChoiceForm::addChoice(const QString& name, const QString& label,
                                 std::optional<Choice> ImportChoices::* choice,
                                 std::initializer_list<std::pair<QString, Choice>> items) {
    QComboBox* box = makeComboBox(name, QString(label).remove('&').remove(':'));
    for (const auto& [title, item] : items) {
        box->addItem(title, static_cast<int>(item));
    }
    form_->addRow(label, box);
    connect(box, &QComboBox::activated, this, [this, box, choice] {
        choices_.*choice = static_cast<Choice>(box->currentData().toInt());
        Q_EMIT changed();
    });
    return box;
}

void ChoiceForm::connectOthers() {
    // Each of these may give the columns other names, to which the chosen types do not apply.
    const auto relayOut = [this] {
        choices_.kinds.clear();
        Q_EMIT changed();
    };
    connect(member_, &QComboBox::activated, this, [this, relayOut] {
        choices_ = {.member = toText(member_->currentText())};
        relayOut();
    });
    connect(item_, &QComboBox::activated, this, [this, relayOut] {
        choices_ = {.encoding = choices_.encoding,
                    .member = choices_.member,
                    .item = toText(item_->currentText())};
        relayOut();
    });
    connect(quotes_, &QCheckBox::clicked, this, [this, relayOut](bool honoursQuotes) {
        choices_.honoursQuotes = honoursQuotes;
        relayOut();
    });
    connect(skipped_, &QSpinBox::valueChanged, this, [this, relayOut](int rows) {
        choices_.skippedRows = rows;
        relayOut();
    });
    connect(header_, &QCheckBox::clicked, this, [this, relayOut](bool hasHeader) {
        choices_.hasHeader = hasHeader;
        relayOut();
    });
    connect(delimiter_, &QComboBox::activated, this, relayOut);
    connect(encoding_, &QComboBox::activated, this, relayOut);
    connect(columns_, &OutlineView::rowSelected, this, &ChoiceForm::presentKind);
    connect(kind_, &QComboBox::activated, this, [this] {
        choices_.kinds[importedColumns_.at(*columns_->currentRow()->key).name] =
            static_cast<Kind>(kind_->currentData().toInt());
        Q_EMIT changed();
    });
}

void ChoiceForm::present(const ImportPlan& plan, const Culture& locale) {
    const ImportChoices& used = plan.used;
    offer(*form_, member_, plan.members, used.member);
    offer(*form_, item_, plan.items, used.item);
    select(*form_, encoding_, used.encoding,
           tr("Code page %1").arg(static_cast<int>(used.encoding.value_or(CodePage::Utf8))));
    select(*form_, delimiter_, used.delimiter, QChar(used.delimiter.value_or(u',')));
    select(*form_, dayOrder_, used.dayOrder);
    select(*form_, decimalMark_, used.decimalMark);
    const QSignalBlocker quiet(skipped_);
    skipped_->setValue(static_cast<int>(used.skippedRows.value_or(0)));
    form_->setRowVisible(skipped_, used.skippedRows.has_value());
    tick(*form_, quotes_, used.honoursQuotes);
    tick(*form_, header_, used.hasHeader);
    markDoubts(plan);
    presentColumns(plan, locale);
}

void ChoiceForm::presentColumns(const ImportPlan& plan, const Culture& locale) {
    importedColumns_ = plan.columns;
    OutlineRows rows;
    for (const auto& [name, kind, misfits, firstMisfit] : plan.columns) {
        const QString errors = tr("%1: '%2'…").arg(shownCount(misfits, locale), toQt(firstMisfit));
        rows.push_back({.texts = {toQt(name), kind ? toQt(kindName(*kind)) : tr("any"),
                                  misfits > 0 ? errors : ""},
                        .tone = misfits > 0 ? OutlineRow::Tone::Error : OutlineRow::Tone::Plain,
                        .key = rows.size()});
    }
    columns_->setRows(std::move(rows));
    if (!columns_->currentRow()) {
        columns_->setCurrentRow(0);
    }
    presentKind();
}

void ChoiceForm::presentKind() {
    const OutlineRow* row = columns_->currentRow();
    const std::optional<Kind> kind = row ? importedColumns_.at(*row->key).kind : std::nullopt;
    kind_->setEnabled(row != nullptr);
    kind_->setCurrentIndex(kind ? kind_->findData(static_cast<int>(*kind)) : -1);
}

void ChoiceForm::markDoubts(const ImportPlan& plan) {
    using Topic = Assumption::Topic;
    for (const auto& [topic, box] : {std::pair<Topic, QWidget*>(Topic::DayOrder, dayOrder_),
                                     {Topic::DecimalMark, decimalMark_},
                                     {Topic::Encoding, encoding_},
                                     {Topic::Member, member_},
                                     {Topic::Item, item_},
                                     {Topic::Quotes, quotes_},
                                     {Topic::Type, kind_},
                                     {Topic::Layout, header_},
                                     {Topic::Layout, delimiter_},
                                     {Topic::Layout, skipped_}}) {
        QFont emphasis;
        emphasis.setBold(std::ranges::count(plan.assumptions, topic, &Assumption::topic) > 0);
        QWidget* label = form_->labelForField(box);
        (label ? label : box)->setFont(emphasis);
    }
}

} // namespace cascade::gui
