#include "radio/state_json.h"

#include "documents/json/json_parts.h"
#include "mikey/derivations.h"

namespace muster::radio {
namespace {

using documents::SecretJson;

template <typename Items, typename Convert>
auto converted(const Items& items, Convert convert)
{
    std::vector<decltype(convert(*items.begin()))> results;
    results.reserve(items.size());
    for (const auto& item : items) {
        results.push_back(convert(item));
    }
    return results;
}

void setTime(SecretJson& json, std::string_view field, std::optional<Instant> time)
{
    if (time) {
        json.setInteger(field, time->time_since_epoch().count());
    }
}

Instant timeIn(const SecretJson& json, std::string_view field)
{
    return Instant(std::chrono::milliseconds(json.integer(field)));
}

std::optional<Instant> optionalTimeIn(const SecretJson& json, std::string_view field)
{
    return json.has(field) ? std::optional(timeIn(json, field)) : std::nullopt;
}

QString stringIn(const SecretJson& json, std::string_view field)
{
    return QString::fromStdString(json.text(field));
}

GroupId groupIn(const SecretJson& json, std::string_view field)
{
    return GroupId::stored(stringIn(json, field));
}

SecretJson writeGroup(const JoinedGroup& group)
{
    return SecretJson()
        .setText("id", group.id.utf8())
        .setText("name", group.name.toStdString())
        .setTexts("services", converted(group.services, [](Service service) { return nameOf(service).toStdString(); }))
        .setBoolean("affiliated", group.affiliated)
        .setBoolean("receive_only", group.receiveOnly)
        .setBoolean("in_clear", group.inClear)
        .setBoolean("leaving", group.leaving);
}

JoinedGroup readGroup(const SecretJson& json)
{
    const auto serviceNamed = [](const std::string& name) { return named<Service>(QString::fromStdString(name)); };
    JoinedGroup group{groupIn(json, "id"), stringIn(json, "name"), converted(json.texts("services"), serviceNamed)};
    if (group.services.empty()) {
        throw Error(ErrorCode::Malformed, "A group has no service.");
    }
    for (const auto& [field, flag] : {std::pair("affiliated", &group.affiliated),
                                      {"receive_only", &group.receiveOnly},
                                      {"in_clear", &group.inClear},
                                      {"leaving", &group.leaving}}) {
        if (json.has(field)) {
            *flag = json.boolean(field);
        }
    }
    return group;
}

SecretJson writeGroupKey(const GroupKey& key)
{
    SecretJson json;
    json.setText("group", key.group.utf8())
        .setText("key_id", key.id.toHex())
        .setOctets("key", key.key.reveal())
        .setOctets("rand", key.rand)
        .setText("message", toBase64(key.message));
    setTime(json, "sealed_at", key.sealedAt);
    setTime(json, "activation", key.activation);
    setTime(json, "expiry", key.expiry);
    setTime(json, "superseded_at", key.supersededAt);
    return json;
}

GroupKey readGroupKey(const SecretJson& json)
{
    return {.group = groupIn(json, "group"),
            .id = mikey::GmkId::fromHex(json.text("key_id")),
            .key = json.secret<mikey::Gmk>("key"),
            .rand = mikey::randFrom(json.octets("rand").reveal()),
            .message = fromBase64(json.text("message")),
            .sealedAt = timeIn(json, "sealed_at"),
            .activation = optionalTimeIn(json, "activation"),
            .expiry = optionalTimeIn(json, "expiry"),
            .supersededAt = optionalTimeIn(json, "superseded_at")};
}

SecretJson describeRegroup(const JoinedRegroup& regroup)
{
    return SecretJson()
        .setText("id", regroup.id.utf8())
        .setText("name", regroup.name.toStdString())
        .setText("preconfigured_group", regroup.preconfiguredGroup.utf8());
}

SecretJson writeRegroup(const JoinedRegroup& regroup)
{
    return describeRegroup(regroup).setBoolean("seeded", regroup.seeded);
}

JoinedRegroup readRegroup(const SecretJson& json)
{
    return {groupIn(json, "id"), stringIn(json, "name"), groupIn(json, "preconfigured_group"), json.boolean("seeded")};
}

SecretJson writeRegroupKey(const RegroupKey& key)
{
    SecretJson json;
    json.setText("regroup", key.regroup.utf8())
        .setText("key_id", key.id.toHex())
        .setOctets("key", key.key.reveal())
        .setOctets("seed", key.seed.reveal())
        .setText("preconfigured_group", key.preconfiguredGroup.utf8())
        .setText("gmk_id", key.gmkId.toHex())
        .setOctets("rand", key.rand);
    setTime(json, "superseded_at", key.supersededAt);
    return json;
}

RegroupKey readRegroupKey(const SecretJson& json)
{
    return {.regroup = groupIn(json, "regroup"),
            .id = mikey::RgkId::fromHex(json.text("key_id")),
            .key = json.secret<mikey::Rgk>("key"),
            .seed = json.secret<mikey::RgkSeed>("seed"),
            .preconfiguredGroup = groupIn(json, "preconfigured_group"),
            .gmkId = mikey::GmkId::fromHex(json.text("gmk_id")),
            .rand = mikey::randFrom(json.octets("rand").reveal()),
            .supersededAt = optionalTimeIn(json, "superseded_at")};
}

SecretJson describeMusik(const Musik& key, Reveal reveal)
{
    SecretJson json;
    json.setText("group", key.group.utf8()).setText("key_id", key.id.toHex());
    if (reveal == Reveal::Yes) {
        json.setOctets("key", key.key.reveal()).setOctets("rand", key.rand);
    }
    return json;
}

SecretJson writeMusik(const Musik& key)
{
    SecretJson json = describeMusik(key, Reveal::Yes);
    setTime(json, "starts", key.starts);
    setTime(json, "expiry", key.expiry);
    return json;
}

Musik readMusik(const SecretJson& json)
{
    return {media::SignallingKey{json.secret<mikey::SymmetricKey>("key"), mikey::KeyId::fromHex(json.text("key_id")),
                                 mikey::randFrom(json.octets("rand").reveal())},
            groupIn(json, "group"), timeIn(json, "starts"), optionalTimeIn(json, "expiry")};
}

SecretJson writeBearer(const documents::Announcement& bearer)
{
    return SecretJson()
        .setText("tmgi", bearer.tmgi)
        .setTexts("areas", converted(bearer.areas, [](int area) { return std::to_string(area); }))
        .setText("address", bearer.address)
        .setInteger("port", bearer.port);
}

documents::Announcement readBearer(const SecretJson& json)
{
    const auto toArea = [](const std::string& text) { return QString::fromStdString(text).toInt(); };
    return {json.text("tmgi"), converted(json.texts("areas"), toArea), json.text("address"),
            static_cast<int>(json.integer("port"))};
}

void writeWhatServersSent(SecretJson& json, const RadioState& state, Reveal reveal)
{
    json.setObjects("bearers", converted(state.bearers, writeBearer))
        .setTexts("inter_sd", converted(state.interSd, [](const Bytes& payload) { return toHex(payload); }));
    if (const auto& record = state.interKmRec) {
        SecretJson fields;
        fields.setOctets("primary_id", record->primaryId).setOctets("secondary_id", record->secondaryId);
        if (reveal == Reveal::Yes) {
            fields.setOctets("payload", record->payload.reveal());
        }
        json.setObject("inter_km_rec", fields);
    }
}

void readWhatServersSent(const SecretJson& json, RadioState& state)
{
    state.musiks = converted(json.objects("musiks"), readMusik);
    state.bearers = converted(json.objects("bearers"), readBearer);
    state.interSd = converted(json.texts("inter_sd"), [](const std::string& hex) { return fromHex(hex); });
    if (json.has("inter_km_rec")) {
        const SecretJson fields = json.object("inter_km_rec");
        state.interKmRec = {copyOf(fields.octets("primary_id").reveal()),
                            copyOf(fields.octets("secondary_id").reveal()), fields.octets("payload")};
    }
}

std::vector<std::string> revokedIdsOf(const RadioState& state)
{
    return converted(state.revoked, [](mikey::GmkId id) { return id.toHex(); });
}

SecretJson reportGroupKey(const GroupKey& key, KeyUse use, Reveal reveal)
{
    SecretJson json;
    json.setText("group", key.group.utf8())
        .setText("key_id", key.id.toHex())
        .setText("purpose", nameOfPurpose(key).toStdString())
        .setText("state", use == KeyUse::Active ? "active" : "scheduled")
        .setText("check_value", mikey::checkValue(key.key.reveal()));
    if (key.activation) {
        json.setText("activation", isoTime(*key.activation).toStdString());
    }
    if (key.expiry) {
        json.setText("expiry", isoTime(*key.expiry).toStdString());
    }
    if (reveal == Reveal::Yes) {
        json.setOctets("key", key.key.reveal()).setText("message", toBase64(key.message));
    }
    return json;
}

SecretJson reportSeededRegroup(const JoinedRegroup& regroup, const RegroupKey& key, Reveal reveal)
{
    SecretJson json = describeRegroup(regroup);
    json.setText("gmk_id", key.gmkId.toHex())
        .setText("key_id", key.id.toHex())
        .setText("check_value", mikey::checkValue(key.seed.reveal()));
    if (reveal == Reveal::Yes) {
        json.setOctets("seed", key.seed.reveal()).setOctets("key", key.key.reveal());
    }
    return json;
}

} // namespace

void writeState(SecretJson& json, const RadioState& state)
{
    json.setObjects("nodes", converted(state.nodes, documents::nodeJson));
    if (!state.authority.empty()) {
        json.setTexts("authority", documents::pemLines(state.authority));
    }
    if (!state.evidence.empty()) {
        json.setText("evidence", state.evidence);
    }
    if (state.kms) {
        json.setObject("kms", documents::certificateJson(*state.kms));
    }
    json.setObjects("key_sets",
                    converted(state.keySets, [](const auto& set) { return documents::keySetJson(set, true); }))
        .setObjects("groups", converted(state.groups, writeGroup))
        .setObjects("group_keys", converted(state.groupKeys, writeGroupKey))
        .setObjects("regroups", converted(state.regroups, writeRegroup))
        .setObjects("regroup_keys", converted(state.regroupKeys, writeRegroupKey))
        .setObjects("musiks", converted(state.musiks, writeMusik))
        .setTexts("revoked", revokedIdsOf(state));
    writeWhatServersSent(json, state, Reveal::Yes);
}

RadioState readState(const SecretJson& json)
{
    RadioState state{.keySets = converted(json.objects("key_sets"), documents::keySetFrom),
                     .groups = converted(json.objects("groups"), readGroup),
                     .groupKeys = converted(json.objects("group_keys"), readGroupKey),
                     .regroups = converted(json.objects("regroups"), readRegroup),
                     .regroupKeys = converted(json.objects("regroup_keys"), readRegroupKey)};
    if (json.has("evidence")) {
        state.evidence = json.text("evidence");
    }
    if (json.has("nodes")) {
        state.nodes = converted(json.objects("nodes"), documents::nodeFrom);
    }
    if (json.has("authority")) {
        state.authority = documents::pemFrom(json.texts("authority"));
    }
    if (json.has("kms")) {
        state.kms = documents::certificateFrom(json.object("kms"));
    }
    if (json.has("musiks")) {
        readWhatServersSent(json, state);
    }
    for (const std::string& id : json.texts("revoked")) {
        state.revoked.insert(mikey::GmkId::fromHex(id));
    }
    return state;
}

SecretJson reportState(const UserId& user, const RadioState& state, Instant now, Reveal reveal)
{
    std::vector<SecretJson> groupKeys;
    for (const GroupKey& key : state.groupKeys) {
        if (const KeyUse use = state.useOf(key, now); use == KeyUse::Active || use == KeyUse::Scheduled) {
            groupKeys.push_back(reportGroupKey(key, use, reveal));
        }
    }
    std::vector<SecretJson> seeded;
    std::vector<SecretJson> inherited;
    for (const JoinedRegroup& regroup : state.regroups) {
        if (!regroup.seeded) {
            inherited.push_back(describeRegroup(regroup));
        } else if (const RegroupKey* key = state.currentRgk(regroup.id)) {
            seeded.push_back(reportSeededRegroup(regroup, *key, reveal));
        }
    }
    std::vector<SecretJson> musiks;
    for (const Musik& key : state.musiks) {
        if (!state.isSpent(key, now)) {
            musiks.push_back(describeMusik(key, reveal));
        }
    }
    SecretJson json;
    json.setText("id", user.utf8())
        .setObject("kms", state.kms ? documents::certificateJson(*state.kms) : SecretJson())
        .setObjects("key_sets",
                    converted(state.keySets,
                              [&](const auto& set) { return documents::keySetJson(set, reveal == Reveal::Yes); }))
        .setObjects("groups", converted(state.groups, writeGroup))
        .setObjects("group_keys", groupKeys)
        .setObjects("regroups", seeded)
        .setObjects("inherited_regroups", inherited)
        .setObjects("musiks", musiks)
        .setTexts("revoked", revokedIdsOf(state));
    writeWhatServersSent(json, state, reveal);
    return json;
}

} // namespace muster::radio
