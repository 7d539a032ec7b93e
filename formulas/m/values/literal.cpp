#include "m/values/literal.h"

#include "core/runtime/cancel_scope.h"
#include "core/runtime/limits.h"
#include "core/runtime/stack.h"
#include "core/text/byte_digits.h"
#include "core/values/binary.h"
#include "core/values/kinds.h"
#include "core/values/standard_text.h"
#include "m/tokens/quoting.h"
#include "m/values/errors.h"
#include "m/values/typed_function.h"

#include <array>
#include <charconv>
#include <cmath>

namespace cascade::m {
namespace {

constexpr std::size_t longestLiteral = limits::textLength / 4;

std::string dateArguments(Date date) {
    const CivilDate civil = date.civil();
    return message("{}, {}, {}", civil.year, civil.month, civil.day);
}

/// The ticks may be negative, which makes each part so.
std::string clockArguments(Ticks ticks) {
    return message("{}, {}, {}", ticks / ticksPerHour, ticks / ticksPerMinute % 60,
                   secondsText(ticks % ticksPerMinute));
}

std::string momentArguments(DateTime moment) {
    return dateArguments(moment.date()) + ", " + clockArguments(moment.time().ticks);
}

std::string scalarLiteral(const Value& value) {
    switch (value.kind()) {
    case Kind::Logical:
        return value.asLogical() ? "true" : "false";
    case Kind::Number:
        return numberLiteral(value.asNumber());
    case Kind::Decimal:
        return value.asDecimal().toString();
    case Kind::Date:
        return message("#date({})", dateArguments(value.asDate()));
    case Kind::Time:
        return message("#time({})", clockArguments(value.asTime().ticks));
    case Kind::DateTime:
        return message("#datetime({})", momentArguments(value.asDateTime()));
    case Kind::DateTimeZone: {
        const DateTimeZone moment = value.asDateTimeZone();
        return message("#datetimezone({}, {}, {})", momentArguments(moment.local),
                       moment.offsetMinutes / 60, moment.offsetMinutes % 60);
    }
    case Kind::Duration: {
        const Ticks ticks = value.asDuration().ticks;
        return message("#duration({}, {})", ticks / ticksPerDay,
                       clockArguments(ticks % ticksPerDay));
    }
    case Kind::Binary:
        return message("#binary(\"{}\")", toBase64(value.as<Binary>().bytes()));
    case Kind::Null:
    case Kind::Color:
    case Kind::Text:
    case Kind::Guid:
    case Kind::List:
    case Kind::Record:
    case Kind::Table:
    case Kind::Function:
    case Kind::Type:
    case Kind::Error:
    case Kind::Lazy:
        break;
    }
    return "null";
}

class LiteralWriter {
public:
    std::u16string take() { return std::move(text_); }

    void write(const Value& value) {
        if (value.is(Kind::Binary)) {
            requireRoomFor(value.as<Binary>().bytes().size());
        }
        if (value.is(Kind::Text)) {
            requireRoomFor(value.asText().size());
            text_ += quoteText(value.asText());
        } else if (isScalar(value.kind())) {
            append(scalarLiteral(value));
        } else {
            inside([&] { writeStructure(value); });
        }
        requireRoomFor(0);
    }

private:
    void requireRoomFor(std::size_t more) const {
        CancelScope::check();
        if (text_.size() + more > longestLiteral) {
            throw LimitExceeded(
                message("The value is too large to write: over {} characters.", longestLiteral));
        }
    }

    void append(std::string_view ascii) { text_.append(ascii.begin(), ascii.end()); }

    void inside(FunctionRef<void()> writing) {
        if (++depth_ > limits::nesting) {
            throw LimitExceeded(message("The value is nested more than {} deep, so it cannot be "
                                        "written. It may contain itself.",
                                        limits::nesting));
        }
        withStack(writing);
        --depth_;
    }

    void writeEach(std::size_t count, FunctionRef<void(std::size_t)> writeOne) {
        for (std::size_t index = 0; index < count; ++index) {
            append(index == 0 ? "" : ", ");
            writeOne(index);
        }
    }

    void writeStructure(const Value& value) {
        switch (value.kind()) {
        case Kind::List:
            return writeList(value.as<List>());
        case Kind::Record:
            return writeRecord(value.as<Record>());
        case Kind::Table:
            return writeTable(value.as<Table>());
        case Kind::Function:
            return writeFunction(shapeOf(value.as<Function>()));
        case Kind::Type:
            append(isNamed(value.as<Type>()) && !value.as<Type>().isNullable() ? "" : "type ");
            return writeType(value.as<Type>());
        default:
            return writeError(value);
        }
    }

