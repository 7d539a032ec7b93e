#include "core/runtime/function_ref.h"
#include "core/runtime/stack.h"
#include "core/values/kinds.h"
#include "culture/characters.h"
#include "culture/time_zone.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/conversions.h"
#include "powerfx/values/json_numbers.h"
#include "tables/table.h"

#include <algorithm>
#include <numeric>

namespace cascade::powerfx {
namespace {

constexpr auto formatLetters = std::to_array<EnumerationMember>({
    {.name = "Compact", .text = u""},
    {.name = "FlattenValueTables", .text = u"_"},
    {.name = "IgnoreBinaryData", .text = u"G"},
    {.name = "IgnoreUnsupportedTypes", .text = u"I"},
    {.name = "IncludeBinaryData", .text = u"B"},
    {.name = "IndentFour", .text = u"4"},
});

constexpr Enumeration jsonFormat{.name = "JSONFormat",
                                 .description = "How JSON is written. Join several with &.",
                                 .members = formatLetters,
                                 .concatenates = true};

bool has(std::u16string_view format, std::u16string_view memberName) {
    return format.find(jsonFormat.find(memberName)->text) != std::u16string_view::npos;
}

/// As .NET's relaxed encoder: what shows nothing of itself, and each half of a surrogate pair.
bool isWrittenAsNumber(char16_t unit) {
    if (unit >= u' ' && unit <= u'~') {
        return false;
    }
    const CharacterCategory category = categoryOf(unit);
    return isWhiteSpace(unit) || unit == u'\uFEFF' || category == CharacterCategory::Control ||
           category == CharacterCategory::Surrogate || category == CharacterCategory::PrivateUse ||
           category == CharacterCategory::Unassigned;
}

class JsonWriter {
public:
    JsonWriter(std::u16string_view format, Context& context)
        : context_(context), indents_(has(format, u"IndentFour")),
          flattens_(has(format, u"FlattenValueTables")) {}

    const std::u16string& json() const { return json_; }

    /// Raises the first error that it meets.
    void write(const Value& value, const Type& type) {
        if (hasParts(value.kind())) {
            // Microsoft's limit.
            constexpr std::size_t deepestDynamic = 20;
            const std::size_t step = type.is(TypeKind::Dynamic) ? 1 : 0;
            dynamicDepth_ += step;
            if (dynamicDepth_ > deepestDynamic) {
                raise(errorOf(ErrorKind::InvalidArgument,
                              "JSON writes Dynamic values only {} levels deep.", deepestDynamic));
            }
            withStack([&] { writeContainer(value, type); });
            dynamicDepth_ -= step;
        } else if (value.isNumeric()) {
            json_ += jsonSpellingOf(value).view();
        } else if (value.is(Kind::Logical)) {
            json_ += value.asLogical() ? u"true" : u"false";
        } else if (value.isNull()) {
            json_ += u"null";
        } else {
            writeString(textOf(orRaise(value)));
        }
    }

private:
    void writeContainer(const Value& value, const Type& type) {
        if (value.is(Kind::Record)) {
            writeRecord(value.as<Record>(), type);
        } else if (value.is(Kind::Table)) {
            writeTable(value.as<Table>(), type);
        } else {
            const List& items = value.as<List>();
            writeItems(u"[]", items.size(),
                       [&](std::size_t index) { write(items.slot(index), type); });
        }
    }

    void writeRecord(const Record& record, const Type& type) {
        const Names& names = record.names();
        std::vector<std::size_t> order(names.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&names](std::size_t field) { return names[field].view(); });
        writeItems(u"{}", order.size(), [&](std::size_t index) {
            const std::size_t field = order[index];
            writeString(names[field]);
            json_ += indents_ ? u": " : u":";
            write(record.slot(field), type.hasFields() ? type.fieldType(field) : type);
        });
    }

    void writeTable(const Table& table, const Type& type) {
        const bool isFlat = flattens_ && type.fieldCount() == 1 && type.fieldName(0) == u"Value";
        const Type itemType = isFlat ? type.fieldType(0) : type.asRecord();
        writeItems(u"[]", table.rowCount(), [&](std::size_t row) {
            write(isFlat ? table.column(0).slot(row) : table.row(row), itemType);
        });
    }

    void writeItems(std::u16string_view brackets, std::size_t count,
                    FunctionRef<void(std::size_t)> writeItem) {
        json_ += brackets.front();
        ++depth_;
        for (std::size_t index = 0; index < count; ++index) {
            context_.checkCancelled();
            json_ += index > 0 ? u"," : u"";
            breakLine();
            writeItem(index);
            limits::checkTextLength(static_cast<double>(json_.size()));
        }
        --depth_;
        if (count > 0) {
            breakLine();
        }
        json_ += brackets.back();
    }

    void breakLine() {
        if (indents_) {
            json_.append(u"\n").append(4 * depth_, u' ');
        }
    }

    Text textOf(const Value& value) const {
        return value.is(Kind::DateTime)
                   ? jsonTextOf(context_.timeZone().toUtc(value.asDateTime())).joined(u"Z")
                   : jsonTextOf(value);
    }

    void writeString(std::u16string_view text) {
        constexpr std::u16string_view named = u"\"\\\b\f\n\r\t";
        constexpr std::u16string_view letters = u"\"\\bfnrt";
        json_ += u'"';
        for (const char16_t unit : text) {
            context_.checkCancelled();
            if (const std::size_t found = named.find(unit); found != std::u16string_view::npos) {
                json_ += {u'\\', letters[found]};
            } else if (isWrittenAsNumber(unit)) {
                limits::checkTextLength(static_cast<double>(json_.size()));
                json_ += toUtf16(message("\\u{:04X}", std::uint32_t{unit}));
            } else {
                json_ += unit;
            }
        }
        json_ += u'"';
    }

    Context& context_;
    bool indents_;
    bool flattens_;
    std::u16string json_;
    std::size_t depth_ = 0;
    std::size_t dynamicDepth_ = 0;
};

void checkJson(CallCheck& call) {
    const Type& type = call.type(0);
    if (type.is(TypeKind::Void) || type.is(TypeKind::Function) || type.is(TypeKind::Type)) {
        call.refuse(0, message("JSON needs a value, but this is {}.", type.describe()));
    }
    if (call.size() < 2 || call.type(1) != Type::of(jsonFormat)) {
        return;
    }
    const std::optional<Value> format = call.constant(1);
    if (!format || format->isNull()) {
        call.refuse(1, "The format must be constant: members of JSONFormat, joined with &.");
    } else if (has(format->asText(), u"IgnoreBinaryData") &&
               has(format->asText(), u"IncludeBinaryData")) {
        call.refuse(1, "JSON cannot both ignore and include binary data.");
    }
}

Value toJson(const Call& call) {
    JsonWriter writer(call.text(1), call.context());
    writer.write(call[0], call.type(0));
    return writer.json();
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "JSON",
     .parameters = {takes::any("value").keepingBlank(),
                    takes::member("format", jsonFormat).byDefault("JSONFormat.Compact")},
     .gives = Gives::Text,
     .description = "A value as JSON text, with fields in order of name and moments in UTC.",
     .example = "JSON({sizes: [38, 40], sold: true}, JSONFormat.FlattenValueTables)",
     .exampleResult = R"("{""sizes"":[38,40],""sold"":true}")",
     .check = checkJson,
     .run = toJson},
});

constexpr std::array enumerations{&jsonFormat};

} // namespace

Family jsonWritingFamily() {
    return {"JSON and Dynamic values", functions, enumerations};
}

} // namespace cascade::powerfx
