#include "benchmarks/models.h"

#include "core/text/message.h"

#include <utility>

namespace cascade::testing {
namespace {

constexpr std::string_view heading =
    "cascade: 1\nculture: en-US\nsheets:\n  Main:\n    input: =1\n";

} // namespace

std::string chain(std::int64_t cells) {
    std::string file = message("{}    step0: =input\n", heading);
    for (std::int64_t step = 1; step < cells; ++step) {
        file += message("    step{}: =step{} + 1\n", step, step - 1);
    }
    return file;
}

std::string payroll(std::int64_t cells) {
    constexpr std::int64_t teamSize = 100;
    std::string file(heading);
    std::string team;
    for (std::int64_t person = 0; person < cells / 5; ++person) {
        file += message("    hours{0}: ={1}\n    wage{0}: ={2}.{3:02}\n"
                        "    earned{0}: =hours{0} * wage{0}\n"
                        "    levy{0}: =Round(earned{0} * input / 100, 2)\n"
                        "    paid{0}: =If(hours{0} > 40, earned{0} * 1.1, earned{0}) - levy{0}\n",
                        person, 20 + person % 30, 15 + person % 41, person % 100);
        team += message("{}paid{}", team.empty() ? "" : ", ", person);
        if (person % teamSize == teamSize - 1) {
            file += message("    team{}: =Sum({})\n", person, std::exchange(team, {}));
        }
    }
    return file;
}

} // namespace cascade::testing
