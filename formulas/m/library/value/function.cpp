#include "m/library/library.h"
#include "m/library/value/shaped_function.h"
#include "m/library/value/vector_function.h"

#include <algorithm>
#include <chrono>
#include <thread>

namespace cascade::m {
namespace {

class ListFunction final : public ShapedFunction {
public:
    using ShapedFunction::ShapedFunction;

private:
    Value forward(Context& context, std::vector<Value> arguments) const override {
        return target()(context, {makeList(std::move(arguments))});
    }
};

Value from(const Call& call) {
    return Value(make<ListFunction>(call.type(0), call.function(1)))
        .annotated({}, nonNullableType(call[0]));
}

Value scalarVector(const Call& call) {
    return makeVectorFunction(call.type(0), call.function(1))
        .annotated({}, nonNullableType(call[0]));
}

Value invoke(const Call& call) {
    std::vector<Value> arguments = call.list(1).slots();
    for (Value& argument : arguments) {
        argument = orRaise(forced(argument));
    }
    return call.function(0).call(call.context(), arguments);
}

Value invokeAfter(const Call& call) {
    using Interval = std::chrono::duration<Ticks, std::ratio<1, ticksPerSecond>>;
    constexpr Ticks longestNap = 20 * ticksPerMillisecond;
    if (call[1].asDuration().ticks < 0) {
        fail("A delay cannot be negative.");
    }
    for (Ticks left = call[1].asDuration().ticks; left > 0; left -= longestNap) {
        call.context().checkCancelled();
        std::this_thread::sleep_for(Interval(std::min(left, longestNap)));
    }
    return call.function(0)(call.context(), {});
}

Value invokeWithErrorContext(const Call& call) {
    Value outcome = outcomeOf([&] { return call.function(0)(call.context(), {}); });
    if (!outcome.isError()) {
        return outcome;
    }
    ErrorDetails details = outcome.as<Error>().details();
    details.message = Text::fromUtf8(message("{}: {}", call.text(1), details.message));
    details.extraFields = {};
    return makeError(std::move(details));
}

Value isDataSource(const Call& call) {
    constexpr std::string_view sources[] = {"File.Contents", "Folder.Contents", "Folder.Files",
                                            "Excel.CurrentWorkbook"};
    return std::ranges::count(sources, libraryNameOf(call.function(0))) > 0;
}

constexpr Declaration declarations[] = {
    {"Function.From(functionType as type, function as function) as function",
     "Makes a function of a type from one that takes all the arguments as a list.",
     "Function.From(type function (x as number, y as number) as any, each _{0} - _{1})(9, 4)", "5",
     from},
    {"Function.ScalarVector(scalarFunctionType as type, vectorFunction as function) as function",
     "Makes a function of a type from one that takes a table of arguments and lists the results.",
     "Function.ScalarVector(type function (x as number) as any, each [x])(7)", "7", scalarVector},
    {"Function.Invoke(function as function, args as list) as any",
     "Calls a function with a list's items as its arguments.",
     "Function.Invoke((x, y) => x * y, {6, 7})", "42", invoke},
    {"Function.InvokeAfter(function as function, delay as duration) as any",
     "Waits, and then calls a function without arguments.",
     "Function.InvokeAfter(() => 1, #duration(0, 0, 0, 0.001))", "1", invokeAfter,
     Purity::Volatile},
    {"Function.InvokeWithErrorContext(function as function, context as text) as any",
     "Calls a function without arguments, and puts the context before the message of its error.",
     R"((try Function.InvokeWithErrorContext(() => error "late", "Import"))[Error][Message])",
     R"("Import: late")", invokeWithErrorContext},
    {"Function.IsDataSource(function as function) as logical",
     "Tells whether a function is one of the library's that read data from outside.",
     "Function.IsDataSource(each _)", "false", isDataSource},
};

} // namespace

Family functionFamily() {
    return {"Function", declarations};
}

} // namespace cascade::m
