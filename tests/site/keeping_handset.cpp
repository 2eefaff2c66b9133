#include "tests/site/keeping_handset.h"

#include "documents/common/service_names.h"
#include "documents/xcap/xcap_diff.h"
#include "model/records.h"
#include "transport/sip_message.h"

namespace muster::tests {

KeepingHandset::KeepingHandset(TestSite& site, const QString& user, const QString& group)
    : m_site(site), m_client(site, user), m_group(site.status(group).id)
{
    m_timer.callOnTimeout([this] { answerAll(); });
    m_timer.start(std::chrono::milliseconds(2));
    site.expectHandset();
    connectAnew();
}

void KeepingHandset::connect()
{
    answerAll();
    const std::size_t before = m_answered;
    const std::string token = m_client.token();
    m_client.authorise(token);
    m_client.subscribe(token, documents::XcapPath::groupKeys(m_group));
    waitUntil("the handset has its keys", [&] { return m_answered > before; });
}

void KeepingHandset::connectAnew()
{
    connect();
    m_site.settle();
}

QString KeepingHandset::talksWith(std::chrono::seconds slowBy) const
{
    const Instant now = m_site.clock().now() - slowBy;
    std::map<Instant, QString> usable;
    for (const auto& [id, key] : keys) {
        if (key.activation <= now && now < key.expiry.value_or(Instant::max())) {
            usable.emplace(key.activation.value(), id);
        }
    }
    return usable.empty() ? "none" : usable.rbegin()->second;
}

std::vector<radio::RadioState> KeepingHandset::keptKeys() const
{
    std::vector<radio::RadioState> states;
    states.reserve(keys.size());
    for (const auto& [id, key] : keys) {
        states.push_back({.groups = {{.id = m_group}}, .groupKeys = {m_secrets.at(id)}});
    }
    return states;
}

void KeepingHandset::answerAll()
{
    for (; m_answered < m_client.received().size(); ++m_answered) {
        const transport::SipMessage request = m_client.received()[m_answered];
        const client::BodyParts parts = transport::bodyPartsOf(request);
        if (const transport::BodyPart* diff = transport::findPart(parts, documents::media::xcapDiff)) {
            for (const auto& element : documents::readXcapDiff(diff->content, &m_client.keys()).elements) {
                std::ranges::for_each(element.gktps, [this](const documents::Gktp& gktp) { take(gktp); });
            }
        }
        m_client.answer(request, refuses ? std::optional(Error(ErrorCode::Refused, "No.")) : std::nullopt);
    }
}

void KeepingHandset::take(const documents::Gktp& gktp)
{
    const mikey::OpenedMessage opened = m_client.opener().open(gktp.message);
    const QString id = keyIdText(opened.keyId.value());
    activations[id].insert({gktp.activation, opened.parameters.activation});
    if (opened.revoked) {
        revocations.append(id);
        keys.erase(id);
        return;
    }
    keys[id] = opened.parameters;
    m_secrets.insert_or_assign(id, radio::GroupKey{.group = m_group,
                                                   .id = mikey::GmkId(opened.keyId),
                                                   .key = mikey::Gmk(opened.key.reveal()),
                                                   .rand = opened.rand,
                                                   .activation = opened.parameters.activation,
                                                   .expiry = opened.parameters.expiry});
}

} // namespace muster::tests
