#pragma once

#include "core/values/type_value.h"

namespace cascade {

/// The type that a host declares for a column: one kind, or null. A language that has types of
/// its own replaces it when it adopts the table.
class KindType final : public TypeValue {
public:
    explicit KindType(Kind declared) : declared_(declared) {}

    std::optional<Kind> valueKind() const override { return declared_; }

private:
    Kind declared_;
};

} // namespace cascade
