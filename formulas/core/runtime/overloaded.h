#pragma once

namespace cascade {

/// One callable made of several, for `std::visit`.
template <typename... Callables>
struct Overloaded : Callables... {
    using Callables::operator()...;
};

template <typename... Callables>
Overloaded(Callables...) -> Overloaded<Callables...>;

} // namespace cascade
