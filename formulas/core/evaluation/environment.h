#pragma once

#include "core/runtime/cancel_flag.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace cascade {

class Culture;
class FileSystem;
class SourceCache;
class TimeZone;

/// Whose answers to give where Microsoft's hosts differ, or promise nothing.
enum class Rules : std::uint8_t {
    Standard, ///< M sorts stably, and a join keeps the order of its left table.
    Excel,    ///< Rows come in the order that Excel and Power BI give.
};

/// When a table is read in chunks instead of being held in memory. No result depends on these.
struct StreamSizes {
    /// How much of a file makes one chunk. The first few are smaller.
    std::size_t chunkBytes = std::size_t{4} << 20;
    /// The longest file, and the most generated rows, of which a whole table is held unasked.
    std::uint64_t heldBytes = std::uint64_t{256} << 20;
    std::size_t heldRows = 2'000'000;
};

/// What all evaluations of one workbook share. It does not change while they hold it.
struct Environment {
    std::shared_ptr<const Culture> culture;
    std::shared_ptr<const TimeZone> timeZone;
    std::shared_ptr<const FileSystem> files; ///< Without one, reading a file is an error.
    std::shared_ptr<const CancelFlag> cancel = std::make_shared<CancelFlag>();
    /// Hears `Trace` and `Diagnostics.Trace`, perhaps on several threads. May be empty.
    std::function<void(const std::string&)> trace;
    /// Off, every row formula runs row by row, with no batch and no index. Results are the same
    /// either way.
    bool allowsBatches = true;
    Rules rules = Rules::Standard;
    std::shared_ptr<SourceCache> sources; ///< Without one, a source is read each time.
    StreamSizes streams;
};

} // namespace cascade
