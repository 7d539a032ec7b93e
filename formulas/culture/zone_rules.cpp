#include "culture/zone_rules.h"

#include "core/text/unicode.h"
#include "culture/icu_calls.h"
#include "platform/regional_settings.h"

#include <cctz/time_zone.h>
#include <unicode/timezone.h>
#include <unicode/ucal.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <regex>
#include <sstream>

namespace cascade {
namespace {

class SystemRules final : public ZoneRules {
public:
    /// Takes what CCTZ does: a name, a path, or `libc:localtime`.
    static std::unique_ptr<const ZoneRules> load(const std::string& name) {
        auto rules = std::make_unique<SystemRules>();
        return cctz::load_time_zone(name, &rules->zone_) ? std::move(rules) : nullptr;
    }

    std::chrono::seconds offsetAt(std::chrono::sys_seconds instant) const override {
        return std::chrono::seconds(zone_.lookup(instant).offset);
    }

private:
    cctz::time_zone zone_;
};

class IcuRules final : public ZoneRules {
public:
    explicit IcuRules(const std::string& name)
        : zone_(icu::TimeZone::createTimeZone(icu::UnicodeString::fromUTF8(name))) {}

    std::chrono::seconds offsetAt(std::chrono::sys_seconds instant) const override {
        const std::chrono::milliseconds sinceEpoch = instant.time_since_epoch();
        std::int32_t standard = 0;
        std::int32_t saving = 0;
        UErrorCode status = U_ZERO_ERROR;
        zone_->getOffset(static_cast<UDate>(sinceEpoch.count()), 0, standard, saving, status);
        checkIcu(status);
        return std::chrono::seconds((standard + saving) / 1'000);
    }

private:
    std::unique_ptr<const icu::TimeZone> zone_;
};

/// A name becomes a path, and may come from a stranger's workbook. The files of the database that
/// are no zones, such as `localtime`, begin with a small letter.
bool isShapedLikeName(const std::string& name) {
    const auto isAllowed = [](char unit) {
        return isAsciiLetter(unit) || isAsciiDigit(unit) ||
               std::string_view("/_+-").find(unit) != std::string_view::npos;
    };
    return name[0] >= 'A' && name[0] <= 'Z' && std::ranges::all_of(name, isAllowed);
}

/// The name that ICU prefers for the same zone. Empty if it does not know this one.
std::string icuNameOf(const std::string& name) {
    const std::u16string wide = toUtf16(name);
    std::array<char16_t, 128> canonical{};
    UBool isKnown = 0;
    UErrorCode status = U_ZERO_ERROR;
    ucal_getCanonicalTimeZoneID(wide.data(), icuLength(wide), canonical.data(),
                                canonical.size() - 1, &isKnown, &status);
    return U_SUCCESS(status) && isKnown != 0 ? toUtf8(canonical.data()) : "";
}

/// The C library takes any text, and makes UTC of what it cannot read.
bool isPosixRule(const std::string& setting) {
    constexpr std::size_t longest = 200;
    const std::string name = "([A-Za-z]{3,}|<[A-Za-z0-9+-]{3,}>)";
    const std::string time = "[+-]?[0-9]{1,3}(:[0-9]{1,2}){0,2}";
    const std::string change = ",(J?[0-9]{1,3}|M(1[0-2]|[1-9])[.][1-5][.][0-6])(/" + time + ")?";
    const std::string saving = name + "(" + time + ")?(" + change + change + ")?";
    return setting.size() <= longest &&
           std::regex_match(setting, std::regex(name + time + "(" + saving + ")?"));
}

} // namespace

std::unique_ptr<const ZoneRules> ZoneRules::named(const std::string& name) {
    if (!isShapedLikeName(name)) {
        return nullptr;
    }
    if (auto rules = SystemRules::load(name)) {
        return rules;
    }
    const std::string other = icuNameOf(name);
    if (other.empty()) {
        return nullptr;
    }
    auto rules = SystemRules::load(other);
    return rules ? std::move(rules) : std::make_unique<IcuRules>(other);
}

std::unique_ptr<const ZoneRules> ZoneRules::ofSetting(const std::string& setting) {
    if (setting.starts_with('/')) {
        return SystemRules::load(setting);
    }
    if (!isPosixRule(setting)) {
        return nullptr;
    }
    platform::applyTimeZoneSetting();
    return SystemRules::load("libc:localtime");
}

std::string ianaNameOfWindowsZone(const std::string& name) {
    const std::u16string wide = toUtf16(name);
    std::array<char16_t, 128> found{};
    UErrorCode status = U_ZERO_ERROR;
    ucal_getTimeZoneIDForWindowsID(wide.data(), icuLength(wide), nullptr, found.data(),
                                   found.size() - 1, &status);
    return U_SUCCESS(status) ? toUtf8(found.data()) : "";
}

std::vector<std::string> namesOfPlaces() {
    std::ifstream table(platform::zoneDatabaseFolder() / "zone.tab");
    std::vector<std::string> names;
    for (std::string line; std::getline(table, line);) {
        std::string country;
        std::string coordinates;
        std::string name;
        if (!line.starts_with('#') && std::istringstream(line) >> country >> coordinates >> name) {
            names.push_back(std::move(name));
        }
    }
    if (names.empty()) {
        const IcuHandle<UEnumeration> zones(callIcu(ucal_openTimeZoneIDEnumeration,
                                                    UCAL_ZONE_TYPE_CANONICAL_LOCATION, nullptr,
                                                    nullptr),
                                            uenum_close);
        while (const char* name = callIcu(uenum_next, zones.get(), nullptr)) {
            names.emplace_back(name);
        }
    }
    return names;
}

} // namespace cascade
