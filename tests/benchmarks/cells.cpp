// Models of many small cells: opening them, and editing an input that few or many follow.
#include "benchmarks/models.h"
#include "calculation/calculated_workbook.h"
#include "calculation/scenario.h"
#include "core/text/unicode.h"
#include "storage/workbook_format.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <benchmark/benchmark.h>

namespace cascade::testing {
namespace {

using ModelText = std::string (*)(std::int64_t cells);

void openAndCalculate(benchmark::State& state, ModelText model) {
    const std::string file = model(state.range(0));
    for ([[maybe_unused]] const auto iteration : state) {
        CalculatedWorkbook workbook(readWorkbook(file).contents);
        benchmark::DoNotOptimize(workbook.recalculate());
    }
}

void editInput(benchmark::State& state, ModelText model, std::u16string_view name) {
    CalculatedWorkbook workbook(readWorkbook(model(state.range(0))).contents);
    workbook.recalculate();
    int value = 1;
    std::size_t ran = 0;
    for ([[maybe_unused]] const auto iteration : state) {
        workbook.set(name, Formula{&powerFxLanguage(), toUtf16(std::to_string(++value))});
        ran = workbook.recalculate().size();
    }
    state.counters["cells"] = static_cast<double>(ran);
}

/// One team's pay under another wage for one member. Four cells lie between.
void whatIf(benchmark::State& state, bool keepsScenario) {
    CalculatedWorkbook workbook(readWorkbook(payroll(state.range(0))).contents);
    workbook.recalculate();
    const CellId wage = requireCell(workbook.contents(), u"wage0");
    const CellId team = requireCell(workbook.contents(), u"team99");
    std::optional<Scenario> scenario;
    int value = 1;
    for ([[maybe_unused]] const auto iteration : state) {
        if (!scenario || !keepsScenario) {
            scenario.emplace(workbook.calculator(), std::vector{Scenario::Input{wage}},
                             std::vector{team});
        }
        scenario->set(wage, Decimal(++value));
        benchmark::DoNotOptimize(scenario->calculate());
    }
}

void atBothSizes(benchmark::internal::Benchmark* benchmark) {
    benchmark->Arg(100'000)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(openAndCalculate, chain, chain)->Apply(atBothSizes);
BENCHMARK_CAPTURE(openAndCalculate, payroll, payroll)->Apply(atBothSizes);
BENCHMARK_CAPTURE(editInput, headOfChain, chain, u"input")->Apply(atBothSizes);
BENCHMARK_CAPTURE(editInput, levyRate, payroll, u"input")->Apply(atBothSizes);
BENCHMARK_CAPTURE(editInput, oneWage, payroll, u"wage0")->Apply(atBothSizes);
BENCHMARK_CAPTURE(whatIf, firstTrial, false)->Apply(atBothSizes);
BENCHMARK_CAPTURE(whatIf, furtherTrial, true)->Apply(atBothSizes)->Unit(benchmark::kMicrosecond);

} // namespace
} // namespace cascade::testing
