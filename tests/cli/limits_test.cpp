#include "core/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <malloc.h>

#include <csignal>

using namespace cascade;
using namespace cascade::testing;

namespace {

#ifdef CASCADE_SANITIZED
constexpr bool isSanitized = true;
#else
constexpr bool isSanitized = false;
#endif

/// Only a hang waits this long.
constexpr int patience = 200'000;

/// The real `cascade` program, running beside the test.
class RunningProgram {
public:
    explicit RunningProgram(const QStringList& arguments) {
        process_.setProcessChannelMode(QProcess::MergedChannels);
        // A shell ignores the signal for what it starts in the background.
        process_.setChildProcessModifier([] { std::signal(SIGINT, SIG_DFL); });
        process_.start(CASCADE_PROGRAM, arguments);
    }
    ~RunningProgram() {
        process_.kill();
        process_.waitForFinished();
    }

    std::string nextLine() {
        while (!process_.canReadLine() && process_.waitForReadyRead(patience)) {
        }
        return process_.canReadLine() ? process_.readLine().trimmed().toStdString() : "(it ended)";
    }

    std::string ask(const QJsonObject& request) {
        process_.write(QJsonDocument(request).toJson(QJsonDocument::Compact) + '\n');
        return nextLine().substr(0, 1'000);
    }

    std::string eval(const char* language, const QString& formula) {
        return ask({{"op", "eval"}, {"language", language}, {"formula", formula}});
    }

    /// Whether Ctrl-C ends it.
    bool endsOnInterrupt() {
        ::kill(static_cast<pid_t>(process_.processId()), SIGINT);
        return process_.waitForFinished(patience);
    }

private:
    QProcess process_;
};

} // namespace

class LimitsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void excessGetsAnErrorAndAllElseGoesOn() {
        RunningProgram program({"batch", "--memory", "2048"});
        for (const char* language : {"fx", "m"}) {
            for (const char* opening : {"(", "-", "{", "[", "f("}) {
                VERIFY_CONTAINS(program.eval(language, QString(opening).repeated(200'000) + '1'),
                                "\"ok\":false");
            }
        }
        for (const char* formula :
             {"let f = (n) => 1 + @f(n + 1) in f(0)", "Text.Repeat(\"a\", 1e18)",
              "let r = [a = @r] in r", "List.Buffer({1..1e12})"}) {
            VERIFY_CONTAINS(program.eval("m", formula), "\"type\":\"Error\"");
        }
        VERIFY_CONTAINS(program.eval("fx", "Sequence(1e15)"), "\"type\":\"Error\"");
        const std::string backtracking =
            program.eval("fx", "IsMatch(\"" + QString(60, 'a') + "!\", \"^(a+)+$\")");
        QVERIFY2(backtracking.find("Error") != std::string::npos ||
                     backtracking.find("false") != std::string::npos,
                 backtracking.c_str());
        VERIFY_CONTAINS(program.eval("fx", "1 + 1"), "\"literal\":\"2\"");
    }

    void decompressionStopsAtTheLimit() {
        RunningProgram program({"batch", "--memory", "2048"});
        VERIFY_CONTAINS(program.eval("m", R"(let
                Part = Binary.Compress(Text.ToBinary(Text.Repeat("a", 1e7)), Compression.GZip)
            in Binary.Decompress(Binary.Combine(List.Repeat({Part}, 250)), Compression.GZip))"),
                        "bytes is over the limit");
    }

    void honestDepthWorks() {
        RunningProgram program({"batch", "--memory", "2048"});
        VERIFY_CONTAINS(
            program.eval("m", "let f = (n) => if n = 0 then 0 else 1 + @f(n - 1) in f(10000)"),
            "\"10000\"");
        for (const char* language : {"fx", "m"}) {
            VERIFY_CONTAINS(program.eval(language, '1' + QString(" + 1").repeated(9'999)),
                            "\"10000\"");
        }
        VERIFY_CONTAINS(
            program.eval("m",
                         "List.Accumulate({1..1000000}, [n = 0], (s, _) => [n = s[n] + 1])[n]"),
            "\"1000000\"");
        VERIFY_CONTAINS(
            program.eval(
                "m", "List.Accumulate({1..1000000}, [n = 0], (s, i) => [n = i, before = s])[n]"),
            "\"1000000\"");
    }

    void memoryBudgetSpoilsOneCell() {
        if (isSanitized) {
            QSKIP("A sanitizer needs the address space that the budget would take away.");
        }
        RunningProgram program({"batch", "--memory", "300"});
        VERIFY_CONTAINS(program.eval("m", "Text.Length(Text.Repeat(\"ab\", 2e8))"),
                        "more memory than it may use");
        VERIFY_CONTAINS(program.eval("m", "Text.Length(Text.Repeat(\"ab\", 2e6))"), "\"4000000\"");
    }

    void timeoutStopsAnEndlessCell() {
        RunningProgram program({"batch", "--timeout", "0.5"});
        program.ask({{"op", "set"},
                     {"name", "endless"},
                     {"language", "m"},
                     {"formula", "List.MatchesAny(List.Numbers(1, 1e15), each _ < 0)"}});
        VERIFY_CONTAINS(program.ask({{"op", "get"}, {"name", "endless"}}),
                        "stopped after 0.5 s by --timeout");
        VERIFY_CONTAINS(program.eval("fx", "1 + 1"), "\"literal\":\"2\"");
    }

    void interruptEndsAnEndlessFormula() {
        RunningProgram program({"eval", "--m",
                                "Diagnostics.Trace(TraceLevel.Information, \"begun\", true) and "
                                "List.MatchesAny(List.Numbers(1, 1e15), each _ < 0)"});
        VERIFY_CONTAINS(program.nextLine(), "begun");
        QVERIFY(program.endsOnInterrupt());
    }

    void watchFollowsTheDataAndTheWorkbook() {
        const Folder folder;
        folder.write("n.txt", "1");
        const std::string read = "Number.From(Text.FromBinary(File.Contents(\"n.txt\")))";
        RunningProgram program(
            {"calc", "--watch", "--get", "q", QString::fromStdString(folder.write("q.pq", read))});
        COMPARE_TEXT(program.nextLine(), "1");
        std::filesystem::rename(folder.write("draft", "22"), folder / "n.txt");
        COMPARE_TEXT(program.nextLine(), "22");
        std::filesystem::rename(folder.write("draft", read + " + 1"), folder / "q.pq");
        COMPARE_TEXT(program.nextLine(), "23");
    }

    void valuesThatReferToThemselvesDoNotLeak() {
        if (isSanitized) {
            QSKIP("LeakSanitizer does this job there.");
        }
        Model model("x: =0");
        model.m("knot", "let r = [a = @r, f = (n) => if n = 0 then x else @f(n - 1)] in r");
        model.m("even", "(n) => if n = 0 then x else odd(n - 1)");
        model.m("odd", "(n) => if n = 0 then -x else even(n - 1)");
        model.m("reader", "knot[a][a][f](2) + even(2)");
        const auto heapAfterEdits = [&model](int count) {
            for (int edit = 1; edit <= count; ++edit) {
                model.fx("x", std::to_string(edit));
            }
            return ::mallinfo2().uordblks;
        };
        const std::size_t settled = heapAfterEdits(2 * History::capacity);
        const std::size_t later = heapAfterEdits(100'000);
        COMPARE_TEXT(model["reader"], "200000");
        QVERIFY2(later < settled + 100'000, message("{} bytes, then {}", settled, later).c_str());
    }
};

QTEST_APPLESS_MAIN(LimitsTest)
#include "limits_test.moc"
