#pragma once

#include "model/records.h"

/// Which column holds each field of each record. One list serves reading and writing. The custody record keeps columns
/// by their position, so a new one goes last, and none is dropped from a kind that it keeps.
namespace muster::store {

struct TableName {
    const char* name;
    /// How many of the first columns make up the primary key.
    int keyColumns = 1;
};

TableName columns(User& user, auto&& column)
{
    column("id", user.id);
    column("name", user.name);
    column("mcvideo_id", user.mcvideoId);
    column("mcdata_id", user.mcdataId);
    column("may_regroup", user.mayRegroup);
    column("locked_out", user.lockedOut);
    column("dialect", user.dialect);
    column("has_password", user.hasPassword);
    column("has_transport_keys", user.hasTransportKeys);
    column("had_lost_handset", user.hadLostHandset);
    return {"users"};
}

TableName columns(Radio& radio, auto&& column)
{
    column("number", radio.number);
    column("user_id", radio.user);
    column("client_id", radio.clientId);
    column("enrolled", radio.enrolled);
    column("is_void", radio.isVoid);
    column("last_seen", radio.lastSeen);
    column("knows_seeds", radio.knowsSeeds);
    column("confirms", radio.confirms);
    column("answers_checks", radio.answersChecks);
    column("credential", radio.credential);
    column("awaits_approval", radio.awaitsApproval);
    column("used_since", radio.usedSince);
    column("signed_off", radio.signedOff);
    column("is_unused", radio.isUnused);
    column("is_bound", radio.isBound);
    column("was_used_unbound", radio.wasUsedUnbound);
    return {"radios"};
}

TableName columns(Group& group, auto&& column)
{
    column("id", group.id);
    column("name", group.name);
    column("services", group.services);
    column("preconfigured", group.preconfigured);
    column("affiliation", group.affiliation);
    column("rekey_on_join", group.rekeyOnJoin);
    column("rotation_seconds", group.rotationInterval);
    column("emergency_group", group.emergencyGroup);
    column("format", group.format);
    column("split_keys", group.splitKeys);
    column("segregated", group.segregated);
    column("invite_members", group.calls.inviteMembers);
    column("call_seconds", group.calls.maximumDuration);
    column("hang_seconds", group.calls.hangTime);
    column("priority", group.calls.priority);
    return {"mc_groups"};
}

TableName columns(Membership& membership, auto&& column)
{
    column("group_id", membership.group);
    column("user_id", membership.user);
    column("receive_only", membership.receiveOnly);
    column("priority", membership.priority);
    return {"memberships", 2};
}

// The regroup's kind is spread over four columns.
TableName columns(Regroup& regroup, auto&& column)
{
    GroupId preconfigured = regroup.preconfigured();
    Keying keying = regroup.keying();
    QString primary = regroup.primary();
    QString upstream = regroup.upstream();
    column("id", regroup.id);
    column("name", regroup.name);
    column("group_ids", regroup.groups);
    column("user_ids", regroup.users);
    column("preconfigured_id", preconfigured);
    column("service", regroup.service);
    column("keying", keying);
    column("created", regroup.created);
    column("created_by", regroup.createdBy);
    column("ended", regroup.ended);
    column("primary_domain", primary);
    column("upstream", upstream);
    if (keying == Keying::TemporaryGroup) {
        regroup.kind = primary.isEmpty() ? RegroupKind(TemporaryGroup()) : PartnerTemporaryGroup{primary};
    } else {
        const LocalRegroup local{preconfigured, keying == Keying::Seeded};
        regroup.kind = upstream.isEmpty() ? RegroupKind(local) : UpstreamRegroup{local, upstream};
    }
    return {"regroups"};
}

TableName columns(Key& key, auto&& column)
{
    column("number", key.number);
    column("owner_id", key.owner);
    column("kind", key.kind);
    column("key_id", key.id);
    column("state", key.state);
    column("ordinal", key.ordinal);
    column("base", key.base);
    column("check_value", key.checkValue);
    column("created", key.created);
    column("activates", key.activates);
    column("ended", key.ended);
    column("secret_erased", key.secretErased);
    column("expires", key.expires);
    column("edition", key.edition);
    column("check_round", key.checkRound);
    column("check_asked", key.checkAsked);
    column("exposed", key.exposed);
    column("dated", key.dated);
    column("retired", key.retired);
    return {"keys"};
}

TableName columns(Holding& holding, auto&& column)
{
    column("key_number", holding.key);
    column("radio_number", holding.radio);
    column("state", holding.state);
    column("reason", holding.reason);
    column("first_sent", holding.firstSent);
    column("since", holding.since);
    column("tries", holding.tries);
    column("edition", holding.edition);
    column("check_round", holding.checkRound);
    column("passed_check", holding.passedCheck);
    return {"holdings", 2};
}

TableName columns(Export& made, auto&& column)
{
    column("key_number", made.key);
    column("user_id", made.user);
    column("time", made.time);
    return {"exports", 2};
}

TableName columns(Emergency& emergency, auto&& column)
{
    column("group_id", emergency.group);
    column("mode", emergency.mode);
    column("since", emergency.since);
    column("declared_by", emergency.declaredBy);
    column("cause", emergency.cause);
    return {"emergencies"};
}

TableName columns(Alert& alert, auto&& column)
{
    column("group_id", alert.group);
    column("user_id", alert.user);
    column("since", alert.since);
    return {"alerts", 2};
}

TableName columns(Plan& plan, auto&& column)
{
    column("name", plan.name);
    column("group_ids", plan.groups);
    column("user_ids", plan.users);
    column("preconfigured_id", plan.preconfigured);
    column("keying", plan.keying);
    return {"plans"};
}

TableName columns(LockOut& lockOut, auto&& column)
{
    column("user_id", lockOut.user);
    column("ordinal", lockOut.ordinal);
    column("name", lockOut.name);
    column("time", lockOut.time);
    column("made_by", lockOut.madeBy);
    column("radios", lockOut.radios);
    column("reinstated", lockOut.reinstated);
    column("reinstated_by", lockOut.reinstatedBy);
    return {"lock_outs", 2};
}

TableName columns(LostKey& key, auto&& column)
{
    column("number", key.number);
    column("user_id", key.user);
    column("ordinal", key.ordinal);
    column("owner_id", key.owner);
    column("owner_name", key.ownerName);
    column("kind", key.kind);
    column("key_id", key.id);
    column("state", key.state);
    column("how", key.how);
    column("replacement_id", key.replacementId);
    column("replaced", key.replaced);
    column("member_count", key.memberCount);
    return {"lost_keys", 3};
}

TableName columns(Operator& person, auto&& column)
{
    column("name", person.name);
    column("role", person.role);
    column("disabled", person.disabled);
    column("created", person.created);
    column("password_edition", person.passwordEdition);
    return {"operators"};
}

TableName columns(Partner& partner, auto&& column)
{
    column("domain", partner.domain);
    column("gms", partner.gms);
    column("card", partner.card);
    column("fingerprint", partner.fingerprint);
    column("since", partner.since);
    column("spk_id", partner.spkId);
    column("spk_since", partner.spkSince);
    column("other_spk_id", partner.otherSpkId);
    column("renewing", partner.renewing);
    column("shared_ids", partner.shared);
    column("dialect", partner.dialect);
    column("known_at", partner.knownAt);
    return {"partners"};
}

TableName columns(PartnerGroup& group, auto&& column)
{
    column("id", group.id);
    column("partner", group.partner);
    column("name", group.name);
    column("member_count", group.memberCount);
    return {"partner_groups"};
}

TableName columns(Relay& relay, auto&& column)
{
    column("regroup_id", relay.regroup);
    column("group_id", relay.group);
    column("partner", relay.partner);
    column("name", relay.name);
    column("first_key", relay.firstKey);
    column("state", relay.state);
    column("reason", relay.reason);
    column("since", relay.since);
    column("given_keys", relay.given);
    column("withdrawn_keys", relay.withdrawn);
    column("editions", relay.editions);
    return {"relays", 2};
}

TableName columns(MbmsBearer& bearer, auto&& column)
{
    column("tmgi", bearer.tmgi);
    column("name", bearer.name);
    column("areas", bearer.areas);
    column("address", bearer.address);
    column("port", bearer.port);
    column("carries_key", bearer.carriesKey);
    return {"bearers"};
}

TableName columns(InterworkingRecord& record, auto&& column)
{
    column("user_id", record.user);
    column("secondary_id", record.secondaryId);
    column("primary_id", record.primaryId);
    column("radio_number", record.radio);
    column("state", record.state);
    column("since", record.since);
    return {"interworking_records", 2};
}

TableName columns(Policy& policy, auto&& column)
{
    int one = 1;
    column("one", one);
    column("emergency", policy.emergency);
    column("restored_from", policy.restoredFrom);
    column("csk_seconds", policy.cskInterval);
    column("musik_seconds", policy.musikInterval);
    column("iwf", policy.iwf);
    column("iwf_spk_id", policy.iwfSpkId);
    column("hold_cause", policy.holdCause);
    column("epoch", policy.epoch);
    column("last_backup", policy.lastBackup);
    column("keys_edition", policy.keysEdition);
    column("last_spent_key", policy.lastSpentKey);
    return {"policy"};
}

TableName columns(ConsoleSignIn& signIn, auto&& column)
{
    column("token_hash", signIn.tokenHash);
    column("name", signIn.name);
    column("password_edition", signIn.passwordEdition);
    column("workstation_name", signIn.workstationName);
    column("workstation_address", signIn.workstationAddress);
    column("last_used", signIn.lastUsed);
    return {"sign_ins"};
}

TableName columns(UserSignIn& signIn, auto&& column)
{
    column("id", signIn.id);
    column("user_id", signIn.user);
    column("oauth_client", signIn.oauthClient);
    column("scopes", signIn.scopes);
    column("redirect_uri", signIn.redirectUri);
    column("code_challenge", signIn.codeChallenge);
    column("nonce", signIn.nonce);
    column("since", signIn.since);
    column("secret_hash", signIn.secretHash);
    column("expires", signIn.expires);
    column("is_redeemed", signIn.isRedeemed);
    column("is_ended", signIn.isEnded);
    column("client_id", signIn.clientId);
    return {"user_sign_ins"};
}

TableName columns(Node& node, auto&& column)
{
    column("url", node.url);
    column("sip_host", node.sipHost);
    column("sip_port", node.sipPort);
    column("run", node.run);
    column("since", node.since);
    column("has_iwf", node.hasIwf);
    column("box_key", node.boxKey);
    return {"nodes"};
}

TableName columns(RadioConnection& connected, auto&& column)
{
    column("radio_number", connected.radio);
    column("run", connected.run);
    column("group_ids", connected.groups);
    column("mcptt_csk", connected.cskUploads[0]);
    column("mcvideo_csk", connected.cskUploads[1]);
    column("mcdata_csk", connected.cskUploads[2]);
    column("affiliation_ids", connected.affiliations);
    return {"stays"};
}

TableName columns(PartnerContact& contact, auto&& column)
{
    column("domain", contact.domain);
    column("trouble", contact.trouble);
    column("since", contact.since);
    return {"partner_contacts"};
}

TableName columns(Setting& setting, auto&& column)
{
    column("name", setting.name);
    column("json", setting.json);
    return {"settings"};
}

TableName columns(StartUp& startUp, auto&& column)
{
    column("user_id", startUp.user);
    column("client_id", startUp.clientId);
    column("reached", startUp.reached);
    column("time", startUp.time);
    column("refused_at", startUp.refusedAt);
    column("refusal_time", startUp.refusalTime);
    column("cause", startUp.cause);
    column("remedy", startUp.remedy);
    column("dialect", startUp.dialect);
    return {"start_ups", 2};
}

TableName columns(Alarm& alarm, auto&& column)
{
    column("user_id", alarm.user);
    column("kind", alarm.kind);
    column("since", alarm.since);
    column("source", alarm.source);
    return {"alarms", 2};
}

} // namespace muster::store
