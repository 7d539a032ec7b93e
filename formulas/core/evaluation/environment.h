#pragma once

#include "core/runtime/cancel_flag.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace cascade {

class Culture;
class FileSystem;
class TimeZone;

/// Whose answers to give where Microsoft's hosts differ, or promise nothing.
enum class Rules : std::uint8_t {
    Standard, ///< M sorts stably, and a join keeps the order of its left table.
    Excel,    ///< Rows come in the order that Excel and Power BI give.
};

/// What all evaluations of one workbook share. It does not change while they hold it.
struct Environment {
    std::shared_ptr<const Culture> culture;
    std::shared_ptr<const TimeZone> timeZone;
    std::shared_ptr<const FileSystem> files; ///< Without one, reading a file is an error.
    std::shared_ptr<const CancelFlag> cancel = std::make_shared<CancelFlag>();
    /// Hears `Trace` and `Diagnostics.Trace`, perhaps on several threads. May be empty.
    std::function<void(const std::string&)> trace;
    /// Off, every row formula runs row by row. Results are the same either way.
    bool allowsBatches = true;
    Rules rules = Rules::Standard;
};

} // namespace cascade
