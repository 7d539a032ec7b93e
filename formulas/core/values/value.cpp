#include "core/values/value.h"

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
    switch (kind) {
    case Kind::Null:
        return "null";
    case Kind::Logical:
        return "logical";
    case Kind::Number:
        return "number";
    case Kind::Decimal:
        return "decimal";
    case Kind::Date:
        return "date";
    case Kind::Time:
        return "time";
    case Kind::DateTime:
        return "datetime";
    case Kind::DateTimeZone:
        return "datetimezone";
    case Kind::Duration:
        return "duration";
    case Kind::Color:
        return "color";
    case Kind::Text:
        return "text";
    case Kind::Guid:
        return "guid";
    case Kind::Binary:
        return "binary";
    case Kind::List:
        return "list";
    case Kind::Record:
        return "record";
    case Kind::Table:
        return "table";
    case Kind::Function:
        return "function";
    case Kind::Type:
        return "type";
    case Kind::Error:
        return "error";
    case Kind::Lazy:
        break;
    }
    return "lazy value";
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
