#include "site/rules/keys/envelopes.h"

#include "documents/common/dialects.h"
#include "model/membership.h"
#include "model/signalling.h"

namespace muster::site {

mikey::Envelope Envelopes::to(const User& user, KeyNumber key)
{
    return to(user.idFor(unaddressed(key).service).utf8(), user.dialect, key);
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
    const Group group = *groupWithKeys(m_ledger.state(), key.owner);
    const GroupId named = isMusikOwner(key.owner) ? groupSegregatedBy(key.owner) : key.owner;
    const bool isDraft = group.format == GroupFormat::Draft;
    const media::SignallingKey secret = secretOf(m_ledger, key);
    mikey::Envelope envelope{
        .key = secret.key,
        .keyId = secret.id,
        .rand = secret.rand,
        .time = m_time,
        .parameters = {.revoked = key.state == KeyState::Revoked,
                       .activation = key.state == KeyState::Scheduled ? std::optional(key.activates) : std::nullopt,
                       .expiry = isDraft ? std::nullopt : key.expires,
                       .text = group.name.toStdString()},
        .style = {.format = isDraft ? mikey::KeyFormat::Draft : mikey::KeyFormat::Standard}};
    if (!named.isNull()) {
        envelope.parameters.groupIds = {named.utf8()};
    }
    return m_unaddressed[number] = {std::move(envelope), group.services.first()};
}

} // namespace muster::site
