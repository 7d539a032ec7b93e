#pragma once

#include "core/evaluation/context.h"
#include "tables/table.h"

#include <optional>

namespace cascade::plans {

/// A language's ordinary evaluator in the middle of one table step, as a plan sees it. Each `part`
/// is one that the language put into the step's Expression.
class Evaluator {
public:
    virtual Context& context() const = 0;

    /// A Shared part's value, if it can be had without calculating anything.
    virtual std::optional<Value> known(const Object& part) const = 0;
    /// A Shared part's value, perhaps an error. Empty if a formula could tell that it was
    /// calculated now, and not by a row.
    virtual std::optional<Value> calculate(const Object& part) = 0;
    /// An Opaque part's value for every row. Null in a language that lowers to none.
    virtual Ref<const Column> calculateColumn(const Object& /*part*/, const Table& /*table*/) {
        return nullptr;
    }

protected:
    ~Evaluator() = default;
};

} // namespace cascade::plans
