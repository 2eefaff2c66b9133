#include "site/services/delivery/delivery.h"

#include "client/feature_tags.h"
#include "model/impact.h"
#include "model/membership.h"
#include "model/signalling.h"
#include "site/ledger/log.h"
#include "site/rules/keys/holdings.h"
#include "site/services/delivery/key_downloads.h"
#include "transport/sip_fields.h"

namespace muster::site {
namespace {

/// Errands that one worker seals together.
constexpr std::size_t batchSize = 32;
/// Batches for each worker that are marked sent in one transaction.
constexpr std::size_t batchesAhead = 4;
constexpr std::chrono::seconds betweenTries{2};
constexpr std::chrono::seconds betweenExpiryLooks{5};
constexpr std::chrono::milliseconds whileDatabaseIsAway{250};
/// A radio behind the SIP core has gone if a try still fails so long after one has.
constexpr std::chrono::seconds longestUnheard{5};

bool meansTryAgain(int status)
{
    return status == 408 || status == 480 || status == 486 || status / 100 == 5;
}

QString reasonGivenIn(const transport::SipMessage& response)
{
    constexpr qsizetype longestReason = 200;
    QString reason =
        QString::fromStdString(transport::warningOf(response).value_or("")).simplified().left(longestReason);
    reason.removeIf([](QChar c) { return !c.isPrint(); });
    return reason.isEmpty() ? QString("it answered %1 and gave no reason").arg(response.status) : reason;
}

} // namespace

void Delivery::Line::add(RadioNumber radio)
{
    if (!m_waiting.contains(radio)) {
        m_waiting.insert(radio);
        m_order.push_back(radio);
    }
}

RadioNumber Delivery::Line::take()
{
    const RadioNumber radio = m_order.front();
    m_order.pop_front();
    m_waiting.remove(radio);
    return radio;
}

Delivery::Delivery(Ledger& ledger, Sessions& sessions, Kms& kms, Workers& workers)
    : m_ledger(ledger), m_sessions(sessions), m_kms(kms), m_workers(workers)
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) { noteEdits(edits); });
    m_pumpTimer.setSingleShot(true);
    m_pumpTimer.callOnTimeout(this, &Delivery::pump);
    m_expiryTimer.callOnTimeout(this, &Delivery::lookAtExpiredSubscriptions);
    m_expiryTimer.start(betweenExpiryLooks);
}

void Delivery::lookAt(const Session& session)
{
    m_forNotices.add(session.radio);
    m_forNotifications.add(session.radio);
    m_forDownloads.add(session.radio);
    schedule();
}

void Delivery::noteEdits(const std::vector<Edit>& edits)
{
    bool onlyHoldings = true;
    for (const Edit& edit : edits) {
        const auto* holding = std::get_if<Holding>(&edit.record());
        onlyHoldings = onlyHoldings && isOneOf<Holding, Stay, StartUp, SignIn>(edit);
        if (const Session* session =
                holding != nullptr && holding->edition == Holding::outdated ? m_sessions.of(holding->radio) : nullptr) {
            lookAt(*session);
        }
    }
    if (onlyHoldings) {
        return;
    }
    const SiteState& state = m_ledger.state();
    const Impact impact(state, edits);
    for (const RadioNumber radio : impact.barred) {
        if (const Session* session = m_sessions.of(radio)) {
            m_sessions.end(session->connection);
        }
    }
    for (const UserId& user : impact.reprofiled) {
        for (const RadioNumber radio : state.radiosOf(user)) {
            if (Session* session = m_sessions.of(radio)) {
                forgetDocumentsTold(m_ledger, *session);
                lookAt(*session);
            }
        }
    }
    for (const GroupId& id : impact.rekeyed + impact.reshaped) {
        if (const Regroup* regroup = state.regroup(id)) {
            lookAtRegroup(*regroup);
        } else if (impact.rekeyed.contains(id)) {
            addConnectedRadios(state.group(id) != nullptr ? m_forNotifications : m_forDownloads,
                               membersOfEither(state, id));
        }
    }
    if (impact.bearersChanged) {
        addConnectedRadios(m_forDownloads, membersOfEither(state, defaultMusikOwner()));
    }
    for (const GroupId& id : impact.checked) {
        addConnectedRadios(m_forNotices, membersOfEither(state, id));
    }
    schedule();
}

