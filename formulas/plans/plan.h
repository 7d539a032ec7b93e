#pragma once

#include "plans/steps.h"
#include "tables/row_source.h"

namespace cascade::plans {

/// The source of a table that is not yet rows: one step, and the tables that it reads.
class Plan : public RowSource {
public:
    const Step& step() const { return step_; }
    std::span<const Ref<const Table>> inputs() const { return inputs_; }

    /// Each is by default that of all the inputs together.
    Extent extent() const override;
    bool endsSoon() const override;
    double shareOfLimit() const override;

    /// Up to `count` of its first rows, if it has a better way to them than reading. Else null.
    virtual Ref<const Table> firstRows(std::size_t /*count*/) const { return nullptr; }

protected:
    Plan(Step step, std::vector<Ref<const Table>> inputs)
        : step_(std::move(step)), inputs_(std::move(inputs)) {}

    const Table& input() const { return *inputs_.front(); }

private:
    Step step_;
    std::vector<Ref<const Table>> inputs_;
};

/// Null if the table has its rows already.
inline const Plan* planOf(const Table& table) {
    return dynamic_cast<const Plan*>(table.source());
}

/// The same questions as RowSource's, of any table.
Extent extentOf(const Table& table);
bool endsSoon(const Table& table);
/// All of the table's rows, up to its failure. It is held from then on.
Chunk wholeOf(const Table& table);

} // namespace cascade::plans
