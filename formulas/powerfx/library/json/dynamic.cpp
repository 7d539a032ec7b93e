#include "core/values/json.h"
#include "powerfx/library/json/typed_reading.h"
#include "powerfx/library/scalar_families.h"
#include "powerfx/values/json_numbers.h"
#include "powerfx/values/table_building.h"

namespace cascade::powerfx {
namespace {

void checkReadable(CallCheck& call) {
    if (const std::optional<Type> part = unreadablePartOf(call.type(1))) {
        call.refuse(1, message("A Dynamic value cannot be read as {}.", part->name()));
    }
}

void giveNamedType(CallCheck& call) {
    if (call.size() > 1) {
        checkReadable(call);
        call.setResult(call.type(1));
    }
}

Value parseJson(const Call& call) {
    if (call.text(0).empty()) {
        return {};
    }
    try {
        const Value dynamic = readJson(toUtf8(call.text(0)), {.readNumber = readJsonNumber});
        return readAsType(dynamic, call.resultType(), call.context());
    } catch (const BadJson& fault) {
        return errorOf(ErrorKind::InvalidJSON, fault.what());
    }
}

Value isType(const Call& call) {
    return !call[0].isNull() && !readAsType(call[0], call.type(1), call.context()).isError();
}

const Record& recordIn(const Call& call) {
    if (!call[0].is(Kind::Record)) {
        raise(errorOf(ErrorKind::InvalidArgument,
                      "{} needs a record, but this Dynamic value is a {}.", call.name(),
                      kindName(call[0].kind())));
    }
    return call[0].as<Record>();
}

Value column(const Call& call) {
    const Record& record = recordIn(call);
    const std::optional<std::size_t> found = record.names().find(call.text(1));
    return found ? record.slot(*found) : Value();
}

Value columnNames(const Call& call) {
    const Names& names = recordIn(call).names();
    return tableOfItems(makeColumn({names.begin(), names.end()}));
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "AsType",
     .parameters = {takes::dynamic("value"), takes::type("type")},
     .description = "A Dynamic value as one of a type, or an error if it does not fit.",
     .example = R"(AsType(ParseJSON("[3, 4]"), Type([Number])))",
     .exampleResult = "Table({Value:3},{Value:4})",
     .check = giveNamedType,
     .run = [](const Call& call) { return readAsType(call[0], call.type(1), call.context()); }},
    {.name = "Column",
     .parameters = {takes::dynamic("record").givingBlank(), takes::text("name")},
     .gives = Gives::Dynamic,
     .description = "The field of a Dynamic record that has a name, or blank.",
     .example = R"(Column(ParseJSON("{""net price"": 8}"), "net price") + 1)",
     .exampleResult = "9",
     .run = column},
    {.name = "ColumnNames",
     .parameters = {takes::dynamic("record").givingBlank()},
     .description = "A table of the names of a Dynamic record's fields.",
     .example = R"(ColumnNames(ParseJSON("{""x"": 1, ""y"": 2}")))",
     .exampleResult = R"(Table({Value:"x"},{Value:"y"}))",
     .check = [](CallCheck& call) { call.setResult(Type::column(TypeKind::Text)); },
     .run = columnNames},
    {.name = "IsType",
     .parameters = {takes::dynamic("value"), takes::type("type")},
     .gives = Gives::Boolean,
     .description = "Whether a Dynamic value is not blank and can be read as a type.",
     .example = R"(IsType(ParseJSON("12"), Text))",
     .exampleResult = "false",
     .check = checkReadable,
     .run = isType},
    {.name = "ParseJSON",
     .parameters = {takes::text("json"), takes::type("type").optional()},
     .gives = Gives::Dynamic,
     .description = "The value that JSON text spells: Dynamic, unless a type is given.",
     .example = R"(ParseJSON("{""due"": ""2026-03-01""}", Type({due: Date})).due)",
     .exampleResult = "Date(2026,3,1)",
     .check = giveNamedType,
     .run = parseJson},
});

} // namespace

Family dynamicFamily() {
    return {"JSON and Dynamic values", functions};
}

} // namespace cascade::powerfx
