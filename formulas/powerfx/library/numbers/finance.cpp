#include "powerfx/library/scalar_families.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

namespace cascade::powerfx {
namespace {

/// Equal payments at a fixed rate. Money paid out is negative, and all of it balances:
/// `present * growth + payment * worth + future = 0`.
struct Annuity {
    double rate = 0;
    bool paysInAdvance = false;

    /// `(1 + rate) ^ periods - 1`, without the digits that adding 1 would cost a small rate.
    double gain(double periods) const {
        return rate > -1 ? std::expm1(periods * std::log1p(rate)) : std::pow(1 + rate, periods) - 1;
    }
    double growth(double periods) const { return std::pow(1 + rate, periods); }
    double timing() const { return paysInAdvance ? 1 + rate : 1; }
    /// What a payment of 1 in each period has come to at the end.
    double worth(double periods) const {
        return rate == 0 ? periods : timing() * gain(periods) / rate;
    }

    double future(double periods, double payment, double present) const {
        return 0 - present * growth(periods) - payment * worth(periods);
    }
    /// The same equation with time running backwards, where a long term cannot overflow.
    double present(double periods, double payment, double future) const {
        return this->future(-periods, -payment, future);
    }
    double payment(double periods, double present, double future) const {
        return present / worth(-periods) - future / worth(periods);
    }
};

/// The rate is the first argument, and the timing is the last.
Annuity annuityOf(const Call& call) {
    return {call.number(0), call.number(call.size() - 1) != 0};
}

Value payment(const Call& call) {
    if (call.number(1) == 0) {
        return errorOf(ErrorKind::Numeric, "Pmt needs periods to spread the payments over.");
    }
    return annuityOf(call).payment(call.number(1), call.number(2), call.number(3));
}

enum class Share : std::uint8_t { Interest, Principal };

template <Share Wanted>
Value shareOfPayment(const Call& call) {
    const Annuity annuity = annuityOf(call);
    const double period = call.number(1);
    const double periods = call.number(2);
    if (period < 1 || period > periods) {
        return errorOf(ErrorKind::Numeric, "The period of {} must be from 1 to {}, but is {}.",
                       call.name(), periods, period);
    }
    const double payment = annuity.payment(periods, call.number(3), call.number(4));
    const double owed = annuity.present(periods - period + 1, payment, call.number(4));
    const bool precedesInterest = annuity.paysInAdvance && period == 1;
    const double interest = precedesInterest ? 0 : 0 - owed * annuity.rate / annuity.timing();
    return Wanted == Share::Interest ? interest : payment - interest;
}

Value periodCount(const Call& call) {
    const Annuity annuity = annuityOf(call);
    const double payment = call.number(1) * annuity.timing();
    const double present = call.number(2);
    const double periodsOfFirstChange =
        0 - (present + call.number(3)) / (payment + present * annuity.rate);
    const double periods = annuity.rate == 0 ? periodsOfFirstChange
                                             : std::log1p(periodsOfFirstChange * annuity.rate) /
                                                   std::log1p(annuity.rate);
    if (!std::isfinite(periods) || annuity.rate <= -1) {
        return errorOf(ErrorKind::Numeric, "These payments never reach the future value. Money "
                                           "paid out is negative, and money received positive.");
    }
    return periods;
}

/// What cash flows are worth at the time of the first, and how that changes with the rate.
struct Discounted {
    double value = 0;
    double slope = 0;
};

Discounted discounted(std::span<const double> flows, double rate) {
    Discounted sum;
    for (const double flow : std::views::reverse(flows)) {
        const double later = sum.value / (1 + rate);
        sum = {flow + later, (sum.slope - later) / (1 + rate)};
    }
    return sum;
}

Value netPresentValue(const Call& call) {
    const double rate = call.number(0);
    return rate == -1 ? divisionByZero() : discounted(call.series(1), rate).value / (1 + rate);
}

/// Newton's method, by which a guess picks among several rates as it does in a spreadsheet.
std::optional<double> rateByTangents(std::span<const double> flows, double rate, Context& context) {
    constexpr int mostSteps = 50;
    constexpr double tolerance = 1e-12;
    for (int step = 0; step < mostSteps && rate > -1 && std::isfinite(rate); ++step) {
        context.checkCancelled();
        const auto [value, slope] = discounted(flows, rate);
        const double change = value == 0 ? 0 : value / slope;
        if (std::abs(change) < tolerance * (1 + rate) && std::isfinite(slope)) {
            return rate - change;
        }
        rate -= change;
    }
    return std::nullopt;
}

/// Looks ever farther from the guess for a change of sign, and closes in on it.
std::optional<double> rateByHalving(std::span<const double> flows, double guess, Context& context) {
    const auto gains = [&](double rate) {
        context.checkCancelled();
        return discounted(flows, rate).value > 0;
    };
    constexpr double widest = 1e12;
    const bool guessGains = gains(guess);
    for (double factor = 1.01; factor < widest; factor *= std::sqrt(factor)) {
        for (double far : {(1 + guess) * factor - 1, (1 + guess) / factor - 1}) {
            if (gains(far) == guessGains) {
                continue;
            }
            double near = guess;
            constexpr int halvings = 100;
            for (int step = 0; step < halvings; ++step) {
                const double middle = std::midpoint(near, far);
                (gains(middle) == guessGains ? near : far) = middle;
            }
            return near;
        }
    }
    return std::nullopt;
}

Value internalRate(const Call& call) {
    const std::vector<double> flows = call.series(0);
    const double guess = call.number(1);
    if (flows.empty() || std::ranges::min(flows) >= 0 || std::ranges::max(flows) <= 0) {
        return errorOf(ErrorKind::Numeric, "IRR needs a negative cash flow and a positive one.");
    }
    if (guess <= -1) {
        return errorOf(ErrorKind::Numeric, "The guess of IRR must be above -1, but is {}.", guess);
    }
    for (const auto search : {rateByTangents, rateByHalving}) {
        if (const std::optional<double> rate = search(flows, guess, call.context())) {
            return *rate;
        }
    }
    return errorOf(ErrorKind::Numeric, "IRR found no rate from the guess {}.", guess);
}

constexpr Parameter rate = takes::floating("rate");
constexpr Parameter periods = takes::floating("periods");
constexpr Parameter present = takes::floating("present value");
constexpr Parameter future = takes::floating("future value").byDefault("0");
constexpr Parameter inAdvance = takes::floating("in advance").byDefault("0");

constexpr auto functions = std::to_array<Declaration>({
    {.name = "FV",
     .parameters = {rate, periods, takes::floating("payment"), present.byDefault("0"), inAdvance},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "What equal payments and a present value come to at the end.",
     .example = "Round(FV(5%, 10, -100), 2)",
     .exampleResult = "1257.79",
     .run = [](const Call& call) -> Value {
         return annuityOf(call).future(call.number(1), call.number(2), call.number(3));
     }},
    {.name = "IPmt",
     .parameters = {rate, takes::floating("period"), periods, present, future, inAdvance},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The interest in one period's payment.",
     .example = "Round(IPmt(5%, 1, 10, 1000), 2)",
     .exampleResult = "-50",
     .run = shareOfPayment<Share::Interest>},
    {.name = "IRR",
     .parameters = {takes::series("cash flows"), takes::floating("guess").byDefault("0.1")},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The rate at which cash flows, one a period, have no net present value.",
     .example = "Round(IRR([-100, 0, 144]), 6)",
     .exampleResult = "0.2",
     .run = internalRate},
    {.name = "NPer",
     .parameters = {rate, takes::floating("payment"), present, future, inAdvance},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "How many periods equal payments need to pay off a loan or reach a value.",
     .example = "Round(NPer(1%, -100, 1000), 2)",
     .exampleResult = "10.59",
     .run = periodCount},
    {.name = "NPV",
     .parameters = {rate, takes::series("cash flows")},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "What cash flows are worth now, when the first comes a period from now.",
     .example = "NPV(25%, [125, 625])",
     .exampleResult = "500",
     .run = netPresentValue},
    {.name = "Pmt",
     .parameters = {rate, periods, present, future, inAdvance},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The equal payment of a loan: at each period's end, or with 1 at its start. "
                    "Money paid out is negative.",
     .example = "Round(Pmt(5%, 10, 1000), 2)",
     .exampleResult = "-129.5",
     .run = payment},
    {.name = "PPmt",
     .parameters = {rate, takes::floating("period"), periods, present, future, inAdvance},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "The part of one period's payment that pays off the principal.",
     .example = "Round(PPmt(5%, 1, 10, 1000), 2)",
     .exampleResult = "-79.5",
     .run = shareOfPayment<Share::Principal>},
    {.name = "PV",
     .parameters = {rate, periods, takes::floating("payment"), future, inAdvance},
     .gives = Gives::Float,
     .traits = {.isExtension = true},
     .description = "What equal payments and a future value are worth now.",
     .example = "Round(PV(5%, 10, -100), 2)",
     .exampleResult = "772.17",
     .run = [](const Call& call) -> Value {
         return annuityOf(call).present(call.number(1), call.number(2), call.number(3));
     }},
});

} // namespace

Family financeFamily() {
    return {"Finance", functions};
}

} // namespace cascade::powerfx
