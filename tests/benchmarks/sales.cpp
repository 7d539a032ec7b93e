#include "benchmarks/sales.h"

#include "core/text/message.h"
#include "storage/disk_file_system.h"

#include <algorithm>
#include <numeric>
#include <random>

namespace cascade::testing {

SalesFile::SalesFile(std::int64_t rowCount) {
    std::mt19937 random(1);
    std::vector<int> ids(static_cast<std::size_t>(rowCount));
    std::iota(ids.begin(), ids.end(), 0);
    std::ranges::shuffle(ids, random);
    std::string text = "id,day,region,product,qty,price\n";
    for (const int id : ids) {
        text += fmt::format("{},2025-{:02}-{:02},r{},p{},{},{}.{:02}\n", id, random() % 12 + 1,
                            random() % 28 + 1, random() % 8, random() % 1'000, random() % 20 + 1,
                            random() % 999 + 1, random() % 100);
    }
    folder_.write("sales.csv", text);
}

std::unique_ptr<Model> SalesFile::open() const {
    auto model = std::make_unique<Model>(
        Contents::blank(),
        WorkbookOptions{.files = std::make_shared<DiskFileSystem>(folder_.path())});
    model->fx("Least", "1");
    model->m("Sales", R"(Table.Buffer(Table.TransformColumnTypes(
        Table.PromoteHeaders(Csv.Document(File.Contents("sales.csv"))),
        {{"id", Int64.Type}, {"day", type date}, {"qty", Int64.Type}, {"price", type number}})))");
    return model;
}

void Query::addTo(Model& model) const {
    if (language == Language::M) {
        model.m("Result", formula);
    } else {
        model.fx("Result", formula);
    }
}

void checkResult(const Model& model, benchmark::State& state) {
    if (const std::string result = model["Result"]; result.starts_with("error")) {
        state.SkipWithError(result.c_str());
    }
}

bool registerQueries(std::string_view group, std::span<const Query> queries,
                     void (*run)(benchmark::State&, const Query&)) {
    for (const Query& query : queries) {
        const std::string name = message(
            "{}/{}/{}", group, query.language == Query::Language::M ? "m" : "fx", query.name);
        benchmark::RegisterBenchmark(name.c_str(), run, query)
            ->Arg(100'000)
            ->Arg(1'000'000)
            ->Unit(benchmark::kMillisecond)
            ->MeasureProcessCPUTime()
            ->UseRealTime();
    }
    return true;
}

} // namespace cascade::testing
