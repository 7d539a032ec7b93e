#include "core/values/guid.h"
#include "m/library/declaration.h"
#include "m/library/enumerations.h"
#include "m/values/literal.h"
#include "m/values/operators.h"

namespace cascade::m {
namespace {

Value trace(const Call& call) {
    expectMember(call[0], "TraceLevel");
    if (const auto& listener = call.context().environment().trace) {
        const Value text =
            call[1].is(Kind::Function) ? call.function(1)(call.context(), {}) : call[1];
        listener(text.is(Kind::Text) ? toUtf8(text.asText()) : toUtf8(literalOf(text)));
    }
    return call.flag(3) ? call.function(2)(call.context(), {}) : call[2];
}

Value activityId(const Call& call) {
    Context& context = call.context();
    const auto now = static_cast<std::uint64_t>(context.nowUtc().ticks);
    return Guid::fromRandomBits(context.moment().seed, now)->toText();
}

constexpr Declaration diagnostics[] = {
    {"Diagnostics.Trace(traceLevel as number, message as anynonnull, value as any, optional "
     "delayed "
     "as nullable logical) as any",
     "Writes a message to the trace and gives the value, which if delayed is a function to call.",
     R"(Diagnostics.Trace(TraceLevel.Verbose, "Adding", () => 1 + 1, true))", "2", trace,
     Purity::Volatile},
    {"Diagnostics.ActivityId() as nullable text", "Gives an identifier of the running evaluation.",
     "Text.Length(Diagnostics.ActivityId())", "36", activityId, Purity::Volatile},
    {"Diagnostics.CorrelationId() as nullable text",
     "Gives the identifier of the request in Microsoft's services, so null here.",
     "Diagnostics.CorrelationId()", "null", [](const Call&) { return Value(); }},
};

Value makeErrorRecord(const Call& call) {
    const Value record =
        errorRecord(errorFrom(makeRecord({{u"Message", call[1]},
                                          {u"Detail", call[2]},
                                          {u"Message.Format", call.has(3) ? call[1] : Value()},
                                          {u"Message.Parameters", call[3]},
                                          {u"ErrorCode", call[4]}})));
    // An error takes an empty reason for a missing one, but the record has just what it was given.
    return combineRecords(record.as<Record>(), *makeRecord({{u"Reason", call[0]}}));
}

constexpr Declaration errors[] = {
    {"Error.Record(reason as text, optional message as nullable text, optional detail as any, "
     "optional parameters as nullable list, optional errorCode as nullable text) as record",
     "Makes a record for error to raise; parameters fill in the message's #{0}, #{1} and so on.",
     R"(Error.Record("Stock", "Only #{0} left", null, {3})[Message])", R"("Only 3 left")",
     makeErrorRecord},
};

} // namespace

Family diagnosticsFamily() {
    return {"Diagnostics", diagnostics};
}

Family errorFamily() {
    return {"Error", errors};
}

} // namespace cascade::m
