#include "m/library/view_errors.h"

#include "m/values/operators.h"

namespace cascade::m {
namespace {

/// In the metadata of the error's Detail.
constexpr std::u16string_view finalErrorMark = u"Table.ViewError";

} // namespace

Value viewError(const Call& call) {
    const Value detail = call.record(0).find(u"Detail").value_or(Value());
    Ref<const Record> metadata = makeRecord({{Text(finalErrorMark), true}});
    if (const Value own = detail.metadata(); !own.isNull()) {
        metadata = combineRecords(own.as<Record>(), *metadata);
    }
    return combineRecords(
        call.record(0),
        *makeRecord({{u"Detail", detail.annotated(metadata, detail.ascribedType())}}));
}

bool isViewError(const Value& error) {
    const Value metadata = error.as<Error>().detail.metadata();
    return !metadata.isNull() && metadata.as<Record>().names().contains(finalErrorMark);
}

} // namespace cascade::m
