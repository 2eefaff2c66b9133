#include "radio/software_radio.h"

#include "model/text.h"
#include "radio/device_secret.h"
#include "radio/fleet_resources.h"
#include "radio/link.h"

namespace muster::radio {
namespace {

/// A link that ends sooner does not earn a fast retry, or two copies of one radio would push each other off all day.
constexpr std::chrono::seconds steadyLink{2};

const transport::Trust& trustOf(FleetResources& resources, const documents::Enrolment& enrolment, const QString& path)
{
    try {
        return resources.trustIn(enrolment.site.caPem);
    } catch (const Error& error) {
        throw Error(error.code(), "Cannot use " + path.toStdString() + ". " + error.cause(),
                    "Ask the site's administrator for a new enrolment file.");
    }
}

} // namespace

class SoftwareRadio::Parts {
public:
    Parts(const QString& path, std::shared_ptr<FleetResources> resources, Capabilities capabilities)
        : m_resources(std::move(resources)),
          m_capabilities(capabilities),
          m_enrolment(readEnrolmentFile(path)),
          m_trust(&trustOf(*m_resources, m_enrolment, path)),
          m_lock(m_resources->locks().take(path)),
          m_keyring(path, m_enrolment, m_resources->sakkeUseOfNextRadio()),
          m_status{path, m_enrolment.user, m_enrolment.name}
    {
        m_retry.setSingleShot(true);
        QObject::connect(&m_retry, &QTimer::timeout, &m_retry, [this] { queue(); });
        QObject::connect(&m_resources->tick(), &QTimer::timeout, &m_retry, [this] { maintain(); });
    }

    const documents::Enrolment& enrolment() const { return m_enrolment; }
    const RadioState& state() const { return m_keyring.state(); }
    const RadioStatus& status() const { return m_status; }
    Capabilities capabilities() const { return m_capabilities; }
    crypto::Random& random() const { return m_resources->environment().random; }
    void observe(std::function<void(const RadioStatus&)> observer) { m_observer = std::move(observer); }

    void switchOn()
    {
        if (m_status.link == LinkState::Off) {
            sweep();
            m_backoff.reset();
            report(LinkState::Connecting);
            queue();
        }
    }

    void switchOff()
    {
        if (m_status.link != LinkState::Off) {
            m_retry.stop();
            dropLink();
            report(LinkState::Off);
        }
        endCall();
    }

    void setCapabilities(Capabilities capabilities)
    {
        m_capabilities = capabilities;
        if (m_status.link != LinkState::Off) {
            switchOff();
            switchOn();
        }
    }

    void affiliate(const GroupId& group)
    {
        m_keyring.change([&](Keyring& keyring) { keyring.affiliate(group); });
        reviewGroups();
    }

    void alwaysAffiliateTo(const QStringList& groups)
    {
        m_keyring.alwaysAffiliateTo(groups);
        reviewGroups();
    }

    void beginCall(const GroupId& group) { m_keyring.beginCall(group); }

    void endCall()
    {
        m_keyring.endCall();
        sweep();
        reviewGroups();
    }

    /// `send` is given the callback for the answer. `done` is called once: with that, or with what went wrong.
    template <typename Answer, typename Send>
    void request(std::function<void(const Answer&)> done, Send send)
    {
        const std::uint64_t number = ++m_requestCount;
        const auto finish = [this, number, done = std::move(done)](const Answer& answer) {
            if (m_requests.erase(number) > 0 && done) {
                post([done, answer] { done(answer); });
            }
        };
        m_requests.emplace(number, finish);
        try {
            send(finish);
        } catch (const Error& error) {
            finish(error);
        }
    }

    const Link& link() const
    {
        if (m_status.link != LinkState::Online) {
            fail(ErrorCode::Unreachable, "The radio is not on line.", "Try again once it is.");
        }
        return *m_link;
    }

private:
    void queue()
    {
        m_ticket = m_resources->startUpQueue().enter([this] { connect(); });
    }

    void connect()
    {
        // The enrolment file's addresses are kept: the site may not know the name by which this radio reaches it.
        std::vector<documents::Enrolment::Node> nodes = m_enrolment.site.nodes;
        std::ranges::copy_if(state().nodes, std::back_inserter(nodes), [this](const auto& node) {
            return std::ranges::count(m_enrolment.site.nodes, node) == 0;
        });
        try {
            followAuthority();
            if (!m_deviceSecret) {
                m_deviceSecret = deviceSecretOf(m_status.path, m_enrolment.clientId, random());
            }
            m_link = std::make_unique<Link>(
                m_enrolment, *m_deviceSecret, nodes[m_node % nodes.size()], *m_trust, m_capabilities, m_keyring,
                m_resources->environment(),
                Link::Callbacks{[this] { comeOnLine(); }, [this](const Error& why) { endLink(why); }});
        } catch (const Error& error) {
            retryAfter(error);
        }
    }

    void followAuthority()
    {
        if (state().authority != m_trustedAuthority) {
            m_trust = &m_resources->trustIn(transport::withSuccessor(m_enrolment.site.caPem, state().authority));
            m_trustedAuthority = state().authority;
        }
    }

    // A link that has learnt of a new authority ends at once, and that is no failure.
    void endLink(const Error& why)
    {
        if (state().authority == m_trustedAuthority) {
            retryAfter(why);
            return;
        }
        dropLink();
        queue();
    }

    void comeOnLine()
    {
        m_ticket.reset();
        m_onlineSince = std::chrono::steady_clock::now();
        report(LinkState::Online);
    }

