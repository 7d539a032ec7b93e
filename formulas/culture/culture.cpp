#include "culture/culture.h"

#include "core/text/unicode.h"
#include "culture/icu_calls.h"
#include "culture/interned.h"
#include "culture/locale_data.h"
#include "platform/regional_settings.h"

#include <unicode/uloc.h>
#include <unicode/uscript.h>

#include <algorithm>
#include <atomic>
#include <optional>

namespace cascade {
namespace {

constexpr std::string_view defaultTag = "en-US";

bool isKnownLanguage(const std::string& language) {
    for (std::int32_t index = 0; index < uloc_countAvailable(); ++index) {
        if (language == uloc_getAvailable(index)) {
            return true;
        }
    }
    return false;
}

bool isKnownRegion(const std::string& region) {
    if (region.size() == 3) {
        return std::ranges::all_of(region, isAsciiDigit);
    }
    const bool isKosovo = region == "XK";
    const bool isReserved = region == "DG" || region == "EA" || region == "IC";
    return region.size() == 2 &&
           (isKosovo || isReserved || *uloc_getISO3Country(("und_" + region).c_str()) != '\0');
}

bool isKnownScript(const std::string& script) {
    UScriptCode code = USCRIPT_INVALID_CODE;
    UErrorCode status = U_ZERO_ERROR;
    return uscript_getCode(script.c_str(), &code, 1, &status) == 1 && U_SUCCESS(status);
}

/// A language, then perhaps a script, then perhaps a region, in their usual letter case.
std::optional<std::string> canonicalTag(std::string tag) {
    constexpr std::size_t longestTag = 12;
    std::ranges::replace(tag, '_', '-');
    const auto isAllowed = [](char unit) {
        return isAsciiLetter(unit) || isAsciiDigit(unit) || unit == '-';
    };
    if (tag.size() > longestTag || !std::ranges::all_of(tag, isAllowed)) {
        return std::nullopt;
    }
    if (tag == defaultTag) {
        return tag;
    }
    std::string canonical = tag.substr(0, tag.find('-'));
    std::ranges::transform(canonical, canonical.begin(), [](char unit) { return unit | 0x20; });
    if (!isKnownLanguage(canonical)) {
        return std::nullopt;
    }
    if (const auto script = readIcu<std::string>(uloc_getScript, tag.c_str());
        !script.empty() && isKnownScript(script)) {
        canonical += '-' + script;
    }
    if (const auto region = readIcu<std::string>(uloc_getCountry, tag.c_str());
        isKnownRegion(region)) {
        canonical += '-' + region;
    }
    return canonical.size() == tag.size() ? std::optional(canonical) : std::nullopt;
}

std::shared_ptr<const Culture> localeFor(platform::LocaleCategory category) {
    const std::optional<std::string> setting = platform::localeSetting(category);
    const std::shared_ptr<const Culture> locale = setting ? Culture::ofLocale(*setting) : nullptr;
    return locale ? locale : Culture::named(defaultTag);
}

/// Makes its value when first asked for it.
template <typename Content>
class OnFirstUse {
public:
    template <typename Load>
    const Content& get(const Load& load) {
        if (!isLoaded_.load(std::memory_order_acquire)) [[unlikely]] {
            const std::lock_guard lock(mutex_);
            if (!isLoaded_.load(std::memory_order_relaxed)) {
                content_ = load();
                isLoaded_.store(true, std::memory_order_release);
            }
        }
        return content_;
    }

private:
    std::atomic<bool> isLoaded_ = false;
    std::mutex mutex_;
    Content content_;
};

} // namespace

struct Culture::Data {
    OnFirstUse<NumberSymbols> numbers;
    OnFirstUse<DateSymbols> dates;
    std::shared_ptr<const Culture> datesFrom; ///< Null if they are its own.
};

std::shared_ptr<const Culture> Culture::named(std::string_view tag) {
    static Interned<std::string, Culture> cultures;
    const std::string spelling(tag);
    return cultures.get(spelling, [&]() -> std::shared_ptr<const Culture> {
        const std::optional<std::string> canonical = tag.empty() ? "" : canonicalTag(spelling);
        if (!canonical) {
            return nullptr;
        }
        return *canonical == tag ? std::make_shared<Culture>(spelling) : named(*canonical);
    });
}

std::shared_ptr<const Culture> Culture::named(std::u16string_view tag) {
    return named(toUtf8(tag));
}

std::shared_ptr<const Culture> Culture::ofLocale(std::string_view name) {
    std::string tag(name.substr(0, name.find_first_of(".@")));
    if (tag == "C" || tag == "POSIX") {
        return named(defaultTag);
    }
    if (name.ends_with("@latin") || name.ends_with("@cyrillic")) {
        tag.insert(std::min(tag.find('_'), tag.size()),
                   name.ends_with("@latin") ? "_Latn" : "_Cyrl");
    }
    return tag.empty() && !name.empty() ? nullptr : named(tag);
}

std::shared_ptr<const Culture> Culture::system() {
    static Interned<std::pair<std::string, std::string>, Culture> mixtures;
    std::shared_ptr<const Culture> numbers = localeFor(platform::LocaleCategory::Numbers);
    const std::shared_ptr<const Culture> dates = localeFor(platform::LocaleCategory::Dates);
    if (numbers == dates) {
        return numbers;
    }
    return mixtures.get({numbers->tag(), dates->tag()}, [&] {
        auto mixture = std::make_shared<Culture>(numbers->tag());
        mixture->data_->datesFrom = dates;
        return mixture;
    });
}

const Culture& Culture::invariant() {
    static const std::shared_ptr<const Culture> culture = named(std::string_view());
    return *culture;
}

std::vector<std::string> Culture::allTags() {
    std::vector<std::string> tags;
    for (std::int32_t index = 0; index < uloc_countAvailable(); ++index) {
        std::string tag = uloc_getAvailable(index);
        if (readIcu<std::string>(uloc_getVariant, tag.c_str()).empty()) {
            std::ranges::replace(tag, '_', '-');
            tags.push_back(std::move(tag));
        }
    }
    std::ranges::sort(tags);
    return tags;
}

Culture::Culture(std::string tag) : tag_(std::move(tag)), data_(std::make_unique<Data>()) {}

Culture::~Culture() = default;

CultureName Culture::name() const {
    if (tag_.empty()) {
        return {tag_, u"Invariant", u"Invariant"};
    }
    return {tag_, readIcu(uloc_getDisplayName, tag_.c_str(), "en"),
            readIcu(uloc_getDisplayName, tag_.c_str(), tag_.c_str())};
}

Dialect Culture::dialect() const {
    // Every start asks this, and the usual answer need not wait for ICU's data.
    return tag_ != defaultTag && numbers().decimalSeparator == u"," ? Dialect::Comma : Dialect::Dot;
}

const NumberSymbols& Culture::numbers() const {
    return data_->numbers.get(
        [this] { return tag_.empty() ? NumberSymbols() : loadNumberSymbols(tag_); });
}

const DateSymbols& Culture::dates() const {
    if (data_->datesFrom) {
        return data_->datesFrom->dates();
    }
    return data_->dates.get(
        [this] { return tag_.empty() ? invariantDateSymbols() : loadDateSymbols(tag_); });
}

} // namespace cascade
