#include "site/keys/envelopes.h"

namespace muster::site {

mikey::Envelope Envelopes::to(const User& user, KeyNumber gmk)
{
    const Key& key = *m_ledger.state().key(gmk);
    const Group& group = *m_ledger.state().group(key.owner);
    if (!m_unaddressed.contains(gmk)) {
        const bool isDraft = group.format == GroupFormat::Draft;
        const GmkSecret secret = gmkSecretOf(m_ledger, gmk);
        m_unaddressed[gmk] = {
            .key = mikey::Key(secret.gmk.reveal()),
            .keyId = mikey::KeyId(key.id),
            .rand = secret.rand,
            .time = m_time,
            .parameters = {.revoked = key.state == KeyState::Revoked,
                           .activation = key.state == KeyState::Scheduled ? std::optional(key.activates) : std::nullopt,
                           .expiry = isDraft ? std::nullopt : key.expires,
                           .text = group.name.toStdString(),
                           .groupIds = {group.id.utf8()}},
            .style = {.format = isDraft ? mikey::KeyFormat::Draft : mikey::KeyFormat::Standard}};
    }
    mikey::Envelope envelope = m_unaddressed[gmk];
    envelope.responder = user.idFor(group.services.first()).utf8();
    return envelope;
}

} // namespace muster::site
