#include "powerfx/evaluation/memoized_node.h"

#include "powerfx/values/operators.h"
#include "tables/table.h"

#include <algorithm>
#include <unordered_map>

namespace cascade::powerfx {
namespace {

using Key = std::vector<Value>;

struct KeyHash {
    std::size_t operator()(const Key& key) const {
        std::size_t hash = 0;
        for (const Value& part : key) {
            hash = hash * 31 + (part.is(Kind::Table) ? std::hash<const Table*>()(&part.as<Table>())
                                                     : hashOf(part));
        }
        return hash;
    }
};

/// Stricter than `=`, so that no formula can tell two such keys apart.
struct SameKey {
    bool operator()(const Key& first, const Key& second) const {
        return std::ranges::equal(first, second, [](const Value& left, const Value& right) {
            return left.isIdenticalTo(right) ||
                   ((left.is(Kind::Text) || left.is(Kind::Guid)) && areEqual(left, right));
        });
    }
};

/// Values that are equal but not the same would all share a hash.
bool canBeKey(const Value& value) {
    return !value.isError() && !value.is(Kind::Record) && !value.is(Kind::List) &&
           !value.is(Kind::Function);
}

std::size_t rowsIn(const Value& value) {
    return value.is(Kind::Table) ? value.as<Table>().rowCount() : 0;
}

/// Bounded in size. If it fills up before it has paid its way, it is given up.
class KnownResults final : public Object {
public:
    explicit KnownResults(std::uint64_t stamp) : stamp_(stamp) {}

    std::uint64_t stamp() const { return stamp_; }
    bool isGivenUp() const { return isFull() && results_.empty(); }

    const Value* find(const Key& key) {
        const auto found = results_.find(key);
        if (found == results_.end()) {
            return nullptr;
        }
        ++hits_;
        return &found->second;
    }

    void add(Key key, const Value& result) {
        if (isFull()) {
            return;
        }
        weight_ += weightOfEntry + rowsIn(result);
        for (const Value& part : key) {
            weight_ += rowsIn(part);
        }
        results_.emplace(std::move(key), result);
        if (isFull() && hits_ < results_.size()) {
            results_.clear();
        }
    }

private:
    /// In rows of the tables that are kept alive.
    static constexpr std::size_t weightOfEntry = 64;
    static constexpr std::size_t greatestWeight = std::size_t{1} << 22;

    bool isFull() const { return weight_ >= greatestWeight; }

    std::uint64_t stamp_;
    std::unordered_map<Key, Value, KeyHash, SameKey> results_;
    std::size_t hits_ = 0;
    std::size_t weight_ = 0;
};

struct MemoizedNode final : Node {
    using Node::Node;

    Value evaluate(Frame& frame) const override {
        KnownResults& known = resultsIn(frame);
        Key key;
        for (std::size_t part = 0; part < keys.size() && !known.isGivenUp(); ++part) {
            key.push_back(frame.scope(keys[part].scope).field(*keys[part].field));
        }
        if (key.empty() || !std::ranges::all_of(key, canBeKey)) {
            return operand->evaluate(frame);
        }
        if (const Value* result = known.find(key)) {
            return *result;
        }
        Value result = operand->evaluate(frame);
        // Only by running a user's function do we learn whether it draws random numbers.
        if (!uses.callsUserFunction || !frame.context().outsideReads().random) {
            known.add(std::move(key), result);
        }
        return result;
    }

    KnownResults& resultsIn(Frame& frame) const {
        const std::uint64_t stamp = frame.stampOf(outerScopes);
        Ref<Object>& held = frame.keptResults(slot);
        if (!held || static_cast<KnownResults&>(*held).stamp() != stamp) {
            held = make<KnownResults>(stamp);
        }
        return static_cast<KnownResults&>(*held);
    }

    NodeRef operand;
    std::vector<ScopeRead> keys;
    std::uint32_t outerScopes = 0;
    std::uint32_t slot = 0;
};

} // namespace

NodeRef memoized(NodeRef node, std::vector<ScopeRead> keys, std::uint32_t outerScopes,
                 std::uint32_t slot) {
    const auto result = make<MemoizedNode>(node->type, node->span);
    result->uses = node->uses;
    result->operand = std::move(node);
    result->keys = std::move(keys);
    result->outerScopes = outerScopes;
    result->slot = slot;
    return result;
}

const Node& withoutMemo(const Node& node) {
    const auto* memoized = dynamic_cast<const MemoizedNode*>(&node);
    return memoized ? *memoized->operand : node;
}

} // namespace cascade::powerfx
