#include "radio/terminal.h"

#include "radio/depot.h"
#include "radio/link.h"

#include <QRegularExpression>

namespace muster::radio {
namespace {

/// A link that ends sooner does not earn a fast retry, or two copies of one radio would push each other off all day.
constexpr std::chrono::seconds steadyLink{2};

GroupId inventRegroupId(const QString& name, const std::string& domain, crypto::Random& random)
{
    constexpr qsizetype longestStem = 40;
    QStringList words = name.toLower().left(longestStem).split(QRegularExpression("[^a-z0-9]"), Qt::SkipEmptyParts);
    words.append(QString::fromStdString(toHex(random.bytes(4))));
    return GroupId::parse(words.join(u'-'), QString::fromStdString(domain));
}

const transport::Trust& trustOf(Depot& depot, const documents::Enrolment& enrolment, const QString& path)
{
    try {
        return depot.trustIn(enrolment.site.caPem);
    } catch (const Error& error) {
        throw Error(error.code(), "Cannot use " + path.toStdString() + ". " + error.cause(),
                    "Ask the site's administrator for a new enrolment file.");
    }
}

} // namespace

class Terminal::Parts {
public:
    Parts(const QString& path, std::shared_ptr<Depot> depot, Capabilities capabilities)
        : m_depot(std::move(depot)),
          m_capabilities(capabilities),
          m_enrolment(readEnrolmentFile(path)),
          m_trust(trustOf(*m_depot, m_enrolment, path)),
          m_lock(m_depot->locks().take(path)),
          m_keyring(path, m_enrolment, m_depot->sakkeUseOfNextRadio()),
          m_status{path, m_enrolment.user, m_enrolment.name}
    {
        m_retry.setSingleShot(true);
        QObject::connect(&m_retry, &QTimer::timeout, &m_retry, [this] { queue(); });
        QObject::connect(&m_depot->tick(), &QTimer::timeout, &m_retry, [this] { maintain(); });
    }

    const documents::Enrolment& enrolment() const { return m_enrolment; }
    const RadioState& state() const { return m_keyring.state(); }
    const TerminalStatus& status() const { return m_status; }
    void observe(std::function<void(const TerminalStatus&)> observer) { m_observer = std::move(observer); }

