#include "app/training/eavesdropper.h"

#include "media/voice_streams.h"
#include "mikey/derivations.h"

#include <algorithm>

namespace muster::app {
namespace {

template <typename Type>
void keepOnce(std::vector<Type>& kept, Type value)
{
    if (std::ranges::find(kept, value) == kept.end()) {
        kept.push_back(std::move(value));
    }
}

} // namespace

void Eavesdropper::copy(const radio::RadioState& state)
{
    overhear(state);
    for (const radio::GroupKey& held : state.groupKeys) {
        keepOnce(m_keys, {held.key, held.id});
    }
    for (const radio::RegroupKey& held : state.regroupKeys) {
        keepOnce(m_keys, {mikey::Gmk(held.key.reveal()), mikey::GmkId(held.id)});
        keepOnce(m_seeds, {held.seed, held.regroup});
    }
}

void Eavesdropper::overhear(const radio::RadioState& state)
{
    for (const radio::GroupKey& held : state.groupKeys) {
        m_rands[held.id] = held.rand;
    }
    for (const radio::RegroupKey& held : state.regroupKeys) {
        m_rands[mikey::GmkId(held.id)] = held.rand;
    }
}

std::vector<mikey::Gmk> Eavesdropper::candidates() const
{
    std::vector<mikey::Gmk> keys;
    for (const auto& [key, id] : m_keys) {
        keys.push_back(key);
        for (const auto& [seed, regroup] : m_seeds) {
            keys.emplace_back(mikey::deriveRgk(key, seed, id, regroup.utf8()).reveal());
        }
    }
    return keys;
}

std::optional<Bytes> Eavesdropper::open(ByteView packet) const
{
    const mikey::GmkId id = media::readProtectedPacket(packet).keyId;
    const auto rand = m_rands.find(id);
    if (rand == m_rands.end()) {
        throw Error(ErrorCode::NotFound, "The RAND of key " + id.toHex() + " has not been overheard.");
    }
    for (const mikey::Gmk& key : candidates()) {
        try {
            return media::Receiver({key, id, rand->second}, mikey::CryptoSession::McpttGroup).open(packet);
        } catch (const Error& error) {
            if (error.code() != ErrorCode::CannotDecrypt) {
                throw;
            }
        }
    }
    return std::nullopt;
}

} // namespace muster::app
