#pragma once

#include <atomic>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace cascade {

/// The base of everything that values share by reference count.
///
/// The count is inside the object so that a Value needs one pointer, and so that an object can
/// hand out a Ref to itself. Objects always live on the heap: create them with `make`.
class Object {
public:
    Object() = default;
    Object(const Object&) = delete;
    Object& operator=(const Object&) = delete;
    virtual ~Object() = default;

    void retain() const noexcept { references_.fetch_add(1, std::memory_order_relaxed); }

    void release() const noexcept {
        if (references_.fetch_sub(1, std::memory_order_acq_rel) == 1) {
            destroy();
        }
    }

    /// Whether more than one Ref or Value holds this object.
    bool isShared() const noexcept { return references_.load(std::memory_order_acquire) > 1; }

private:
    /// Deletes the object. A chain of any length is freed in bounded stack.
    void destroy() const noexcept;

    mutable std::atomic<std::uint32_t> references_ = 0;
};

/// A shared, possibly empty reference to an Object.
template <typename T>
class Ref {
public:
    Ref() = default;
    Ref(std::nullptr_t) noexcept {}

    explicit Ref(T* object) noexcept : object_(object) {
        if (object_) {
            object_->retain();
        }
    }

    Ref(const Ref& other) noexcept : Ref(other.object_) {}
    Ref(Ref&& other) noexcept : object_(other.detach()) {}

    template <typename Derived>
        requires std::convertible_to<Derived*, T*>
    Ref(Ref<Derived> other) noexcept : object_(other.detach()) {}

    ~Ref() {
        if (object_) {
            object_->release();
        }
    }

    Ref& operator=(Ref other) noexcept {
        std::swap(object_, other.object_);
        return *this;
    }

    T* get() const noexcept { return object_; }
    T& operator*() const noexcept { return *object_; }
    T* operator->() const noexcept { return object_; }
    explicit operator bool() const noexcept { return object_ != nullptr; }
    bool operator==(const Ref&) const = default;

    /// Gives the caller this reference's count, and leaves the Ref empty.
    T* detach() noexcept { return std::exchange(object_, nullptr); }

private:
    T* object_ = nullptr;
};

template <typename T, typename... Arguments>
Ref<T> make(Arguments&&... arguments) {
    return Ref<T>(new T(std::forward<Arguments>(arguments)...));
}

/// One more reference to an object that is already held.
template <typename T>
Ref<T> share(T& object) noexcept {
    return Ref<T>(&object);
}

} // namespace cascade
