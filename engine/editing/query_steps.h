#pragma once

#include "core/values/value.h"

#include <string>
#include <variant>
#include <vector>

/// The steps that a column's menu adds to an M query, written as Power Query's editor would.
namespace cascade {
namespace step {

struct Filter {
    enum class Test : std::uint8_t { Equal, NotEqual, Less, AtMost, Greater, AtLeast, Contains };

    Test test = Test::Equal;
    Value operand; ///< A scalar, or null. Text for Contains.
};

struct Sort {
    bool descending = false;
};

struct Remove {};

struct Rename {
    Text name;
};

struct ChangeType {
    Kind kind = Kind::Text; ///< One of `columnKinds()`.
    std::string culture;
};

/// Groups by the column.
struct Group {
    enum class Aggregate : std::uint8_t { Count, Sum, Average, Minimum, Maximum };

    Aggregate aggregate = Aggregate::Count;
    Text column; ///< What is aggregated. Unused by Count.
};

} // namespace step

using QueryStep = std::variant<step::Filter, step::Sort, step::Remove, step::Rename,
                               step::ChangeType, step::Group>;

/// M's source for the type of a column of this kind.
std::string_view mTypeName(Kind kind);

/// The query with one more step, on `column` of its result. A query that is no `let` becomes one.
/// Comments stay. Throws EditRefused if the query does not parse.
std::u16string withStep(std::u16string_view query, const Text& column, const QueryStep& step);

} // namespace cascade
