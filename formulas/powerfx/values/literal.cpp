#include "powerfx/values/literal.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "core/values/guid.h"
#include "core/values/json.h"
#include "core/values/list.h"
#include "powerfx/syntax/quoting.h"
#include "powerfx/values/conversions.h"
#include "powerfx/values/error_kinds.h"
#include "powerfx/values/json_numbers.h"
#include "tables/table.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cascade::powerfx {
namespace {

std::string timeArguments(Time time) {
    const Time clock{(time.ticks % ticksPerDay + ticksPerDay) % ticksPerDay};
    return message("{},{},{},{}", clock.hour(), clock.minute(), clock.second(),
                   clock.fraction() / ticksPerMillisecond);
}

std::string dateArguments(Date date) {
    const CivilDate civil = date.civil();
    return message("{},{},{}", civil.year, civil.month, civil.day);
}

std::string errorRecord(const Value& error) {
    const auto kind = static_cast<std::int32_t>(kindOf(error.as<Error>()));
    const EnumerationMember* member = errorKinds.memberWith(static_cast<double>(kind));
    return member ? message("{{Kind:ErrorKind.{}}}", member->name) : message("{{Kind:{}}}", kind);
}

std::string errorLiteral(const Value& error) {
    const std::vector<Value> errors = separateErrors(error);
    std::string records;
    for (const Value& single : errors) {
        records += (records.empty() ? "" : ",") + errorRecord(single);
    }
    return message(errors.size() == 1 ? "Error({})" : "Error(Table({}))", records);
}

std::string scalarLiteral(const Value& value) {
    switch (value.kind()) {
    case Kind::Logical:
        return value.asLogical() ? "true" : "false";
    case Kind::Number:
        return std::isfinite(value.asNumber()) ? toUtf8(floatLiteral(value.asNumber()))
                                               : errorLiteral(finiteOrError(value.asNumber()));
    case Kind::Decimal:
        return value.asDecimal().toString();
    case Kind::Date:
        return message("Date({})", dateArguments(value.asDate()));
    case Kind::Time:
        return message("Time({})", timeArguments(value.asTime()));
    case Kind::DateTime:
        return message("DateTime({},{})", dateArguments(value.asDateTime().date()),
                       timeArguments(value.asDateTime().time()));
    case Kind::Color: {
        const Color color = value.asColor();
        return message("RGBA({},{},{},{})", color.red, color.green, color.blue,
                       std::round(color.alpha / 255.0 * 1000) / 1000);
    }
    case Kind::Guid:
        return message("GUID(\"{}\")", value.as<Guid>().toText());
    case Kind::Error:
        return errorLiteral(value);
    case Kind::Null:
    case Kind::DateTimeZone:
    case Kind::Duration:
    case Kind::Text:
    case Kind::Binary:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Lazy:
        break;
    }
    return "Blank()";
}

/// A Dynamic value as ParseJSON reads it back. Unlike the function JSON, this keeps the order of
/// fields and the time zone, has no limit on depth, and does not fail at an error.
void appendJson(std::string& json, const Value& value) {
    const auto appendItems = [&json](const auto& items, const Names* names) {
        json += names ? '{' : '[';
        for (std::size_t index = 0; index < items.size(); ++index) {
            json += index == 0 ? "" : ",";
            if (names) {
                appendJsonString(json, (*names)[index]);
                json += ':';
            }
            withStack([&] { appendJson(json, items.slot(index)); });
            limits::checkTextLength(static_cast<double>(json.size()));
        }
        json += names ? '}' : ']';
    };
    if (value.is(Kind::Record)) {
        appendItems(value.as<Record>(), &value.as<Record>().names());
    } else if (value.is(Kind::List)) {
        appendItems(value.as<List>(), nullptr);
    } else if (value.isNumeric()) {
        json += jsonSpellingOf(value).utf8();
    } else if (value.is(Kind::Logical)) {
        json += value.asLogical() ? "true" : "false";
    } else if (value.isNull() || value.isError()) {
        json += "null";
    } else {
        appendJsonString(json, jsonTextOf(value));
    }
}

class LiteralWriter {
public:
    std::u16string take() { return std::move(text_); }

