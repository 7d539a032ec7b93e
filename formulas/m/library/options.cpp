#include "m/library/options.h"

#include "core/text/spelling.h"

#include <algorithm>

namespace cascade::m {
namespace {

[[noreturn]] void refuseOption(std::string_view function, const Text& name,
                               std::initializer_list<std::u16string_view> known) {
    SpellingSuggester suggester(name);
    suggester.considerAll(known);
    std::string advice = suggester.hint();
    if (advice.empty() && known.size() > 0) {
        for (const std::u16string_view option : known) {
            advice += message("{}{}", advice.empty() ? " Its options are " : ", ", option);
        }
        advice += '.';
    }
    fail("{} does not support the option '{}'.{}", function, name, advice);
}

} // namespace

Options::Options(std::string_view function, Value record,
                 std::initializer_list<std::u16string_view> known)
    : record_(std::move(record)) {
    if (record_.isNull()) {
        return;
    }
    const Record& options = expectRecord(record_);
    for (std::size_t index = 0; index < options.size(); ++index) {
        const Text& name = options.names()[index];
        if (std::ranges::count(known, name.view()) == 0 && !options.at(index).isNull()) {
            refuseOption(function, name, known);
        }
    }
}

Value Options::operator[](std::u16string_view name) const {
    return record_.isNull() ? Value() : record_.as<Record>().find(name).value_or(Value());
}

bool Options::logical(std::u16string_view name, bool byDefault) const {
    return has(name) ? expectLogical((*this)[name]) : byDefault;
}

double Options::number(std::u16string_view name, double byDefault) const {
    return has(name) ? expectNumber((*this)[name]) : byDefault;
}

Text Options::text(std::u16string_view name, Text byDefault) const {
    return has(name) ? expectSharedText((*this)[name]) : std::move(byDefault);
}

} // namespace cascade::m
