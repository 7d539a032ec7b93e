#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "engine_support/running_program.h"
#include "storage/disk.h"

using namespace cascade;
using namespace cascade::testing;

namespace {

const std::string endless = "List.MatchesAny(List.Numbers(1, 1e15), each _ < 0)";
const std::string stopped = "The calculation was stopped after 0.2 s by --timeout.";

std::string mCell(std::string_view name, std::string_view formula) {
    return message("    {}:\n      m: |\n        {}\n", name, formula);
}

QString workbookOf(const Folder& folder, const std::string& cells) {
    return QString::fromStdString(
        folder.write("a.cascade", "cascade: 1\nculture: en-US\nsheets:\n  Main:\n" + cells));
}

QStringList hurried(QStringList arguments) {
    return arguments << "--timeout" << "0.2" << "--locale" << "en-US";
}

/// Cells that hang while they run, while they are bound, and while they are printed.
std::string slowCells() {
    return mCell("Slow1", endless) + mCell("Slow2", endless) + mCell("Slow3", endless) +
           mCell("R", "[a = 1, b = " + endless + "]") + "    Part: =R.b\n    n: =20\n" +
           mCell("Quick", "List.Sum({n, 22})") + mCell("Parts", "List.Transform({n}, each _ + 3)");
}

} // namespace

class TimeoutTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void calcPrintsTheQuickCellsAndErrorsForTheRest() {
        const Folder folder;
        const QString file = workbookOf(folder, slowCells());
        const std::string json = RunningProgram(hurried({"calc", file, "--output", "json"})).rest();
        for (const char* name : {"Slow1", "Slow2", "Slow3", "R", "Part"}) {
            VERIFY_CONTAINS(json, message(R"("{}": {{"error":"{}"}})", name, stopped));
            VERIFY_CONTAINS(json, message(" {}: Limit.Error: {}", name, stopped));
        }
        VERIFY_CONTAINS(json, "\"Quick\": 42,\n  \"Parts\": [23]");
        VERIFY_CONTAINS(RunningProgram(hurried({"calc", file, "--output", "csv"})).rest(),
                        "Quick,42\nParts,[23]\n");
        VERIFY_CONTAINS(RunningProgram(hurried({"calc", file, "--set", "n=30", "--save"})).rest(),
                        "Quick  52");
        VERIFY_CONTAINS(readWholeFile(file.toStdString()), "n: =30");
    }

    void anyNumberOfSlowCellsComesToAnEnd() {
        const Folder folder;
        std::string cells;
        for (int index = 0; index < 2'000; ++index) {
            cells += mCell(message("Many{}", index), endless);
        }
        const QString file = workbookOf(folder, cells + slowCells() + "    Last: =n + 1\n");
        VERIFY_CONTAINS(RunningProgram(hurried({"calc", file, "--output", "json"})).rest(),
                        "\"Last\": 21\n");
    }

    void everyCommandEndsAndSaysWhy() {
        const Folder folder;
        const QString file = workbookOf(folder, slowCells());
        const QString target = QString::fromStdString(folder.write("out.json", "old"));
        for (const QStringList& words :
             std::vector<QStringList>{{"eval", "--m", QString::fromStdString(endless)},
                                      {"check", file},
                                      {"explain", file, "Part"},
                                      {"explain", file, "R"},
                                      {"locales", file},
                                      {"seek", file, "Quick", "--to", "1", "--by", "n"},
                                      {"export", file, "--to", target}}) {
            VERIFY_CONTAINS(RunningProgram(hurried(words)).rest(), "by --timeout");
        }
        COMPARE_TEXT(readWholeFile(target.toStdString()), "old");
    }

    void batchAcceptsWhatItStoredAndGoesOn() {
        const Folder folder;
        std::string cells = "    n: =0\n    Bump:\n      action: =Set(n, n + 1)\n" +
                            mCell("R", "[a = 1, b = n = 0 or " + endless + "]");
        for (const char* name : {"A", "B", "C", "D"}) {
            cells += mCell(name, "n = 0 or " + endless);
        }
        RunningProgram program(hurried({"batch", workbookOf(folder, cells + "    Part: =R.b\n")}));
        VERIFY_CONTAINS(program.ask({{"op", "set"}, {"name", "n"}, {"formula", "1"}}),
                        R"({"ok":true,"recalculated":8})");
        for (const QJsonObject& request :
             std::vector<QJsonObject>{{{"op", "undo"}},
                                      {{"op", "redo"}},
                                      {{"op", "run"}, {"name", "Bump"}},
                                      {{"op", "rename"}, {"name", "n"}, {"to", "m"}},
                                      {{"op", "set"}, {"name", "Whole"}, {"formula", "R"}},
                                      {{"op", "remove"}, {"name", "A"}}}) {
            VERIFY_CONTAINS(program.ask(request), R"({"ok":true)");
        }
        for (const char* name : {"D", "Part", "Whole", "R"}) {
            VERIFY_CONTAINS(program.ask({{"op", "get"}, {"name", name}}), "by --timeout");
            VERIFY_CONTAINS(program.eval("fx", "m"), R"("literal":"2")");
        }
        program.ask({{"op", "rename"}, {"name", "R"}, {"to", "S"}});
        program.ask({{"op", "set"}, {"name", "m"}, {"formula", "0"}});
        VERIFY_CONTAINS(program.eval("fx", "Part And D And Whole.b"), R"("literal":"true")");
    }

    void watchTriesAStoppedCellAgainWhenItsFileChanges() {
        const Folder folder;
        folder.write("n.txt", "slow");
        const std::string read = "Text.FromBinary(File.Contents(\"n.txt\"))";
        const QString file = workbookOf(
            folder, mCell("q", message("if {0} = \"slow\" then {1} else {0}", read, endless)));
        RunningProgram program(hurried({"calc", file, "--watch", "--get", "q"}));
        for (int time = 0; time < 2; ++time) {
            VERIFY_CONTAINS(program.nextLine(), stopped);
            VERIFY_CONTAINS(program.nextLine(), "q: Limit.Error");
            std::filesystem::rename(folder.write("draft", "quick"), folder / "n.txt");
            COMPARE_TEXT(program.nextLine(), "quick");
            std::filesystem::rename(folder.write("draft", "slow"), folder / "n.txt");
        }
    }
};

QTEST_APPLESS_MAIN(TimeoutTest)
#include "timeout_test.moc"
