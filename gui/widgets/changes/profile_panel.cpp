#include "widgets/changes/profile_panel.h"

#include "document/strings.h"
#include "models/appearance/wording.h"
#include "widgets/controls/controls.h"
#include "widgets/controls/outline_view.h"

#include <QBoxLayout>
#include <QLabel>

namespace cascade::gui {
namespace {

OutlineRows slowestOf(Engine& engine) {
    constexpr std::size_t mostCells = 100;
    constexpr double longestBar = 20;
    Calculator& calculator = engine.calculator();
    // This is asked again after each recalculation, for as long as the panel can be seen.
    calculator.timeNextRecalculation();
    double total = 0;
    for (const CellId cell : engine.contents().allCells()) {
        total += calculator.seconds(cell);
    }
    OutlineRows rows;
    for (const CellId cell : slowestCells(calculator, mostCells)) {
        const double share = total > 0 ? calculator.seconds(cell) / total : 0;
        rows.push_back({.texts = {toQt(engine.contents().displayName(cell)),
                                  shownSeconds(calculator.seconds(cell), engine.locale()),
                                  ProfilePanel::tr("%1%").arg(qRound(share * 100)),
                                  QString(qRound(share * longestBar), u'■')},
                        .cell = cell});
    }
    return rows;
}

} // namespace

ProfilePanel::ProfilePanel(WorkbookDocument& document)
    : Panel(document),
      cells_(new OutlineView("slowestCells", tr("The slowest cells"),
                             {{tr("Cell"), 3}, {tr("Last run"), 2}, {tr("Share"), 1}, {"", 6}})) {
    cells_->leadToCellsOf(document);
    QBoxLayout* column = makeColumnIn(this);
    column->addWidget(
        makeLabel("profileHint", tr("A lazy M column counts for the cell that first reads it. The "
                                    "debugger's Applied Steps times the steps of a query.")));
    column->addWidget(cells_);
    setFocusProxy(cells_);
}

void ProfilePanel::refresh() {
    ask(slowestOf, [this](OutlineRows rows) { cells_->setRows(std::move(rows)); });
}

} // namespace cascade::gui
