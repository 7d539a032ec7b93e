#include "calculation/inputs.h"

#include "calculation/result_store.h"
#include "core/runtime/cancel_scope.h"
#include "core/runtime/stack.h"
#include "core/text/message.h"
#include "core/values/record.h"
#include "workbook/name_lookup.h"

namespace cascade {
namespace {

/// Builds the records behind `#sections`, `#shared` and `Excel.CurrentWorkbook`. They hold the
/// cells' values as they are now, and never look at the workbook again.
class CatalogBuilder {
public:
    CatalogBuilder(ResultStore& store, const Language& language, Place place, Inputs& inputs)
        : store_(store), contents_(store.contents()), language_(language), place_(place),
          inputs_(inputs) {}

    Value build(Catalog catalog) {
        switch (catalog) {
        case Catalog::Sheets:
            return sheets();
        case Catalog::Visible:
            return visibleCells();
        case Catalog::InputTables:
            break;
        }
        return inputTables();
    }

private:
    Value sheets() {
        std::vector<Field> sheets;
        for (const Sheet& sheet : contents_.sheets()) {
            std::vector<Field> cells;
            for (const CellId id : sheet.cells) {
                addLazily(cells, id);
            }
            sheets.push_back({sheet.name, makeRecord(std::move(cells))});
        }
        return makeRecord(std::move(sheets));
    }

    Value visibleCells() {
        std::vector<Field> cells;
        for (const CellId id : contents_.allCells()) {
            const Candidates meant =
                lookUp(contents_, place_.sheet, {.name = contents_.cell(id).name});
            if (meant.first == id && meant.isUnique()) {
                addLazily(cells, id);
            }
        }
        return makeRecord(std::move(cells));
    }

    Value inputTables() {
        std::vector<Field> tables;
        std::vector<Text> names;
        for (const CellId id : contents_.allCells()) {
            if (contents_.cell(id).inputTable()) {
                names.emplace_back(qualifiedAmongTables(id));
                tables.push_back({names.back(), store_.resultAsSeenBy(language_, {id}).value});
            }
        }
        if (const std::optional<Text> repeated = firstRepeated(names)) {
            return makeError(u"Expression.Error",
                             message("Two input tables are known as '{}'.", *repeated));
        }
        return makeRecord(std::move(tables));
    }

    /// As in Excel a table goes by its bare name, unless another table has it too.
    Text qualifiedAmongTables(CellId id) const {
        const Text& name = contents_.cell(id).name;
        for (const CellId namesake : contents_.cellsNamed(name)) {
            if (namesake != id && contents_.cell(namesake).inputTable()) {
                return contents_.displayName(id);
            }
        }
        return name;
    }

    void addLazily(std::vector<Field>& fields, CellId id) {
        const Cell& cell = contents_.cell(id);
        if (!cell.isAction()) {
            const bool unavailable = id == place_.cell || store_.isPending(id);
            fields.push_back({cell.name, unavailable ? pendingCell(id) : currentCell(id)});
        }
    }

    Value pendingCell(CellId id) const {
        const std::weak_ptr<const void> token = id == place_.cell ? nullptr : inputs_.waitToken;
        return lazily([token, id, name = contents_.cell(id).name] {
            if (!token.expired()) {
                throw CellNotReady(id);
            }
            return makeError(u"Expression.Error",
                             message("'{}' cannot be read here: it is calculated with or after "
                                     "the cell that lists it.",
                                     name));
        });
    }

    Value currentCell(CellId id) {
        const Outcome& outcome = store_.record(id).outcome;
        if (outcome.keepAlive) {
            inputs_.keepAlives.push_back(outcome.keepAlive);
        }
        if (contents_.cell(id).language() == &language_) {
            return outcome.result.value;
        }
        return lazily([value = outcome.result.value, language = &language_, context = context_] {
            return adoptOrFail(*language, value, *context).value;
        });
    }

    ResultStore& store_;
    const Contents& contents_;
    const Language& language_;
    Place place_;
    Inputs& inputs_;
    Ref<Context> context_ = store_.makeContext();
};

/// A record with only the part at this path of fields left to calculate. The other fields keep
/// their names, and hold an error that says they are not read.
Value narrowedTo(const Value& value, std::span<const Text> fields) {
    if (fields.empty() || !value.is(Kind::Record)) {
        return value;
    }
    const auto& record = value.as<Record>();
    std::vector<Value> slots(
        record.size(), makeError(u"Expression.Error", "The formula does not read this field."));
    if (const std::optional<std::size_t> index = record.names().find(fields.front())) {
        slots[*index] =
            withStack([&] { return narrowedTo(record.outcome(*index), fields.subspan(1)); });
    }
    return makeRecord(share(record.names()), std::move(slots));
}

} // namespace

void Inputs::addCell(ResultStore& store, const Language& language, const InputSource& source) {
    values.push_back(store.resultAsSeenBy(language, source).value);
    if (const Ref<const KeepAlive>& keepAlive = store.record(source.cell).outcome.keepAlive) {
        keepAlives.push_back(keepAlive);
    }
}

void Inputs::add(ResultStore& store, const Language& language, Place place,
                 const InputSource& source) {
    if (source.cell != CellId::None) {
        addCell(store, language, source);
    } else if (source.catalog) {
        values.push_back(CatalogBuilder(store, language, place, *this).build(*source.catalog));
    } else {
        values.emplace_back();
    }
}

Inputs gatherInputs(ResultStore& store, const Language& language, Place place,
                    std::span<const InputSource> sources) {
    Inputs inputs;
    for (const InputSource& source : sources) {
        inputs.add(store, language, place, source);
    }
    return inputs;
}

Result adoptOrFail(const Language& language, const Value& foreign, Context& context,
                   std::span<const Text> fields) {
    const CancelScope scope(context.environment().cancel.get());
    Result adopted;
    const Value failure = valueOrFailure([&] {
        adopted = language.adopt(narrowedTo(foreign, fields), context);
        return Value();
    });
    return failure.isError() ? Result{failure} : adopted;
}

} // namespace cascade
