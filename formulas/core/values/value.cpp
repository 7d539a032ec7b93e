#include "core/values/value.h"

#include <array>

namespace cascade {
namespace {

struct Annotation final : Object {
    Annotation(Value plain, Value metadata, Value type)
        : plain(std::move(plain)), metadata(std::move(metadata)), type(std::move(type)) {}

    Value plain;
    Value metadata;
    Value type;
    Value residue;
};

const Annotation& asAnnotation(const Object* object) {
    return *static_cast<const Annotation*>(object);
}

} // namespace

std::string_view kindName(Kind kind) {
    constexpr auto names = std::to_array<std::string_view>(
        {"null",         "logical",  "number",   "decimal", "date",  "time",      "datetime",
         "datetimezone", "duration", "color",    "text",    "guid",  "binary",    "list",
         "record",       "table",    "function", "type",    "error", "lazy value"});
    static_assert(names.size() == static_cast<std::size_t>(Kind::Lazy) + 1);
    return names[static_cast<std::size_t>(kind)];
}

const Value& Value::annotatedValue() const noexcept {
    return asAnnotation(payload_.object).plain;
}

Value Value::metadata() const {
    return isAnnotated() ? asAnnotation(payload_.object).metadata : Value();
}

Value Value::ascribedType() const {
    return isAnnotated() ? asAnnotation(payload_.object).type : Value();
}

Value Value::annotated(Value metadata, Value ascribedType) const {
    if (metadata.isNull() && ascribedType.isNull()) {
        return plain();
    }
    auto annotation = make<Annotation>(plain(), std::move(metadata), std::move(ascribedType));
    return {kind(), annotation.detach(), Storage::Annotated};
}

Value Value::residue() const {
    return isAnnotated() ? asAnnotation(payload_.object).residue : Value();
}

Value Value::withResidue(Value residue) const {
    auto annotation = make<Annotation>(plain(), metadata(), ascribedType());
    annotation->residue = std::move(residue);
    return {kind(), annotation.detach(), Storage::Annotated};
}

} // namespace cascade
