#include "radio/group_watch.h"

namespace muster::radio {

bool GroupWatch::takeIsDue()
{
    if (std::chrono::steady_clock::now() < m_restsUntil) {
        return false;
    }
    return std::exchange(m_hasChanged, false) || !isSubscribed();
}

void GroupWatch::takeDocument(const Outcome<client::XcapDocument>& fetched)
{
    if (!fetched.ok()) {
        m_hasChanged = true;
        rest(fetched.error());
        return;
    }
    const documents::GroupDocument document = documents::readGroupDocument(fetched.value().xml);
    if (document.id != m_group) {
        throw Error(ErrorCode::Malformed, "The site sent another group than was asked for.");
    }
    m_entityTag = fetched.value().etag;
    m_context.inbox.takeGroupDocument(document, m_context.authorisation.parties().user);
    if (!isSubscribed()) {
        subscribe();
    }
}

void GroupWatch::maintain()
{
    if (m_subscription) {
        m_subscription->maintain();
    }
}

void GroupWatch::setOutrunByClock(bool isOutrun)
{
    if (std::exchange(m_isOutrunByClock, isOutrun) != isOutrun && m_subscription) {
        m_subscription->refresh();
    }
}

bool GroupWatch::receive(const transport::SipMessage& notify)
{
    if (!m_subscription || !m_subscription->isFor(notify)) {
        return false;
    }
    m_subscription->receive(notify);
    return true;
}

void GroupWatch::subscribe()
{
    m_subscription.emplace(
        m_context.authorisation, m_context.tokens, m_context.environment, m_context.gmsIdentity,
        std::vector{documents::XcapPath::groupDocument(m_group), documents::XcapPath::groupKeys(m_group)},
        client::XcapSubscription::Callbacks{
            [this](const documents::XcapDiff& diff, client::Reply reply) { takeDiff(diff, std::move(reply)); },
            [this](const Error& why) { rest(why); }});
    m_subscription->maintain();
}

void GroupWatch::takeDiff(const documents::XcapDiff& diff, client::Reply reply)
{
    m_backoff.reset();
    for (const documents::XcapDiff::Document& document : diff.documents) {
        // A changed document is fetched again whatever entity tag the radio has, since an older copy may be on its way.
        m_hasChanged = m_hasChanged || document.newEtag != m_entityTag || !document.previousEtag.empty();
    }
    if (diff.elements.empty()) {
        reply(std::nullopt); // At once, since the keys wait behind it.
    } else {
        m_context.inbox.addKeys(m_group, diff, std::move(reply));
    }
}

void GroupWatch::rest(const Error& why)
{
    m_restsUntil = std::chrono::steady_clock::now() + m_backoff.next(m_context.environment.random);
    m_context.onRefused(why);
}

} // namespace muster::radio
