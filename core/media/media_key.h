#pragma once

#include "mikey/srtp_keys.h"

namespace muster::media {

/// A GMK, or an RGK in its place.
struct MediaKey {
    mikey::Gmk key;
    mikey::GmkId id;
    mikey::Rand rand{};

    bool operator==(const MediaKey&) const = default;
};

} // namespace muster::media
