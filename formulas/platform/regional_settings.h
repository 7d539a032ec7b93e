#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

/// The user's locale and time zone, as the system has them.
namespace cascade::platform {

enum class LocaleCategory : std::uint8_t { Numbers, Dates };

/// The locale that the user chose for that, as the system writes it: `de_DE.UTF-8`.
std::optional<std::string> localeSetting(LocaleCategory category);

/// What this process was told to use in place of the machine's time zone. It may be anything.
std::optional<std::string> timeZoneSetting();
/// Has the C library's local time follow that setting.
void applyTimeZoneSetting();
/// The file with the rules of the machine's own zone.
std::filesystem::path machineZoneFile();
/// The folder of the time zone database.
std::filesystem::path zoneDatabaseFolder();

} // namespace cascade::platform
