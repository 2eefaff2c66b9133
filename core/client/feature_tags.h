#pragma once

/// What a radio may declare in the `Contact` of its authorisation. All are Muster's own.
namespace muster::client {

/// It answers 200 only after it has opened and stored the keys.
inline constexpr const char* confirmsTag = "+muster.confirms";
/// It derives an RGK from a seed.
inline constexpr const char* seedsTag = "+muster.rgk-seed";
/// It answers a radio check.
inline constexpr const char* radioCheckTag = "+muster.radio-check";
/// It holds no group key, whatever it has answered before.
inline constexpr const char* noKeysTag = "+muster.no-keys";
/// Its value is the secondary ID, in hex, of the InterKMRec that it has stored.
inline constexpr const char* interKmRecTag = "+muster.interkmrec";

/// In the answer to an authorisation: every regroup that the site may yet give the radio, or take from it.
inline constexpr const char* regroupsHeader = "Muster-Regroups";

/// In the site's requests to an enrolled radio, which keeps the latest and shows it when it asks for a token.
inline constexpr const char* evidenceHeader = "Muster-Evidence";

/// In the answer to a radio check: the payload of the challenge, in hex.
inline constexpr const char* proofHeader = "Muster-Proof";

} // namespace muster::client
