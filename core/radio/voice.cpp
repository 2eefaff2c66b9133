#include "radio/voice.h"

#include "media/voice_streams.h"
#include "model/text.h"

namespace muster::radio {
namespace {

constexpr mikey::CryptoSession voiceSession = mikey::CryptoSession::McpttGroup;

media::MediaKey mediaKeyOf(const GroupKey& gmk)
{
    return {gmk.key, gmk.id, gmk.rand};
}

media::MediaKey mediaKeyOf(const RegroupKey& rgk)
{
    return {mikey::Gmk(rgk.key.reveal()), mikey::GmkId(rgk.id), rgk.rand};
}

/// The group itself, unless it is a regroup that inherits.
const GroupId& keyOwnerFor(const RadioState& state, const GroupId& group)
{
    const JoinedRegroup* regroup = state.regroup(group);
    return regroup != nullptr && !regroup->seeded ? regroup->preconfiguredGroup : group;
}

std::optional<media::MediaKey> keyToTalkWith(const RadioState& state, const GroupId& group, Channel channel,
                                             Instant now)
{
    const GroupId& owner = keyOwnerFor(state, group);
    if (const RegroupKey* rgk = state.currentRgk(owner)) {
        return mediaKeyOf(*rgk);
    }
    const GroupKey* gmk = channel == Channel::Media ? state.currentGmk(owner, now) : state.currentFloorKey(owner, now);
    return gmk != nullptr ? std::optional(mediaKeyOf(*gmk)) : std::nullopt;
}

struct OwnedKey {
    GroupId owner;
    media::MediaKey key;
};

OwnedKey keyToListenWith(const RadioState& state, const media::ProtectedPacket& packet, Instant now)
{
    const std::string name = "key " + packet.keyId.toHex();
    const GroupKey* gmk = state.groupKey(packet.keyId);
    const RegroupKey* rgk = state.regroupKey(mikey::RgkId(packet.keyId));
    if (state.revoked.contains(packet.keyId)) {
        throw Error(ErrorCode::RevokedKey, "The packet is under " + name + ", which is revoked.");
    }
    if (gmk == nullptr && rgk == nullptr) {
        throw Error(ErrorCode::NoKey, "The packet is under " + name + ", which this radio does not have.");
    }
    if ((gmk != nullptr ? state.useOf(*gmk, now) : rgk->useAt(now)) == KeyUse::Spent) {
        throw Error(ErrorCode::Expired, "The packet is under " + name + ", which is no longer in use.");
    }
    if (gmk == nullptr) {
        return {rgk->regroup, mediaKeyOf(*rgk)};
    }
    // Or a receive-only member could ask for the floor under the media key.
    const bool isMedia = packet.channel == Channel::Media;
    if (!gmk->serves(isMedia ? mikey::DraftPurpose::SrtpOnly : mikey::DraftPurpose::SrtcpOnly)) {
        throw Error(ErrorCode::NotForThisKey, "The packet is under " + name + ", which is not for " +
                                                  (isMedia ? "group media." : "floor control."));
    }
    return {gmk->group, mediaKeyOf(*gmk)};
}

Heard listenInClear(const RadioState& state, std::string_view groupUri, ByteView packet)
{
    const JoinedGroup* group = state.group(GroupId::stored(QString::fromUtf8(groupUri)));
    if (group == nullptr || !group->inClear) {
        throw Error(ErrorCode::Forbidden, "The packet is not encrypted, and is for no group that is in clear.");
    }
    return {group->id, media::channelOf(packet), true, media::payloadOf(packet)};
}

Heard listenToMulticast(const RadioState& state, mikey::KeyId id, ByteView packet, Instant now)
{
    const std::string name = "The packet is under MuSiK " + id.toHex();
    const Musik* key = state.musik(id);
    if (state.revoked.contains(mikey::GmkId(id))) {
        throw Error(ErrorCode::RevokedKey, name + ", which is revoked.");
    }
    if (key == nullptr) {
        throw Error(ErrorCode::NoKey, name + ", which this radio does not have.");
    }
    if (state.isSpent(*key, now)) {
        throw Error(ErrorCode::Expired, name + ", which is no longer in use.");
    }
    return {key->group, Channel::FloorControl, false, media::openSignalling(*key, packet)};
}

} // namespace

Bytes talk(const RadioState& state, const UserId& talker, const GroupId& group, ByteView payload, Instant now,
           crypto::Random& random, Channel channel)
{
    const JoinedRegroup* regroup = state.regroup(group);
    const JoinedGroup* terms = state.group(regroup != nullptr ? regroup->preconfiguredGroup : group);
    if (terms == nullptr) {
        fail(ErrorCode::NotFound, QString("This radio is not in %1.").arg(group.text()),
             "Ask a dispatcher to add its user.");
    }
    if (terms->receiveOnly) {
        fail(ErrorCode::Forbidden, QString("This user is receive-only in %1.").arg(terms->name),
             "Ask a dispatcher to let it talk.");
    }
    if (regroup == nullptr && terms->inClear) {
        return media::writeClearPacket(channel, media::Position::fresh(random), group.utf8(), payload);
    }
    const std::optional<media::MediaKey> key = keyToTalkWith(state, group, channel, now);
    if (!key) {
        fail(ErrorCode::NoKey,
             QString("This radio has no key to talk with in %1.").arg(regroup != nullptr ? regroup->name : terms->name),
             terms->affiliated ? QString("Bring it on line, or ask a dispatcher whether there is one.")
                               : QString("Affiliate it to %1.").arg(terms->name));
    }
    media::Talker stream(*key, talker.utf8(), voiceSession, random);
    return channel == Channel::Media ? stream.protectMedia(payload) : stream.protectFloorControl(payload);
}

Heard listen(const RadioState& state, ByteView packet, Instant now)
{
    if (const std::string_view groupUri = media::isMcData(packet) ? "" : media::groupOfClearPacket(packet);
        !groupUri.empty()) {
        return listenInClear(state, groupUri, packet);
    }
    if (const auto id = media::signallingKeyIdOf(packet); id && id->hasPurpose(mikey::Purpose::Musik)) {
        return listenToMulticast(state, *id, packet, now);
    }
    const media::ProtectedPacket read = media::readProtectedPacket(packet);
    const OwnedKey held = keyToListenWith(state, read, now);
    return {held.owner, read.channel, false, media::Receiver(held.key, voiceSession).open(packet)};
}

Bytes openChallenge(const RadioState& state, const GroupId& group, ByteView packet, Instant now)
{
    Heard heard = listen(state, packet, now);
    if (heard.inClear || (!group.isNull() && heard.group != keyOwnerFor(state, group))) {
        throw Error(ErrorCode::NoKey, "The packet is under no key that this radio has for that group.");
    }
    return std::move(heard.payload);
}

} // namespace muster::radio
