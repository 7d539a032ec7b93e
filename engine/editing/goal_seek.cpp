#include "editing/goal_seek.h"

#include "calculation/run_cell.h"
#include "calculation/scenario.h"
#include "core/text/message.h"
#include "graph/ordering.h"
#include "value_text/plain_text.h"
#include "workbook/parameter.h"

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace cascade {
namespace {

/// Abandons a bracket in which the cell has no number somewhere.
struct NoNumber {};

/// Whether a chain of references leads from `input` to `cell`.
bool reaches(const Calculator& calculator, CellId input, CellId cell) {
    const std::array root{nodeOf(input)};
    return std::ranges::count(Sorter().reachedFrom(calculator.graph(), root).nodes, nodeOf(cell)) >
           0;
}

void requireSense(const Calculator& calculator, const Goal& goal) {
    const Cell& input = calculator.contents().cell(goal.input);
    const Text& name = calculator.contents().cell(goal.cell).name;
    if (!input.isInput() || !calculator.result(goal.input).value.isNumeric()) {
        throw EditRefused(message("'{}' is not an input that holds a number.", input.name));
    }
    if (!reaches(calculator, goal.input, goal.cell)) {
        throw EditRefused(message("'{}' does not depend on '{}'.", name, input.name));
    }
    const Value& now = calculator.result(goal.cell).value;
    if (!now.isNumeric() && !now.isError() && !now.isNull()) {
        throw EditRefused(message("'{}' does not hold a number.", name));
    }
}

class Seeker {
public:
    Seeker(const Calculator& calculator, const Goal& goal)
        : calculator_(calculator), goal_(goal),
          scenario_(calculator, {{goal.input, calculator.result(goal.input).value}}, {goal.cell}),
          best_{.input = presentFormula(), .reached = calculator.result(goal.cell).value} {}

    GoalSearch search() {
        const double start = calculator_.result(goal_.input).value.toDouble();
        walkOutwards(start);
        best_.found = isCloseEnough(bestMiss_);
        if (best_.found) {
            preferFewDigits();
        }
        return best_;
    }

private:
    struct Point {
        double input = 0;
        double miss = 0; ///< NaN where the cell has no number.
    };

    const Formula& presentFormula() const {
        return *calculator_.contents().cell(goal_.input).formula();
    }

    /// What the input would be worth with this formula, which is a number or a parameter.
    Outcome outcomeOfInput(const Formula& formula) const {
        NoCells noCells;
        const Compilation compiled = formula.language->compile(formula.source, noCells, {});
        if (!compiled.program) {
            return {{makeError(u"Expression.Error", compiled.diagnostics.front().message)}};
        }
        Inputs none;
        return runProgram(*compiled.program, *calculator_.makeContext(), none, goal_.input);
    }

    bool isCloseEnough(double miss) const {
        constexpr double relative = 1e-9;
        return std::abs(miss) <= relative * (goal_.target == 0 ? 1 : std::abs(goal_.target));
    }

    Point tryInput(double input) {
        const Formula& present = presentFormula();
        const Formula tried =
            withValue(present, {present.language, Text::fromUtf8(message("{:.15g}", input))});
        const Outcome given = outcomeOfInput(tried);
        scenario_.set(goal_.input, given.result.value);
        scenario_.calculate();
        ++best_.trials;
        const Value& value = scenario_.outcome(goal_.cell).result.value;
        const double miss = value.isNumeric() ? value.toDouble() - goal_.target : std::nan("");
        if (std::abs(miss) < bestMiss_) {
            bestMiss_ = std::abs(miss);
            bestInput_ = input;
            best_.input = tried;
            best_.reached = value;
        }
        return {input, miss};
    }

    /// Doubles the step to both sides in turn, so the first crossing met is about the nearest.
    void walkOutwards(double start) {
        constexpr int mostDoublings = 64;
        const Point middle = tryInput(start);
        std::array last{middle, middle};
        double step = (start == 0 ? 1 : std::abs(start)) / 128;
        for (int round = 0; round < mostDoublings && !isCloseEnough(bestMiss_);
             ++round, step *= 2) {
            for (std::size_t side = 0; side < 2 && !isCloseEnough(bestMiss_); ++side) {
                const Point next = tryInput(side == 0 ? start + step : start - step);
                closeIn(last.at(side), next);
                last.at(side) = next;
            }
        }
        if (!isCloseEnough(bestMiss_) && std::isfinite(bestMiss_)) {
            descend(std::max(std::abs(bestInput_ - start), std::abs(start) / 128));
        }
    }

    void closeIn(Point first, Point second) {
        constexpr int mostHalvings = 60;
        // The goal may lie just before the edge of the inputs that give a number.
        if (std::isnan(first.miss) != std::isnan(second.miss)) {
            Point good = std::isnan(first.miss) ? second : first;
            Point bad = std::isnan(first.miss) ? first : second;
            for (int halving = 0; halving < mostHalvings; ++halving) {
                const Point middle = tryInput(std::midpoint(good.input, bad.input));
                if (middle.miss * good.miss <= 0) {
                    solve(good, middle);
                    return;
                }
                (std::isnan(middle.miss) ? bad : good) = middle;
            }
        } else if (first.miss * second.miss < 0) {
            solve(first, second);
        }
    }

    void solve(Point low, Point high) {
        if (low.input > high.input) {
            std::swap(low, high);
        }
        const auto missAt = [this](double input) {
            const double miss = tryInput(input).miss;
            return std::isfinite(miss) ? miss : throw NoNumber();
        };
        constexpr unsigned bits = 48;
        std::uintmax_t mostTrials = 100;
        try {
            if (low.input < high.input && std::isfinite(low.miss - high.miss)) {
                boost::math::tools::toms748_solve(
                    missAt, low.input, high.input, low.miss, high.miss,
                    boost::math::tools::eps_tolerance<double>(bits), mostTrials);
            }
        } catch (const NoNumber&) {
            return;
        }
    }

    /// For a goal that the cell only touches, or crosses twice within one step.
    void descend(double reach) {
        constexpr int mostRounds = 80;
        for (int round = 0; round < mostRounds && !isCloseEnough(bestMiss_); ++round) {
            const Point centre = tryInput(bestInput_);
            closeIn(centre, tryInput(centre.input - reach));
            closeIn(centre, tryInput(centre.input + reach));
            reach /= bestInput_ == centre.input ? 2 : 1;
        }
    }

    /// 0.05 rather than 0.0499999999999997, where that is as good.
    void preferFewDigits() {
        constexpr int mostDigits = 14;
        const double exact = bestInput_;
        const double allowed = std::nextafter(bestMiss_, INFINITY);
        for (int digits = 1; digits <= mostDigits; ++digits) {
            bestMiss_ = allowed;
            // Empty where it rounds up past the greatest number.
            const std::optional<Value> rounded =
                fromPlainText(Kind::Number, message("{:.{}g}", exact, digits));
            if (rounded && std::abs(tryInput(rounded->asNumber()).miss) < allowed) {
                return;
            }
        }
    }

    const Calculator& calculator_;
    Goal goal_;
    Scenario scenario_;
    GoalSearch best_;
    double bestMiss_ = INFINITY;
    double bestInput_ = 0;
};

} // namespace

GoalSearch seekGoal(const Calculator& calculator, const Goal& goal) {
    requireSense(calculator, goal);
    return Seeker(calculator, goal).search();
}

} // namespace cascade
