// Which cells run, and on which threads.

#include "cascade/cascade.h"
#include "core/text/message.h"
#include "engine_support/checks.h"
#include "engine_support/model.h"
#include "tables/parallel.h"
#include "workbook/languages.h"

#include <condition_variable>
#include <mutex>

using namespace cascade;
using namespace cascade::testing;

namespace {

/// M that calls the workbook's `trace` with this text, and then gives the value.
std::string traced(std::string_view text, std::string_view value) {
    return message("Diagnostics.Trace(TraceLevel.Information, \"{}\", {})", text, value);
}

/// Writes down all that it hears.
class Minutes final : public CalculationListener {
public:
    explicit Minutes(const Contents& contents) : contents_(contents) {}

    void planned(std::span<const NodeId> cells) override { text += message("{}:", cells.size()); }
    void ran(const Run& run) override {
        constexpr std::array marks{"=", "", "!"};
        text += message(" {}{}", contents_.displayName(run.cell),
                        marks.at(static_cast<std::size_t>(run.change)));
    }
    void spared(CellId cell) override { text += message(" ({})", contents_.displayName(cell)); }

    std::string text;

private:
    const Contents& contents_;
};

/// Lets threads on only when two have come.
class Meeting {
public:
    void arrive() {
        // The wait ends early. Its limit only keeps a failure from hanging.
        constexpr std::chrono::minutes patience(1);
        std::unique_lock lock(mutex_);
        ++arrived_;
        changed_.notify_all();
        if (changed_.wait_for(lock, patience, [this] { return arrived_ == 2; })) {
            ++met;
        }
    }

    int met = 0;

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    int arrived_ = 0;
};

} // namespace

class SchedulingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theSameCellsRunWhoeverListensAndOnAnyThread_data() {
        QTest::addColumn<bool>("isParallel");
        QTest::addColumn<bool>("listens");
        QTest::newRow("plain") << false << false;
        QTest::newRow("heard") << false << true;
        QTest::newRow("parallel") << true << false;
        QTest::newRow("parallel and heard") << true << true;
    }

    void theSameCellsRunWhoeverListensAndOnAnyThread() {
        QFETCH(bool, isParallel);
        QFETCH(bool, listens);
        Model model(Model("x: =5\nisLarge: =x > 3\nlabel: =isLarge & \"\"\nother: =1").contents(),
                    {.parallelCells = isParallel ? ParallelCells::All : ParallelCells::Heavy});
        Minutes minutes(model.contents());
        const auto ranAfter = [&](const char16_t* formula) {
            model.set(u"x", Formula{&powerFxLanguage(), formula});
            minutes.text.clear();
            return model.recalculate(listens ? &minutes : nullptr);
        };
        const std::vector all{model.id("x"), model.id("isLarge"), model.id("label")};
        QCOMPARE(ranAfter(u"6"), (std::vector{all[0], all[1]}));
        COMPARE_TEXT(minutes.text, listens ? "3: x isLarge= (label)" : "");
        QCOMPARE(ranAfter(u"6"), std::vector{all[0]});
        COMPARE_TEXT(minutes.text, listens ? "3: x= (isLarge) (label)" : "");
        QCOMPARE(ranAfter(u"Float(1)"), all);
        COMPARE_TEXT(minutes.text, listens ? "3: x! isLarge label" : "");
        COMPARE_TEXT(model["label"], "\"false\"");
    }

    void independentCellsRunAtTheSameTime() {
        Meeting meeting;
        Model model(Model("x: =0").contents(), {.trace = [&](const auto&) { meeting.arrive(); },
                                                .parallelCells = ParallelCells::All});
        model.m("a", "if x = 0 then 0 else " + traced("a", "x + 1"));
        model.m("b", "if x = 0 then 0 else " + traced("b", "x + 2"));
        model.m("sum", "a + b");
        std::string ran;
        withThreads(2, [&] { ran = model.fx("x", "10"); });
        QCOMPARE(meeting.met, 2);
        COMPARE_TEXT(ran, "x a b sum");
        COMPARE_TEXT(model["sum"], "23");
    }

    void aCellWithLazyInputsStaysOnItsThread() {
        Model model(Model("x: =0").contents(), {.parallelCells = ParallelCells::All});
        model.m("lazy", "List.Transform({1, 2}, each _ * 2)");
        model.m("queued", "x + 1");
        model.m("here", "x + lazy{0}");
        // A queued cell gets its result at the end of the pass.
        COMPARE_TEXT(model.fx("x", "1"), "x here queued");
    }

    void moreCellsThanOneBatchHolds() {
        Model model(Model("x: =0").contents(), {.parallelCells = ParallelCells::All});
        std::string expected = "x";
        for (int index = 0; index < 150; ++index) {
            model.fx(message("c{}", index), message("x + {}", index));
            expected += message(" c{}", index);
        }
        COMPARE_TEXT(model.fx("x", "1000"), expected);
        COMPARE_TEXT(model["c0"] + ' ' + model["c149"], "1000 1149");
    }

    void aCancelledBatchKeepsWhatItFinished() {
        const auto flag = std::make_shared<CancelFlag>();
        std::string heard;
        const auto trace = [&](const std::string& text) {
            heard += text;
            if (text == "b") {
                flag->request();
            }
        };
        Model model(Model("x: =0").contents(),
                    {.cancel = flag, .trace = trace, .parallelCells = ParallelCells::All});
        const std::string endless =
            message("List.Count(List.Generate(() => {}, each true, each _))", traced("b", "0"));
        model.m("a", "if x = 0 then 0 else " + traced("a", "x"));
        model.m("b", "if x = 0 then 0 else " + endless);
        model.m("c", "if x = 0 then 0 else " + traced("c", "x"));
        // On one thread the batch runs in order.
        QVERIFY_THROWS_EXCEPTION(Cancelled, withThreads(1, [&] { model.fx("x", "1"); }));
        flag->clear();
        QCOMPARE(model.calculator().interrupted(), std::vector{model.id("b")});
        QVERIFY(!model.calculator().isPending(model.id("a")));
        QVERIFY(model.calculator().isPending(model.id("c")));
        model.calculator().giveUpInterrupted("Stopped.");
        COMPARE_TEXT(model.update(), "x a b c");
        COMPARE_TEXT(heard, "abc");
        COMPARE_TEXT(model["a"] + model["b"] + model["c"], "1error: Stopped.1");
    }

    void aCellThatIsQueuedWhenAnotherIsCancelledRunsLater() {
        const auto flag = std::make_shared<CancelFlag>();
        Model model(Model("x: =0").contents(), {.cancel = flag,
                                                .trace = [&](const auto&) { flag->request(); },
                                                .parallelCells = ParallelCells::All});
        model.m("Start", "() => " + traced("", "0"));
        model.m("queued", "x + 1");
        model.m("here", "if x = 0 then 0 else List.Count(List.Generate(Start, each true, each _))");
        QVERIFY_THROWS_EXCEPTION(Cancelled, model.fx("x", "1"));
        flag->clear();
        model.calculator().giveUpInterrupted("Stopped.");
        COMPARE_TEXT(model.update(), "x here queued");
        COMPARE_TEXT(model["queued"], "2");
    }

    void anActionIsCheckedAgainWhenItsInputIsWrittenOtherwise() {
        Model model("n: =2\nReset:\n  action: =Set(n, 0)");
        model.fx("two", "2");
        COMPARE_TEXT(model.fx("n", "two"), "n Reset");
        VERIFY_CONTAINS(model["Reset"], "error");
    }

    void bookNamesEachChangedCellAsItIsNamedNow() {
        Book book;
        book.setPowerFx("x", "1");
        book.setPowerFx("twice", "Main.x * 2");
        book.setPowerFx("isLarge", "Main.x > 100");
        std::string heard;
        book.onChange([&](const std::string& name, const Value&) { heard += name + ' '; });
        book.setPowerFx("x", "2");
        COMPARE_TEXT(std::exchange(heard, {}), "x twice ");
        book.setM("Other!x", "null");
        COMPARE_TEXT(std::exchange(heard, {}), "Other!x ");
        book.setPowerFx("Main!x", "3");
        COMPARE_TEXT(std::exchange(heard, {}), "Main!x twice ");
    }

    void aListenerMayChangeTheBook() {
        Book book;
        book.setPowerFx("x", "1");
        book.setPowerFx("gone", "x + 1");
        book.setPowerFx("last", "x + 2");
        std::string heard;
        book.onChange([&](const std::string& name, const Value&) {
            if (name == "x") {
                book.remove("gone");
                book.setPowerFx("added", "7");
            }
            heard += name + ' ';
        });
        book.setPowerFx("x", "2");
        COMPARE_TEXT(heard, "added x last ");
    }
};

QTEST_APPLESS_MAIN(SchedulingTest)
#include "scheduling_test.moc"
