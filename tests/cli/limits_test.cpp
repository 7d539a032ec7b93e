#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "engine_support/running_program.h"

#include <malloc.h>

using namespace cascade;
using namespace cascade::testing;

namespace {

#ifdef CASCADE_SANITIZED
constexpr bool isSanitized = true;
#else
constexpr bool isSanitized = false;
#endif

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
        // The second needs its memory for the stack.
        for (const char* formula :
             {"Text.Length(Text.Repeat(\"ab\", 2e8))",
              "List.Accumulate({1..400000}, {0}, (s, _) => List.Transform(s, each _ + 1)){0}"}) {
            VERIFY_CONTAINS(program.eval("m", formula),
                            "the budget is 300 MiB. To raise it, start Cascade with --memory");
        }
        VERIFY_CONTAINS(program.eval("m", "Text.Length(Text.Repeat(\"ab\", 2e6))"), "\"4000000\"");
    }

    void aTinyBudgetIsNamedToo() {
        if (isSanitized) {
            QSKIP("A sanitizer needs the address space that the budget would take away.");
        }
        for (const char* budget : {"10", "60"}) {
            RunningProgram program({"eval", "--m", "--timeout", "100", "--memory", budget,
                                    "List.Max(List.Sort(List.Transform({1..9e6}, each -_)))"});
            VERIFY_CONTAINS(program.rest(), message("the budget is {} MiB", budget));
        }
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
