#include "calculation/evaluate.h"

#include "calculation/run_cell.h"
#include "core/text/message.h"
#include "workbook/input_table.h"
#include "workbook/languages.h"
#include "workbook/parameter.h"

#include <algorithm>
#include <map>
#include <set>

namespace cascade {
namespace {

class GatheredEffects final : public Effects {
public:
    void assign(std::uint32_t input, const Result& result) override { assigned[input] = result; }

    void notify(NoticeKind kind, const std::string& message) override {
        notices.push_back({kind, message});
    }

    std::map<std::uint32_t, Result> assigned;
    std::vector<Notice> notices;
};

/// Calculated columns are not stored, so a value that an action gives one would be lost unseen.
/// Rows that it keeps, moves or copies bring along values that the column had.
void requireCalculatedUntouched(const InputTable& table, const Table& before, const Table& after) {
    const auto textOf = [](const Value& value) { return powerFxLanguage().literal({value}); };
    for (const auto& [name, formula] : table.calculated) {
        const std::optional<std::size_t> old = before.names().find(name);
        const std::optional<std::size_t> now = after.names().find(name);
        if (!old || !now) {
            continue;
        }
        std::set<std::u16string> known{textOf({})};
        for (std::size_t row = 0; row < before.rowCount(); ++row) {
            known.insert(textOf(before.column(*old).outcome(row)));
        }
        for (std::size_t row = 0; row < after.rowCount(); ++row) {
            if (!known.contains(textOf(after.column(*now).outcome(row)))) {
                raise(makeError(
                    u"Expression.Error",
                    message("'{}' is a calculated column, so an action cannot give it a value.",
                            name)));
            }
        }
    }
}

/// The input or input table `cell`, which is `before`, with the value that an action in `actor`
/// gave it.
Cell holding(Cell cell, const Value& before, const Result& result, const Language& actor,
             Context& context) {
    if (const InputTable* table = cell.inputTable()) {
        if (result.value.isNull()) {
            cell.body = InputTable{table->columns, table->calculated};
        } else {
            requireCalculatedUntouched(*table, orRaise(before).as<Table>(),
                                       orRaise(result.value).as<Table>());
            cell.body = withRowsOf(*table, result.value.as<Table>());
        }
        return cell;
    }
    const Language& language = *cell.language();
    const Result own = &language == &actor ? result : language.adopt(result.value, context);
    orRaise(own.value);
    cell.body = withValue(*cell.formula(), {&language, language.literal(own)});
    return cell;
}

} // namespace

bool isErrorFor(const Diagnostic& fault, const Value& value, CellId cell) {
    const Error* error = value.isError() ? &value.as<Error>() : nullptr;
    return error && error->origin && error->origin->cell == cell &&
           error->message.utf8() == fault.message;
}

Evaluation evaluate(const Compilation& compiled, Context& context, Inputs& inputs) {
    Outcome outcome = runProgram(*compiled.program, context, inputs, CellId::None);
    if (std::ranges::any_of(compiled.diagnostics, [&](const Diagnostic& fault) {
            return isErrorFor(fault, outcome.result.value, CellId::None);
        })) {
        return {compiled.diagnostics};
    }
    outcome.result.type = compiled.type;
    return {{}, std::move(outcome)};
}

Evaluation evaluate(Calculator& calculator, const Formula& formula, Place place, Context& context) {
    const Language& language = *formula.language;
    CellResolver resolver(calculator.results(), language, place);
    Compilation compiled;
    const Value failure = valueOrFailure([&] {
        compiled = language.compile(formula.source, resolver,
                                    {.dialect = formula.dialect, .allowsChains = true});
        return Value();
    });
    if (!compiled.program) {
        return {std::move(compiled.diagnostics), {{failure}}};
    }
    Inputs inputs =
        gatherInputs(calculator.results(), language, place, resolver.dependencies().inputs);
    return evaluate(compiled, context, inputs);
}

ActionRun planAction(Calculator& calculator, CellId action, Moment moment) {
    const Contents& contents = calculator.contents();
    const Cell& cell = contents.cell(action);
    if (!cell.isAction()) {
        throw EditRefused(message("'{}' is not an action.", cell.name));
    }
    const Language& language = *cell.language();
    const Place place{contents.sheetOf(action), action};
    CellResolver resolver(calculator.results(), language, place);
    const Compilation compiled = compileCell(cell, resolver, {.cell = action});
    if (!compiled.program) {
        return {.error = calculator.outcome(action).result.value};
    }

    const std::vector<InputSource>& sources = resolver.dependencies().inputs;
    Inputs inputs = gatherInputs(calculator.results(), language, place, sources);
    GatheredEffects effects;
    const auto context = make<Context>(calculator.environment(), moment);
    context->setEffects(&effects);
    const Outcome outcome = runProgram(*compiled.program, *context, inputs, action);
    context->setEffects(nullptr);

    ActionRun run{.notices = std::move(effects.notices)};
    run.error = valueOrFailure([&] {
        orRaise(outcome.result.value);
        for (const auto& [input, result] : effects.assigned) {
            const CellId target = sources[input].cell;
            run.edits.emplace_back(edit::ReplaceCell{
                target, holding(contents.cell(target), calculator.outcome(target).result.value,
                                result, language, *context)});
        }
        return Value();
    });
    if (run.error.isError()) {
        run.edits.clear();
    }
    return run;
}

} // namespace cascade
