#include "calculation/transcript.h"

#include <algorithm>

namespace cascade {

Transcript::Transcript(Resolver& host, std::span<const BareName> names)
    : host_(host), names_(names) {}

Resolution Transcript::resolve(const Reference& reference) {
    using Topic = Pattern::Question::Topic;
    Resolution answer = host_.resolve(reference);
    isRepeatable_ = isRepeatable_ && answer.status != Resolution::Status::Refused;
    Pattern::Question& question = questions_.emplace_back(
        Pattern::Question{.topic = reference.callsLibraryName ? Topic::CalledCell : Topic::Cell,
                          .name = Text(reference.name),
                          .span = reference.span,
                          .isFound = answer.status == Resolution::Status::Found,
                          .input = answer.input,
                          .type = Ref(answer.type)});
    if (reference.sheet) {
        question.sheet = Text(*reference.sheet);
    }
    const auto bare = std::ranges::lower_bound(
        names_, reference.span.start, {}, [](const BareName& name) { return name.span.start; });
    if (question.isFound && bare != names_.end() && bare->span == reference.span) {
        question.bareName = bare - names_.begin();
    }
    return answer;
}

bool Transcript::isSheet(std::u16string_view name, Span span) {
    const bool answer = host_.isSheet(name, span);
    questions_.push_back({.topic = Pattern::Question::Topic::Sheet,
                          .name = Text(name),
                          .span = span,
                          .isFound = answer});
    return answer;
}

std::uint32_t Transcript::catalog(Catalog catalog) {
    isRepeatable_ = false;
    return host_.catalog(catalog);
}

Home Transcript::home() {
    isRepeatable_ = false;
    return host_.home();
}

std::vector<Text> Transcript::similarNames(std::u16string_view name) {
    isRepeatable_ = false;
    return host_.similarNames(name);
}

std::optional<Transcript::Pattern>
Transcript::pattern(const Compilation& compiled,
                    FunctionRef<bool(const StaticType*)> accepts) const {
    const auto isAcceptable = [accepts](const Pattern::Question& question) {
        return !question.isFound || question.topic == Pattern::Question::Topic::Sheet ||
               accepts(question.type.get());
    };
    if (!isRepeatable_ || !std::ranges::all_of(questions_, isAcceptable)) {
        return std::nullopt;
    }
    Pattern pattern;
    pattern.questions_ = questions_;
    pattern.localNames_ = compiled.localNames;
    for (const BareName& bare : names_) {
        pattern.fixedNames_.emplace_back(bare.name);
    }
    for (const Pattern::Question& question : questions_) {
        if (question.bareName) {
            pattern.fixedNames_[*question.bareName] = {};
        }
    }
    return pattern;
}

bool Transcript::Pattern::fits(std::span<const BareName> names, Resolver& host) const {
    const auto mayStand = [this](const BareName& bare, const Text& fixed) {
        return fixed.empty() ? std::count(localNames_.begin(), localNames_.end(), bare.name) == 0
                             : fixed == bare.name;
    };
    return std::ranges::equal(names, fixedNames_, mayStand) &&
           std::ranges::all_of(questions_, [&](const Question& question) {
               return answersAlike(
                   question,
                   question.bareName ? names[*question.bareName].name : question.name.view(), host);
           });
}

bool Transcript::Pattern::answersAlike(const Question& question, std::u16string_view name,
                                       Resolver& host) {
    if (question.topic == Question::Topic::Sheet) {
        return host.isSheet(name, question.span) == question.isFound;
    }
    Reference reference{.name = name,
                        .span = question.span,
                        .callsLibraryName = question.topic == Question::Topic::CalledCell};
    if (question.sheet) {
        reference.sheet = question.sheet->view();
    }
    const Resolution answer = host.resolve(reference);
    return question.isFound
               ? answer.status == Resolution::Status::Found && answer.input == question.input &&
                     sameType(answer.type, question.type.get())
               : answer.status == Resolution::Status::Missing;
}

} // namespace cascade
