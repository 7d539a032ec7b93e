#pragma once

#include "core/evaluation/effects.h"
#include "core/text/message.h"
#include "powerfx/language.h"
#include "support/standalone.h"

#include <algorithm>
#include <stdexcept>

namespace cascade::testing {

/// The least workbook that Power Fx can be tested in. Cells are named `Name` or `Sheet!Name`, and
/// are calculated once, as they are added. A formula is in `Main!Here`.
class Cells final : public Resolver, public Effects {
public:
    struct Cell {
        std::string name;
        Result result;
        bool isWritable = false;
    };

    Cells& formula(std::string name, std::string_view source, bool isWritable = false) {
        cells.push_back({std::move(name), evaluate(source), isWritable});
        return *this;
    }
    Cells& input(std::string name, std::string_view source) {
        return formula(std::move(name), source, true);
    }
    Cells& foreign(std::string name, const Value& value) {
        cells.push_back({std::move(name), powerfx::language().adopt(value, *makeContext())});
        return *this;
    }

    /// A refusal is an error whose type is not known.
    Result evaluate(std::string_view source, const CompileOptions& options = {},
                    const Setting& setting = {}) {
        asked.clear();
        const Compilation compiled = powerfx::language().compile(toUtf16(source), *this, options);
        if (!compiled.program) {
            return {makeError(u"Refused", "refused: " + compiled.diagnostics[0].message)};
        }
        std::vector<Value> inputs(cells.size());
        std::ranges::transform(cells, inputs.begin(),
                               [](const Cell& cell) { return cell.result.value; });
        const Ref<Context> context = makeContext(setting);
        context->setEffects(options.allowsEffects ? this : nullptr);
        return {compiled.program->run(*context, inputs), compiled.type};
    }

    /// The literal, or an error's message.
    static std::string show(const Result& result) {
        return result.value.isError() ? result.value.as<Error>().message.utf8()
                                      : toUtf8(powerfx::language().literal(result));
    }
    std::string operator()(std::string_view source, const CompileOptions& options = {}) {
        return show(evaluate(source, options));
    }
    std::string act(std::string_view source) {
        return (*this)(source, {.allowsChains = true, .allowsEffects = true});
    }

    Resolution resolve(const Reference& reference) override {
        const std::string name = reference.sheet && reference.sheet != u"Main"
                                     ? message("{}!{}", *reference.sheet, reference.name)
                                     : toUtf8(reference.name);
        const auto cell = std::ranges::find(cells, name, &Cell::name);
        if (!reference.callsLibraryName) {
            asked += (asked.empty() ? "" : " ") + name;
        }
        if (cell == cells.end() ||
            (reference.callsLibraryName && !cell->result.value.is(Kind::Function))) {
            return {};
        }
        return {Resolution::Status::Found, static_cast<std::uint32_t>(cell - cells.begin()),
                cell->result.type.get(), cell->isWritable};
    }
    bool isSheet(std::u16string_view name, Span) override {
        return name == u"Main" || std::ranges::any_of(cells, [&](const Cell& cell) {
                   return cell.name.starts_with(toUtf8(name) + '!');
               });
    }
    std::uint32_t catalog(Catalog) override { throw std::logic_error("Power Fx has no catalogs."); }
    Home home() override { return {u"Main", u"Here", u"A note"}; }
    std::vector<Text> similarNames(std::u16string_view) override { return {}; }

    void assign(std::uint32_t input, const Result& result) override {
        cells[input].result = result;
    }
    void notify(NoticeKind kind, const std::string& text) override {
        notices.emplace_back(kind, text);
    }

    std::vector<Cell> cells;
    std::string asked; ///< The names that the last formula resolved, but for library calls.
    std::vector<std::pair<NoticeKind, std::string>> notices;
};

} // namespace cascade::testing
