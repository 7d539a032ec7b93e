#include "calculation/evaluate.h"
#include "cli/batch_protocol.h"
#include "cli/batch_trace.h"
#include "cli/workspace.h"
#include "core/language/authoring.h"
#include "core/text/message.h"
#include "culture/culture.h"
#include "editing/rename.h"
#include "presentation/shown_formula.h"
#include "storage/workbook_format.h"
#include "workbook/languages.h"
#include "workbook/name_lookup.h"

#include <algorithm>
#include <istream>
#include <ostream>

namespace cascade::cli {
namespace {

const Language& languageOf(const Request& request) {
    const std::optional<std::string> id = request.optionalText(u"language");
    if (const Language* language = id ? languageWithId(*id) : &powerFxLanguage()) {
        return *language;
    }
    throw UsageError(message("The language is fx or m, not '{}'.", *id));
}

Dialect dialectOf(const Request& request, const Workspace& workspace) {
    const std::optional<std::string> locale = request.optionalText(u"locale");
    return locale ? cultureNamed(*locale)->dialect() : workspace.dialect();
}

/// Writing a literal calculates what was lazy, so it can fail where the formula did not.
JsonObject valueReply(const Result& result, const Language& language, const Workspace& workspace) {
    JsonObject reply;
    const auto describe = [&](const Result& shown) {
        reply = success();
        reply.text("type", language.typeName(shown)).text("literal", language.literal(shown));
        if (shown.value.isError()) {
            reply.text("message", shown.value.as<Error>().message.view());
        }
        return Value();
    };
    workspace.withinTimeout([&] {
        if (const Value failure = valueOrFailure([&] { return describe(result); });
            failure.isError()) {
            describe({failure});
        }
    });
    return reply;
}

/// The edit is stored, so nothing may refuse it now. If memory runs out between the cells, the next
/// request that needs their values carries on, or says so.
std::vector<CellId> recalculateAfterEdit(Workspace& workspace) {
    try {
        return workspace.recalculate();
    } catch (const std::bad_alloc&) {
        return {};
    }
}

JsonObject recalculated(const Request& request, Workspace& workspace) {
    const std::vector<CellId> ran = recalculateAfterEdit(workspace);
    JsonObject reply = success().number("recalculated", ran.size());
    if (request.flag(u"order")) {
        std::vector<std::string> names;
        names.reserve(ran.size());
        for (const CellId id : ran) {
            names.push_back(jsonString(workspace.contents().displayName(id)));
        }
        reply.array("order", names);
    }
    return reply;
}

JsonObject eval(const Request& request, Workspace& workspace) {
    const Language& language = languageOf(request);
    const Formula formula{&language, request.text(u"formula"), dialectOf(request, workspace)};
    Environment environment = *workspace.calculator().environment();
    if (const auto culture = request.optionalText(u"culture")) {
        environment.culture = cultureNamed(*culture);
    } else if (const auto locale = request.optionalText(u"locale");
               locale && !workspace.hasOwnCulture()) {
        environment.culture = cultureNamed(*locale);
    }
    if (const auto zone = request.optionalText(u"timezone")) {
        environment.timeZone = timeZoneNamed(*zone);
    }
    if (const auto name = request.optionalText(u"rules")) {
        const std::optional<Rules> rules = rulesNamed(*name);
        if (!rules) {
            throw UsageError(message("The rules are excel or standard, not '{}'.", *name));
        }
        environment.rules = *rules;
    }
    const auto context = make<Context>(std::make_shared<Environment>(std::move(environment)),
                                       workspace.workbook().options().moment());
    workspace.recalculate();
    Evaluation evaluation;
    workspace.withinTimeout([&] {
        evaluation = evaluate(workspace.calculator(), formula, workspace.loosePlace(), *context);
    });
    if (!evaluation.diagnostics.empty()) {
        return refusal(evaluation.diagnostics);
    }
    JsonObject reply = valueReply(evaluation.outcome.result, language, workspace);
    return reply.warnings(evaluation.outcome.warnings());
}

JsonObject parse(const Request& request, Workspace& workspace) {
    const Language& language = languageOf(request);
    const Text source = request.text(u"formula");
    const Dialect dialect = dialectOf(request, workspace);
    const Diagnostics faults = &language == &mLanguage()
                                   ? language.readDocument(source, dialect).diagnostics
                                   : language.checkSyntax(source, dialect);
    return faults.empty() ? success() : refusal(faults);
}

JsonObject set(const Request& request, Workspace& workspace) {
    const Dialect dialect = dialectOf(request, workspace);
    const Formula formula = Formula::typed(languageOf(request), request.text(u"formula"), dialect);
    const CellId id = workspace.workbook().set(
        request.text(u"name"), request.flag(u"action") ? CellBody(Action{formula}) : formula);
    JsonObject reply = recalculated(request, workspace);
    if (const auto stored = workspace.calculator().diagnostics(id); !stored.empty()) {
        const ShownFormula shown(formula, dialect);
        Diagnostics faults(stored.begin(), stored.end());
        for (Diagnostic& fault : faults) {
            fault.span = shown.toShown(fault.span);
        }
        reply.diagnostics(faults);
    }
    return reply.warnings(workspace.calculator().outcome(id).warnings());
}

JsonObject get(const Request& request, Workspace& workspace) {
    const CellId id = requireCell(workspace.contents(), request.text(u"name"));
    workspace.recalculate();
    const Cell& cell = workspace.contents().cell(id);
    JsonObject reply = valueReply(workspace.workbook().result(id), *cell.language(), workspace);
    if (const Formula* formula = cell.formula()) {
        reply.text("formula", formula->shownIn(dialectOf(request, workspace)));
    }
    reply.text("language", cell.language()->id());
    return reply.warnings(workspace.calculator().outcome(id).warnings());
}

JsonObject remove(const Request& request, Workspace& workspace) {
    const Text name = request.text(u"name");
    workspace.workbook().change(message("Remove {}", name),
                                {edit::RemoveCell{requireCell(workspace.contents(), name)}});
    return recalculated(request, workspace);
}

JsonObject rename(const Request& request, Workspace& workspace) {
    const Contents& contents = workspace.contents();
    const CellId id = requireCell(contents, request.text(u"name"));
    const Text to = request.text(u"to");
    const std::u16string sheet = std::u16string(contents.sheet(contents.sheetOf(id)).name) + u'!';
    const Text name(to.view().substr(to.view().starts_with(sheet) ? sheet.size() : 0));
    workspace.recalculate();
    Edits edits;
    workspace.withinTimeout([&] { edits = planRename(workspace.calculator(), id, name); });
    workspace.workbook().change(message("Rename {}", contents.cell(id).name), std::move(edits));
    return recalculated(request, workspace);
}

JsonObject trace(const Request& request, Workspace& workspace) {
    const CellId id = requireCell(workspace.contents(), request.text(u"name"));
    workspace.recalculate();
    JsonObject reply;
    workspace.withinTimeout(
        [&] { reply = traceReply(workspace, id, dialectOf(request, workspace)); });
    return reply;
}

JsonObject undo(const Request& request, Workspace& workspace) {
    if (!workspace.workbook().undo()) {
        throw UsageError("There is nothing to undo.");
    }
    return recalculated(request, workspace);
}

JsonObject redo(const Request& request, Workspace& workspace) {
    if (!workspace.workbook().redo()) {
        throw UsageError("There is nothing to redo.");
    }
    return recalculated(request, workspace);
}

JsonObject runAction(const Request& request, Workspace& workspace) {
    const CellId id = requireCell(workspace.contents(), request.text(u"name"));
    const Value error = workspace.runAction(id);
    if (error.isError()) {
        throw UsageError(problemOf(workspace.contents(), error, id).message);
    }
    recalculateAfterEdit(workspace);
    return success();
}

JsonObject save(const Request& request, Workspace& workspace) {
    try {
        workspace.saveGuard().save(workspace.contents(), request.text(u"path").utf8(),
                                   request.flag(u"force") ? Overwrite::Always
                                                          : Overwrite::IfUnchanged);
    } catch (const FileChanged& refusal) {
        throw FileError(
            message(R"({} Save to another path, or add "force": true.)", refusal.what()));
    }
    return success();
}

JsonObject convert(const Request& request, Workspace&) {
    const Language& language = languageOf(request);
    const Text source = request.text(u"formula");
    const Dialect from = cultureNamed(request.text(u"from").utf8())->dialect();
    const Dialect to = cultureNamed(request.text(u"to").utf8())->dialect();
    if (const Diagnostics faults = language.checkSyntax(source, from); !faults.empty()) {
        return refusal(faults);
    }
    return success().text("formula", language.authoring().convert(source, from, to));
}

struct Operation {
    std::u16string_view name;
    JsonObject (*serve)(const Request&, Workspace&);
    std::vector<std::u16string_view> fields;
};

const std::vector<Operation>& operations() {
    static const std::vector<Operation> all{
        {u"eval", eval, {u"formula", u"culture", u"timezone", u"rules"}},
        {u"parse", parse, {u"formula"}},
        {u"set", set, {u"name", u"formula", u"order", u"action"}},
        {u"get", get, {u"name"}},
        {u"remove", remove, {u"name", u"order"}},
        {u"rename", rename, {u"name", u"to", u"order"}},
        {u"trace", trace, {u"name"}},
        {u"undo", undo, {u"order"}},
        {u"redo", redo, {u"order"}},
        {u"run", runAction, {u"name"}},
        {u"save", save, {u"path", u"force"}},
        {u"convert", convert, {u"formula", u"from", u"to"}},
    };
    return all;
}

JsonObject dispatch(const Request& request, Workspace& workspace) {
    const Text name = request.text(u"op");
    std::string known;
    for (const Operation& operation : operations()) {
        if (name == operation.name) {
            request.allowOnly(operation.fields);
            return operation.serve(request, workspace);
        }
        known += message("{}{}", known.empty() ? "" : ", ", operation.name);
    }
    throw UsageError(message("'{}' is not an operation. Use one of {}.", name, known));
}

JsonObject serve(std::string_view line, Workspace& workspace) {
    std::string why;
    try {
        JsonObject reply;
        const Value failure = valueOrFailure([&] {
            reply = dispatch(Request(line), workspace);
            return Value();
        });
        if (!failure.isError()) {
            return reply;
        }
        why = failure.as<Error>().message.utf8();
    } catch (const Cancelled&) {
        why = "The calculation was stopped by --timeout.";
    } catch (const std::runtime_error& error) {
        why = error.what();
    }
    return refusal({{.message = why}});
}

ExitStatus run(const Arguments& arguments, Console& console) {
    Workspace workspace(arguments, console, arguments.find("FILE"), foreign::Wanted::Everything,
                        Workspace::Edited::Often);
    // So that the first `set` reports only what it recalculated itself.
    workspace.recalculate();
    for (std::string line; std::getline(console.in, line);) {
        if (line.find_first_not_of(" \t\r") != std::string::npos) {
            console.out << serve(line, workspace).json() + '\n' << std::flush;
        }
    }
    return ExitStatus::Success;
}

} // namespace

Command batchCommand() {
    return {"batch",
            "Serves a script: reads a JSON request a line, and writes a JSON reply a line",
            {{"FILE", "", "The workbook to start with. Default: an empty sheet, Main"}},
            R"(  echo '{"op":"eval","formula":"1 + 1"}' | cascade batch)"
            "\nThe operations are eval, parse, set, get, remove, rename, undo, redo, run, save, "
            "convert and trace.",
            run};
}

} // namespace cascade::cli