    void write(const Value& value, const Type& type) {
        limits::checkTextLength(static_cast<double>(text_.size()));
        const bool isPresent = !value.isNull() && !value.isError();
        if (isPresent && type.is(TypeKind::Dynamic)) {
            std::string json;
            appendJson(json, value);
            text_ += u"ParseJSON(" + inQuotes(toUtf16(json), u'"') + u")";
        } else if (isPresent && type.is(TypeKind::Enumeration)) {
            writeMember(value, type.enumeration());
        } else if (value.is(Kind::Text)) {
            text_ += inQuotes(value.asText(), u'"');
        } else if (value.is(Kind::Record)) {
            withStack([&] {
                writeRecord(value.as<Record>(), type, orderOf(value.as<Record>().names()));
            });
        } else if (value.is(Kind::Table)) {
            withStack([&] { writeTable(value.as<Table>(), type); });
        } else if (isPresent && type.is(TypeKind::Function)) {
            writeFields(u"(", type, u"):");
            writeType(type.result());
        } else if (isPresent && type.is(TypeKind::Type)) {
            text_ += u"Type(";
            writeType(type.result());
            text_ += u')';
        } else {
            text_ += toUtf16(scalarLiteral(value));
        }
    }

private:
    static std::vector<std::size_t> orderOf(const Names& names) {
        std::vector<std::size_t> order(names.size());
        std::iota(order.begin(), order.end(), 0U);
        std::ranges::sort(order, {}, [&names](std::size_t index) { return names[index].view(); });
        return order;
    }

    void writeMember(const Value& value, const Enumeration& enumeration) {
        if (const EnumerationMember* member = enumeration.memberWith(value)) {
            text_ += toUtf16(message("{}.{}", enumeration.name, member->name));
        } else {
            write(value, enumeration.backing);
        }
    }

    void writeRecord(const Record& record, const Type& type, std::span<const std::size_t> order) {
        text_ += u'{';
        for (const std::size_t& index : order) {
            text_ += &index == order.data() ? u"" : u",";
            text_ += quotedIfNeeded(record.names()[index]) + u':';
            write(record.outcome(index),
                  index < type.fieldCount() ? type.fieldType(index) : Type());
        }
        text_ += u'}';
    }

    void writeTable(const Table& table, const Type& type) {
        const std::vector<std::size_t> order = orderOf(table.names());
        text_ += u"Table(";
        for (std::size_t index = 0; index < table.rowCount(); ++index) {
            CancelScope::check();
            text_ += index == 0 ? u"" : u",";
            if (const Value row = table.row(index); row.is(Kind::Record)) {
                writeRecord(row.as<Record>(), type, order);
            } else {
                write(row, {});
            }
        }
        text_ += u')';
    }

    void writeFields(std::u16string_view opener, const Type& type, std::u16string_view closer) {
        text_ += opener;
        for (std::size_t index = 0; index < type.fieldCount(); ++index) {
            text_ += (index == 0 ? u"" : u",") + quotedIfNeeded(type.fieldName(index)) + u':';
            withStack([&] { writeType(type.fieldType(index)); });
        }
        text_ += closer;
    }

    void writeType(const Type& type) {
        limits::checkTextLength(static_cast<double>(text_.size()));
        if (type.is(TypeKind::Record)) {
            writeFields(u"{", type, u"}");
        } else if (type.is(TypeKind::Table)) {
            writeFields(u"[{", type, u"}]");
        } else {
            text_ += type.is(TypeKind::Unknown) ? u"Dynamic" : toUtf16(type.name());
        }
    }

    std::u16string text_;
};

} // namespace

std::u16string literalOf(const Value& value, const Type& type) {
    LiteralWriter writer;
    writer.write(value, type);
    return writer.take();
}

} // namespace cascade::powerfx
