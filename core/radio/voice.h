#pragma once

#include "media/packets.h"
#include "radio/radio_state.h"

/// Talking and listening with what a radio holds, as MCPTT group media. Nothing is remembered from one packet to the
/// next, so each starts a stream with a random SSRC. Sustained traffic needs a `media::Talker`, which never repeats a
/// nonce, and a `media::Receiver`, which refuses replays.
namespace muster::radio {

using media::Channel;

/// One packet in a group or regroup: SRTP or SRTCP, or plain while the group is in clear. A regroup goes by the user's
/// entry in its preconfigured group.
///
/// Throws `NotFound` if the radio is not in it, `Forbidden` for a receive-only member, `NoKey` or `TooLarge`.
Bytes talk(const RadioState& state, const UserId& talker, const GroupId& group, ByteView payload, Instant now,
           crypto::Random& random, Channel channel = Channel::Media);

struct Heard {
    /// The owner of the key. So in a regroup that inherits its key, it is the preconfigured group; and under the
    /// default MuSiK it is null.
    GroupId group;
    Channel channel = Channel::Media;
    bool inClear = false;
    Bytes payload;
};

/// Any key opens that is not spent: also one that is superseded, or one that a talker's faster clock has activated.
/// It also takes multicast signalling under a MuSiK, as SRTCP or an MCData payload.
///
/// Throws `Malformed`, `NoKey`, `RevokedKey`, `Expired` for a spent key, `NotForThisKey` for a key of another purpose,
/// `CannotDecrypt`, or `Forbidden` for a clear packet unless its group is in clear.
Heard listen(const RadioState& state, ByteView packet, Instant now);

/// The payload of a radio check, if it is protected under a key of that group or regroup. Throws as `listen` does.
Bytes openChallenge(const RadioState& state, const GroupId& group, ByteView packet, Instant now);

} // namespace muster::radio
