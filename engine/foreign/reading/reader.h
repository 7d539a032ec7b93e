#pragma once

#include "foreign/reading/candidate.h"
#include "foreign/reading/extract.h"

#include <optional>

/// What each reader of another program's files takes and gives.
namespace cascade::foreign {

/// What an opening needs. The less, the quicker it is.
enum class Wanted : std::uint8_t { Everything, Queries };

/// The file is of a kind that can hold queries, and has none.
class NoQueries : public FileError {
public:
    explicit NoQueries(const FileError& error) : FileError(error) {}
};

/// Gives nothing, and throws nothing, unless the content is of its kind. Besides FileError it may
/// throw what the containers that it reads do: BadArchive, RaisedError and LimitExceeded.
using Reader = std::optional<Extract> (*)(Candidate&, Wanted);

} // namespace cascade::foreign
