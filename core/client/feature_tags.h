#pragma once

/// What a radio may declare in the `Contact` of its authorisation. Both are Muster's own.
namespace muster::client {

/// It answers 200 only after it has opened and stored the keys.
inline constexpr const char* confirmsTag = "+muster.confirms";
/// It derives an RGK from a seed.
inline constexpr const char* seedsTag = "+muster.rgk-seed";

} // namespace muster::client
