// The same edit through the command line, the window's worker and Book. They recalculate by one
// path, so what they differ by is the cost of hearing about it.
#include "benchmarks/models.h"
#include "cascade/cascade.h"
#include "cli/workspace.h"
#include "core/text/unicode.h"
#include "culture/culture.h"
#include "document/engine.h"
#include "engine_support/model.h"
#include "storage/workbook_format.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <benchmark/benchmark.h>

#include <sstream>

namespace cascade::testing {
namespace {

constexpr std::int64_t cells = 100'000;

Formula numberFormula(int number) {
    return {&powerFxLanguage(), toUtf16(std::to_string(number))};
}

/// Times `edit`, after one that finds the order. `last` reads the end of the chain.
void measure(benchmark::State& state, FunctionRef<void(int)> edit, FunctionRef<Value()> last,
             const std::function<void()>& untimed = {}) {
    int number = 2;
    edit(number);
    for ([[maybe_unused]] const auto iteration : state) {
        if (untimed) {
            state.PauseTiming();
            untimed();
            state.ResumeTiming();
        }
        edit(++number);
    }
    if (!last().isNumeric() || last().toDouble() != static_cast<double>(number + cells - 1)) {
        state.SkipWithError("The end of the chain has the wrong value.");
    }
}

std::string lastName() {
    return "step" + std::to_string(cells - 1);
}

/// What `cascade batch` does for `set`, between reading the request and writing the reply.
void commandLine(benchmark::State& state) {
    const Folder folder;
    std::stringstream stream;
    cli::Console console{stream, stream, stream};
    cli::Workspace workspace({}, console, folder.write("chain.cascade", chain(cells)));
    workspace.recalculate();
    const CellId last = requireCell(workspace.contents(), toUtf16(lastName()));
    measure(
        state,
        [&](int number) {
            workspace.workbook().set(u"input", numberFormula(number));
            workspace.recalculate();
        },
        [&] { return workspace.calculator().result(last).value; });
}

/// The two jobs that an edit gives the worker. Reading the news is the GUI thread's work.
void windowWorker(benchmark::State& state) {
    gui::Engine engine({}, Culture::named("en-US"));
    engine.load(readWorkbook(chain(cells)).contents);
    engine.recalculate();
    const CellId input = requireCell(engine.contents(), u"input");
    const CellId last = requireCell(engine.contents(), toUtf16(lastName()));
    Value shown;
    const auto readNews = [&] {
        engine.news().take([&](CellId cell, gui::News::Event, const Value& scalar,
                               gui::CellStatus*) { shown = cell == last ? scalar : shown; });
    };
    measure(
        state,
        [&](int number) {
            engine.apply({edit::ReplaceCell{input, {u"input", numberFormula(number)}}});
            engine.recalculate();
        },
        [&] {
            readNews();
            return shown;
        },
        readNews);
}

void book(benchmark::State& state, bool listens) {
    const Folder folder;
    Book book = Book::open(folder.write("chain.cascade", chain(cells)));
    std::size_t heard = 0;
    if (listens) {
        book.onChange([&heard](const std::string&, const Value&) { ++heard; });
    }
    measure(
        state, [&](int number) { book.setPowerFx("input", std::to_string(number)); },
        [&] { return book.value(lastName()); });
    benchmark::DoNotOptimize(heard);
}

void briefly(benchmark::internal::Benchmark* benchmark) {
    benchmark->Iterations(30)->Unit(benchmark::kMillisecond);
}

BENCHMARK(commandLine)->Name("sameEdit/commandLine")->Apply(briefly);
BENCHMARK(windowWorker)->Name("sameEdit/windowWorker")->Apply(briefly);
BENCHMARK_CAPTURE(book, alone, false)->Name("sameEdit/book")->Apply(briefly);
BENCHMARK_CAPTURE(book, heard, true)->Name("sameEdit/bookWithOnChange")->Apply(briefly);

} // namespace
} // namespace cascade::testing
