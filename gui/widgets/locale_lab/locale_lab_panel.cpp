#include "widgets/locale_lab/locale_lab_panel.h"

#include "culture/culture.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/outline_view.h"
#include "workbook/languages.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {

LocaleLabPanel::LocaleLabPanel(WorkbookDocument& document)
    : Panel(document), scope_(makeComboBox("labScope", tr("What to try in each locale"))),
      formula_(
          makeLineEdit("labFormula", tr("Formula"), tr("A formula, such as Value(\"1.500\")"))),
      tags_(makeLineEdit("labLocales", tr("Locales"), tr("Locales, such as en-US de-DE tr-TR"))),
      usesAll_(new QCheckBox(tr("Every locale"))), verdict_(makeLabel("labVerdict")),
      pin_(makeButton("pinCulture", tr("Pin the Culture"),
                      tr("Name the workbook's culture in the call that causes the difference"))),
      varies_(new QCheckBox(tr("Meant to vary"))),
      locales_(new OutlineView(
          "labLocaleRows", tr("The formula in each locale"),
          {{tr("Locale"), 3}, {tr("Is typed"), 6}, {tr("Calculates"), 3}, {tr("Is shown"), 3}})),
      cells_(new OutlineView(
          "labCells", tr("The cells that differ"),
          {{tr("Cell, and its values"), 2}, {tr("Why, and in which cultures"), 4}})) {
    // In the order of Scope.
    scope_->addItems({tr("The current cell"), tr("A Power Fx formula"), tr("An M formula"),
                      tr("The whole workbook")});
    scope_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    usesAll_->setObjectName("labEveryLocale");
    varies_->setObjectName("meantToVary");
    QStringList tags;
    for (const auto& culture : typicalCultures()) {
        tags << toQt(culture->tag());
    }
    tags_->setText(tags.join(' '));
    tags_->setCursorPosition(0);
    cells_->leadToCellsOf(document);
    QBoxLayout* choices = makeRow({scope_, formula_, tags_, usesAll_}, tags_);
    choices->setStretchFactor(formula_, 1);
    QBoxLayout* column = makeColumnIn(this);
    column->addLayout(choices);
    column->addLayout(makeRow({verdict_, pin_, varies_}));
    column->addWidget(locales_, 1);
    column->addWidget(cells_, 1);
    setFocusProxy(scope_);

    connect(scope_, &QComboBox::currentIndexChanged, this, &Panel::invalidate);
    connect(formula_, &QLineEdit::textChanged, this, &Panel::invalidate);
    connect(tags_, &QLineEdit::editingFinished, this, &Panel::invalidate);
    connect(usesAll_, &QCheckBox::toggled, this, &Panel::invalidate);
    connect(cells_->selectionModel(), &QItemSelectionModel::currentChanged, this,
            &LocaleLabPanel::presentButtons);
    connect(pin_, &QToolButton::clicked, this, &LocaleLabPanel::pin);
    connect(varies_, &QCheckBox::clicked, this, &LocaleLabPanel::markAsVarying);
    connect(&document, &WorkbookDocument::currentCellChanged, this, [this] {
        if (scope() == Scope::CurrentCell) {
            invalidate();
        }
    });
    connect(&document, &WorkbookDocument::progressed, this, [this] {
        if (isAsking() && scope() == Scope::Workbook && culturesDone_) {
            showProgress(tr("Calculating under culture %1 of %2…")
                             .arg(std::min(*culturesDone_ + 1, culturesToDo_))
                             .arg(culturesToDo_));
        }
    });
}

void LocaleLabPanel::checkWorkbook() {
    scope_->setCurrentIndex(static_cast<int>(Scope::Workbook));
}

LocaleLabPanel::Scope LocaleLabPanel::scope() const {
    return static_cast<Scope>(scope_->currentIndex());
}

