#pragma once

#include "core/values/value.h"

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cascade {

class Culture;

/// One of Excel's formats for numbers (`#,##0.00;(#,##0.00)`) or for dates (`ddd d mmm, h:mm`), as
/// far as Power Fx has them: no colours, conditions, fractions or padding.
///
/// A format is in the dot form (see format_separators.h), unless it begins with a language:
/// `[$-fr-FR]# ##0,00` is written with French separators, and always writes French.
class ExcelFormat {
public:
    /// Whose ways are followed. Among dates and times, `/` and `:` are the culture's separators in
    /// Excel, and themselves in Power Fx. There a negative Float that rounds to zero keeps its
    /// sign.
    enum class Host : std::uint8_t { Excel, PowerFx };

    explicit ExcelFormat(std::u16string_view format, Host host = Host::Excel);

    /// What is wrong with the format, as a sentence. Empty if nothing is.
    const std::string& fault() const { return fault_; }
    bool showsMoments() const { return showsMoments_; }
    bool namesLanguage() const { return language_ != nullptr; }

    /// .NET's custom formats for what is positive, negative and zero. Empty defers to the first.
    const std::array<std::u16string, 3>& sections() const { return sections_; }

    /// Writes a number, date, time or duration; serial numbers and dates stand for each other.
    /// Empty for a faulty format, any other value, a date outside the years 1 to 9999, or more
    /// than seven places of a second.
    std::optional<std::u16string> write(const Value& value, const Culture& culture) const;

    bool operator==(const ExcelFormat&) const = default;

private:
    void read(std::u16string_view format);
    std::optional<std::u16string> writeMoment(DateTime moment, const Culture& culture) const;

    Host host_;
    std::string fault_;
    std::shared_ptr<const Culture> language_;
    bool showsMoments_ = false;
    std::array<std::u16string, 3> sections_;
};

} // namespace cascade
