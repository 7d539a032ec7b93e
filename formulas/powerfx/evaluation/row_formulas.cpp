#include "powerfx/evaluation/row_formulas.h"

#include "powerfx/evaluation/lowering.h"
#include "powerfx/evaluation/nodes.h"

namespace cascade::powerfx {

Ref<const Column> evaluateColumn(const RowFormula& formula, const Table& table, Frame& frame) {
    const auto* field = dynamic_cast<const ScopeFieldNode*>(formula.body.get());
    if (field && field->scope == formula.scope) {
        return table.parts().columns[field->field];
    }
    return batch::eagerColumn(
        frame.context(), table.rowCount(), [&] { return inBatches(formula, table, frame); },
        [&](RowIndex row) { return formula.evaluate(frame, table, row); });
}

} // namespace cascade::powerfx
