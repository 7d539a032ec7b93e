#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cascade {

class Culture;

/// Which differences between texts count.
enum class Sensitivity : std::uint8_t { Letters, Accents, AccentsAndCase };

struct TextMatch {
    std::size_t offset = 0;
    std::size_t length = 0; ///< May differ from that of the text sought.
};

/// A culture's alphabetical order.
class Collation {
public:
    /// Lasts as long as the program. Finding it takes a lock, so keep it outside a loop.
    static const Collation& of(const Culture& culture,
                               Sensitivity sensitivity = Sensitivity::AccentsAndCase);

    Collation(const Culture& culture, Sensitivity sensitivity);
    Collation(const Collation&) = delete;
    Collation& operator=(const Collation&) = delete;
    ~Collation();

    std::weak_ordering compare(std::u16string_view left, std::u16string_view right) const;
    /// Bytes that compare, and can be hashed, as the texts compare.
    std::string sortKey(std::u16string_view text) const;

    /// The first match at or after `from`. Empty text matches at once.
    std::optional<TextMatch> find(std::u16string_view text, std::u16string_view sought,
                                  std::size_t from = 0) const;
    bool startsWith(std::u16string_view text, std::u16string_view prefix) const;
    bool endsWith(std::u16string_view text, std::u16string_view suffix) const;

private:
    struct Rules;

    std::unique_ptr<Rules> rules_;
};

/// `Crème` becomes `Creme`.
std::u16string withoutAccents(std::u16string_view text);

} // namespace cascade
