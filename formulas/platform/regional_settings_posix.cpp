#include "platform/regional_settings.h"

#include <cstdlib>
#include <ctime>

namespace cascade::platform {
namespace {

std::optional<std::string> variable(const char* name) {
    const char* setting = std::getenv(name);
    return setting != nullptr ? std::optional<std::string>(setting) : std::nullopt;
}

} // namespace

std::optional<std::string> localeSetting(LocaleCategory category) {
    const char* own = category == LocaleCategory::Numbers ? "LC_NUMERIC" : "LC_TIME";
    for (const char* name : {"LC_ALL", own, "LANG"}) {
        if (std::optional<std::string> setting = variable(name); setting && !setting->empty()) {
            return setting;
        }
    }
    return std::nullopt;
}

std::optional<std::string> timeZoneSetting() {
    return variable("TZ");
}

void applyTimeZoneSetting() {
    ::tzset();
}

std::filesystem::path machineZoneFile() {
    return "/etc/localtime";
}

std::filesystem::path zoneDatabaseFolder() {
    return variable("TZDIR").value_or("/usr/share/zoneinfo");
}

} // namespace cascade::platform
