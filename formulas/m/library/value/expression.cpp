#include "core/text/spelling.h"
#include "m/binding/compiler.h"
#include "m/tokens/quoting.h"
#include "m/values/literal.h"

namespace cascade::m {
namespace {

/// Shows a record's fields to an evaluated text as if they were cells. Input 0 is the record
/// itself, for `#shared`, and input 1 is an empty one, for `#sections`.
class EnvironmentResolver final : public Resolver {
public:
    explicit EnvironmentResolver(const Record& environment)
        : environment_(environment), inputs_{share(environment), makeRecord({})} {}

    std::span<const Value> inputs() const { return inputs_; }

    Resolution resolve(const Reference& reference) override {
        const std::optional<std::size_t> index = environment_.names().find(reference.name);
        if (reference.sheet || !index) {
            return {};
        }
        inputs_.push_back(environment_.slot(*index));
        return {Resolution::Status::Found, static_cast<std::uint32_t>(inputs_.size() - 1)};
    }

    bool isSheet(std::u16string_view, Span) override { return false; }
    std::uint32_t catalog(Catalog catalog) override { return catalog == Catalog::Visible ? 0 : 1; }
    Home home() override { return {}; }

    std::vector<Text> similarNames(std::u16string_view name) override {
        SpellingSuggester suggester(name);
        suggester.considerAll(environment_.names());
        return suggester.nearest();
    }

private:
    const Record& environment_;
    std::vector<Value> inputs_;
};

Value evaluateText(const Call& call) {
    const CallScope scope(call.context());
    const Ref<const Record> environment = call.has(1) ? share(call.record(1)) : makeRecord({});
    EnvironmentResolver resolver(*environment);
    const Compilation compiled =
        compileExpression(call.text(0), resolver, {}, Provenance::EvaluatedText);
    if (!compiled.program) {
        raiseError(Reason::Expression,
                   messageOf(compiled.diagnostics.front(), Provenance::EvaluatedText));
    }
    return compiled.program->run(call.context(), resolver.inputs());
}

constexpr Declaration declarations[] = {
    {"Expression.Constant(value as any) as text", "Writes a value as M source.",
     "Expression.Constant({1, #time(9, 0, 0)})", R"x("{1, #time(9, 0, 0)}")x",
     [](const Call& call) -> Value {
         if (call[0].is(Kind::Function)) {
             fail("A function cannot be written as a constant.");
         }
         return literalOf(call[0]);
     }},
    {"Expression.Evaluate(document as text, optional environment as nullable record) as any",
     "Evaluates M source, in which the only names are the fields of the environment.",
     R"(Expression.Evaluate("Net * 2", [Net = 21]))", "42", evaluateText, Purity::Volatile},
    {"Expression.Identifier(name as text) as text",
     "Writes a name as M source, quoting it if necessary.", R"(Expression.Identifier("Net price"))",
     R"("#""Net price""")", [](const Call& call) -> Value { return quoteName(call.text(0)); }},
};

} // namespace

Family expressionFamily() {
    return {"Expression", declarations};
}

} // namespace cascade::m
