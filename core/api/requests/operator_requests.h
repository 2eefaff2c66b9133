#pragma once

#include "api/call.h"
#include "api/views.h"

namespace muster::api {

/// The names of the files in which secrets travel with these requests and their answers.
inline constexpr const char* passwordFile = "password";
inline constexpr const char* newPasswordFile = "new-password";
inline constexpr const char* tokenFile = "token";

/// Null if there is none of that name.
inline const PrivateFile* fileNamed(const std::vector<PrivateFile>& files, const char* name)
{
    const auto found = std::ranges::find(files, QString(name), &PrivateFile::name);
    return found == files.end() ? nullptr : &*found;
}

/// Whom the site takes a caller for.
struct Identity {
    QString name;
    Role role = Role::Viewer;
    QString workstation;

    void fields(auto& field)
    {
        field("name", name);
        field("role", role);
        field("workstation", workstation);
    }
};

/// The one request that needs no right, and so it has no row in the table. It takes the file `password`, and answers
/// with an `Identity` and the file `token`, for `Authorization: Bearer`. Sent with a good token of the same
/// operator, it only checks the password, and answers with that token.
struct OperatorSignIn {
    static constexpr const char* routeName = "operator.sign-in";

    QString name;

    void fields(auto& field) { field("name", name); }
};

/// Ends the sign-in that it is sent with.
struct OperatorSignOut {
    static constexpr Route route{"operator.sign-out", Role::Viewer, Effect::Query};
    using Reply = Identity;

    void fields(auto& /*field*/) {}
};

struct OperatorSelf {
    static constexpr Route route{"operator.self", Role::Viewer, Effect::Query};
    using Reply = Identity;

    void fields(auto& /*field*/) {}
};

struct OperatorView {
    QString name;
    Role role = Role::Viewer;
    bool disabled = false;
    Instant created;
    /// The workstations at which it is signed in now.
    QStringList signedInAt;

    void fields(auto& field)
    {
        field("name", name);
        field("role", role);
        field("disabled", disabled);
        field("created", created);
        field("signed_in_at", signedInAt);
    }
};

/// By name.
struct OperatorList {
    static constexpr Route route{"operator.list", Role::Administrator, Effect::Query};
    using Reply = QList<OperatorView>;

    void fields(auto& /*field*/) {}
};

/// Takes the file `new-password`, which a preview may leave out.
struct OperatorAdd {
    static constexpr Route route{"operator.add", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString name;
    Role role = Role::Viewer;
    std::vector<PrivateFile> files;

    void fields(auto& field)
    {
        field("name", name);
        field("role", role);
    }
};

/// Sets what is given, which may be the file `new-password`.
struct OperatorChange {
    static constexpr Route route{"operator.change", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString name;
    std::optional<Role> role;
    std::optional<bool> disabled;
    std::vector<PrivateFile> files;

    void fields(auto& field)
    {
        field("name", name);
        field("role", role);
        field("disabled", disabled);
    }
};

struct OperatorRemove {
    static constexpr Route route{"operator.remove", Role::Administrator, Effect::Change};
    using Reply = Report;

    QString name;

    void fields(auto& field) { field("name", name); }
};

/// The caller's own. Takes the files `password` and `new-password`.
struct OperatorPassword {
    static constexpr Route route{"operator.password", Role::Viewer, Effect::Change};
    using Reply = Report;

    std::vector<PrivateFile> files;

    void fields(auto& /*field*/) {}
};

} // namespace muster::api