void Delivery::lookAtRegroup(const Regroup& regroup)
{
    const SiteState& state = m_ledger.state();
    const QSet<UserId> members = membersOf(state, regroup);
    addConnectedRadios(m_forNotices, members);
    addConnectedRadios(m_forKeysOfRegrouped, members);
    for (const Key* key : state.keysOf(regroup.id)) {
        for (const auto& [radio, holding] : state.holdingsOf(key->number)) {
            m_forNotices.add(radio);
        }
    }
}

void Delivery::addConnectedRadios(Line& line, const QSet<UserId>& users)
{
    for (const UserId& user : users) {
        for (const RadioNumber radio : m_ledger.state().radiosOf(user)) {
            if (m_sessions.of(radio) != nullptr) {
                line.add(radio);
            }
        }
    }
}

void Delivery::lookAtExpiredSubscriptions()
{
    const Instant now = m_ledger.now();
    for (const auto& [connection, session] : m_sessions.all()) {
        if (std::ranges::any_of(session.subscriptions,
                                [now](const auto& held) { return held.second.expires <= now; })) {
            lookAt(session);
        }
    }
}

void Delivery::schedule()
{
    if (!m_pumpTimer.isActive() && !(m_forNotices.isEmpty() && m_forKeysOfRegrouped.isEmpty() &&
                                     m_forNotifications.isEmpty() && m_forDownloads.isEmpty())) {
        m_pumpTimer.start(0);
    }
}

void Delivery::pump()
{
    if (m_ledger.isDatabaseAway() || !logFailure("Delivery", [this] { pumpInTurn(); })) {
        m_pumpTimer.start(whileDatabaseIsAway);
    }
}

// The turn is the lock that a lock-out takes, on whichever node.
void Delivery::pumpInTurn()
{
    const Turn turn(m_ledger);
    const std::size_t round = batchSize * batchesAhead * static_cast<std::size_t>(m_workers.threads());
    dispatch(takeErrands(m_forNotices, takeNotices, round), Workers::Urgency::Urgent);
    // While the workers have a round in hand, their finishing it is what brings us back here.
    const bool workersWantMore = m_sealing <= round / 2;
    if (workersWantMore) {
        dispatch(takeErrands(m_forKeysOfRegrouped, takeNotifications, round), Workers::Urgency::Urgent);
    }
    if (workersWantMore && m_forKeysOfRegrouped.isEmpty()) {
        dispatch(takeErrands(m_forNotifications, takeNotifications, round), Workers::Urgency::Usual);
    }
    if (workersWantMore && m_forKeysOfRegrouped.isEmpty() && m_forNotifications.isEmpty()) {
        dispatch(takeErrands(m_forDownloads, takeDownloads, round), Workers::Urgency::Usual);
    }
    if (workersWantMore || !m_forNotices.isEmpty()) {
        schedule();
    }
}

std::vector<Errand> Delivery::takeErrands(Line& line, Taker take, std::size_t most)
{
    std::vector<Errand> errands;
    while (!line.isEmpty() && errands.size() < most) {
        if (Session* session = m_sessions.of(line.take())) {
            std::ranges::move(take(m_ledger, *session), std::back_inserter(errands));
        }
    }
    return errands;
}

