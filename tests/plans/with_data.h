#pragma once

#include "core/text/message.h"
#include "core/values/binary.h"
#include "m/language.h"
#include "powerfx/language.h"
#include "support/standalone.h"

#include <array>
#include <atomic>
#include <stdexcept>

namespace cascade::testing {

/// A file that repeats `body` after `head` until it has `size` bytes, and counts what is read.
class CountedBytes final : public ByteSource {
public:
    CountedBytes(std::string head, std::string body, std::uint64_t size)
        : head_(std::move(head)), body_(std::move(body)), size_(size) {}
    explicit CountedBytes(std::string bytes) : head_(std::move(bytes)), size_(head_.size()) {}

    std::uint64_t size() const override { return size_; }
    void read(std::uint64_t offset, std::span<char> bytes) const override {
        bytesRead += bytes.size();
        for (char& byte : bytes) {
            byte = offset < head_.size() ? head_[offset]
                                         : body_[(offset - head_.size()) % body_.size()];
            ++offset;
        }
    }

    mutable std::atomic<std::uint64_t> bytesRead = 0;

private:
    std::string head_;
    std::string body_;
    std::uint64_t size_;
};

/// Runs a formula in which `Data` is the value, as the language sees it.
inline Result runOver(const Language& language, const std::string& formula, const Value& data,
                      Context& context) {
    const Result input = language.adopt(data, context);
    const std::array variables{HostVariable{u"Data", 0, input.type.get()}};
    NoCells resolver;
    const Compilation compiled =
        language.compile(toUtf16(formula), resolver, {.variables = variables});
    if (!compiled.diagnostics.empty()) {
        throw std::logic_error(formula + ": " + compiled.diagnostics[0].message);
    }
    return {compiled.program->run(context, {&input.value, 1}), compiled.type};
}

/// Every file is a stream of many chunks, and none is held unasked.
constexpr StreamSizes tinySizes{.chunkBytes = 512, .heldBytes = 0, .heldRows = 10};

} // namespace cascade::testing
