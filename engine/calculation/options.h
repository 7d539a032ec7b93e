#pragma once

#include "core/evaluation/context.h"
#include "sources/stand_in.h"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace cascade {

class FileFinder;
struct Settings;

/// Which cells run side by side, of those that can. Results are the same either way.
enum class ParallelCells : std::uint8_t {
    Heavy, ///< Those that took long the last time, or that read a large table for the first.
    All,
};

/// What the calculation of a workbook takes from the program that opens it.
struct WorkbookOptions {
    /// For a workbook that names no culture. Null: the system's locale.
    std::shared_ptr<const Culture> defaultCulture;
    /// Each, when set, counts instead of the workbook's own, and is not saved.
    std::shared_ptr<const Culture> culture;
    std::shared_ptr<const TimeZone> timeZone;
    std::shared_ptr<const FileSystem> files; ///< Null: formulas read no files.
    std::shared_ptr<CancelFlag> cancel = std::make_shared<CancelFlag>();
    std::function<void(const std::string&)> trace;
    /// Asked once for each recalculation. Empty: the system's clock, and a fresh seed.
    std::function<Moment()> moment;
    std::optional<Rules> rules;    ///< Counts instead of the workbook's own, and is not saved.
    std::vector<StandIn> standIns; ///< They come before the workbook's own, and are not saved.
    std::shared_ptr<const FileFinder> finder; ///< May be null.
    ParallelCells parallelCells = ParallelCells::Heavy;
    /// What `files` gave. Copies of the options share it, and it outlasts a change of culture.
    std::shared_ptr<SourceCache> sources;
    /// Whether a query's steps are kept for its next run, which costs memory.
    bool keepsSteps = true;
};

/// Fills in the default culture, the moment and the cache from the system, where they are left
/// open.
WorkbookOptions withSystemDefaults(WorkbookOptions options);

/// The Environment of a workbook with these settings. The options must have their defaults.
std::shared_ptr<const Environment> makeEnvironment(const Settings& settings,
                                                   const WorkbookOptions& options);

} // namespace cascade