    void retryAfter(const Error& failure)
    {
        if (m_status.link != LinkState::Online) {
            ++m_node;
        } else if (std::chrono::steady_clock::now() - m_onlineSince >= steadyLink) {
            m_backoff.reset();
        }
        dropLink();
        m_retry.start(m_backoff.next(random()));
        report(LinkState::Connecting, failure);
    }

    void dropLink()
    {
        m_link.reset();
        m_ticket.reset();
        for (const auto requests = m_requests; const auto& [number, finish] : requests) {
            finish({ErrorCode::Unreachable, "The radio lost its link before the site answered.",
                    "The site may have acted, so look before asking again."});
        }
    }

    void reviewGroups()
    {
        if (m_link) {
            m_link->reviewGroups();
        }
    }

    /// Says whether the disk is up to date.
    bool sweep()
    {
        try {
            m_keyring.sweep(m_resources->environment().clock.now());
            return true;
        } catch (const Error&) {
            return false;
        }
    }

    void maintain()
    {
        if (m_status.link == LinkState::Off) {
            return;
        }
        const bool canStore = sweep();
        if (m_link) {
            m_link->maintain(canStore);
        }
    }

    void report(LinkState link, std::optional<Error> failure = {})
    {
        m_status.link = link;
        m_status.failure = std::move(failure);
        if (m_observer) {
            post([observer = m_observer, status = m_status] { observer(status); });
        }
    }

    void post(std::function<void()> work) const
    {
        m_resources->environment().executor(m_callbackGuard.guard(std::move(work)));
    }

    std::shared_ptr<FleetResources> m_resources;
    Capabilities m_capabilities;
    documents::Enrolment m_enrolment;
    const transport::Trust* m_trust;
    /// The `RadioState::authority` that is in that trust.
    std::string m_trustedAuthority;
    RadioLocks::Lock m_lock;
    StoredKeyring m_keyring;
    std::optional<documents::DeviceSecret> m_deviceSecret;
    RadioStatus m_status;
    std::function<void(const RadioStatus&)> m_observer;

    std::size_t m_node = 0;
    Backoff m_backoff;
    QTimer m_retry;
    StartUpQueue::Ticket m_ticket;
    std::unique_ptr<Link> m_link;
    std::chrono::steady_clock::time_point m_onlineSince;

    std::uint64_t m_requestCount = 0;
    /// How to fail each request that awaits its answer.
    std::map<std::uint64_t, std::function<void(const Error&)>> m_requests;
    client::CallbackGuard m_callbackGuard;
};

SoftwareRadio::SoftwareRadio(const QString& enrolmentPath, transport::Network& network, const Clock& clock,
                             crypto::Random& random, Capabilities capabilities)
    : SoftwareRadio(enrolmentPath, std::make_shared<FleetResources>(network, clock, random), capabilities)
{
}

SoftwareRadio::SoftwareRadio(const QString& enrolmentPath, std::shared_ptr<FleetResources> resources,
                             Capabilities capabilities)
    : m_parts(std::make_unique<Parts>(enrolmentPath, std::move(resources), capabilities))
{
}

SoftwareRadio::~SoftwareRadio() = default;

void SoftwareRadio::switchOn()
{
    m_parts->switchOn();
}

void SoftwareRadio::switchOff()
{
    m_parts->switchOff();
}

void SoftwareRadio::setCapabilities(Capabilities capabilities)
{
    m_parts->setCapabilities(capabilities);
}

bool SoftwareRadio::isOnline() const
{
    return m_parts->status().link == LinkState::Online;
}

RadioStatus SoftwareRadio::status() const
{
    return m_parts->status();
}

void SoftwareRadio::onStatus(std::function<void(const RadioStatus&)> callback)
{
    m_parts->observe(std::move(callback));
}

const documents::Enrolment& SoftwareRadio::enrolment() const
{
    return m_parts->enrolment();
}

const RadioState& SoftwareRadio::state() const
{
    return m_parts->state();
}

void SoftwareRadio::affiliate(const GroupId& group)
{
    m_parts->affiliate(group);
}

void SoftwareRadio::alwaysAffiliateTo(const QStringList& groups)
{
    m_parts->alwaysAffiliateTo(groups);
}

void SoftwareRadio::beginCall(const GroupId& group)
{
    m_parts->beginCall(group);
}

void SoftwareRadio::endCall()
{
    m_parts->endCall();
}

void SoftwareRadio::alert(const GroupId& group, bool raise, client::DoneCallback done)
{
    m_parts->request(std::move(done), [&](const auto& finish) { m_parts->link().alert(group, raise, finish); });
}

void SoftwareRadio::reportArea(int area, client::DoneCallback done)
{
    m_parts->request(std::move(done), [&](const auto& finish) { m_parts->link().reportArea(area, finish); });
}

void SoftwareRadio::sendInterSd(const Bytes& payload, client::DoneCallback done)
{
    m_parts->request(std::move(done), [&](const auto& finish) { m_parts->link().sendInterSd(payload, finish); });
}

void SoftwareRadio::requestRegroup(const NewRegroup& regroup, client::RegroupCallback done)
{
    m_parts->request(std::move(done), [&](const auto& finish) {
        documents::RegroupBody body =
            creationOf(regroup, enrolment().site.domain, m_parts->capabilities(), m_parts->random());
        m_parts->link().requestRegroup(std::move(body), finish);
    });
}

void SoftwareRadio::requestRemoval(const GroupId& regroup, client::RegroupCallback done)
{
    m_parts->request(std::move(done),
                     [&](const auto& finish) { m_parts->link().requestRegroup(removalOf(regroup, state()), finish); });
}

} // namespace muster::radio
