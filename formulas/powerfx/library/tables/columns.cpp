#include "powerfx/binding/call_binder.h"
#include "powerfx/evaluation/row_formulas.h"
#include "powerfx/evaluation/table_steps.h"
#include "powerfx/library/language_families.h"
#include "powerfx/values/table_building.h"

/// Each of these functions takes a record as well as a table, and gives the same.
namespace cascade::powerfx {
namespace {

/// A record or table type, as `original` is, with other fields.
Type withFields(const Type& original, std::vector<FieldType> fields) {
    Type record = Type::record(std::move(fields));
    if (original.isSealed()) {
        record = record.sealed();
    }
    return original.is(TypeKind::Table) ? record.asTable() : record;
}

void refuseIfSealed(CallBinder& call, const Type& type) {
    if (type.isSealed()) {
        call.refuse(0, message("{} cannot change the fields of an error. Copy those that are "
                               "needed into a record.",
                               call.name()));
    }
}

void refuseIfUnpaired(CallBinder& call, std::string_view what) {
    if (call.size() % 2 == 0) {
        call.refuseCall(message("needs {} after each column", what));
    }
}

/// Gives the source's fields at these positions, under the names that `type` has.
void giveSelection(CallBinder& call, const NodeRef& source, const Type& type,
                   std::vector<std::size_t> positions) {
    const auto select = [type, positions = std::move(positions)](const Value& value,
                                                                 Frame&) -> Value {
        if (value.is(Kind::Table)) {
            return withColumnsAt(value.as<Table>(), type, positions);
        }
        std::vector<Value> fields;
        fields.reserve(positions.size());
        for (const std::size_t position : positions) {
            fields.push_back(value.as<Record>().slot(position));
        }
        return makeRecord(type.names(), std::move(fields));
    };
    call.give(make<StepNode>(type, call.span(), source, plans::step::Choose(), select));
}

void giveColumns(CallBinder& call, const NodeRef& source, std::vector<std::size_t> positions) {
    const Type type = withFields(source->type, fieldsAt(source->type, positions));
    giveSelection(call, source, type, std::move(positions));
}

void bindShowColumns(CallBinder& call) {
    const NodeRef source = call.plainSource(0, Over::TableOrRecord);
    giveColumns(call, source, call.columns(1, call.size(), source->type));
}

void bindDropColumns(CallBinder& call) {
    const NodeRef source = call.plainSource(0, Over::TableOrRecord);
    giveColumns(call, source,
                otherColumns(source->type, call.columns(1, call.size(), source->type)));
}

void bindRenameColumns(CallBinder& call) {
    const NodeRef source = call.plainSource(0, Over::TableOrRecord);
    refuseIfUnpaired(call, "a new name");
    refuseIfSealed(call, source->type);
    std::vector<FieldType> fields = source->type.fields();
    std::vector<bool> isRenamed(fields.size());
    for (std::size_t index = 1; call.has(index + 1); index += 2) {
        const std::optional<std::size_t> column = call.column(index, source->type);
        const Text name = call.columnName(index + 1);
        if (!column) {
            continue;
        }
        if (isRenamed[*column]) {
            call.refuse(index, "This column is renamed twice.");
        }
        isRenamed[*column] = true;
        fields[*column].name = {};
        if (std::ranges::count(fields, name, &FieldType::name) > 0) {
            call.refuse(index + 1, message("There is already a column named '{}'.", name));
        }
        fields[*column].name = name;
    }
    if (!call.hasFailed()) {
        giveSelection(call, source, withFields(source->type, std::move(fields)),
                      otherColumns(source->type, {}));
    }
}

Value addColumns(const Value& source, const Type& type, const std::vector<RowFormula>& formulas,
                 Frame& frame) {
    if (source.is(Kind::Table)) {
        const auto& table = source.as<Table>();
        std::vector<Ref<const Column>> columns = table.parts().columns;
        for (const RowFormula& formula : formulas) {
            columns.push_back(fittedTo(table, evaluateColumn(formula, table, frame)));
        }
        return withColumns(table, type, std::move(columns));
    }
    std::vector<Value> fields = source.as<Record>().slots();
    for (const RowFormula& formula : formulas) {
        frame.enterRecord(formula.scope, source);
        fields.push_back(formula.body->evaluate(frame));
    }
    return makeRecord(type.names(), std::move(fields));
}

void bindAddColumns(CallBinder& call) {
    const Source source = call.source(0, Over::TableOrRecord);
    refuseIfUnpaired(call, "a formula");
    refuseIfSealed(call, source.type());
    std::vector<FieldType> fields = source.type().fields();
    std::vector<RowFormula> formulas;
    for (std::size_t index = 1; call.has(index + 1); index += 2) {
        const Text name = call.columnName(index);
        if (std::ranges::count(fields, name, &FieldType::name) > 0) {
            call.refuseAt({call.span().start, call.syntax(index).span.end},
                          message("There is already a column named '{}'.", name));
        }
        formulas.push_back(call.formula(source, index + 1));
        fields.push_back({name, formulas.back().body->type});
    }
    if (call.hasFailed()) {
        return;
    }
    const Type type = withFields(source.type(), std::move(fields));
    plans::step::Add step;
    for (const RowFormula& formula : formulas) {
        step.formulas.push_back(planned(formula, source.type()));
    }
    const auto add = [type, formulas = std::move(formulas)](const Value& rows, Frame& frame) {
        return addColumns(rows, type, formulas, frame);
    };
    call.give(make<StepNode>(type, call.span(), source.node, std::move(step), add));
}

constexpr auto functions = std::to_array<Declaration>({
    {.name = "AddColumns",
     .parameters = {takes::table("table"), takes::column("column").repeated(),
                    takes::any("formula").repeated()},
     .description = "A table or record with further columns, each calculated from the row.",
     .example = "AddColumns([{net: 100}], tax, net * 0.19)",
     .exampleResult = "Table({net:100,tax:19})",
     .bind = bindAddColumns},
    {.name = "DropColumns",
     .parameters = {takes::table("table"), takes::column("column").repeated()},
     .description = "A table or record without some of its columns.",
     .example = "DropColumns([{net: 100, tax: 19}], tax)",
     .exampleResult = "Table({net:100})",
     .bind = bindDropColumns},
    {.name = "RenameColumns",
     .parameters = {takes::table("table"), takes::column("column").repeated(),
                    takes::column("name").repeated()},
     .description = "A table or record with new names for some of its columns.",
     .example = "RenameColumns([100], Value, net)",
     .exampleResult = "Table({net:100})",
     .bind = bindRenameColumns},
    {.name = "ShowColumns",
     .parameters = {takes::table("table"), takes::column("column").repeated()},
     .description = "A table or record with only some of its columns, in the order given.",
     .example = "ShowColumns([{net: 100, tax: 19}], tax)",
     .exampleResult = "Table({tax:19})",
     .bind = bindShowColumns},
});

} // namespace

Family columnFamily() {
    return {"Tables", functions};
}

} // namespace cascade::powerfx
