#pragma once

#include "core/language/resolver.h"

#include <map>

namespace cascade::powerfx {

/// Lets a formula be bound again while the host hears each of its references once.
class RememberingResolver final : public Resolver {
public:
    explicit RememberingResolver(Resolver& host) : host_(host) {}

    Resolution resolve(const Reference& reference) override {
        const auto [known, isNew] = cells_.try_emplace(reference.span.start);
        if (isNew) {
            known->second = host_.resolve(reference);
        }
        return known->second;
    }
    bool isSheet(std::u16string_view name, Span span) override {
        const auto [known, isNew] = sheets_.try_emplace(span.start);
        if (isNew) {
            known->second = host_.isSheet(name, span);
        }
        return known->second;
    }
    std::uint32_t catalog(Catalog catalog) override { return host_.catalog(catalog); }
    Home home() override { return host_.home(); }
    std::vector<Text> similarNames(std::u16string_view name) override {
        return host_.similarNames(name);
    }

private:
    Resolver& host_;
    std::map<std::uint32_t, Resolution> cells_; ///< By where the name begins.
    std::map<std::uint32_t, bool> sheets_;
};

} // namespace cascade::powerfx
