#include "widgets/window/main_window.h"

#include "culture/time_zone.h"
#include "document/strings.h"
#include "document/workbook_document.h"
#include "models/problems/order_check.h"
#include "widgets/controls/notice_board.h"
#include "widgets/files/recovery.h"
#include "widgets/files/source_watcher.h"
#include "widgets/files/workbook_file.h"
#include "widgets/grid/cell_grid.h"
#include "widgets/help/start_page.h"
#include "widgets/problems/problems_panel.h"
#include "widgets/sheet/sheet_page.h"
#include "widgets/sources/welcome.h"
#include "widgets/window/commands.h"
#include "widgets/window/panels.h"
#include "widgets/window/progress_indicator.h"

#include <QBoxLayout>
#include <QDropEvent>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolButton>

namespace cascade::gui {
namespace {

constexpr const char* warningTopic = "warning";

QString fileIn(const QMimeData& data) {
    return data.urls().size() == 1 ? data.urls().front().toLocalFile() : QString();
}

} // namespace

MainWindow::MainWindow(WorkbookDocument& document)
    : Workbench(document), notices_(new NoticeBoard), sheetPage_(new SheetPage(document)),
      startPage_(new StartPage), pages_(new QStackedWidget),
      file_(new WorkbookFile(*this, *notices_)) {
    pages_->addWidget(sheetPage_);
    pages_->addWidget(startPage_);
    startPage_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(notices_);
    layout->addWidget(pages_, 1);
    statusBar()->addPermanentWidget(new ProgressIndicator(document));
    setAcceptDrops(true);

    addFileCommands(*this, *sheetPage_, *file_);
    addEditCommands(*this, *sheetPage_);
    addCellCommands(*this, *sheetPage_);
    addSheetCommands(*this, *sheetPage_);
    addDataCommands(*this);
    addPanels(*this);
    addHelp(*this, *sheetPage_);
    addProblems();
    addViewCommands();
    new Recovery(document, *file_, *notices_);
    new SourceWatcher(document, *notices_);
    new Welcome(*this, *notices_);

    connectParts();
    restoreLayout();
    showTitle();
    sheetPage_->setFocus();
    if (const std::string fault = TimeZone::systemFault(); !fault.empty()) {
        notices_->post("timeZone", toQt(fault));
    }
}

MainWindow::~MainWindow() {
    // An editor that lost the focus later would store its text into a half-destroyed window.
    sheetPage_->finishEditing();
    document().disconnect(this);
}

void MainWindow::connectParts() {
    connect(this, &Workbench::warned, notices_,
            [this](const QString& text) { notices_->post(warningTopic, text); });
    connect(this, &Workbench::commandStarting, sheetPage_, &SheetPage::finishEditing);
    connect(&document(), &WorkbookDocument::refused, this, &Workbench::warn);
    const auto moveOn = [this] {
        notices_->withdraw(warningTopic);
        showSheetPage();
    };
    connect(&document(), &WorkbookDocument::loaded, this, moveOn);
    connect(&document(), &WorkbookDocument::edited, this, moveOn);
    connect(&sheetPage_->grid(), &CellGrid::hinted, this, &Workbench::inform);
    connect(file_, &WorkbookFile::aboutToRead, sheetPage_, &SheetPage::finishEditing);
    connect(file_, &WorkbookFile::changed, this, &MainWindow::showTitle);
    connect(startPage_, &StartPage::newRequested, file_, &WorkbookFile::startNew);
    connect(startPage_, &StartPage::browseRequested, file_, &WorkbookFile::chooseAndOpen);
    connect(startPage_, &StartPage::openRequested, file_, &WorkbookFile::open);
}

void MainWindow::addProblems() {
    new OrderCheck(document(), this);
    auto* problems = new ProblemsPanel(document());
    addPanel("problems", tr("Problems"), problems, Qt::BottomDockWidgetArea,
             Qt::CTRL | Qt::SHIFT | Qt::Key_M);
    MenuFiller(*this, Menu::Edit)
        .add("nextProblem", tr("Go to Next Proble&m"), Qt::Key_F8,
             [problems] { problems->revealNext(); });
    auto* counter = new QToolButton;
    counter->setObjectName("problemCount");
    counter->setText(tr("Problems"));
    counter->setAutoRaise(true);
    counter->setIcon(style()->standardIcon(QStyle::SP_MessageBoxCritical));
    counter->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    statusBar()->addPermanentWidget(counter);
    counter->hide();
    connect(counter, &QToolButton::clicked, this, [this] { showPanel("problems"); });
    connect(problems, &ProblemsPanel::countChanged, counter, [counter](int count) {
        counter->setText(count == 1 ? tr("1 problem") : tr("%L1 problems").arg(count));
        counter->setVisible(count > 0);
    });
}

void MainWindow::addViewCommands() {
    const MenuFiller view(*this, Menu::View);
    view.separate();
    view.add("showGrid", tr("&Grid"), Qt::Key_F6, [this] {
        showSheetPage();
        sheetPage_->setFocus();
    });
    view.add("showStartPage", tr("Start &Page"), {}, [this] { showStartPage(); });
    connect(addCommand(Menu::View, "expandFormulaBar", tr("&Expand or Shrink Formula Bar"),
                       Qt::CTRL | Qt::SHIFT | Qt::Key_U),
            &QAction::triggered, sheetPage_, &SheetPage::toggleBarHeight);
    view.add("resetLayout", tr("&Reset Layout"), {}, [this] {
        showSheetPage();
        restoreState(firstLayout_);
    });
    view.separate();
    addPreferences(*this, *sheetPage_);
    MenuFiller(*this, Menu::File).add("quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [this] {
        close();
    });
}

