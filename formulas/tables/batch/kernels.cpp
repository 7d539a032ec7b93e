#include "tables/batch/kernels.h"

#include "core/runtime/cancel_ticker.h"
#include "core/text/text_search.h"
#include "culture/characters.h"
#include "tables/small_decimal.h"

#include <cmath>

namespace cascade::batch {
namespace {

using Integer = Cells::Integer;
using Logical = Cells::Logical;

template <typename Result, typename Element, typename Work>
Cells mapped(Kind kind, const Cells& operand, const Work& work) {
    Cells cells(kind, operand.size());
    const std::span<const Element> source = operand.elements<Element>();
    Result* const target = cells.elements<Result>().data();
    for (std::size_t row = 0; row < source.size(); ++row) {
        target[row] = work(source[row]);
    }
    return cells;
}

template <typename Result, typename Element, typename Work>
Cells zipped(Kind kind, const Cells& left, const Cells& right, const Work& work) {
    Cells cells(kind, left.size());
    const std::span<const Element> first = left.elements<Element>();
    const Element* const second = right.elements<Element>().data();
    Result* const target = cells.elements<Result>().data();
    for (std::size_t row = 0; row < first.size(); ++row) {
        target[row] = work(first[row], second[row]);
    }
    return cells;
}

/// Whether the Decimals are all whole, which makes their bits order as they do.
bool areWhole(const Cells& decimals) {
    Integer allBits = 0;
    for (const Integer bits : decimals.elements<Integer>()) {
        allBits |= bits;
    }
    return SmallDecimal::fromBits(allBits).scale() == 0;
}

Cells numbersOf(const Cells& decimals) {
    if (areWhole(decimals)) {
        return mapped<double, Integer>(Kind::Number, decimals, [](Integer bits) {
            return static_cast<double>(SmallDecimal::fromBits(bits).coefficient());
        });
    }
    return mapped<double, Integer>(Kind::Number, decimals, [](Integer bits) {
        return SmallDecimal::fromBits(bits).toDouble();
    });
}

Cells wholeDecimalsOf(const Cells& numbers) {
    Cells cells(Kind::Decimal, numbers.size());
    const std::span<const double> source = numbers.elements<double>();
    const std::span<Integer> target = cells.elements<Integer>();
    for (std::size_t row = 0; row < source.size(); ++row) {
        const auto whole = static_cast<Integer>(std::abs(source[row]) < 0x1p53 ? source[row] : 0);
        target[row] = SmallDecimal::of(whole, 0)->bits();
        if (static_cast<double>(whole) != source[row]) {
            cells.setState(row, CellState::Unknown);
        }
    }
    return cells;
}

template <typename Element, typename KeyOf = std::identity>
std::optional<Cells> compared(Kernel kernel, const Cells& left, const Cells& right,
                              const KeyOf& keyOf = {}) {
    const auto by = [&](const Cells& first, const Cells& second, const auto& holds) {
        return zipped<Logical, Element>(Kind::Logical, first, second, [&](auto one, auto other) {
            return holds(keyOf(one), keyOf(other));
        });
    };
    switch (kernel) {
    case Kernel::Equal:
        return by(left, right, std::equal_to());
    case Kernel::NotEqual:
        return by(left, right, std::not_equal_to());
    case Kernel::Less:
        return by(left, right, std::less());
    case Kernel::LessOrEqual:
        return by(left, right, std::less_equal());
    case Kernel::Greater:
        return by(right, left, std::less());
    case Kernel::GreaterOrEqual:
        return by(right, left, std::less_equal());
    default:
        return std::nullopt;
    }
}

std::optional<Cells> ofNumbers(Kernel kernel, const Cells& left, const Cells& right) {
    const auto by = [&](const auto& work) {
        // A double is not finite if its exponent is all ones, so that adding one carries.
        constexpr std::uint64_t exponent = 0x7FF0'0000'0000'0000;
        constexpr std::uint64_t one = 0x0010'0000'0000'0000;
        std::uint64_t carries = 0;
        Cells cells = zipped<double, double>(Kind::Number, left, right, [&](double a, double b) {
            const double result = work(a, b);
            carries |= (std::bit_cast<std::uint64_t>(result) & exponent) + one;
            return result;
        });
        for (std::size_t row = 0; carries >> 63 != 0 && row < cells.size(); ++row) {
            if (!std::isfinite(cells.elements<double>()[row])) {
                cells.setState(row, CellState::Unknown);
            }
        }
        return cells;
    };
    switch (kernel) {
    case Kernel::Add:
        return by(std::plus());
    case Kernel::Subtract:
        return by(std::minus());
    case Kernel::Multiply:
        return by(std::multiplies());
    case Kernel::Divide:
        return by(std::divides());
    default:
        return compared<double>(kernel, left, right);
    }
}

std::optional<Cells> ofDecimals(Kernel kernel, const Cells& left, const Cells& right) {
    const auto by = [&](const auto& work) {
        Cells cells(Kind::Decimal, left.size());
        const std::span<const Integer> first = left.elements<Integer>();
        const std::span<const Integer> second = right.elements<Integer>();
        const std::span<Integer> target = cells.elements<Integer>();
        for (std::size_t row = 0; row < target.size(); ++row) {
            if (const std::optional<SmallDecimal> result =
                    work(SmallDecimal::fromBits(first[row]), SmallDecimal::fromBits(second[row]))) {
                target[row] = result->bits();
            } else {
                cells.setState(row, CellState::Unknown);
            }
        }
        return cells;
    };
    switch (kernel) {
    case Kernel::Add:
        return by([](SmallDecimal a, SmallDecimal b) { return a.plus(b); });
    case Kernel::Subtract:
        return by([](SmallDecimal a, SmallDecimal b) { return a.plus(-b); });
    case Kernel::Multiply:
        return by([](SmallDecimal a, SmallDecimal b) { return a.times(b); });
    default:
        return areWhole(left) && areWhole(right)
                   ? compared<Integer>(kernel, left, right)
                   : compared<Integer>(kernel, left, right,
                                       [](Integer bits) { return SmallDecimal::fromBits(bits); });
    }
}

std::optional<Cells> concatenated(const Cells& left, const Cells& right) {
    // Equal texts are found later, if the result is kept.
    TextPoolBuilder pool(TextPoolBuilder::Storage::Packed, 0);
    std::vector<TextCode> codes(left.size());
    std::u16string text;
    for (std::size_t row = 0; row < codes.size(); ++row) {
        const std::u16string_view first = left.texts().view(left.elements<TextCode>()[row]);
        const std::u16string_view second = right.texts().view(right.elements<TextCode>()[row]);
        if (first.size() + second.size() > longestText) {
            return std::nullopt;
        }
        codes[row] = pool.add(std::u16string_view(text.assign(first).append(second)));
    }
    return Cells(std::move(codes), pool.finish());
}

std::optional<Cells> ofTexts(Kernel kernel, const Cells& left, const Cells& right) {
    CancelTicker ticker;
    const auto tested = [&](const auto& test) {
        return zipped<Logical, TextCode>(Kind::Logical, left, right, [&](TextCode a, TextCode b) {
            const std::u16string_view text = left.texts().view(a);
            ticker.pass(text.size());
            return test(text, right.texts().view(b));
        });
    };
    switch (kernel) {
    case Kernel::Concatenate:
        return concatenated(left, right);
    case Kernel::Equal:
        return tested(std::equal_to());
    case Kernel::NotEqual:
        return tested(std::not_equal_to());
    case Kernel::Contains:
        return tested([](auto text, auto part) { return findText(text, part) != nowhere; });
    case Kernel::StartsWith:
        return tested([](auto text, auto start) { return text.starts_with(start); });
    default:
        return std::nullopt;
    }
}

/// Leaves to the function those texts that it would change.
Cells alreadyTrimmed(Cells texts) {
    for (std::size_t row = 0; row < texts.size(); ++row) {
        const std::u16string_view text = texts.texts().view(texts.elements<TextCode>()[row]);
        if (!text.empty() && (isWhiteSpace(text.front()) || isWhiteSpace(text.back()))) {
            texts.setState(row, CellState::Unknown);
        }
    }
    return texts;
}

std::optional<Cells> ofTwo(const Scalar& scalar, const Cells& left, const Cells& right) {
    if (!scalar.hasExactDecimals && left.kind() == Kind::Decimal) {
        return ofTwo(scalar, numbersOf(left), right);
    }
    if (!scalar.hasExactDecimals && right.kind() == Kind::Decimal) {
        return ofTwo(scalar, left, numbersOf(right));
    }
    switch (left.kind() == right.kind() ? left.kind().value_or(Kind::Null) : Kind::Null) {
    case Kind::Null:
        return std::nullopt;
    case Kind::Logical:
        return compared<Logical>(scalar.kernel, left, right);
    case Kind::Number:
        return ofNumbers(scalar.kernel, left, right);
    case Kind::Decimal:
        return ofDecimals(scalar.kernel, left, right);
    case Kind::Text:
        return ofTexts(scalar.kernel, left, right);
    default:
        return compared<Integer>(scalar.kernel, left, right);
    }
}

std::optional<Cells> ofOne(Kernel kernel, const Cells& operand) {
    if (kernel == Kernel::Not && operand.kind() == Kind::Logical) {
        return mapped<Logical, Logical>(Kind::Logical, operand, std::logical_not());
    }
    if (kernel == Kernel::ToNumber && operand.kind() == Kind::Decimal) {
        return numbersOf(operand);
    }
    if (kernel == Kernel::ToDecimal && operand.kind() == Kind::Number) {
        return wholeDecimalsOf(operand);
    }
    if (kernel == Kernel::Length && operand.kind() == Kind::Text) {
        return mapped<double, TextCode>(Kind::Number, operand, [&operand](TextCode code) {
            return static_cast<double>(operand.texts().view(code).size());
        });
    }
    if (kernel == Kernel::Trim && operand.kind() == Kind::Text) {
        return alreadyTrimmed(operand);
    }
    return std::nullopt;
}

} // namespace

std::optional<Cells> runKernel(const Scalar& scalar, std::span<const Cells> operands) {
    if (scalar.kernel == Kernel::None) {
        return std::nullopt;
    }
    std::optional<Cells> cells = operands.size() == 1 ? ofOne(scalar.kernel, operands[0])
                                                      : ofTwo(scalar, operands[0], operands[1]);
    for (const Cells& operand : operands) {
        if (cells && !operand.states().empty()) {
            const std::span<const CellState> given = operand.states();
            const std::span<CellState> states = cells->editStates();
            for (std::size_t row = 0; row < states.size(); ++row) {
                states[row] = given[row] == CellState::Present ? states[row] : CellState::Unknown;
            }
        }
    }
    return cells;
}

} // namespace cascade::batch
