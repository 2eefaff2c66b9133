#include "radio/keyring.h"

#include "mikey/derivations.h"

namespace muster::radio {
namespace {

Error inDispatchersWords(const Error& error, const std::string& signer)
{
    switch (error.code()) {
    case ErrorCode::Malformed: return {error.code(), "The key message arrived damaged."};
    case ErrorCode::Unsupported: return {error.code(), "It cannot read this kind of key message."};
    case ErrorCode::UnknownKms: return {error.code(), "It does not know the KMS behind the key message."};
    case ErrorCode::BadSignature: return {error.code(), "The key message's signature is wrong."};
    case ErrorCode::WrongSigner: return {error.code(), "The key was not signed by its " + signer + '.'};
    case ErrorCode::NotForThisKey: return {error.code(), "The key was sealed for another user."};
    case ErrorCode::Expired: return {error.code(), "Its KMS keys have expired."};
    case ErrorCode::CannotDecrypt: return {error.code(), "Its KMS keys do not open the key message."};
    default: return error;
    }
}

Error duplicateOf(const std::string& keyId)
{
    return {ErrorCode::DuplicateKey, "It already has another key with the ID " + keyId + '.'};
}

GroupKey groupKeyFrom(const mikey::OpenedMessage& opened, const GroupId& group, const Bytes& message)
{
    return {.group = group,
            .id = mikey::GmkId(opened.keyId),
            .key = mikey::Gmk(opened.key.reveal()),
            .rand = opened.rand,
            .message = message,
            .sealedAt = opened.time,
            .activation = opened.parameters.activation,
            .expiry = opened.parameters.expiry};
}

// A key whose message is dated no earlier than its activation is in force at the site, and so here too, however slow
// the radio's clock is. If several are, the later ones take over from the earliest by their times.
void putEarliestInForce(std::vector<GroupKey>& keys)
{
    const auto isInForce = [](const GroupKey& key) { return key.activation <= key.sealedAt; };
    std::optional<Instant> earliest = Instant::max();
    for (const GroupKey& key : keys) {
        earliest = isInForce(key) ? std::min(earliest, key.activation) : earliest;
    }
    for (GroupKey& key : keys) {
        if (key.activation == earliest) {
            key.activation.reset();
        }
    }
}

/// Drops from `items` those whose ID is not in `later`.
template <typename Item>
void keepOnlyThoseIn(std::vector<Item>& items, const std::vector<Item>& later)
{
    std::erase_if(items, [&](const Item& item) { return std::ranges::find(later, item.id, &Item::id) == later.end(); });
}

} // namespace

Keyring::Keyring(RadioState state, std::string gmsIdentity, crypto::SakkeUse use)
    : m_state(std::move(state)), m_gmsIdentity(std::move(gmsIdentity)), m_use(use)
{
}

void Keyring::setCertificate(const mikey::KmsCertificate& certificate)
{
    if (m_state.kms != certificate) {
        m_state.kms = certificate;
        m_state.keySets.clear();
        m_opener.reset();
    }
}

void Keyring::addKeySet(const mikey::KeySet& keySet)
{
    if (m_state.keySet(keySet.uri, keySet.periodNumber) == nullptr) {
        m_state.keySets.push_back(keySet);
        m_opener.reset();
    }
}

void Keyring::receiveGroupKeys(const GroupId& group, const std::vector<Bytes>& messages, Instant now)
{
    std::vector<GroupKey> listed;
    std::optional<Error> firstFault;
    for (const Bytes& message : messages) {
        try {
            const mikey::OpenedMessage opened = open(message, group);
            if (opened.revoked) {
                revoke(group, mikey::GmkId(opened.keyId), opened.parameters.groupIds);
            } else {
                listed.push_back(groupKeyFrom(opened, group, message));
            }
        } catch (const Error& fault) {
            firstFault = firstFault.value_or(fault);
        }
    }
    if (firstFault) {
        throw Error(*firstFault);
    }
    if (m_state.group(group) == nullptr) {
        throw Error(ErrorCode::NotFound, "Its profile does not list this group.");
    }
    activateDue(timeAgreedWithSite(now));
    putEarliestInForce(listed);
    for (const GroupKey& key : listed) {
        checkIsNew(key, listed, now);
        checkIsNoStepBack(key, now);
    }

    for (GroupKey& held : m_state.groupKeys) {
        if (held.group == group && !held.supersededAt &&
            std::ranges::find(listed, held.id, &GroupKey::id) == listed.end()) {
            held.supersededAt = now;
        }
    }
    const bool listsActiveKey = std::ranges::any_of(listed, [](const GroupKey& key) { return !key.activation; });
    for (const GroupKey& key : listed) {
        keep(key, listsActiveKey);
    }
    activateDue(timeAgreedWithSite(now));
    for (const GroupKey& key : listed) {
        checkIsHeard(key.id, now);
    }
}

// A radio whose clock runs far ahead is deaf to the key that the others still talk with, and must not confirm it.
void Keyring::checkIsHeard(mikey::GmkId id, Instant now) const
{
    if (const GroupKey& key = *m_state.groupKey(id); !key.supersededAt && m_state.useOf(key, now) == KeyUse::Spent) {
        throw Error(ErrorCode::Expired, "By its clock, key " + id.toHex() + " has already been replaced.");
    }
}

mikey::OpenedMessage Keyring::openFrom(const std::string& signer, ByteView message)
{
    if (!m_state.kms || m_state.keySets.empty()) {
        throw Error(ErrorCode::NoKey, "It has no keys from the KMS.");
    }
    try {
        if (!m_opener) {
            m_opener = std::make_shared<mikey::Opener>(std::vector{*m_state.kms}, m_state.keySets, m_use);
        }
        mikey::OpenedMessage opened = m_opener->open(message, {.initiator = signer});
        m_siteTime = opened.time;
        return opened;
    } catch (const Error& error) {
        throw inDispatchersWords(error, signer == m_gmsIdentity ? "GMS" : "server");
    }
}

mikey::OpenedMessage Keyring::open(ByteView message, const GroupId& group)
{
    mikey::OpenedMessage opened = openFrom(m_gmsIdentity, message);
    if (!opened.isGroupKey) {
        throw Error(ErrorCode::InvalidKey, "The message carries no group key.");
    }
    if (opened.keyId.tag() > static_cast<std::uint8_t>(mikey::DraftPurpose::PrivateCall)) {
        throw Error(ErrorCode::Unsupported, "It does not know what key " + opened.keyId.toHex() + " is for.");
    }
    // A bare all-zero key is how the early draft revokes, and it has no place for a group.
    const std::vector<std::string>& named = opened.parameters.groupIds;
    if (std::ranges::find(named, group.utf8()) == named.end() && !(opened.revoked && named.empty())) {
        throw Error(ErrorCode::InvalidKey, "The key message does not name this group.");
    }
    return opened;
}

void Keyring::revoke(const GroupId& group, mikey::GmkId id, const std::vector<std::string>& named)
{
    if (const GroupKey* held = m_state.groupKey(id); held != nullptr && held->group != group) {
        throw duplicateOf(id.toHex());
    }
    m_state.revoked.insert(id);
    std::erase_if(m_state.groupKeys, [&](const GroupKey& key) { return key.id == id; });
    std::erase_if(m_state.regroupKeys, [&](const RegroupKey& key) {
        return key.preconfiguredGroup == group && m_state.revoked.contains(key.gmkId) &&
               std::ranges::find(named, key.regroup.utf8()) == named.end();
    });
}

void Keyring::checkIsNew(const GroupKey& key, const std::vector<GroupKey>& sameNotification, Instant now) const
{
    if (m_state.revoked.contains(key.id)) {
        throw Error(ErrorCode::RevokedKey, "It was told earlier that key " + key.id.toHex() + " is revoked.");
    }
    const auto clashes = [&](const GroupKey& other) {
        return other.id == key.id && (other.group != key.group || other.key != key.key);
    };
    if (std::ranges::any_of(m_state.groupKeys, clashes) || std::ranges::any_of(sameNotification, clashes) ||
        m_state.regroupKey(mikey::RgkId(key.id)) != nullptr) {
        throw duplicateOf(key.id.toHex());
    }
    if (key.useAt(now) == KeyUse::Spent) {
        throw Error(ErrorCode::Expired, "By its clock, key " + key.id.toHex() + " has already expired.");
    }
}

// The site seals anew whenever it brings a key back, so a message from before the key in use is a recording. A key that
// the radio does not know gets the benefit of the doubt for a while, since the clocks of a site's nodes may differ.
void Keyring::checkIsNoStepBack(const GroupKey& key, Instant now) const
{
    constexpr std::chrono::minutes doubt{5};
    const GroupKey* held = m_state.groupKey(key.id);
    const bool isOld = held != nullptr ? held->supersededAt.has_value() : key.sealedAt < now - doubt;
    const auto isLater = [&key](const GroupKey& other) {
        return other.group == key.group && !other.supersededAt && other.sealedAt > key.sealedAt;
    };
    if (isOld && std::ranges::any_of(m_state.groupKeys, isLater)) {
        throw Error(ErrorCode::Replayed, "The message with key " + key.id.toHex() + " is older than the key in use.");
    }
}

void Keyring::keep(GroupKey key, bool isListedWithActiveKey)
{
    const auto held = std::ranges::find(m_state.groupKeys, key.id, &GroupKey::id);
    if (held == m_state.groupKeys.end()) {
        m_state.groupKeys.push_back(std::move(key));
        return;
    }
    // A key that has taken over waits again only if the site names another to talk with until then. Otherwise the
    // site's clock has stepped back.
    if (!held->activation && !isListedWithActiveKey) {
        key.activation.reset();
    }
    // Every subscription brings each key in a fresh message. One that says nothing new is not worth a write to disk.
    const bool samePeriod = m_state.kms->periodAt(held->sealedAt) == m_state.kms->periodAt(key.sealedAt);
    if (samePeriod && held->rand == key.rand && held->activation == key.activation && held->expiry == key.expiry) {
        held->supersededAt.reset();
    } else {
        *held = std::move(key);
    }
}

void Keyring::receiveRegroup(const documents::RegroupBody& notice, Instant now)
{
    if (notice.action == documents::RegroupBody::Action::Remove) {
        std::erase_if(m_state.regroups, [&](const JoinedRegroup& regroup) { return regroup.id == notice.regroup; });
        std::erase_if(m_state.regroupKeys, [&](const RegroupKey& key) { return key.regroup == notice.regroup; });
        return;
    }
    if (notice.preconfiguredGroup.isNull()) {
        throw Error(ErrorCode::Malformed, "The notice names no preconfigured group.");
    }
    const std::optional<RegroupKey> fresh = notice.seed ? std::optional(deriveFrom(notice, now)) : std::nullopt;

    for (RegroupKey& held : m_state.regroupKeys) {
        if (fresh && held.id == fresh->id) {
            held.supersededAt.reset();
        } else if (held.regroup == notice.regroup && !held.supersededAt) {
            held.supersededAt = now;
        }
    }
    if (fresh && m_state.currentRgk(notice.regroup) == nullptr) {
        m_state.regroupKeys.push_back(*fresh);
    }

    JoinedRegroup entry{notice.regroup, notice.name, notice.preconfiguredGroup, fresh.has_value()};
    if (const auto known = std::ranges::find(m_state.regroups, entry.id, &JoinedRegroup::id);
        known != m_state.regroups.end()) {
        *known = std::move(entry);
    } else {
        m_state.regroups.push_back(std::move(entry));
    }
}

RegroupKey Keyring::deriveFrom(const documents::RegroupBody& notice, Instant now) const
{
    if (!notice.gmkId || !notice.rgkId) {
        throw Error(ErrorCode::Malformed, "The seed came without its key IDs.");
    }
    if (const RegroupKey* held = m_state.regroupKey(*notice.rgkId)) {
        if (held->regroup != notice.regroup || held->preconfiguredGroup != notice.preconfiguredGroup ||
            held->gmkId != *notice.gmkId || held->seed != *notice.seed) {
            throw duplicateOf(held->id.toHex());
        }
        return *held;
    }
    if (m_state.groupKey(mikey::GmkId(*notice.rgkId)) != nullptr) {
        throw duplicateOf(notice.rgkId->toHex());
    }

    const std::string gmkName = "the preconfigured group's key " + notice.gmkId->toHex();
    if (m_state.revoked.contains(*notice.gmkId)) {
        throw Error(ErrorCode::RevokedKey, "It was told earlier that " + gmkName + " is revoked.");
    }
    const GroupKey* gmk = m_state.groupKey(*notice.gmkId);
    if (gmk == nullptr || gmk->group != notice.preconfiguredGroup || m_state.useOf(*gmk, now) == KeyUse::Spent) {
        throw Error(ErrorCode::NoKey, "It does not have " + gmkName + '.');
    }
    return {.regroup = notice.regroup,
            .id = *notice.rgkId,
            .key = mikey::deriveRgk(gmk->key, *notice.seed, gmk->id, notice.regroup.utf8()),
            .seed = *notice.seed,
            .preconfiguredGroup = gmk->group,
            .gmkId = gmk->id,
            .rand = gmk->rand};
}

bool Keyring::activateDue(Instant now)
{
    const auto isDue = [now](const GroupKey& key) { return key.activation && *key.activation <= now; };
    if (std::ranges::none_of(m_state.groupKeys, isDue)) {
        return false;
    }
    std::vector<GroupKey> keys = m_state.groupKeys;
    for (GroupKey& key : keys) {
        key.supersededAt = m_state.supersessionOf(key, now);
        if (isDue(key)) {
            key.activation.reset();
        }
    }
    m_state.groupKeys = std::move(keys);
    return true;
}

bool Keyring::wipeSpent(Instant now)
{
    // Activations are recorded first, or wiping an expired successor would bring back the key before it.
    const Instant agreed = timeAgreedWithSite(now);
    const bool hasActivated = activateDue(agreed);
    const auto isSpent = [&](const auto& key) { return key.useAt(key.supersededAt ? now : agreed) == KeyUse::Spent; };
    std::size_t wiped = std::erase_if(m_state.groupKeys, isSpent) + std::erase_if(m_state.regroupKeys, isSpent);
    // The overlap of two MuSiKs may run out by the radio's clock, if the site's has seen it begin.
    const Instant overlapsEnded = std::min(now, m_siteTime + listeningGrace);
    std::vector<Musik> musiks;
    std::ranges::copy_if(m_state.musiks, std::back_inserter(musiks),
                         [&](const Musik& key) { return !m_state.isSpent(key, overlapsEnded); });
    wiped += m_state.musiks.size() - musiks.size();
    m_state.musiks = std::move(musiks);
    if (m_state.kms) {
        // The previous period's key sets are kept, for a message that was sealed just before it ended.
        const std::uint64_t period = m_state.kms->periodAt(now);
        if (std::erase_if(m_state.keySets, [&](const mikey::KeySet& set) { return set.periodNumber + 1 < period; }) >
            0) {
            m_opener.reset();
            ++wiped;
        }
    }
    return hasActivated || wiped > 0;
}

void Keyring::takeLossesOf(const Keyring& later)
{
    const RadioState& next = later.m_state;
    m_state.revoked.insert(next.revoked.begin(), next.revoked.end());
    keepOnlyThoseIn(m_state.groups, next.groups);
    // A group is made clear for radios that cannot take keys, so its mode is kept even when the keys cannot be.
    for (JoinedGroup& group : m_state.groups) {
        group = *next.group(group.id);
    }
    keepOnlyThoseIn(m_state.groupKeys, next.groupKeys);
    std::erase_if(m_state.regroups, [&](const JoinedRegroup& regroup) {
        const JoinedRegroup* same = next.regroup(regroup.id);
        return same == nullptr || (same->seeded && !regroup.seeded);
    });
    keepOnlyThoseIn(m_state.regroupKeys, next.regroupKeys);
    keepOnlyThoseIn(m_state.musiks, next.musiks);
    if (m_state.interKmRec != next.interKmRec) {
        m_state.interKmRec.reset();
    }

    // A key is superseded to shut somebody out, so the radio must fall silent rather than go on talking with it.
    for (GroupKey& key : m_state.groupKeys) {
        key.supersededAt = key.supersededAt ? key.supersededAt : next.groupKey(key.id)->supersededAt;
    }
    for (RegroupKey& key : m_state.regroupKeys) {
        key.supersededAt = key.supersededAt ? key.supersededAt : next.regroupKey(key.id)->supersededAt;
    }
}

} // namespace muster::radio