bool MainWindow::open(const QString& path) {
    return file_->open(path);
}

void MainWindow::showStartPage() {
    if (pages_->currentWidget() != startPage_) {
        hiddenLayout_ = saveState();
        for (QDockWidget* dock : findChildren<QDockWidget*>()) {
            dock->hide();
        }
        pages_->setCurrentWidget(startPage_);
        startPage_->setFocus();
    }
}

void MainWindow::showSheetPage() {
    if (pages_->currentWidget() != sheetPage_) {
        pages_->setCurrentWidget(sheetPage_);
        restoreState(std::exchange(hiddenLayout_, {}));
        sheetPage_->setFocus();
    }
}

void MainWindow::showTitle() {
    setWindowTitle(QString(file_->title()).replace("[*]", "[*][*]") + "[*]");
    setWindowModified(file_->isModified());
}

void MainWindow::restoreLayout() {
    const int line = fontMetrics().height();
    const QSize wanted(98 * line, 58 * line);
    resize(wanted);
    for (QDockWidget* dock : findChildren<QDockWidget*>()) {
        if (dockWidgetArea(dock) == Qt::BottomDockWidgetArea) {
            resizeDocks({dock}, {height() * 3 / 7}, Qt::Vertical);
            dock->hide();
        } else {
            resizeDocks({dock}, {width() / 3}, Qt::Horizontal);
        }
    }
    layout()->activate();
    firstLayout_ = saveState();

    const QSettings settings;
    if (!restoreGeometry(settings.value("layout/geometry").toByteArray()) &&
        wanted.boundedTo(screen()->availableSize()) != wanted) {
        resize(screen()->availableSize() * 0.9);
        setWindowState(Qt::WindowMaximized);
    }
    restoreState(settings.value("layout/docks").toByteArray());
    sheetPage_->restoreLayout(settings);
}

void MainWindow::saveLayout() {
    QSettings settings;
    settings.setValue("layout/geometry", saveGeometry());
    settings.setValue("layout/docks", hiddenLayout_.isEmpty() ? saveState() : hiddenLayout_);
    sheetPage_->saveLayout(settings);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(file_->mayDiscard());
    if (event->isAccepted()) {
        saveLayout();
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!fileIn(*event->mimeData()).isEmpty());
}

void MainWindow::dropEvent(QDropEvent* event) {
    // The program from which it was dragged would wait for as long as a dialog is open.
    QMetaObject::invokeMethod(
        this, [this, path = fileIn(*event->mimeData())] { open(path); }, Qt::QueuedConnection);
}

} // namespace cascade::gui
