// How long the window is frozen: each figure is the longest pause of the GUI thread, from an act
// until all that follows from it is calculated and drawn.
#include "benchmarks/models.h"
#include "gui_support/user.h"
#include "widgets/grid/cell_grid.h"
#include "workbook/languages.h"

#include <QAbstractItemModelTester>
#include <QApplication>
#include <QElapsedTimer>
#include <QLineEdit>
#include <QScrollBar>
#include <benchmark/benchmark.h>

#include <algorithm>

namespace cascade::gui::testing {
namespace {

constexpr int rounds = 10;

double longestPause(User& user, const std::function<void()>& act) {
    constexpr int quietTicks = 20;
    QElapsedTimer clock;
    qint64 longest = 0;
    int quiet = 0;
    QEventLoop loop;
    QTimer ticker;
    ticker.callOnTimeout([&] {
        longest = std::max(longest, clock.nsecsElapsed());
        clock.start();
        quiet = user.document().isBusy() ? 0 : quiet + 1;
        if (quiet == quietTicks) {
            loop.quit();
        }
    });
    clock.start();
    act();
    ticker.start(1);
    loop.exec();
    return static_cast<double>(longest) / 1e9;
}

void measure(benchmark::State& state, User& user, const std::function<void(int round)>& act) {
    int round = 0;
    for ([[maybe_unused]] const auto iteration : state) {
        state.SetIterationTime(longestPause(user, [&] { act(++round); }));
    }
}

void open(User& user, const std::string& workbook) {
    qDeleteAll(user.window().findChildren<QAbstractItemModelTester*>());
    user.open(user.write("large.cascade", QByteArray::fromStdString(workbook)));
}

template <typename Act>
void amongManyCells(benchmark::State& state, Act act) {
    User user;
    open(user, cascade::testing::payroll(100'000));
    measure(state, user, [&](int round) { act(user, round); });
}

template <typename Act>
void besideManyRows(benchmark::State& state, const char* panel, Act act) {
    User user;
    open(user, R"(cascade: 1
sheets:
  Main:
    input: =1
    Points:
      fx: =AddColumns(Sequence(1000000), y, Mod(Value * 7919 * input, 10007))
      chart: {style: scatter, x: Value, y: [y]}
)");
    user.select("Points");
    user.window().showPanel(panel);
    user.settle();
    measure(state, user, [&](int round) { act(user, round); });
}

void pageThrough(QAbstractScrollArea& view, int round) {
    view.verticalScrollBar()->setValue(view.verticalScrollBar()->maximum() / rounds * round);
}

void edit(User& user, int round) {
    const Formula number = user.document().constant(Decimal(round + 1), powerFxLanguage());
    user.document().changeCell("Edit", user.id("input"), [&](Cell& cell) { cell.body = number; });
}

void scrollGrid(User& user, int round) {
    pageThrough(user.grid(), round);
}

void scrollRows(User& user, int round) {
    pageThrough(User::find<QTableView>(user.find<QWidget>("value")), round);
}

void insertCell(User& user, int /*round*/) {
    user.find<QAction>("insertCell").trigger();
}

void findNothing(User& user, int /*round*/) {
    user.find<QLineEdit>("findText").setText("nowhere");
    user.find<QAction>("findNext").trigger();
}

void save(User& user, int /*round*/) {
    user.find<QAction>("save").trigger();
}

void reopen(User& user, int /*round*/) {
    user.window().open(user.path("large.cascade"));
}

void byPauses(benchmark::internal::Benchmark* benchmark) {
    benchmark->UseManualTime()->Iterations(rounds)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(amongManyCells, scroll, scrollGrid)->Apply(byPauses);
BENCHMARK_CAPTURE(amongManyCells, edit, edit)->Apply(byPauses);
BENCHMARK_CAPTURE(amongManyCells, insert, insertCell)->Apply(byPauses);
BENCHMARK_CAPTURE(amongManyCells, find, findNothing)->Apply(byPauses);
BENCHMARK_CAPTURE(amongManyCells, save, save)->Apply(byPauses);
BENCHMARK_CAPTURE(amongManyCells, open, reopen)->Apply(byPauses);
BENCHMARK_CAPTURE(besideManyRows, scroll, "value", scrollRows)->Apply(byPauses);
BENCHMARK_CAPTURE(besideManyRows, edit, "value", edit)->Apply(byPauses);
BENCHMARK_CAPTURE(besideManyRows, chart, "chart", edit)->Apply(byPauses);

} // namespace
} // namespace cascade::gui::testing

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
}
