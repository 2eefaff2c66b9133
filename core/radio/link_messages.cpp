#include "base/attempt.h"
#include "client/feature_tags.h"
#include "radio/link.h"

// The part of a link that takes the site's requests.
namespace muster::radio {

void Link::receive(const transport::SipMessage& request)
{
    m_keyring.noteEvidence(request.headers.value(client::evidenceHeader));
    try {
        dispatch(request);
    } catch (const Error& error) {
        failWith(error);
    }
    advanceSoon();
}

void Link::dispatch(const transport::SipMessage& request)
{
    if (request.method == "NOTIFY") {
        receiveNotify(request);
    } else if (request.method == "MESSAGE") {
        receiveMessage(request);
    } else if (request.method == "OPTIONS") {
        learnNodes(client::readNodeList(request.headers));
        attempt([this] { m_keyring.sweep(m_environment.clock.now()); }); // Stores the evidence.
        m_peer->respond(request, 200);
    } else {
        m_peer->respond(request, 501);
    }
}

void Link::receiveNotify(const transport::SipMessage& notify)
{
    if (m_configurationSubscription && m_configurationSubscription->isFor(notify)) {
        m_configurationSubscription->receive(notify);
        return;
    }
    for (auto& [group, watch] : m_groups) {
        if (watch.receive(notify)) {
            return;
        }
    }
    for (auto& [service, affiliations] : m_affiliations) {
        if (affiliations.receive(notify)) {
            return;
        }
    }
    m_peer->respond(notify, 481);
}

void Link::receiveMessage(const transport::SipMessage& message)
{
    const auto opened = attempt([&] { return client::openServerMessage(message, m_authorisations); });
    if (opened.ok()) {
        std::visit([&](const auto& content) { take(content, message); }, opened.value());
    } else {
        m_peer->refuseBody(message, opened.error());
    }
}

void Link::take(const documents::RegroupBody& notice, const transport::SipMessage& request)
{
    m_unheardRegroups.remove(notice.regroup);
    m_inbox.addNotice(notice, m_peer->replyTo(request));
}

void Link::take(const client::Challenge& challenge, const transport::SipMessage& request)
{
    if (!m_capabilities.radioCheck) {
        m_peer->refuseBody(request, {ErrorCode::Unsupported, "It does not know radio checks."});
        return;
    }
    for (const auto& [service, authorisation] : m_authorisations) {
        if (const media::SignallingKey& csk = authorisation.csk();
            challenge.group.isNull() && media::signallingKeyIdOf(challenge.packet) == csk.id) {
            m_peer->proveTo(request)(attempt([&] { return media::openSignalling(csk, challenge.packet); }));
            return;
        }
    }
    m_inbox.addCheck(challenge, m_peer->proveTo(request));
}

void Link::take(const client::CskDownload& download, const transport::SipMessage& request)
{
    m_inbox.addDownload(
        [this, download](Keyring& keyring) {
            m_authorisations.at(download.service)
                .replaceCsk(
                    keyring.openCsk(download.message, m_enrolment.site.serverIdentity, m_environment.clock.now()));
        },
        m_peer->replyTo(request));
}

void Link::take(const client::MulticastNews& news, const transport::SipMessage& request)
{
    m_inbox.addDownload(
        [this, news](Keyring& keyring) {
            if (!news.message.empty()) {
                keyring.receiveMusik(news.group, news.message, m_enrolment.site.serverIdentity,
                                     m_environment.clock.now());
            }
            if (news.bearer) {
                keyring.receiveBearer(*news.bearer);
            }
        },
        m_peer->replyTo(request));
}

void Link::take(const client::InterSd& data, const transport::SipMessage& request)
{
    m_inbox.addDownload([data](Keyring& keyring) { keyring.receiveInterSd(data.payload); }, m_peer->replyTo(request));
}

} // namespace muster::radio
