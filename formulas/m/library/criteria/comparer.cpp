#include "m/library/criteria/comparer.h"

#include "core/runtime/stack.h"
#include "culture/casing.h"
#include "culture/collation.h"
#include "m/library/library.h"
#include "m/library/native_function.h"
#include "m/values/operators.h"
#include "m/values/value_index.h"

namespace cascade::m {
namespace {

class ComparerFunction final : public NativeFunction {
public:
    explicit ComparerFunction(Comparer comparer)
        : NativeFunction("(x as any, y as any) as number", Purity::Pure),
          comparer_(std::move(comparer)) {}

    const Comparer& comparer() const { return comparer_; }

private:
    Value run(const Call& call) const override { return comparer_.answer(call); }

    Comparer comparer_;
};

template <typename Difference>
int signOf(Difference difference) {
    return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}

} // namespace

bool isComparer(const Value& value) {
    return value.is(Kind::Function) && shapeOf(value.as<Function>()).requiredCount() == 2;
}

Comparer::Comparer(const Value& function) {
    if (function.isNull()) {
        return;
    }
    if (!isComparer(function)) {
        fail("A comparer must be a function of two values, not {}.", describe(function));
    }
    const std::string_view name = libraryNameOf(function.as<Function>());
    if (const auto* made = dynamic_cast<const ComparerFunction*>(&function.as<Function>())) {
        *this = made->comparer();
    } else if (name == "Comparer.OrdinalIgnoreCase") {
        *this = ordinalIgnoreCase();
    } else if (name != "Comparer.Ordinal") {
        custom_ = function;
    }
}

Comparer Comparer::ordinalIgnoreCase() {
    Comparer comparer;
    comparer.foldsText_ = true;
    comparer.ignoresCase_ = true;
    return comparer;
}

Comparer Comparer::fromCulture(std::shared_ptr<const Culture> culture, bool ignoresCase) {
    Comparer comparer;
    comparer.collation_ =
        &Collation::of(*culture, ignoresCase ? Sensitivity::Accents : Sensitivity::AccentsAndCase);
    comparer.culture_ = std::move(culture);
    comparer.foldsText_ = true;
    comparer.ignoresCase_ = ignoresCase;
    return comparer;
}

Value Comparer::function() const {
    return isBuiltIn() ? Ref<const Function>(make<ComparerFunction>(*this)) : custom_;
}

Text Comparer::textKey(std::u16string_view text) const {
    if (!collation_) {
        return foldCase(text);
    }
    std::u16string units;
    for (const unsigned char byte : collation_->sortKey(text)) {
        units += byte;
    }
    return units;
}

Value Comparer::key(const Value& value) const {
    if (!foldsText_) {
        return value;
    }
    const auto keysOf = [this](std::vector<Value> slots) {
        for (Value& slot : slots) {
            slot = withStack([&] { return key(forced(slot)); });
        }
        return slots;
    };
    switch (value.kind()) {
    case Kind::Text:
        return textKey(value.asText());
    case Kind::List:
        return makeList(keysOf(value.as<List>().slots()));
    case Kind::Record:
        return makeRecord(share(value.as<Record>().names()), keysOf(value.as<Record>().slots()));
    default:
        return value;
    }
}

int Comparer::compare(Context& context, const Value& left, const Value& right) const {
    if (!isBuiltIn()) {
        return signOf(expectNumber(custom_.as<Function>()(context, {left, right})));
    }
    if (foldsText_ && left.is(Kind::Text) && right.is(Kind::Text)) {
        return signOf(collation_ ? collation_->compare(left.asText(), right.asText())
                                 : compareIgnoringCase(left.asText(), right.asText()));
    }
    return m::compare(left, right);
}

Value Comparer::answer(const Call& call) const {
    if (call.has(0) && call.has(1) && typeKindOf(call[0].kind()) != typeKindOf(call[1].kind())) {
        fail("A comparer needs two values of one type, not {} and {}.", describe(call[0]),
             describe(call[1]));
    }
    return numberOf(compare(call.context(), call[0], call[1]));
}

bool Comparer::equal(Context& context, const Value& left, const Value& right) const {
    if (isBuiltIn()) {
        return isSameKey(key(left), key(right));
    }
    const Value answer = custom_.as<Function>()(context, {left, right});
    return answer.is(Kind::Logical) ? answer.asLogical() : expectNumber(answer) == 0;
}

} // namespace cascade::m
