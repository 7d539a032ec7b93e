#pragma once

#include <string>

/// The reader of Power BI's pbix and pbit files. docs/xpress9.md describes the layers of a model.
namespace cascade::foreign::power_bi {

/// `cause` is a clause: "a chunk is cut short".
std::string damageMessage(std::string_view cause);
/// Throws a FileError with that message.
[[noreturn]] void refuseDamaged(std::string_view cause);

} // namespace cascade::foreign::power_bi
