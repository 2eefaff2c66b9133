#pragma once

#include "radio/radio_state.h"

#include <map>

namespace muster::app {

/// Whoever finds a lost radio: somebody who keeps all that it ever stored, and follows none of its rules.
class Eavesdropper {
public:
    /// Keeps every GMK, RGK and seed in the state, beside those from before.
    void copy(const radio::RadioState& state);
    /// Learns only what is no secret in another radio's state: the RAND of each key.
    void overhear(const radio::RadioState& state);

    /// The GMKs and RGKs that were copied.
    std::size_t keyCount() const { return m_keys.size(); }
    /// Tries each key, whatever its ID, and each RGK that a seed gives with any key. Throws `NotFound` if the RAND of
    /// the packet's key has not been overheard, since failing then would prove nothing.
    std::optional<Bytes> open(ByteView packet) const;

private:
    struct Copied {
        mikey::Gmk key;
        mikey::GmkId id;

        bool operator==(const Copied&) const = default;
    };
    struct Seed {
        mikey::RgkSeed seed;
        GroupId regroup;

        bool operator==(const Seed&) const = default;
    };

    std::vector<mikey::Gmk> candidates() const;

    std::vector<Copied> m_keys;
    std::vector<Seed> m_seeds;
    std::map<mikey::GmkId, mikey::Rand> m_rands;
};

} // namespace muster::app
