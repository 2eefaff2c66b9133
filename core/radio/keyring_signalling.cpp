#include "radio/keyring.h"

// The part of the keyring that takes what the MC service server sends: TS 33.180 clauses 5.8, 5.9 and 11.2.
namespace muster::radio {

media::SignallingKey Keyring::openCsk(ByteView message, const std::string& server, Instant now)
{
    constexpr std::chrono::minutes oldestDownload{5};
    const mikey::OpenedMessage opened = openFrom(server, message);
    if (opened.isGroupKey || !opened.keyId.hasPurpose(mikey::Purpose::Csk) || opened.revoked) {
        throw Error(ErrorCode::InvalidKey, "The message carries no live CSK.");
    }
    if (std::chrono::abs(opened.time - now) > oldestDownload) {
        throw Error(ErrorCode::Replayed, "By its clock, the CSK was not sent just now.");
    }
    return {opened.key, opened.keyId, opened.rand};
}

void Keyring::receiveMusik(const GroupId& group, ByteView message, const std::string& server, Instant now)
{
    const mikey::OpenedMessage opened = openFrom(server, message);
    const mikey::KeyParameters& parameters = opened.parameters;
    if (opened.isGroupKey || !opened.keyId.hasPurpose(mikey::Purpose::Musik)) {
        throw Error(ErrorCode::InvalidKey, "The message carries no MuSiK.");
    }
    if (opened.revoked) {
        m_state.revoked.emplace(opened.keyId);
        std::erase_if(m_state.musiks, [&](const Musik& key) { return key.id == opened.keyId; });
        return;
    }
    const std::string name = "key " + opened.keyId.toHex();
    if (!parameters.groupIds.empty() && std::ranges::count(parameters.groupIds, group.utf8()) == 0) {
        throw Error(ErrorCode::InvalidKey, "The key message does not name this group.");
    }
    if (m_state.revoked.contains(mikey::GmkId(opened.keyId))) {
        throw Error(ErrorCode::RevokedKey, "It was told earlier that " + name + " is revoked.");
    }
    if (now >= parameters.expiry.value_or(Instant::max())) {
        throw Error(ErrorCode::Expired, "By its clock, " + name + " has already expired.");
    }

    // The overlap with the key before it runs from now, however far back the site has dated it.
    const Instant starts = parameters.activation > opened.time ? *parameters.activation : now;
    const Musik key{{opened.key, opened.keyId, opened.rand}, group, starts, parameters.expiry};
    const auto held = std::ranges::find(m_state.musiks, key.id, &Musik::id);
    if (held == m_state.musiks.end()) {
        m_state.musiks.push_back(key);
    } else if (held->key == key.key && held->group == group) {
        held->expiry = key.expiry;
    } else {
        throw Error(ErrorCode::DuplicateKey, "It already has another " + name + '.');
    }
}

void Keyring::receiveBearer(const documents::Announcement& bearer)
{
    std::erase_if(m_state.bearers, [&](const documents::Announcement& held) { return held.tmgi == bearer.tmgi; });
    if (!bearer.areas.empty()) {
        m_state.bearers.push_back(bearer);
    }
}

void Keyring::receiveInterSd(const Bytes& payload)
{
    constexpr std::size_t mostKept = 16;
    if (m_state.interSd.size() >= mostKept) {
        m_state.interSd.erase(m_state.interSd.begin());
    }
    m_state.interSd.push_back(payload);
}

} // namespace muster::radio
