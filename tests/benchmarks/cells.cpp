// Models of many small cells: opening them, and editing an input that few or many follow.
#include "benchmarks/models.h"
#include "core/text/unicode.h"
#include "storage/workbook_format.h"
#include "workbook/languages.h"
#include "workbook/workbook.h"

#include <benchmark/benchmark.h>

namespace cascade::testing {
namespace {

using ModelText = std::string (*)(std::int64_t cells);

void openAndCalculate(benchmark::State& state, ModelText model) {
    const std::string file = model(state.range(0));
    for ([[maybe_unused]] const auto iteration : state) {
        Workbook workbook(readWorkbook(file).contents);
        benchmark::DoNotOptimize(workbook.recalculate());
    }
}

void editInput(benchmark::State& state, ModelText model, std::u16string_view name) {
    Workbook workbook(readWorkbook(model(state.range(0))).contents);
    workbook.recalculate();
    int value = 1;
    std::size_t ran = 0;
    for ([[maybe_unused]] const auto iteration : state) {
        workbook.set(name, Formula{&powerFxLanguage(), toUtf16(std::to_string(++value))});
        ran = workbook.recalculate().size();
    }
    state.counters["cells"] = static_cast<double>(ran);
}

void atBothSizes(benchmark::internal::Benchmark* benchmark) {
    benchmark->Arg(100'000)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(openAndCalculate, chain, chain)->Apply(atBothSizes);
BENCHMARK_CAPTURE(openAndCalculate, payroll, payroll)->Apply(atBothSizes);
BENCHMARK_CAPTURE(editInput, headOfChain, chain, u"input")->Apply(atBothSizes);
BENCHMARK_CAPTURE(editInput, levyRate, payroll, u"input")->Apply(atBothSizes);
BENCHMARK_CAPTURE(editInput, oneWage, payroll, u"wage0")->Apply(atBothSizes);

} // namespace
} // namespace cascade::testing
