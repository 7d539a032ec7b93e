#include "powerfx/values/powers.h"

#include "powerfx/values/errors.h"

#include <cmath>

namespace cascade::powerfx {

Value power(double base, double exponent) {
    return base == 0 && exponent < 0 ? divisionByZero() : finiteOrError(std::pow(base, exponent));
}

} // namespace cascade::powerfx
