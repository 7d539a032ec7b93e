#include "plans/steps.h"

namespace cascade::plans {

RowFormula columnOf(const Names& columns, std::size_t position) {
    return
        [name = columns[position], position] { return expression(form::Column{name, position}); };
}

} // namespace cascade::plans
