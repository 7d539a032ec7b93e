#include "widgets/charts/chart_panel.h"

#include "culture/culture.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/appearance/wording.h"
#include "presentation/tabular.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/dialogs.h"

#include <QBoxLayout>
#include <QChartView>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QMenu>
#include <QSaveFile>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {

ChartPanel::ChartPanel(WorkbookDocument& document)
    : Panel(document), style_(makeComboBox("chartStyle", tr("The kind of chart"))),
      x_(makeComboBox("chartX", tr("The column along the bottom"))),
      y_(makeButton("chartY", tr("Values"), tr("The columns to draw"))),
      keep_(makeButton("keepChart", tr("Keep"), tr("Save this chart in the workbook"))),
      export_(makeButton("exportChart", tr("PNG…"), tr("Export the chart as a picture"))),
      tools_(holderOf(makeRow({style_, x_, y_, keep_, export_}, x_))), view_(new QChartView),
      note_(makeLabel("chartNote")) {
    // In the order of Chart::Style.
    style_->addItems({tr("Line"), tr("Bar"), tr("Scatter")});
    y_->setMenu(new QMenu(y_));
    y_->setPopupMode(QToolButton::InstantPopup);
    keep_->setCheckable(true);
    view_->setObjectName("chartView");
    view_->setAccessibleName(tr("Chart"));
    view_->setRenderHint(QPainter::Antialiasing);
    note_->setAlignment(Qt::AlignCenter);
    QBoxLayout* column = makeColumnIn(this);
    column->addWidget(tools_);
    column->addWidget(view_, 1);
    column->addWidget(note_);
    setFocusProxy(style_);

    connect(&document, &WorkbookDocument::currentCellChanged, this, &Panel::invalidate);
    connect(&document, &WorkbookDocument::loaded, this, [this] {
        shown_ = {};
        presentControls();
        redraw();
    });
    connect(style_, &QComboBox::activated, this, [this](int style) {
        shown_.chart.style = static_cast<Chart::Style>(style);
        store(shown_.chart);
    });
    connect(x_, &QComboBox::activated, this, [this](int index) {
        shown_.chart.x = index == 0 ? Text() : toText(x_->currentText());
        store(shown_.chart);
    });
    connect(y_->menu(), &QMenu::triggered, this, [this](const QAction* action) {
        if (const Text name = toText(action->data().toString());
            std::erase(shown_.chart.y, name) == 0) {
            shown_.chart.y.push_back(name);
        }
        store(shown_.chart.y.empty() ? std::nullopt : std::optional(shown_.chart));
    });
    connect(keep_, &QToolButton::clicked, this,
            [this](bool keeps) { store(keeps ? std::optional(shown_.chart) : std::nullopt); });
    connect(export_, &QToolButton::clicked, this, &ChartPanel::exportPicture);
}

void ChartPanel::exportPicture() {
    if (!shown_.data || isOutdated()) {
        return;
    }
    const ChartPicture exported = picture();
    const QString name = QString(exported.title).replace('/', '-') + ".png";
    const QString path = askForFileToWrite(
        *this, tr("Export Chart"), QDir(document().folder()).filePath(name), {tr("PNG (*.png)")});
    if (path.isEmpty()) {
        return;
    }
    QSaveFile file(path);
    const bool isWritten = file.open(QIODevice::WriteOnly) &&
                           renderChart(exported).save(&file, "PNG") && file.commit();
    note_->setText(isWritten ? tr("Exported to %1.").arg(path)
                             : tr("%1 could not be written: %2").arg(path, file.errorString()));
    note_->show();
}

