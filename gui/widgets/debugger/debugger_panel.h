#pragma once

#include "models/debugger/breakpoint_list.h"
#include "models/debugger/debug_session.h"
#include "widgets/workbench/panel.h"

class QBoxLayout;
class QCheckBox;
class QComboBox;
class QLabel;
class QLineEdit;
class QTabWidget;
class QToolButton;

namespace cascade::gui {

class AdviceStrip;
class ElidedLabel;
class OutlineView;
class PausedFormula;
class RowBar;
class ValueBrowser;

/// The evaluation of the current cell, which can be walked in either direction. There is nothing to
/// start or stop: it follows the current cell, and runs again after each edit.
class DebuggerPanel final : public Panel {
    Q_OBJECT

public:
    explicit DebuggerPanel(WorkbookDocument& document);

    /// Puts a button for the action in the tool bar.
    void addButton(QAction* action);

    /// Commands that come faster than they can be done wait their turn.
    void perform(DebugCommand command);
    /// Pauses where the error was raised, and makes that cell the current one.
    void showOrigin(const Origin& origin, CellId holder);
    /// The same for the first error in the current cell's value.
    void findOrigin();
    /// Starts at the top of the cell, and says why.
    void breakAt(CellId cell, const QString& reason);

    void setBreaksOnError(bool breaks) { request_.breaksOnError = breaks; }
    void finishEditing();
    void toggleBreakpoint();
    void editBreakpoint();
    void goToSelection();

Q_SIGNALS:
    /// It has something to show that the user must see.
    void attentionWanted();

private:
    QWidget* makeFormulaSide();
    QWidget* makeDetails();
    void connectViews();

    void start(Subject subject, std::optional<Origin> origin = {});
    void refresh() override;
    void present(DebugSnapshot snapshot);
    void presentColumns(const Subject& subject);
    void presentSelection();
    void askForCondition(std::size_t breakpoint);

    std::shared_ptr<DebugSession> session_;
    DebugRequest request_;
    std::uint64_t shownCalculation_ = 0;
    BreakpointList breakpoints_;
    std::optional<ShownTrail> trail_;
    QString statusText_;
    QString reason_;            ///< For the next pause.
    bool followsTrail_ = false; ///< As soon as the next pause has one.
    bool isNavigating_ = false;

    QBoxLayout* toolBar_ = nullptr;
    std::vector<QToolButton*> buttons_;
    QLabel* title_;
    QComboBox* column_;
    QCheckBox* includesParts_;
    ElidedLabel* trailText_;
    QToolButton* trailButton_;
    RowBar* rowBar_;
    PausedFormula* formula_;
    QLabel* status_;
    QLabel* selection_;
    AdviceStrip* advice_;
    QTabWidget* evaluationTabs_;
    OutlineView* tree_;
    OutlineView* steps_;
    QTabWidget* detailTabs_;
    OutlineView* variables_;
    QLineEdit* watch_;
    OutlineView* callStack_;
    ValueBrowser* value_;
    OutlineView* breakpointView_;
};

} // namespace cascade::gui
