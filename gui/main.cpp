#include "calculation/budgets.h"
#include "document/workbook_document.h"
#include "widgets/controls/theme.h"
#include "widgets/window/main_window.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QTranslator>

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("Cascade");
    QApplication::setApplicationName("Cascade");
    QApplication::setApplicationVersion(CASCADE_VERSION);
    QApplication::setApplicationDisplayName("Cascade");
    QApplication::setDesktopFileName("cascade");
    QApplication::setWindowIcon(QIcon(":/resources/cascade.png"));
    cascade::gui::installStyle();
    QTranslator translator;
    if (translator.load(QLocale(), "cascade", "_",
                        QApplication::applicationDirPath() + "/../share/cascade/translations")) {
        QApplication::installTranslator(&translator);
    }

    QCommandLineParser parser;
    parser.setApplicationDescription(
        QApplication::translate("main", "A formula workbook for Power Fx and Power Query M."));
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument(
        "FILE",
        QApplication::translate("main",
                                "A workbook, a file of formulas, or an Excel or Power BI file."),
        "[FILE]");
    const QCommandLineOption memory(
        "memory",
        QApplication::translate("main",
                                "The memory budget. Default: three quarters of the machine's."),
        "MIB");
    parser.addOption(memory);
    parser.process(application);
    const std::optional<double> budget =
        parser.isSet(memory) ? std::optional(parser.value(memory).toDouble()) : std::nullopt;
    if (parser.positionalArguments().size() > 1 || !(budget.value_or(1) > 0)) {
        parser.showHelp(2);
    }
    cascade::limitProcessMemory(budget);

    cascade::gui::WorkbookDocument document;
    cascade::gui::MainWindow window(document);
    window.show();
    if (parser.positionalArguments().empty() ||
        !window.open(parser.positionalArguments().front())) {
        window.showStartPage();
    }
    return QApplication::exec();
}
