#include "powerfx/library/json/typed_reading.h"

#include "core/runtime/stack.h"
#include "powerfx/evaluation/adoption.h"
#include "powerfx/values/conversions.h"
#include "powerfx/values/errors.h"
#include "powerfx/values/table_building.h"

#include <cmath>

namespace cascade::powerfx {
namespace {

/// The way from the whole value to a part of it, for a message.
struct Path {
    const Path* outer = nullptr;
    const Text* field = nullptr;
    std::size_t item = 0;

    std::string describe() const {
        if (!outer) {
            return "value";
        }
        return outer->describe() + (field ? message(".{}", *field) : message("[{}]", item + 1));
    }
};

class TypedReader {
public:
    explicit TypedReader(Context& context) : context_(context) {}

    Value read(const Value& value, const Type& type, const Path& path) const {
        if (value.isNull() || value.isError() || type.is(TypeKind::Dynamic)) {
            return value;
        }
        if (type.is(TypeKind::Record) && value.is(Kind::Record)) {
            return withStack([&] { return readRecord(value.as<Record>(), type, path); });
        }
        if (type.is(TypeKind::Table) && value.is(Kind::List)) {
            return withStack([&] { return readTable(value.as<List>(), type, path); });
        }
        if (Value scalar = readScalar(value, type); !scalar.isNull() && !scalar.isError()) {
            return scalar;
        }
        return errorOf(ErrorKind::InvalidArgument, "The {} is {}, which cannot be read as {}.",
                       path.describe(),
                       value.is(Kind::Text)
                           ? message("the text \"{}\"", value.asText().substr(0, 60))
                           : message("a {}", value.isNumeric() ? "number" : kindName(value.kind())),
                       type.name());
    }

private:
    /// Blank or an error if it does not fit.
    Value readScalar(const Value& value, const Type& type) const {
        const Type own = scalarTypeOf(value.kind());
        const bool isWrittenAsText = type.isTemporal() || type.is(TypeKind::Guid);
        const bool fits = own.isNumeric()
                              ? type.isNumeric() && std::isfinite(value.toDouble())
                              : own == type || (own.is(TypeKind::Text) && isWrittenAsText);
        Value read = fits ? convertDynamic(value, type.kind(), context_) : Value();
        if (read.is(Kind::Date) && value.is(Kind::Text)) {
            // Unlike DateValue, a typed reading takes the day as it is written, in any time zone.
            const Text day(value.asText().substr(0, value.asText().find(u'T')));
            return convertDynamic(day, TypeKind::Date, context_);
        }
        return read;
    }

    Value readRecord(const Record& record, const Type& type, const Path& path) const {
        std::vector<Value> fields(type.fieldCount());
        for (std::size_t index = 0; index < fields.size(); ++index) {
            const Text& name = type.fieldName(index);
            if (const std::optional<std::size_t> found = record.names().find(name)) {
                fields[index] = read(record.slot(*found), type.fieldType(index), {&path, &name});
            }
            if (fields[index].isError()) {
                return fields[index];
            }
        }
        return makeRecord(type.names(), std::move(fields));
    }

    /// `[1, 2]` and `[{"Value": 1}, {"Value": 2}]` are the same table.
    Value readRow(const Value& item, const Type& type, const Path& path) const {
        const bool isColumn = type.fieldCount() == 1 && type.fieldName(0) == u"Value";
        if (!isColumn || (item.is(Kind::Record) && item.as<Record>().names().contains(u"Value"))) {
            return read(item, type, path);
        }
        Value cell = read(item, type.fieldType(0), path);
        return cell.isError() ? cell : makeRecord(type.names(), {cell});
    }

    Value readTable(const List& items, const Type& type, const Path& path) const {
        const Type rowType = type.asRecord();
        std::vector<Value> rows(items.size());
        for (std::size_t index = 0; index < rows.size(); ++index) {
            context_.checkCancelled();
            rows[index] = readRow(items.slot(index), rowType, {&path, nullptr, index});
            if (rows[index].isError()) {
                return rows[index];
            }
        }
        return tableOfRows(type, rows);
    }

    Context& context_;
};

} // namespace

std::optional<Type> unreadablePartOf(const Type& type) {
    if (!type.hasFields()) {
        const bool isReadable = type.is(TypeKind::Dynamic) ||
                                (type.kind() >= TypeKind::Boolean && type.kind() <= TypeKind::Guid);
        return isReadable ? std::nullopt : std::optional(type);
    }
    for (const Type& field : type.fieldTypes()) {
        if (std::optional<Type> part = withStack([&] { return unreadablePartOf(field); })) {
            return part;
        }
    }
    return std::nullopt;
}

Value readAsType(const Value& dynamic, const Type& type, Context& context) {
    return TypedReader(context).read(dynamic, type, {});
}

} // namespace cascade::powerfx
