#include "calculation/options.h"

#include "calculation/budgets.h"
#include "core/evaluation/source_cache.h"
#include "culture/culture.h"
#include "culture/time_zone.h"
#include "sources/redirected_files.h"
#include "workbook/edit.h"

#include <chrono>
#include <random>

namespace cascade {
namespace {

Moment systemMoment() {
    using TickDuration = std::chrono::duration<Ticks, std::ratio<1, ticksPerSecond>>;
    const auto sinceEpoch = std::chrono::system_clock::now().time_since_epoch();
    const Ticks ticks = std::chrono::duration_cast<TickDuration>(sinceEpoch).count();
    thread_local std::mt19937_64 seeds(std::random_device{}() ^ static_cast<std::uint64_t>(ticks));
    return {.nowUtc = {DateTime::of(unixEpoch).ticks + ticks}, .seed = seeds()};
}

} // namespace

WorkbookOptions withSystemDefaults(WorkbookOptions options) {
    if (!options.defaultCulture) {
        // A culture is its tag alone, so that a workbook which names it calculates the same.
        options.defaultCulture = Culture::named(Culture::system()->tag());
    }
    if (!options.moment) {
        options.moment = systemMoment;
    }
    if (options.files && !options.sources) {
        options.sources = std::make_shared<SourceCache>(memoryBudget() / 4);
    }
    return options;
}

std::shared_ptr<const Environment> makeEnvironment(const Settings& settings,
                                                   const WorkbookOptions& options) {
    Environment environment{options.culture, options.timeZone, options.files, options.cancel,
                            options.trace};
    environment.rules = options.rules.value_or(settings.rules);
    if (options.files) {
        environment.sources = options.sources;
        environment.files = std::make_shared<RedirectedFiles>(
            options.files, merged(settings.standIns, options.standIns), options.finder);
    }
    if (!environment.culture) {
        environment.culture =
            settings.culture.empty() ? options.defaultCulture : Culture::named(settings.culture);
    }
    if (!environment.timeZone) {
        environment.timeZone =
            settings.timeZone.empty() ? TimeZone::system() : TimeZone::named(settings.timeZone);
    }
    return std::make_shared<const Environment>(std::move(environment));
}

} // namespace cascade
