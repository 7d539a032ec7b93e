#include "document/strings.h"
#include "widgets/editor/formula_editor.h"
#include "widgets/help/function_reference.h"
#include "widgets/sheet/formula_bar.h"
#include "widgets/sheet/sheet_page.h"
#include "widgets/window/commands.h"
#include "widgets/workbench/workbench.h"

#include <QCoreApplication>
#include <QMessageBox>

namespace cascade::gui {
namespace {

/// The function whose name or arguments hold the caret.
QString functionAtCaret(const FormulaEditor& editor) {
    const auto [language, source, dialect] = editor.formula();
    for (const auto [span, role] : editor.tokens()) {
        if (role == TokenRole::Function && span.contains({editor.caret(), editor.caret()})) {
            return toQt(source.view().substr(span.start, span.length()));
        }
    }
    const auto call = language->authoring().callAt(source, dialect, editor.caret());
    return call ? toQt(call->function) : QString();
}

} // namespace

void addHelp(Workbench& window, SheetPage& page) {
    const MenuFiller menu(window, Workbench::Menu::Help);
    FormulaEditor& editor = page.formulaBar().editor();
    auto* reference = new FunctionReference(window.document());
    window.addPanel("functions", Workbench::tr("Functions"), reference, Qt::RightDockWidgetArea);
    QObject::connect(reference, &FunctionReference::insertionRequested, &editor,
                     [&editor](const QString& text) {
                         if (!editor.isReadOnly()) {
                             editor.setFocus();
                             editor.insertPlainText(text);
                         }
                     });
    // Unlike most commands, this must see the caret where it was before the edit is stored.
    QObject::connect(window.addCommand(Workbench::Menu::Help, "functionReference",
                                       Workbench::tr("&Function Reference"), Qt::Key_F1),
                     &QAction::triggered, reference, [&window, &editor, reference] {
                         const auto* focused = qobject_cast<FormulaEditor*>(window.focusWidget());
                         const FormulaEditor& source = focused ? *focused : editor;
                         reference->lookUp(*source.formula().language, functionAtCaret(source));
                         window.showPanel("functions");
                     });
    menu.add("about", Workbench::tr("&About Cascade"), {}, [&window] {
        QMessageBox::about(&window, Workbench::tr("About Cascade"),
                           Workbench::tr("Cascade %1\nA formula workbook for Power Fx and Power "
                                         "Query M.\n\nBuilt with Qt %2 and ICU.")
                               .arg(QCoreApplication::applicationVersion(), qVersion()));
    });
}

} // namespace cascade::gui
