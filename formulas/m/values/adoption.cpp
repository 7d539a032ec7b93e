#include "m/values/adoption.h"

#include "core/evaluation/context.h"
#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "core/values/guid.h"
#include "core/values/kinds.h"
#include "core/values/standard_text.h"
#include "m/values/typed_function.h"
#include "plans/row_steps.h"

namespace cascade::m {
namespace {

class ForeignFunction final : public TypedFunction {
public:
    explicit ForeignFunction(const Function& function)
        : function_(share(function)), shape_(shapeOf(function)) {}

    const FunctionShape& shape() const override { return shape_; }

    Value call(Context& context, std::span<const Value> arguments) const override {
        return adoptValue(withStack([&] { return function_->call(context, arguments); }));
    }

private:
    Ref<const Function> function_;
    FunctionShape shape_;
};

bool isForeignType(const Value& value) {
    return value.is(Kind::Type) && !dynamic_cast<const Type*>(&value.as<TypeValue>());
}

/// Any value of Power Fx may be blank, so what is inside a record or table is nullable.
Value adoptType(const TypeValue& foreign) {
    const std::optional<Kind> kind = foreign.valueKind();
    if (kind == Kind::Record || kind == Kind::Table) {
        std::vector<TypeField> fields;
        for (const auto& [name, type] : foreign.members()) {
            fields.push_back({name, nullableType(withStack([&] { return adoptType(*type); }))});
        }
        return kind == Kind::Table ? tableType(std::move(fields)) : recordType(std::move(fields));
    }
    if (kind == Kind::Decimal) {
        return claimedType(TypeClaim::Decimal);
    }
    return primitiveType(kind ? typeKindOf(*kind) : TypeKind::Any);
}

Value adoptColumnType(const Value& type) {
    return isForeignType(type) ? nullableType(adoptType(type.as<TypeValue>())) : type;
}

/// Each `changed` is empty when the value will do as it is.
class Adoption {
public:
    std::optional<Value> changed(const Value& value) {
        switch (value.kind()) {
        case Kind::Time: {
            // In Power Fx a Time may be negative, or longer than a day.
            const Time time = value.asTime();
            const bool isInDay = time.ticks >= 0 && time.ticks < ticksPerDay;
            return isInDay ? std::nullopt
                           : std::optional<Value>(DateTime::of(serialEpoch, time).time());
        }
        case Kind::Color:
            return Text::fromUtf8(cssText(value.asColor()));
        case Kind::Guid:
            return value.as<Guid>().toText();
        case Kind::Function:
            if (dynamic_cast<const TypedFunction*>(&value.as<Function>())) {
                return std::nullopt;
            }
            return make<ForeignFunction>(value.as<Function>());
        case Kind::Type:
            return isForeignType(value) ? std::optional(adoptType(value.as<TypeValue>()))
                                        : std::nullopt;
        case Kind::List:
        case Kind::Record:
        case Kind::Table:
            return changedInside(value);
        default:
            return std::nullopt;
        }
    }

private:
    using ChangedSlots = std::optional<std::vector<Value>>;

    std::optional<Value> changedInside(const Value& container) {
        if (++depth_ > limits::nesting) {
            throw LimitExceeded(message("The value is nested more than {} deep.", limits::nesting));
        }
        std::optional<Value> result = withStack([&] {
            return container.is(Kind::Table)    ? changed(container.as<Table>())
                   : container.is(Kind::Record) ? changed(container.as<Record>())
                                                : changed(container.as<List>());
        });
        --depth_;
        return result;
    }

    template <typename Container>
    ChangedSlots changedSlots(const Container& container) {
        ChangedSlots slots;
        for (std::size_t index = 0; index < container.size(); ++index) {
            if (std::optional<Value> slot = changed(container.slot(index))) {
                if (!slots) {
                    slots = container.slots();
                }
                (*slots)[index] = std::move(*slot);
            }
        }
        return slots;
    }

    std::optional<Value> changed(const Record& record) {
        ChangedSlots slots = changedSlots(record);
        return slots ? std::optional<Value>(makeRecord(share(record.names()), std::move(*slots)))
                     : std::nullopt;
    }

    /// Only M makes lists that are lazy, or too long to hold.
    std::optional<Value> changed(const List& list) {
        ChangedSlots slots = list.isSettled() && list.size() <= limits::itemCount
                                 ? changedSlots(list)
                                 : std::nullopt;
        return slots ? std::optional<Value>(makeList(std::move(*slots))) : std::nullopt;
    }

    std::optional<Value> changed(const Table& table) {
        if (!table.isHeld()) {
            return plans::eachRow(table, plans::step::EachRow{"M's types"}, [](const Table& rows) {
                return Chunk{share(adoptValue(share(rows)).as<Table>())};
            });
        }
        TableParts parts = table.parts();
        bool differs = bool(std::exchange(parts.rowFaults, nullptr));
        for (std::size_t index = 0; index < table.columnCount(); ++index) {
            parts.types[index] = adoptColumnType(table.columnType(index));
            differs |= !parts.types[index].isIdenticalTo(table.columnType(index));
            const std::optional<Kind> kind = table.column(index).storedKind();
            if (kind && kind != Kind::Time && kind != Kind::Color && isBasicScalar(*kind)) {
                continue;
            }
            if (ChangedSlots slots = changedSlots(table.column(index))) {
                parts.columns[index] = makeColumn(std::move(*slots));
                differs = true;
            }
        }
        return differs ? std::optional<Value>(makeTable(std::move(parts))) : std::nullopt;
    }

    std::size_t depth_ = 0;
};

} // namespace

Value adoptValue(const Value& foreign) {
    return Adoption().changed(foreign).value_or(foreign);
}

} // namespace cascade::m
