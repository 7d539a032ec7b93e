#include "core/values/standard_text.h"

#include "core/text/message.h"

#include <cstdlib>

namespace cascade {

std::string isoText(Date date) {
    const auto [year, month, day] = date.civil();
    return message("{:04}-{:02}-{:02}", year, month, day);
}

std::string isoText(Time time) {
    return message("{:02}:{:02}:{}{}", time.hour(), time.minute(), time.second() < 10 ? "0" : "",
                   secondsText(time.ticks % ticksPerMinute));
}

std::string isoText(DateTime moment) {
    return isoText(moment.date()) + 'T' + isoText(moment.time());
}

std::string isoText(DateTimeZone moment) {
    const int minutes = std::abs(moment.offsetMinutes);
    return isoText(moment.local) +
           (minutes == 0 ? "Z"
                         : message("{}{:02}:{:02}", moment.offsetMinutes < 0 ? '-' : '+',
                                   minutes / 60, minutes % 60));
}

std::string isoText(Duration duration) {
    const auto part = [](Ticks amount, char unit) {
        return amount == 0 ? "" : message("{}{}", amount, unit);
    };
    const Time time{std::abs(duration.ticks % ticksPerDay)};
    std::string clock = part(time.hour(), 'H') + part(time.minute(), 'M');
    if (time.ticks % ticksPerMinute != 0 || duration.ticks == 0) {
        clock += secondsText(time.ticks % ticksPerMinute) + 'S';
    }
    return message("{}P{}{}{}", duration.ticks < 0 ? "-" : "",
                   part(std::abs(duration.ticks / ticksPerDay), 'D'), clock.empty() ? "" : "T",
                   clock);
}

std::string secondsText(Ticks ticks) {
    const std::string fraction = message(".{:07}", std::abs(ticks % ticksPerSecond));
    return message("{}{}{}", ticks < 0 ? "-" : "", std::abs(ticks / ticksPerSecond),
                   fraction.substr(0, fraction.find_last_not_of(".0") + 1));
}

std::string cssText(Color color) {
    return message("#{:02x}{:02x}{:02x}{:02x}", color.red, color.green, color.blue, color.alpha);
}

} // namespace cascade
