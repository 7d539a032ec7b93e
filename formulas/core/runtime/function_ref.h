#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

namespace cascade {

template <typename Signature>
class FunctionRef;

/// A callback for the length of one call: it neither owns nor allocates. Never store one.
template <typename Return, typename... Parameters>
class FunctionRef<Return(Parameters...)> {
public:
    template <std::invocable<Parameters...> Callable>
        requires(!std::same_as<Callable, FunctionRef>)
    FunctionRef(const Callable& callable) noexcept
        : callable_(&callable), invoke_([](const void* target, Parameters... arguments) -> Return {
              return (*static_cast<const Callable*>(target))(
                  std::forward<Parameters>(arguments)...);
          }) {}

    Return operator()(Parameters... arguments) const {
        return invoke_(callable_, std::forward<Parameters>(arguments)...);
    }

private:
    const void* callable_;
    Return (*invoke_)(const void*, Parameters...);
};

} // namespace cascade
