#pragma once

#include <memory>
#include <optional>

namespace cascade {

/// An optional, immutable value that takes little room where it is absent.
template <typename Content>
class Boxed {
public:
    Boxed() = default;
    Boxed(Content content) : content_(std::make_shared<const Content>(std::move(content))) {}
    Boxed(std::optional<Content> content) : Boxed(content ? Boxed(std::move(*content)) : Boxed()) {}

    explicit operator bool() const { return content_ != nullptr; }
    const Content& operator*() const { return *content_; }
    const Content* operator->() const { return content_.get(); }

    bool operator==(const Boxed& other) const {
        return content_ == other.content_ || (*this && other && **this == *other);
    }

private:
    std::shared_ptr<const Content> content_;
};

} // namespace cascade