ChartPanel::Answer ChartPanel::read(Engine& engine, CellId cell) {
    constexpr std::size_t mostItems = 1'000'000;
    if (!engine.contents().contains(cell) || !hasParts(engine.calculator().result(cell).value)) {
        return {.note = tr("Select a cell that holds a table to chart it.")};
    }
    const Value& value = engine.calculator().result(cell).value;
    const Ref<const Table> table = asTable(value, mostItems);
    const Boxed<Chart>& saved = engine.contents().cell(cell).chart;
    Answer answer{cell, saved ? *saved : suggestChart(*table), bool(saved), table->names().all(),
                  numericColumns(*table)};
    if (answer.chart.y.empty()) {
        answer.note = tr("No column holds numbers.");
        return answer;
    }
    try {
        answer.data = chartData(*table, answer.chart, engine.locale(), engine.cancel());
        answer.note = caveatsOf(*answer.data, engine.locale());
        if (isLongStream(value) && table->rowCount() == mostItems &&
            answer.data->rowsLeftOut == 0) {
            answer.note = (tr("Only the first %1 rows are drawn.")
                               .arg(shownCount(mostItems, engine.locale())) +
                           ' ' + answer.note)
                              .trimmed();
        }
    } catch (const EditRefused& refusal) {
        answer.note = refusal.what();
    }
    return answer;
}

QString ChartPanel::caveatsOf(const ChartData& data, const Culture& locale) {
    QStringList caveats;
    if (data.rowsLeftOut > 0) {
        caveats << tr("Only the first %1 rows are drawn.")
                       .arg(shownCount(data.categories.size(), locale));
    }
    if (data.unusable > 0) {
        caveats << tr("Values left out as no numbers: %1.").arg(shownCount(data.unusable, locale));
    }
    if (data.isThinned) {
        caveats << tr("Points that lie close together are drawn as one.");
    }
    return caveats.join(' ');
}

void ChartPanel::refresh() {
    ask([cell = document().currentCell()](Engine& engine) { return read(engine, cell); },
        [this](Answer answer) {
            shown_ = std::move(answer);
            presentControls();
            redraw();
        });
}

void ChartPanel::changeEvent(QEvent* event) {
    Panel::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        invalidate();
    }
}

void ChartPanel::presentControls() {
    const Chart& chart = shown_.chart;
    tools_->setVisible(!chart.y.empty() || shown_.isSaved);
    style_->setCurrentIndex(static_cast<int>(chart.style));
    x_->clear();
    x_->addItem(tr("(row number)"));
    for (const Text& name : shown_.columns) {
        x_->addItem(toQt(name));
    }
    const auto x = std::ranges::find(shown_.columns, chart.x);
    x_->setCurrentIndex(x != shown_.columns.end() ? static_cast<int>(x - shown_.columns.begin()) + 1
                                                  : -static_cast<int>(!chart.x.empty()));
    // A column that is gone is still listed, so that it can be taken out of the chart.
    std::vector<Text> choices = shown_.numericColumns;
    std::ranges::copy_if(chart.y, std::back_inserter(choices), [this](const Text& name) {
        return std::ranges::count(shown_.numericColumns, name) == 0;
    });
    y_->menu()->clear();
    for (const Text& name : choices) {
        QAction* action = y_->menu()->addAction(plainTitle(toQt(name)));
        action->setData(toQt(name));
        action->setCheckable(true);
        action->setChecked(std::ranges::count(chart.y, name) > 0);
    }
    keep_->setChecked(shown_.isSaved);
    keep_->setText(shown_.isSaved ? tr("Kept") : tr("Keep"));
    export_->setEnabled(shown_.data.has_value());
    note_->setText(shown_.note);
    note_->setVisible(!shown_.note.isEmpty());
}

void ChartPanel::redraw() {
    const std::unique_ptr<QChart> old(view_->chart());
    view_->setChart(shown_.data ? drawChart(picture(), palette()).release() : new QChart);
    view_->setVisible(shown_.data.has_value());
}

ChartPicture ChartPanel::picture() const {
    return {toQt(document().contents().cell(shown_.cell).name), shown_.chart, *shown_.data,
            QLocale(toQt(document().locale().tag())), shown_.note};
}

void ChartPanel::store(const std::optional<Chart>& chart) {
    document().changeCell(chart ? tr("Change Chart") : tr("Remove Chart"), shown_.cell,
                          [&chart](Cell& cell) { cell.chart = chart; });
    invalidate();
}

} // namespace cascade::gui
