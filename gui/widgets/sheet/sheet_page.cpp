#include "widgets/sheet/sheet_page.h"

#include "widgets/editor/formula_editor.h"
#include "widgets/grid/cell_grid.h"
#include "widgets/sheet/find_bar.h"
#include "widgets/sheet/formula_bar.h"
#include "widgets/sheet/point_mode.h"
#include "widgets/sheet/sheet_tabs.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QSettings>
#include <QSplitter>
#include <QToolButton>

#include <algorithm>

namespace cascade::gui {

SheetPage::SheetPage(WorkbookDocument& document)
    : formulaBar_(new FormulaBar(document)), grid_(new CellGrid(document)),
      findBar_(new FindBar(document)), tabs_(new SheetTabs(document)),
      splitter_(new QSplitter(Qt::Vertical)) {
    splitter_->setObjectName("formulaSplitter");
    splitter_->setChildrenCollapsible(false);
    splitter_->addWidget(formulaBar_);
    splitter_->addWidget(grid_);
    splitter_->setStretchFactor(1, 1);
    setBarHeight(usualBarHeight());

    auto* add = new QToolButton;
    add->setText("+");
    add->setAutoRaise(true);
    add->setToolTip(tr("Add a sheet"));
    add->setAccessibleName(add->toolTip());
    auto* foot = new QHBoxLayout;
    foot->addWidget(tabs_);
    foot->addWidget(add);
    foot->addStretch(1);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(splitter_, 1);
    layout->addLayout(foot);
    layout->addWidget(findBar_);
    setFocusProxy(grid_);
    new PointMode(*this, *grid_);

    const auto focusGrid = [this] { grid_->setFocus(); };
    connect(add, &QToolButton::clicked, tabs_, &SheetTabs::addSheet);
    connect(tabs_, &QTabBar::tabBarClicked, this, [this, focusGrid] {
        finishEditing();
        focusGrid();
    });
    connect(formulaBar_, &FormulaBar::left, this, focusGrid);
    connect(findBar_, &FindBar::closed, this, focusGrid);
    connect(findBar_, &FindBar::found, this, [this](int column) {
        grid_->setCurrentIndex(grid_->currentIndex().siblingAtColumn(column));
    });
    connect(grid_, &CellGrid::formulaEditorChanged, formulaBar_, &FormulaBar::adviseOn);
    connect(grid_, &CellGrid::formulaBarWanted, this, &SheetPage::editInBar);
}

void SheetPage::editInBar() {
    grid_->finishEditing();
    setBarHeight(
        std::max(formulaBar_->height(), std::min(formulaBar_->fullHeight(), height() / 2)));
    formulaBar_->editor().setFocus();
}

void SheetPage::toggleBarHeight() {
    const bool isTall = formulaBar_->height() > (usualBarHeight() + height() / 2) / 2;
    setBarHeight(isTall ? usualBarHeight() : height() / 2);
}

void SheetPage::finishEditing() {
    grid_->finishEditing();
    formulaBar_->store();
}

void SheetPage::saveLayout(QSettings& settings) const {
    settings.setValue("layout/formulaBar", splitter_->saveState());
    settings.setValue("layout/columns", grid_->columnLayout());
}

void SheetPage::restoreLayout(const QSettings& settings) {
    splitter_->restoreState(settings.value("layout/formulaBar").toByteArray());
    grid_->horizontalHeader()->restoreState(settings.value("layout/columns").toByteArray());
}

int SheetPage::usualBarHeight() const {
    constexpr int linesWithAdvice = 6;
    return formulaBar_->editor().heightFor(linesWithAdvice);
}

void SheetPage::setBarHeight(int height) {
    splitter_->setSizes({height, splitter_->height() - splitter_->handleWidth() - height});
}

} // namespace cascade::gui
