#include "calculation/recording_resolver.h"

#include <algorithm>

namespace cascade {
namespace {

using Question = RecordedLookups::Question;

bool answersAlike(const Question& question, std::u16string_view name, Resolver& host) {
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

} // namespace

RecordingResolver::RecordingResolver(Resolver& host, std::span<const BareName> names)
    : host_(host), names_(names) {}

Resolution RecordingResolver::resolve(const Reference& reference) {
    using Topic = Question::Topic;
    Resolution answer = host_.resolve(reference);
    isRepeatable_ = isRepeatable_ && answer.status != Resolution::Status::Refused;
    Question& question = questions_.emplace_back(
        Question{.topic = reference.callsLibraryName ? Topic::CalledCell : Topic::Cell,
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

bool RecordingResolver::isSheet(std::u16string_view name, Span span) {
    const bool answer = host_.isSheet(name, span);
    questions_.push_back(
        {.topic = Question::Topic::Sheet, .name = Text(name), .span = span, .isFound = answer});
    return answer;
}

std::uint32_t RecordingResolver::catalog(Catalog catalog) {
    isRepeatable_ = false;
    return host_.catalog(catalog);
}

Home RecordingResolver::home() {
    isRepeatable_ = false;
    return host_.home();
}

std::vector<Text> RecordingResolver::similarNames(std::u16string_view name) {
    isRepeatable_ = false;
    return host_.similarNames(name);
}

std::optional<RecordedLookups>
RecordingResolver::lookups(const Compilation& compiled,
                           FunctionRef<bool(const StaticType*)> accepts) const {
    const auto isAcceptable = [accepts](const Question& question) {
        return !question.isFound || question.topic == Question::Topic::Sheet ||
               accepts(question.type.get());
    };
    if (!isRepeatable_ || !std::ranges::all_of(questions_, isAcceptable)) {
        return std::nullopt;
    }
    RecordedLookups recorded{.questions = questions_, .localNames = compiled.localNames};
    for (const BareName& bare : names_) {
        recorded.fixedNames.emplace_back(bare.name);
    }
    for (const Question& question : questions_) {
        if (question.bareName) {
            recorded.fixedNames[*question.bareName] = {};
        }
    }
    return recorded;
}

bool RecordedLookups::repeatFor(std::span<const BareName> names, Resolver& host) const {
    const auto mayStand = [this](const BareName& bare, const Text& fixed) {
        return fixed.empty() ? std::count(localNames.begin(), localNames.end(), bare.name) == 0
                             : fixed == bare.name;
    };
    return std::ranges::equal(names, fixedNames, mayStand) &&
           std::ranges::all_of(questions, [&](const Question& question) {
               return answersAlike(
                   question,
                   question.bareName ? names[*question.bareName].name : question.name.view(), host);
           });
}

} // namespace cascade
