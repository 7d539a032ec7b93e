#include "m/library/sources/read_once.h"

#include "core/evaluation/source_cache.h"

namespace cascade::m {
namespace {

Value withWarnings(Context& context, const SourceCache::Document& document) {
    for (const std::string& warning : document.warnings) {
        context.warn(warning);
    }
    return document.value;
}

} // namespace

std::optional<Value> documentReadBefore(Context& context, const Value& contents,
                                        const std::string& reading) {
    SourceCache* cache = context.environment().sources.get();
    const auto document = cache && contents.is(Kind::Binary)
                              ? cache->findDocument(contents.as<Binary>(), reading)
                              : std::nullopt;
    return document ? std::optional(withWarnings(context, *document)) : std::nullopt;
}

Value readOnce(Context& context, const Value& contents, const std::string& reading,
               std::uint64_t bytesPerByte, FunctionRef<Value(Context&)> read) {
    SourceCache* cache = context.environment().sources.get();
    if (!cache || !contents.is(Kind::Binary)) {
        return read(context);
    }
    if (std::optional<Value> known = documentReadBefore(context, contents, reading)) {
        return std::move(*known);
    }
    // A Context of its own tells this reading's warnings from the formula's others.
    const Ref<Context> own = context.sibling();
    const Value value = outcomeOf([&] { return read(*own); });
    const SourceCache::Document document{value, own->warnings(),
                                         contents.as<Binary>().size() * bytesPerByte};
    if (!value.isError()) {
        cache->keepDocument(contents.as<Binary>(), reading, document);
    }
    return orRaise(withWarnings(context, document));
}

} // namespace cascade::m
