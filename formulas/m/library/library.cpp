#include "m/library/library.h"

#include "m/library/enumerations.h"
#include "m/library/native_function.h"

#include <algorithm>
#include <mutex>
#include <unordered_map>

namespace cascade::m {
namespace {

class DeclaredFunction final : public NativeFunction {
public:
    explicit DeclaredFunction(const Declaration& declaration, Value inputTables = {})
        : NativeFunction(declaration.signature, declaration.traits), declaration_(declaration),
          inputTables_(std::move(inputTables)) {}

private:
    Value run(const Call& call) const override {
        if (inputTables_.isNull()) {
            return declaration_.body(call);
        }
        return declaration_.body(
            {call.context(), call.name(), call.arguments(), &inputTables_.as<Record>()});
    }

    const Declaration& declaration_;
    Value inputTables_;
};

/// A declaration, and its function once a formula has named it.
class Entry {
public:
    explicit Entry(const Declaration& declaration) : declaration_(declaration) {}

    const Declaration& declaration() const { return declaration_; }
    const Value& function() const {
        std::call_once(once_, [this] { function_ = make<DeclaredFunction>(declaration_); });
        return function_;
    }

private:
    const Declaration& declaration_;
    mutable std::once_flag once_;
    mutable Value function_;
};

const Entry* findEntry(std::string_view name) {
    static const auto entries = [] {
        std::unordered_map<std::string_view, Entry> byName;
        for (const Family& family : families()) {
            for (const Declaration& declaration : family.declarations) {
                byName.try_emplace(declaration.name(), declaration);
            }
        }
        return byName;
    }();
    const auto found = entries.find(name);
    return found == entries.end() ? nullptr : &found->second;
}

/// The value with its name in the library as metadata, which queries over `#shared` read.
Value documented(const Value& value, std::string_view name, std::vector<Field> more = {}) {
    more.insert(more.begin(), {u"Documentation.Name", Text::fromUtf8(name)});
    return value.annotated(makeRecord(std::move(more)), {});
}

Value enumerationType(const Enumeration& enumeration) {
    std::vector<Value> members;
    for (const Enumerator& member : enumeration.members) {
        members.push_back(
            documented(numberOf(member.value), message("{}.{}", enumeration.name, member.name)));
    }
    return documented(primitiveType(TypeKind::Number), message("{}.Type", enumeration.name),
                      {{u"Documentation.Description", Text::fromUtf8(enumeration.description)},
                       {u"Documentation.AllowedValues", makeList(std::move(members))}});
}

/// `Order.Ascending`, or `Order.Type`.
std::optional<Value> enumerationValue(std::string_view name) {
    const std::size_t dot = name.find('.');
    const auto enumeration =
        std::ranges::find(enumerations(), name.substr(0, dot), &Enumeration::name);
    if (dot == std::string_view::npos || enumeration == enumerations().end()) {
        return std::nullopt;
    }
    name.remove_prefix(dot + 1);
    if (name == "Type") {
        return enumerationType(*enumeration);
    }
    const auto member = std::ranges::find(enumeration->members, name, &Enumerator::name);
    return member == enumeration->members.end() ? std::nullopt
                                                : std::optional(numberOf(member->value));
}

} // namespace

const Record& Call::inputTables() const {
    if (!inputTables_) {
        fail("{} sees the workbook only where a formula names it directly.", name_);
    }
    return *inputTables_;
}

const std::vector<Family>& families() {
    static const std::vector<Family> all = [] {
        std::vector<Family> joined;
        for (const auto part : {valueFamilies, scalarFamilies, listFamilies, textFamilies,
                                binaryFamilies, sourceFamilies, tableFamilies}) {
            std::ranges::copy(part(), std::back_inserter(joined));
        }
        return joined;
    }();
    return all;
}

const Declaration* findDeclaration(std::string_view name) {
    const Entry* entry = findEntry(name);
    return entry ? &entry->declaration() : nullptr;
}

std::optional<Value> libraryValue(std::string_view name) {
    if (const Entry* entry = findEntry(name)) {
        const bool isFunction = entry->declaration().signature[name.size()] == '(';
        return isFunction ? std::optional(entry->function()) : std::nullopt;
    }
    const std::optional<Value> type = namedType(name);
    return type ? documented(*type, name) : enumerationValue(name);
}

Value constantValue(Context& context, const Declaration& constant) {
    return constant.body({context, constant.name(), {}});
}

const Function& libraryFunction(std::string_view name) {
    const Entry* entry = findEntry(name);
    if (!entry) {
        throw std::logic_error(message("The library has no function {}.", name));
    }
    return entry->function().as<Function>();
}

std::string_view libraryNameOf(const Function& function) {
    const auto* declared = dynamic_cast<const DeclaredFunction*>(&function);
    return declared ? declared->name() : std::string_view();
}

Value withInputTables(const Declaration& declaration, Value inputTables) {
    return make<DeclaredFunction>(declaration, std::move(inputTables));
}

const std::vector<std::string>& libraryNames() {
    static const std::vector<std::string> all = [] {
        std::vector<std::string> names = typeNames();
        for (const Family& family : families()) {
            for (const Declaration& declaration : family.declarations) {
                names.emplace_back(declaration.name());
            }
        }
        for (const Enumeration& enumeration : enumerations()) {
            names.push_back(message("{}.Type", enumeration.name));
            for (const Enumerator& member : enumeration.members) {
                names.push_back(message("{}.{}", enumeration.name, member.name));
            }
        }
        std::ranges::sort(names);
        return names;
    }();
    return all;
}

} // namespace cascade::m