    void switchOn()
    {
        if (m_status.link == LinkState::Off) {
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
    }

    documents::RegroupBody creationOf(const NewRegroup& regroup) const
    {
        if (regroup.groups.empty() == regroup.users.empty()) {
            fail(ErrorCode::InvalidValue, "A regroup is made of groups or of users.", "Give one of the two lists.");
        }
        if (regroup.preconfiguredGroup.isNull()) {
            fail(ErrorCode::InvalidValue, "A regroup needs a preconfigured group.", "Name one that this user is in.");
        }
        if (regroup.seeded && !m_capabilities.rgkSeed) {
            fail(ErrorCode::Unsupported, "This radio knows no seeds.", "Let the regroup inherit its key.");
        }
        crypto::Random& random = m_depot->surroundings().random;
        return {.regroup =
                    regroup.id.isNull() ? inventRegroupId(regroup.name, m_enrolment.site.domain, random) : regroup.id,
                .preconfiguredGroup = regroup.preconfiguredGroup,
                .groups = regroup.groups,
                .users = regroup.users,
                .name = regroup.name,
                .seed = regroup.seeded ? std::optional(random.secret<mikey::RgkSeed>()) : std::nullopt};
    }

    void request(const std::function<documents::RegroupBody()>& makeBody, client::RegroupCallback done)
    {
        const std::uint64_t number = ++m_requestCount;
        m_requests.emplace(number, std::move(done));
        try {
            documents::RegroupBody body = makeBody();
            if (m_status.link != LinkState::Online) {
                fail(ErrorCode::Unreachable, "The radio is not on line.", "Try again once it is.");
            }
            m_link->requestRegroup(std::move(body), [this, number](const auto& answer) { finish(number, answer); });
        } catch (const Error& error) {
            finish(number, error);
        }
    }

private:
    void queue()
    {
        m_ticket = m_depot->ramp().enter([this] { connect(); });
    }

    void connect()
    {
        const std::vector<documents::Enrolment::Node>& nodes = m_enrolment.site.nodes;
        try {
            m_link = std::make_unique<Link>(
                m_enrolment, nodes[m_node % nodes.size()], m_trust, m_capabilities, m_keyring, m_depot->surroundings(),
                Link::Callbacks{[this] { comeOnLine(); }, [this](const Error& why) { retryAfter(why); }});
        } catch (const Error& error) {
            retryAfter(error);
        }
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
        m_retry.start(m_backoff.next(m_depot->surroundings().random));
        report(LinkState::Connecting, failure);
    }

    void dropLink()
    {
        m_link.reset();
        m_ticket.reset();
        while (!m_requests.empty()) {
            finish(m_requests.begin()->first,
                   Error(ErrorCode::Unreachable, "The radio lost its link before the site answered.",
                         "The site may have acted, so look before asking again."));
        }
    }

    void maintain()
    {
        if (m_status.link == LinkState::Off) {
            return;
        }
        bool canStore = true;
        try {
            m_keyring.sweep(m_depot->surroundings().clock.now());
        } catch (const Error&) {
            canStore = false;
        }
        if (m_link) {
            m_link->maintain(canStore);
        }
    }

    void finish(std::uint64_t number, const Outcome<client::RegroupAnswer>& answer)
    {
        if (auto request = m_requests.extract(number); request && request.mapped()) {
            post([done = std::move(request.mapped()), answer] { done(answer); });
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

    void post(std::function<void()> work) const { m_depot->surroundings().executor(m_lifeline.guard(std::move(work))); }

    std::shared_ptr<Depot> m_depot;
    Capabilities m_capabilities;
    documents::Enrolment m_enrolment;
    const transport::Trust& m_trust;
    RadioLocks::Lock m_lock;
    StoredKeyring m_keyring;
    TerminalStatus m_status;
    std::function<void(const TerminalStatus&)> m_observer;

    std::size_t m_node = 0;
    Backoff m_backoff;
    QTimer m_retry;
    Ramp::Ticket m_ticket;
    std::unique_ptr<Link> m_link;
    std::chrono::steady_clock::time_point m_onlineSince;

    std::uint64_t m_requestCount = 0;
    std::map<std::uint64_t, client::RegroupCallback> m_requests;
    client::Lifeline m_lifeline;
};

Terminal::Terminal(const QString& enrolmentPath, transport::Network& network, const Clock& clock,
                   crypto::Random& random, Capabilities capabilities)
    : Terminal(enrolmentPath, std::make_shared<Depot>(network, clock, random), capabilities)
{
}

Terminal::Terminal(const QString& enrolmentPath, std::shared_ptr<Depot> depot, Capabilities capabilities)
    : m_parts(std::make_unique<Parts>(enrolmentPath, std::move(depot), capabilities))
{
}

Terminal::~Terminal() = default;

void Terminal::switchOn()
{
    m_parts->switchOn();
}

void Terminal::switchOff()
{
    m_parts->switchOff();
}

bool Terminal::isOnline() const
{
    return m_parts->status().link == LinkState::Online;
}

TerminalStatus Terminal::status() const
{
    return m_parts->status();
}

void Terminal::onStatus(std::function<void(const TerminalStatus&)> callback)
{
    m_parts->observe(std::move(callback));
}

const documents::Enrolment& Terminal::enrolment() const
{
    return m_parts->enrolment();
}

const RadioState& Terminal::state() const
{
    return m_parts->state();
}

void Terminal::requestRegroup(const NewRegroup& regroup, client::RegroupCallback done)
{
    m_parts->request([&] { return m_parts->creationOf(regroup); }, std::move(done));
}

void Terminal::requestRemoval(const GroupId& regroup, client::RegroupCallback done)
{
    const JoinedRegroup* known = state().regroup(regroup);
    m_parts->request(
        [&] {
            return documents::RegroupBody{.action = documents::RegroupBody::Action::Remove,
                                          .regroup = regroup,
                                          .preconfiguredGroup =
                                              known != nullptr ? known->preconfiguredGroup : GroupId()};
        },
        std::move(done));
}

} // namespace muster::radio
