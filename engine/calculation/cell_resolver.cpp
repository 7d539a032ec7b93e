#include "calculation/cell_resolver.h"

#include "calculation/result_store.h"
#include "core/text/message.h"
#include "core/values/kinds.h"
#include "workbook/input_table.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <algorithm>

namespace cascade {
namespace {

/// Starts from a fixed value, and passes it through each step by way of one reserved input.
class Pipeline final : public Program {
public:
    explicit Pipeline(Value start, std::vector<Ref<const Program>> steps = {},
                      std::uint32_t carrier = 0)
        : start_(std::move(start)), steps_(std::move(steps)), carrier_(carrier) {}

    Value run(Context& context, std::span<const Value> inputs) const override {
        std::vector<Value> own(inputs.begin(), inputs.end());
        Value value = start_;
        for (const Ref<const Program>& step : steps_) {
            own[carrier_] = std::move(value);
            value = step->run(context, own);
        }
        return value;
    }

private:
    Value start_;
    std::vector<Ref<const Program>> steps_;
    std::uint32_t carrier_;
};

} // namespace

bool Dependencies::uses(Catalog catalog) const {
    return std::ranges::find(inputs, catalog, &InputSource::catalog) != inputs.end();
}

CellResolver::CellResolver(ResultStore& store, const Language& language, Place place)
    : store_(store), contents_(&store.contents()), language_(language), place_(place) {}

Resolution CellResolver::resolve(const Reference& reference) {
    const Contents& contents = *contents_;
    const Candidates candidates = lookUp(contents, place_.sheet, reference);
    if (reference.sheet) {
        watch(*reference.sheet);
    }
    if (!candidates.isUnique()) {
        watch(reference.name);
        if (candidates.first == CellId::None) {
            return {};
        }
        return {.status = Resolution::Status::Refused,
                .problem = describeAmbiguity(contents, candidates, language_)};
    }
    const CellId id = candidates.first;
    const Cell& cell = contents.cell(id);
    if (reference.ownsLibraryMember) {
        if (yieldsToLibrary(id)) {
            watch(reference.name);
            return {};
        }
        dependencies_.libraryNamesakes.push_back(id);
    }
    // A scalar has no members, so the name means the library's. The edge notices if that changes.
    const auto isPassedOver = [&] {
        const Value& value = store_.record(id).outcome.result.value;
        return reference.ownsLibraryMember && !value.isNull() && isReadableScalar(value.kind());
    };
    if (uses_ && !isPassedOver()) {
        uses_->push_back({reference.span, id, SheetId::None, reference.sheet.has_value()});
    }
    if (cell.isAction()) {
        watch(reference.name);
        return {.status = Resolution::Status::Refused,
                .problem = message("'{}' is an action, which has no value.", cell.name)};
    }
    // Whether the cell takes the call depends on how it is written, not only on its value.
    if (reference.callsLibraryName) {
        watch(reference.name);
    }
    Resolution found{.status = Resolution::Status::Found};
    found.isWritable = reportsWritable_ && (cell.inputTable() || cell.isInput());
    // What an action changes is one input, so that its later steps see the change.
    found.input = found.isWritable ? inputFor(id) : inputFor(id, reference.fields);
    if (found.isWritable && cell.inputTable()) {
        for (const InputTable::FormulaColumn& column : cell.inputTable()->calculated) {
            found.calculatedColumns.push_back(column.name);
        }
    }
    if (language_.bindsTypes() && store_.isPending(id)) {
        dependencies_.sawPendingCell = true;
    } else if (language_.bindsTypes()) {
        found.type = store_.resultAsSeenBy(language_, dependencies_.inputs[found.input]).type.get();
    }
    return found;
}

bool CellResolver::isSheet(std::u16string_view name, Span span) {
    watch(name);
    const Sheet* sheet = contents_->findSheet(name);
    if (sheet && uses_) {
        uses_->push_back({.span = span, .sheet = sheet->id});
    }
    return sheet != nullptr;
}

std::uint32_t CellResolver::catalog(Catalog catalog) {
    std::vector<InputSource>& inputs = dependencies_.inputs;
    const auto found = std::ranges::find(inputs, catalog, &InputSource::catalog);
    if (found != inputs.end()) {
        return static_cast<std::uint32_t>(found - inputs.begin());
    }
    if (catalog == Catalog::InputTables) {
        for (const CellId id : contents_->allCells()) {
            if (contents_->cell(id).inputTable()) {
                inputFor(id);
            }
        }
    }
    inputs.push_back({.catalog = catalog});
    return static_cast<std::uint32_t>(inputs.size() - 1);
}

Home CellResolver::home() {
    dependencies_.askedForHome = true;
    const Contents& contents = *contents_;
    Home home{.sheet = contents.sheet(place_.sheet).name};
    if (contents.contains(place_.cell)) {
        home.name = contents.cell(place_.cell).name;
        home.note = contents.cell(place_.cell).note;
    }
    return home;
}

std::vector<Text> CellResolver::similarNames(std::u16string_view name) {
    return store_.similarNames(name);
}

std::uint32_t CellResolver::reserveInput() {
    dependencies_.inputs.emplace_back();
    return static_cast<std::uint32_t>(dependencies_.inputs.size() - 1);
}

void CellResolver::reuse(Dependencies spare) {
    spare.inputs.clear();
    spare.watchedNames.clear();
    dependencies_ = {std::move(spare.inputs), std::move(spare.watchedNames)};
    inputOfCell_.clear();
}

std::uint32_t CellResolver::inputFor(CellId cell) {
    constexpr std::uint32_t longestScan = 128;
    std::vector<InputSource>& inputs = dependencies_.inputs;
    const auto next = static_cast<std::uint32_t>(inputs.size());
    for (std::uint32_t input = 0; input < std::min(next, longestScan); ++input) {
        if (inputs[input].cell == cell && inputs[input].fields.empty()) {
            return input;
        }
    }
    const std::uint32_t input =
        next < longestScan ? next : inputOfCell_.try_emplace(cell, next).first->second;
    if (input == next) {
        inputs.push_back({cell});
    }
    return input;
}

/// A record of M is lazy, and Power Fx must calculate a field to learn its type. So each part
/// that is selected from one is an input of its own.
std::uint32_t CellResolver::inputFor(CellId cell, std::span<const std::u16string_view> fields) {
    if (fields.empty() || contents_->cell(cell).language() == &language_ ||
        store_.isPending(cell) || !store_.record(cell).outcome.result.value.is(Kind::Record)) {
        return inputFor(cell);
    }
    std::vector<InputSource>& inputs = dependencies_.inputs;
    auto found = std::ranges::find_if(inputs, [&](const InputSource& input) {
        return input.cell == cell && std::ranges::equal(input.fields, fields, {}, &Text::view);
    });
    if (found == inputs.end()) {
        found = inputs.insert(found, {.cell = cell, .fields{fields.begin(), fields.end()}});
    }
    return static_cast<std::uint32_t>(found - inputs.begin());
}

/// Whether the cell would close a cycle if it took a name that the library has too.
bool CellResolver::yieldsToLibrary(CellId cell) const {
    return cell == place_.cell || std::ranges::count(store_.cycleAvoidedBy(place_.cell), cell) > 0;
}

void CellResolver::watch(std::u16string_view name) {
    dependencies_.watchedNames.emplace_back(name);
}

Compilation compileCell(const Cell& cell, CellResolver& resolver, CompileOptions options) {
    if (const InputTable* table = cell.inputTable()) {
        return compileInputTable(*table, table->calculated.size(), resolver, options);
    }
    if (const auto* host = std::get_if<HostValue>(&cell.body)) {
        return {.program = make<Pipeline>(host->value)};
    }
    if (cell.isAction()) {
        options.allowsChains = true;
        options.allowsEffects = true;
        resolver.reportWritableCells();
    }
    const Formula& formula = *cell.formula();
    options.dialect = formula.dialect;
    return formula.language->compile(formula.source, resolver, options);
}

Compilation compileInputTable(const InputTable& table, std::size_t count, CellResolver& resolver,
                              CompileOptions options) {
    const Language& language = powerFxLanguage();
    const Result typed = language.adopt(typedPart(table), *resolver.store().makeContext());
    const std::uint32_t carrier = resolver.reserveInput();
    const CellId cell = options.cell;
    Ref<const StaticType> type = typed.type;
    std::vector<Ref<const Program>> steps;
    for (const auto& [name, formula] : std::span(table.calculated).first(count)) {
        const CalculatedColumn column{name, carrier, type.get()};
        options.column = &column;
        options.dialect = formula.dialect;
        // Spans do not say which column they count in, so a debugger is shown only the last.
        options.cell = !options.forDebugging || steps.size() + 1 == count ? cell : CellId::None;
        Compilation step = language.compile(formula.source, resolver, options);
        if (!step.program) {
            for (Diagnostic& diagnostic : step.diagnostics) {
                diagnostic.message = message("In the column '{}': {}", name, diagnostic.message);
            }
            return step;
        }
        steps.push_back(std::move(step.program));
        type = std::move(step.type);
    }
    return {make<Pipeline>(typed.value, std::move(steps), carrier), std::move(type)};
}

} // namespace cascade
