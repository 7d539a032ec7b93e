#include "widgets/window/panels.h"

#include "document/workbook_document.h"
#include "widgets/changes/changes_panel.h"
#include "widgets/changes/profile_panel.h"
#include "widgets/changes/watch_list.h"
#include "widgets/charts/chart_panel.h"
#include "widgets/controls/dialogs.h"
#include "widgets/debugger/debug_commands.h"
#include "widgets/debugger/debugger_panel.h"
#include "widgets/dependencies/dependency_panel.h"
#include "widgets/goal_seek/goal_seek_dialog.h"
#include "widgets/import_dialog/import_dialog.h"
#include "widgets/locale_lab/locale_lab_panel.h"
#include "widgets/parameters/parameters_dialog.h"
#include "widgets/sources/sources_panel.h"
#include "widgets/values/value_pane.h"
#include "widgets/verification/tests_panel.h"
#include "widgets/workbench/workbench.h"

namespace cascade::gui {
namespace {

using Menu = Workbench::Menu;

void bringForward(QDockWidget* dock) {
    dock->show();
    dock->raise();
}

class Assembly {
    Q_DECLARE_TR_FUNCTIONS(Panels)

public:
    explicit Assembly(Workbench& window) : window_(window), document_(window.document()) {}

    ValuePane* addPictures() const {
        auto* value = new ValuePane(window_);
        dock("value", tr("Value"), value, Qt::RightDockWidgetArea, Qt::ALT | Qt::Key_1);
        dock("chart", tr("Chart"), new ChartPanel(document_), Qt::RightDockWidgetArea,
             Qt::ALT | Qt::Key_2);
        dock("dependencies", tr("Dependencies"), new DependencyPanel(document_),
             Qt::RightDockWidgetArea, Qt::ALT | Qt::Key_3);
        return value;
    }

    DebuggerPanel* addDebugger() const {
        auto* debugger = new DebuggerPanel(document_);
        QDockWidget* home = dock("debugger", tr("Debugger"), debugger, Qt::BottomDockWidgetArea,
                                 Qt::ALT | Qt::Key_4);
        QObject::connect(debugger, &DebuggerPanel::attentionWanted, home,
                         [home] { bringForward(home); });
        command(Menu::Debug, "debug.start", tr("&Debug This Cell"), Qt::CTRL | Qt::Key_D,
                [window = &window_] { window->showPanel("debugger"); });
        addDebugCommands(window_, *debugger);
        return debugger;
    }

    void addChanges(DebuggerPanel* debugger) const {
        QDockWidget* changes = dock("changes", tr("Changes"), new ChangesPanel(document_),
                                    Qt::BottomDockWidgetArea, Qt::ALT | Qt::Key_5);
        dock("profile", tr("Profile"), new ProfilePanel(document_), Qt::BottomDockWidgetArea,
             Qt::ALT | Qt::Key_6);
        command(Menu::Debug, "debug.why", tr("Wh&y Did This Change?"), {},
                [changes] { bringForward(changes); });

        auto* list = new WatchList(document_);
        QDockWidget* watches =
            window_.addPanel("watches", tr("Watch List"), list, Qt::RightDockWidgetArea);
        // Below the others, and not a tab among them, since it is to stay in view.
        window_.addDockWidget(Qt::RightDockWidgetArea, watches, Qt::Vertical);
        watches->hide();
        QObject::connect(list, &WatchList::cellChanged, debugger, &DebuggerPanel::breakAt);
        const auto forCurrentCell = [list, watches, document = &document_](auto work) {
            return [=] {
                (list->*work)(document->currentCell());
                bringForward(watches);
            };
        };
        command(Menu::Debug, "debug.watch", tr("Watch This Ce&ll"), {},
                forCurrentCell(&WatchList::watch));
        command(Menu::Debug, "debug.breakOnChange", tr("Break When This Cell C&hanges"), {},
                forCurrentCell(&WatchList::toggleBreak));
    }

    void addDataCommands() const {
        Workbench* window = &window_;
        QObject::connect(window, &Workbench::dataFileOffered, window,
                         [window](const QString& path) {
                             (new ImportDialog(window->document(), path, window))->open();
                         });
        command(Menu::Data, "data.import", tr("&Import a File…"), Qt::CTRL | Qt::Key_I,
                [window] { askForDataFile(*window); });
        command(Menu::Data, "data.goalSeek", tr("&Goal Seek…"), {},
                [window] { seekGoal(*window); });

        command(Menu::Data, "data.parameters", tr("&Parameters…"), {},
                [window] { askForParameters(*window); });
        dock("sources", tr("Sources"), new SourcesPanel(window_), Qt::BottomDockWidgetArea,
             Qt::ALT | Qt::Key_8);

        auto* lab = new LocaleLabPanel(document_);
        QDockWidget* home =
            dock("localeLab", tr("Locale Lab"), lab, Qt::BottomDockWidgetArea, Qt::ALT | Qt::Key_7);
        command(Menu::Data, "data.checkCultures", tr("Check in &Other Cultures"), {}, [lab, home] {
            lab->checkWorkbook();
            bringForward(home);
        });
    }

private:
    static void askForDataFile(Workbench& window) {
        const QString path = askForFileToOpen(
            window, tr("Import a File"), window.document().folder(),
            {tr("Data (*.csv *.tsv *.txt *.json *.jsonl *.ndjson *.xml *.htm *.html *.xlsx "
                "*.xlsm *.xlsb *.xls *.gz *.zip)"),
             tr("All files (*)")});
        if (!path.isEmpty()) {
            Q_EMIT window.dataFileOffered(path);
        }
    }

    static void seekGoal(Workbench& window) {
        WorkbookDocument& document = window.document();
        if (document.contents().contains(document.currentCell())) {
            (new GoalSeekDialog(document, document.currentCell(), &window))->open();
        } else {
            window.warn(tr("Select the cell that should reach a value."));
        }
    }

    QDockWidget* dock(const QString& name, const QString& title, Panel* panel,
                      Qt::DockWidgetArea area, const QKeySequence& shortcut) const {
        QDockWidget* home = window_.addPanel(name, title, panel, area, shortcut);
        QObject::connect(home, &QDockWidget::visibilityChanged, panel,
                         [panel](bool isVisible) { panel->setCovered(!isVisible); });
        return home;
    }

    void command(Menu menu, const QString& name, const QString& text, const QKeySequence& shortcut,
                 std::function<void()> work) const {
        MenuFiller(window_, menu).add(name, text, shortcut, std::move(work));
    }

    Workbench& window_;
    WorkbookDocument& document_;
};

} // namespace

void addPanels(Workbench& window) {
    const Assembly assembly(window);
    ValuePane* value = assembly.addPictures();
    DebuggerPanel* debugger = assembly.addDebugger();
    QObject::connect(value, &ValueBrowser::originRequested, debugger, &DebuggerPanel::showOrigin);
    assembly.addChanges(debugger);
    assembly.addDataCommands();
    addTests(window);
}

} // namespace cascade::gui
