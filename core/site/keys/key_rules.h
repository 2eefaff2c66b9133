#pragma once

#include "mikey/keys.h"
#include "model/exposure.h"
#include "site/ledger/change.h"

/// Making, replacing and revoking keys. These only change what radios are owed; delivery does the rest.
namespace muster::site {

struct GmkSecret {
    mikey::Gmk gmk;
    /// The same in every message that carries this GMK, since SRTP keys depend on it.
    mikey::Rand rand{};
};

GmkSecret gmkSecretOf(const Ledger& ledger, KeyNumber key);
mikey::RgkSeed seedOf(const Ledger& ledger, KeyNumber key);

/// A fresh GMK, active at once, which supersedes the last. Each regroup that rests on the group follows.
void rotateGmk(Change& change, const GroupId& group);

/// Revokes each of the group's keys that is in use, and the regroups' keys that rest on them. Returns how many of the
/// group's own there were.
int revokeGmks(Change& change, const GroupId& group);

/// Gives the regroup a new key on the preconfigured group's active GMK, or leaves it with none if there is no GMK.
void rekeyRegroup(Change& change, const Regroup& regroup, const std::optional<mikey::RgkSeed>& seed = {});
/// Revokes the regroup's keys and erases their seeds.
void revokeRegroupKeys(Change& change, const GroupId& regroup);

/// Replaces each exposed key once, and warns of the inherited regroups that no new key can close.
void replaceKeys(Change& change, const Exposure& exposure);

void eraseSecretOf(Change& change, const Key& key);
void forgetExportsOf(Change& change, const Key& key);
/// Erases the key with its secret, holdings and exports.
void forgetKey(Change& change, const Key& key);

} // namespace muster::site
