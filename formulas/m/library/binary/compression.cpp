#include "m/library/binary/compression.h"

#include "core/runtime/function_ref.h"
#include "m/values/errors.h"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>

namespace cascade::m {
namespace {

constexpr std::string_view gzipSignature = "\x1f\x8b";

/// zlib takes the wrapping as an offset to the size of its window.
int windowBits(Compression compression) {
    return compression == Compression::GZip ? MAX_WBITS + 16 : -MAX_WBITS;
}

z_stream streamOver(std::string_view bytes) {
    static_assert(limits::binaryLength <= UINT_MAX);
    return {.next_in = reinterpret_cast<const Bytef*>(bytes.data()),
            .avail_in = static_cast<uInt>(bytes.size())};
}

/// Ends the stream, however the work on it does.
using StreamGuard = std::unique_ptr<z_stream, int (*)(z_stream*)>;

/// Runs `step` until it gives a status other than Z_OK, and hands each block of output to `take`.
int pump(const Context& context, z_stream& stream, FunctionRef<int()> step,
         FunctionRef<void(std::string_view)> take) {
    std::array<char, 16384> block;
    int status = Z_OK;
    while (status == Z_OK) {
        context.checkCancelled();
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        status = step();
        take({block.data(), block.size() - stream.avail_out});
    }
    if (status == Z_MEM_ERROR) {
        throw std::bad_alloc();
    }
    return status;
}

void inflateAll(const Context& context, std::string_view bytes, Compression compression,
                FunctionRef<void(std::string_view)> take) {
    z_stream stream = streamOver(bytes);
    if (inflateInit2(&stream, windowBits(compression)) != Z_OK) {
        throw std::bad_alloc();
    }
    const StreamGuard guard(&stream, inflateEnd);
    const auto step = [&] {
        const int status = inflate(&stream, Z_NO_FLUSH);
        // A gzip file may be several streams, one after another.
        const bool continues =
            status == Z_STREAM_END && compression == Compression::GZip &&
            bytes.substr(bytes.size() - stream.avail_in).starts_with(gzipSignature);
        return continues ? inflateReset(&stream) : status;
    };
    if (pump(context, stream, step, take) != Z_STREAM_END) {
        raiseError(Reason::DataFormat,
                   message("The binary is not valid {} data: {}.",
                           compression == Compression::GZip ? "gzip" : "deflate",
                           stream.msg ? stream.msg : "it ends too soon"));
    }
}

} // namespace

std::string compress(const Context& context, std::string_view bytes, Compression compression) {
    if (bytes.empty()) {
        return {}; // .NET writes not even a header.
    }
    constexpr int memoryLevel = 8; // zlib's default, and .NET's.
    z_stream stream = streamOver(bytes);
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, windowBits(compression),
                     memoryLevel, Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc();
    }
    const StreamGuard guard(&stream, deflateEnd);
    std::string packed;
    pump(
        context, stream, [&] { return deflate(&stream, Z_FINISH); },
        [&](std::string_view block) { packed += block; });
    return packed;
}

std::string decompress(const Context& context, std::string_view bytes, Compression compression) {
    if (bytes.empty()) {
        return {};
    }
    // Deflate expands about a thousandfold at most. Input that could pass the limit is measured
    // first, so that refusing it takes no memory.
    constexpr std::size_t greatestRatio = 1'032;
    std::size_t size = 0;
    if (bytes.size() > limits::binaryLength / greatestRatio) {
        inflateAll(context, bytes, compression, [&](std::string_view block) {
            size += block.size();
            limits::checkBinaryLength(static_cast<double>(size));
        });
    }
    std::string plain;
    plain.reserve(size);
    inflateAll(context, bytes, compression, [&](std::string_view block) { plain += block; });
    return plain;
}

} // namespace cascade::m
