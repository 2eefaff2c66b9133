#pragma once

#include "api/call.h"
#include "api/connection_test.h"

namespace muster::api {

struct KmsView {
    static constexpr const char* settingName = "kms";

    QString uri;
    /// These two only for an outside KMS.
    QString url;
    /// When the last identity keys that the site has from it run out.
    std::optional<Instant> keysUntil;

    void fields(auto& field)
    {
        field("uri", uri);
        field("url", url);
        field("keys_until", keysUntil);
    }
};

struct KmsShow {
    static constexpr Route route{"kms.show", Role::Viewer, Effect::Query};
    using Reply = KmsView;

    void fields(auto& /*field*/) {}
};

/// Takes the accounts at the KMS of the GMS, the MC service server and the CMS, in that order. The first serves for any
/// that is left out. Nothing changes unless they give the site its keys. A preview only reads the files.
struct KmsSet {
    static constexpr Route route{"kms.set", Role::Administrator, Effect::Change};
    using Reply = Report;

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

/// Goes back to the site's own KMS.
struct KmsRemove {
    static constexpr Route route{"kms.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    void fields(auto& /*field*/) {}
};

/// Tests the KMS accounts in the files. Without files, it tests the saved ones.
struct KmsTest {
    static constexpr Route route{"kms.test", Role::Administrator, Effect::Query};
    using Reply = ConnectionTest;

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

} // namespace muster::api
