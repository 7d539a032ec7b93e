#include "widgets/debugger/debug_commands.h"

#include "widgets/debugger/debugger_panel.h"
#include "widgets/workbench/workbench.h"

namespace cascade::gui {
namespace {

using Stride = Debugger::Stride;

class DebugCommands {
    Q_DECLARE_TR_FUNCTIONS(DebugCommands)

public:
    DebugCommands(Workbench& window, DebuggerPanel& panel) : window_(window), panel_(panel) {}

    void addMoves() const {
        constexpr Direction back = Direction::Backward;
        constexpr Direction forward = Direction::Forward;
        addButton(add("restart", tr("&Restart"), Qt::CTRL | Qt::SHIFT | Qt::Key_F5,
                      &DebugSession::restart),
                  tr("Restart"), tr("Back to the start"));
        addButton(add("runBack", tr("Run Bac&kwards"), Qt::SHIFT | Qt::Key_F5, running(back)),
                  tr("« Run Back"), tr("Back to the last breakpoint or error"));
        addButton(add("back", tr("Step &Back"), Qt::Key_F7, stepping(Stride::Into, back)),
                  tr("‹ Back"), tr("One step backwards"));
        add("backOver", tr("Step B&ack Over"), Qt::SHIFT | Qt::Key_F7,
            stepping(Stride::Over, back));
        addButton(add("into", tr("Step &Into"), Qt::Key_F11, stepping(Stride::Into, forward)),
                  tr("Into ›"), tr("Into the highlighted part, or the cell that it names"));
        addButton(add("over", tr("Step &Over"), Qt::Key_F10, stepping(Stride::Over, forward)),
                  tr("Over"), tr("Calculate the highlighted part as a whole"));
        addButton(
            add("out", tr("Step O&ut"), Qt::SHIFT | Qt::Key_F11, stepping(Stride::Out, forward)),
            tr("Out"), tr("Finish the expression around the highlighted part"));
        addButton(add("continue", tr("&Continue"), Qt::Key_F5, running(forward)), tr("Continue »"),
                  tr("On to the next breakpoint or error"));
        addOwn("toSelection", tr("Run to &Selection"), Qt::CTRL | Qt::Key_F10,
               &DebuggerPanel::goToSelection);
    }

    void addBreaks() const {
        addButton(addOwn("breakpoint", tr("&Toggle Breakpoint"), Qt::CTRL | Qt::Key_B,
                         &DebuggerPanel::toggleBreakpoint),
                  tr("Breakpoint"), tr("Stop before the selected part of the formula"));
        addButton(addOwn("condition", tr("Breakpoint with a Co&ndition…"),
                         Qt::CTRL | Qt::SHIFT | Qt::Key_B, &DebuggerPanel::editBreakpoint),
                  tr("If…"), tr("Stop before the selected part only if a condition is met"));
        QAction* onError = window_.addCommand(Workbench::Menu::Debug, "debug.breakOnError",
                                              tr("Break on &Errors"));
        onError->setCheckable(true);
        onError->setChecked(true);
        QObject::connect(onError, &QAction::toggled, &panel_, &DebuggerPanel::setBreaksOnError);
    }

    void addOrigin() const {
        addOwn("origin", tr("&Where Did This Error Begin?"), Qt::CTRL | Qt::SHIFT | Qt::Key_E,
               &DebuggerPanel::findOrigin);
    }

private:
    static DebugCommand stepping(Stride stride, Direction direction) {
        return [stride, direction](DebugSession& session) { session.step(stride, direction); };
    }

    static DebugCommand running(Direction direction) {
        return [direction](DebugSession& session) { session.run(direction); };
    }

    QAction* addOwn(const QString& name, const QString& text, const QKeySequence& keys,
                    const std::function<void(DebuggerPanel&)>& work) const {
        return MenuFiller(window_, Workbench::Menu::Debug)
            .add("debug." + name, text, keys, [panel = &panel_, work] {
                work(*panel);
                Q_EMIT panel->attentionWanted();
            });
    }

    QAction* add(const QString& name, const QString& text, const QKeySequence& keys,
                 const DebugCommand& command) const {
        return addOwn(name, text, keys,
                      [command](DebuggerPanel& panel) { panel.perform(command); });
    }

    void addButton(QAction* action, const QString& caption, const QString& explanation) const {
        action->setIconText(caption);
        action->setToolTip(
            tr("%1 (%2)").arg(explanation, action->shortcut().toString(QKeySequence::NativeText)));
        panel_.addButton(action);
    }

    Workbench& window_;
    DebuggerPanel& panel_;
};

} // namespace

void addDebugCommands(Workbench& window, DebuggerPanel& panel) {
    QObject::connect(&window, &Workbench::commandStarting, &panel, &DebuggerPanel::finishEditing);
    const DebugCommands commands(window, panel);
    QMenu& menu = window.menu(Workbench::Menu::Debug);
    commands.addOrigin();
    menu.addSeparator();
    commands.addMoves();
    menu.addSeparator();
    commands.addBreaks();
    menu.addSeparator();
}

} // namespace cascade::gui