void LocaleLabPanel::refresh() {
    const bool isWorkbook = scope() == Scope::Workbook;
    formula_->setVisible(scope() == Scope::TypedPowerFx || scope() == Scope::TypedM);
    tags_->setEnabled(!usesAll_->isChecked());
    locales_->setVisible(!isWorkbook);
    for (QWidget* widget : std::initializer_list<QWidget*>{cells_, pin_, varies_}) {
        widget->setVisible(isWorkbook);
    }
    try {
        isWorkbook ? compareWorkbook(chosenCultures()) : showFormula(chosenCultures());
    } catch (const EditRefused& refusal) {
        present({.verdict = refusal.what()});
    }
}

Cultures LocaleLabPanel::chosenCultures() const {
    if (usesAll_->isChecked()) {
        return everyCulture();
    }
    Cultures cultures;
    for (const QString& tag : tags_->text().replace(',', ' ').split(' ', Qt::SkipEmptyParts)) {
        std::shared_ptr<const Culture> culture = Culture::named(tag.toStdString());
        if (!culture) {
            throw EditRefused(
                tr("'%1' is not a known locale. Use a tag such as en-US.").arg(tag).toStdString());
        }
        if (std::ranges::count(cultures, culture) == 0) {
            cultures.push_back(std::move(culture));
        }
    }
    if (cultures.size() < 2) {
        throw EditRefused(tr("Name at least two locales to compare.").toStdString());
    }
    return cultures;
}

void LocaleLabPanel::showFormula(const Cultures& cultures) {
    const Contents& contents = document().contents();
    Place place{document().currentSheet()};
    Formula formula = Formula::typed(scope() == Scope::TypedM ? mLanguage() : powerFxLanguage(),
                                     viewOf(formula_->text()), document().dialect());
    if (scope() == Scope::CurrentCell) {
        place.cell = document().currentCell();
        if (!contents.contains(place.cell) || !contents.cell(place.cell).formula()) {
            throw EditRefused(tr("Select a cell that has a formula.").toStdString());
        }
        formula = *contents.cell(place.cell).formula();
    } else if (formula.source.empty()) {
        throw EditRefused(tr("Type a formula. It sees the cells of this sheet.").toStdString());
    }
    ask(
        [formula, place, cultures](Engine& engine) {
            return LabReport::ofFormula(
                showAcrossLocales(engine.calculator(), formula, place, cultures));
        },
        [this](LabReport report) { present(std::move(report)); });
}

void LocaleLabPanel::compareWorkbook(const Cultures& cultures) {
    culturesDone_ = std::make_shared<std::atomic<std::size_t>>();
    culturesToDo_ = cultures.size();
    ask(
        [cultures, done = culturesDone_, dialect = document().dialect()](Engine& engine) {
            const auto note = [&done](std::size_t count) { *done = count; };
            return LabReport::ofWorkbook(compareCultures(engine.calculator(), cultures, note),
                                         cultures.size(), engine.contents(), dialect);
        },
        [this](LabReport report) { present(std::move(report)); });
}

void LocaleLabPanel::present(LabReport report) {
    verdict_->setText(report.verdict);
    differences_ = std::move(report.differences);
    if (cells_->isHidden()) {
        cells_->setRows({});
        locales_->setRows(std::move(report.rows));
    } else {
        cells_->setRows(std::move(report.rows));
        cells_->expandAll();
    }
    presentButtons();
}

const CultureDifference* LocaleLabPanel::chosenDifference() const {
    const OutlineRow* row = cells_->currentRow();
    return row && row->key < differences_.size() && !isOutdated() ? &differences_[*row->key]
                                                                  : nullptr;
}

void LocaleLabPanel::presentButtons() {
    const CultureDifference* difference = chosenDifference();
    pin_->setEnabled(difference && difference->cause && difference->cause->pinned);
    varies_->setEnabled(difference != nullptr);
    varies_->setChecked(difference && difference->isExpected);
}

void LocaleLabPanel::pin() {
    if (const CultureDifference* difference = chosenDifference()) {
        document().change(tr("Pin the Culture"),
                          {pinCulture(document().contents(), *difference->cause)});
    }
}

void LocaleLabPanel::markAsVarying(bool varies) {
    if (const CultureDifference* difference = chosenDifference()) {
        document().changeCell(tr("Mark as Meant to Vary"), difference->cell,
                              [varies](Cell& cell) { cell.variesByCulture = varies; });
    }
}

} // namespace cascade::gui
