#include "support/standalone.h"

#include "core/text/unicode.h"
#include "core/values/record.h"
#include "culture/culture.h"
#include "culture/time_zone.h"

namespace cascade::testing {

Ref<Context> makeContext(const Setting& setting) {
    auto environment = std::make_shared<Environment>();
    environment->culture = Culture::named(setting.culture);
    environment->timeZone = TimeZone::named(setting.timeZone);
    environment->files = setting.files;
    environment->allowsBatches = setting.allowsBatches;
    environment->rules = setting.rules;
    environment->streams = setting.streams;
    const Time afternoon{15 * ticksPerHour + 9 * ticksPerMinute + 26 * ticksPerSecond};
    const DateTime now = DateTime::of(Date::fromCivil(2026, 3, 14).value(), afternoon);
    auto context = make<Context>(environment, Moment{.nowUtc = now, .seed = 1});
    context->setObserver(setting.observer);
    return context;
}

Evaluation evaluate(const Language& language, std::string_view formula, const Setting& setting) {
    NoCells resolver;
    const CompileOptions options{.dialect = setting.dialect,
                                 .allowsChains = true,
                                 .forDebugging = setting.observer != nullptr};
    const Compilation compiled = language.compile(toUtf16(formula), resolver, options);
    if (!compiled.program) {
        return {.diagnostics = compiled.diagnostics, .message = compiled.diagnostics[0].message};
    }
    const Ref<Context> context = makeContext(setting);
    const Value noCells = makeRecord({});
    Evaluation evaluation;
    try {
        const Result result{compiled.program->run(*context, {&noCells, 1}), compiled.type};
        evaluation.type = language.typeName(result);
        evaluation.literal = toUtf8(language.literal(result));
        evaluation.isError = result.value.isError();
        if (evaluation.isError) {
            evaluation.message = result.value.as<Error>().message.utf8();
        }
    } catch (const LimitExceeded& limit) {
        evaluation = {.type = "Error", .isError = true, .message = limit.what()};
    }
    evaluation.warnings = context->warnings();
    context->cutKnots();
    return evaluation;
}

} // namespace cascade::testing
