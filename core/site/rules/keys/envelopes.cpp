#include "site/rules/keys/envelopes.h"

#include "documents/common/dialects.h"
#include "model/membership.h"
#include "site/rules/kms/kms.h"

namespace muster::site {
namespace {

// A radio tells an active key from a scheduled one, whatever its own clock says, by a message that is dated no earlier
// than the key. Only a message of the present key period can be signed.
Instant timeOfMessage(const Ledger& ledger, const Key& key, Instant now)
{
    const bool isDatedAhead = key.state == KeyState::Active && key.activation() > now;
    return isDatedAhead && Kms::areInOnePeriod(ledger, now, key.activation()) ? key.activation() : now;
}

// A radio that is sent a revocation wipes each RGK on a revoked GMK, except in the regroups that the message names.
void nameSparedRegroups(const SiteState& state, const User& user, const Key& revoked, mikey::Envelope& envelope)
{
    constexpr std::size_t mostGroupIds = 255;
    const QList<RadioNumber> radios = state.radiosOf(user.id);
    const auto isSpared = [&](const Key* seed) {
        const Key* base = state.key(seed->base);
        return seed->state == KeyState::Superseded && base != nullptr && base->state == KeyState::Revoked &&
               std::ranges::any_of(radios,
                                   [&](RadioNumber radio) { return state.holding(seed->number, radio) != nullptr; });
    };
    for (const Regroup* regroup : regroupsOn(state, revoked.owner)) {
        if (envelope.parameters.groupIds.size() < mostGroupIds &&
            std::ranges::any_of(state.keysOf(regroup->id), isSpared)) {
            envelope.parameters.groupIds.push_back(regroup->id.utf8());
        }
    }
}

} // namespace

QList<QList<KeyNumber>> keysInSendingOrder(const SiteState& state, const Owed& owed, Dialect dialect)
{
    const documents::DialectRules& rules = documents::rulesOf(dialect);
    QList<KeyNumber> active;
    QList<KeyNumber> waiting;
    for (const KeyNumber key : owed.give) {
        (state.key(key)->state == KeyState::Active ? active : waiting).append(key);
    }
    QList<KeyNumber> keys = active + waiting + owed.withdraw;
    if (rules.talksWithLastKey) {
        keys = active.isEmpty() && !owed.isIndivisible ? waiting : owed.withdraw + waiting + active;
    }
    if (keys.isEmpty()) {
        return {};
    }
    if (rules.takesSeveralGktps || owed.isIndivisible) {
        return {keys};
    }
    // Such a receiver refuses a key that is dated no later than one that it has, so that one is revoked first.
    const Instant first = state.key(keys.first())->activation();
    std::ranges::stable_partition(
        keys, [&](KeyNumber key) { return owed.withdraw.contains(key) && state.key(key)->activation() >= first; });
    QList<QList<KeyNumber>> notifications;
    notifications.reserve(keys.size());
    for (const KeyNumber key : std::as_const(keys)) {
        notifications.append(QList{key});
    }
    return notifications;
}

mikey::Envelope Envelopes::to(const User& user, KeyNumber key)
{
    mikey::Envelope envelope = to(user.idFor(unaddressed(key).service).utf8(), user.dialect, key);
    if (const Key& record = *m_ledger.state().key(key);
        record.state == KeyState::Revoked && envelope.style.format != mikey::KeyFormat::Draft) {
        nameSparedRegroups(m_ledger.state(), user, record, envelope);
    }
    return envelope;
}

mikey::Envelope Envelopes::to(const std::string& responder, Dialect dialect, KeyNumber key)
{
    mikey::Envelope envelope = unaddressed(key).envelope;
    envelope.responder = responder;
    const mikey::KeyFormat ofGroup = std::exchange(envelope.style, documents::rulesOf(dialect).style).format;
    if (ofGroup == mikey::KeyFormat::Draft) {
        envelope.style.format = ofGroup;
    }
    return envelope;
}

const Envelopes::Unaddressed& Envelopes::unaddressed(KeyNumber number)
{
    if (const auto known = m_unaddressed.find(number); known != m_unaddressed.end()) {
        return known->second;
    }
    const Key& key = *m_ledger.state().key(number);
    const KeySettings settings = *keySettingsOf(m_ledger.state(), key.owner);
    const GroupId& named = key.owner.servedGroup();
    const bool isDraft = settings.format == GroupFormat::Draft;
    const media::SignallingKey secret = secretOf(m_ledger, key);
    mikey::Envelope envelope{.key = secret.key,
                             .keyId = secret.id,
                             .rand = secret.rand,
                             .time = timeOfMessage(m_ledger, key, m_time),
                             .parameters =
                                 mikey::KeyParameters{.revoked = key.isRevokedOrRetired(),
                                                      .activation = key.activation(),
                                                      .expiry = isDraft ? std::nullopt : key.expires,
                                                      .text = m_ledger.state().nameOf(key.owner).toStdString()},
                             .style = {.format = isDraft ? mikey::KeyFormat::Draft : mikey::KeyFormat::Standard}};
    if (!named.isNull()) {
        envelope.parameters.groupIds = {named.utf8()};
    }
    return m_unaddressed[number] = {std::move(envelope), settings.service};
}

} // namespace muster::site