    /// An error that stops a list from being generated is written as its last item.
    void writeList(const List& list) {
        append("{");
        for (std::size_t index = 0;; ++index) {
            const Value more = outcomeOf([&] { return Value(list.has(index)); });
            if (!more.isError() && !more.asLogical()) {
                break;
            }
            append(index == 0 ? "" : ", ");
            write(more.isError() ? more : outcomeOf([&] { return list.outcome(index); }));
            if (more.isError()) {
                break;
            }
        }
        append("}");
    }

    void writeRecord(const Record& record) {
        append("[");
        writeEach(record.size(), [&](std::size_t index) {
            text_ += quoteName(record.names()[index]) + u" = ";
            write(outcomeOf([&] { return record.outcome(index); }));
        });
        append("]");
    }

    void writeTable(const Table& table) {
        append("#table({");
        writeEach(table.columnCount(), [&](std::size_t index) { write(table.names()[index]); });
        append("}, {");
        writeEach(table.rowCount(), [&](std::size_t row) {
            append("{");
            writeEach(table.columnCount(), [&](std::size_t index) {
                write(outcomeOf([&] { return table.column(index).outcome(row); }));
            });
            append("}");
        });
        append("})");
    }

    /// A Detail that is a container is left out: it may be the whole of a large table.
    void writeError(const Value& error) {
        const Value record = errorRecord(error);
        std::vector<Field> fields{{u"Reason", record.as<Record>().outcome(0)},
                                  {u"Message", record.as<Record>().outcome(1)}};
        if (const Value& detail = error.as<Error>().detail;
            !detail.isNull() && isBasicScalar(detail.kind())) {
            fields.push_back({u"Detail", detail});
        }
        append("error ");
        writeRecord(*makeRecord(std::move(fields)));
    }

    void writeAssertion(PrimitiveType type) {
        if (type.kind != TypeKind::Any) {
            append(message(" as {}{}", type.isNullable ? "nullable " : "", keywordOf(type.kind)));
        }
    }

    void writeFunction(const FunctionShape& shape) {
        append("(");
        writeEach(shape.parameters.size(), [&](std::size_t index) {
            const Parameter& parameter = shape.parameters[index];
            append(parameter.isOptional ? "optional " : "");
            text_ += quoteName(parameter.name);
            writeAssertion(parameter.type);
        });
        append(")");
        writeAssertion(shape.result);
        append(" => ...");
    }

    static bool isNamed(const Type& type) { return type.claim() != TypeClaim::None; }

    void writeInnerType(const Value& type) {
        inside([&] { writeType(type.as<Type>()); });
        limits::checkTextLength(static_cast<double>(text_.size()));
    }

    void writeTypeFields(const Type& type, std::string_view separator) {
        writeEach(type.fields().size(), [&](std::size_t index) {
            const TypeField& field = type.fields()[index];
            append(field.isOptional ? "optional " : "");
            text_ += quoteName(field.name);
            append(separator);
            writeInnerType(field.type);
        });
    }

    void writeType(const Type& type) {
        const TypeKind kind = type.typeKind();
        append(type.isNullable() && kind != TypeKind::Any && kind != TypeKind::Null ? "nullable "
                                                                                    : "");
        if (!type.parts().isStructured) {
            append(isNamed(type) ? type.name() : keywordOf(kind));
        } else if (kind == TypeKind::List) {
            append("{");
            writeInnerType(type.parts().inner);
            append("}");
        } else if (kind == TypeKind::Function) {
            append("function (");
            writeTypeFields(type, " as ");
            append(") as ");
            writeInnerType(type.parts().inner);
        } else {
            append(kind == TypeKind::Table ? "table [" : "[");
            writeTypeFields(type, " = ");
            append(type.parts().isOpen ? ", ...]" : "]");
        }
    }

    std::u16string text_;
    std::size_t depth_ = 0;
};

} // namespace

std::u16string literalOf(const Value& value) {
    LiteralWriter writer;
    writer.write(value);
    return writer.take();
}

std::string numberLiteral(double number) {
    if (!std::isfinite(number)) {
        return std::isnan(number) ? "#nan" : number < 0 ? "-#infinity" : "#infinity";
    }
    if (number == 0) {
        return "0";
    }
    const double size = std::abs(number);
    const bool isPlain = size >= 1e-6 && size < 1e21;
    std::array<char, 48> buffer{};
    const std::chars_format format =
        isPlain ? std::chars_format::fixed : std::chars_format::scientific;
    std::string digits(buffer.begin(),
                       std::to_chars(buffer.begin(), buffer.end(), number, format).ptr);
    if (!isPlain) {
        digits[digits.find('e')] = 'E';
    }
    return digits;
}

} // namespace cascade::m