void Delivery::dispatch(const std::vector<Errand>& errands, Workers::Urgency urgency)
{
    if (errands.empty()) {
        return;
    }
    const Instant time = m_ledger.now();
    std::vector<Parcel> parcels;
    std::optional<Sealers> sealers;
    const bool marked = logFailure("Marking keys as sent", [&] {
        Change change(m_ledger);
        Packer packer(m_ledger, time);
        for (const Errand& errand : errands) {
            parcels.push_back(packer.pack(*m_sessions.on(errand.connection), errand));
            markSent(change, errand.radio, errand.owed);
        }
        sealers.emplace(m_kms, parcels);
        change.commitUnaudited();
    });
    if (!marked) {
        std::ranges::for_each(errands, [this](const Errand& errand) { retryLater(errand); });
        return;
    }

    for (std::size_t first = 0; first < errands.size(); first += batchSize) {
        const auto from = static_cast<std::ptrdiff_t>(first);
        const auto to = static_cast<std::ptrdiff_t>(std::min(first + batchSize, errands.size()));
        m_sealing += to - from;
        m_workers.run(
            [batch = std::vector(std::move_iterator(parcels.begin() + from), std::move_iterator(parcels.begin() + to)),
             sealers = *sealers, kms = m_kms.certificate(),
             &random = m_ledger.random()]() mutable { return sealParcels(std::move(batch), sealers, kms, random); },
            [this, batch = std::vector(errands.begin() + from, errands.begin() + to)](const auto& bodies) {
                m_sealing -= batch.size();
                // A radio that another node has locked out during the sealing loses its session here.
                const bool isInStep = logFailure("Following the other nodes", [this] { m_ledger.catchUp(); });
                for (std::size_t i = 0; i < batch.size(); ++i) {
                    if (!isInStep || !logFailure("Sending keys", [&] { send(batch[i], bodies.value()[i]); })) {
                        retryLater(batch[i]);
                    }
                }
                schedule();
            },
            urgency);
    }
}

void Delivery::send(const Errand& errand, const client::BodyParts& body)
{
    Session* session = m_sessions.on(errand.connection);
    if (session == nullptr) {
        return;
    }
    if (std::optional<transport::SipMessage> request = requestFor(m_ledger, *session, errand, body)) {
        m_sessions.request(
            *session, std::move(*request),
            [this, errand](const Outcome<transport::SipMessage>& response) { receive(errand, response); });
    }
}

// The answer counts only for the errand whose request it answers, on that radio's own connection.
void Delivery::receive(const Errand& errand, const Outcome<transport::SipMessage>& response)
{
    constexpr int noSuchDialog = 481;
    Session* session = m_sessions.on(errand.connection);
    if (session == nullptr || (session->passage && !isAnswerOfRadio(*session, errand, response))) {
        return;
    }
    if (!response.ok() || meansTryAgain(response.value().status)) {
        retryLater(errand);
        return;
    }
    const transport::SipMessage& answer = response.value();
    if (answer.status == noSuchDialog && errand.isNotify()) {
        session->subscriptions.erase(errand.dialogId);
        m_sessions.noteSubscriptions(*session);
        return;
    }

    Change change(m_ledger);
    if (errand.kind == Errand::Kind::Check) {
        const auto proof = attempt([&] { return fromHex(answer.headers.value(client::proofHeader)); });
        const auto& [key, round, payload] = errand.challenge;
        markChecked(change, errand.radio, key, round, answer.isSuccess() && proof.ok() && proof.value() == payload);
    } else if (answer.isSuccess()) {
        markAccepted(change, errand.radio, errand.owed);
    } else {
        markRefused(change, errand.radio, errand.owed, reasonGivenIn(answer));
    }
    change.commitSoon();
    finish(errand, answer.isSuccess() ? Reply::Accepted : Reply::Refused);
}

bool Delivery::isAnswerOfRadio(Session& session, const Errand& errand, const Outcome<transport::SipMessage>& response)
{
    const Hearing hearing = hearingOf(response, errand.isNotify());
    if (hearing == Hearing::Answer) {
        session.unheardSince.reset();
        return true;
    }
    if (hearing == Hearing::TooLarge && errand.kind != Errand::Kind::Check) {
        Change change(m_ledger);
        markRefused(change, errand.radio, errand.owed, "the message is too large for the SIP core or for UDP");
        change.commitSoon();
        finish(errand, Reply::Refused);
        return false;
    }
    const auto now = std::chrono::steady_clock::now();
    session.unheardSince = session.unheardSince.value_or(now);
    if (hearing == Hearing::Gone || now - *session.unheardSince >= longestUnheard) {
        m_sessions.end(errand.connection);
    } else {
        retryLater(errand);
    }
    return false;
}

void Delivery::finish(const Errand& errand, Reply reply)
{
    if (Session* session = m_sessions.on(errand.connection)) {
        settle(m_ledger.state(), *session, errand, reply);
        if (!errand.ending.empty()) {
            m_sessions.noteSubscriptions(*session);
        }
        lookAt(*session);
    }
}

void Delivery::retryLater(const Errand& errand)
{
    QTimer::singleShot(betweenTries, this, [this, errand] { finish(errand, Reply::None); });
}

} // namespace muster::site
