#include "site/services/delivery/delivery.h"

#include "client/feature_tags.h"
#include "model/impact.h"
#include "model/membership.h"
#include "site/ledger/log.h"
#include "site/rules/keys/holdings.h"
#include "site/rules/upkeep/node_watch.h"
#include "site/services/delivery/outgoing_messages.h"
#include "site/services/https/xcap_documents.h"
#include "site/services/sip/subscribing.h"
#include "transport/sip_message.h"

#include <charconv>

namespace muster::site {
namespace {

/// How many messages one worker seals together.
constexpr std::size_t batchSize = 32;
/// Batches for each worker that are marked sent in one transaction.
constexpr std::size_t batchesAhead = 4;
constexpr std::chrono::seconds betweenTries{2};
/// A `Retry-After` beyond this would keep a radio from its new key for too long.
constexpr std::chrono::seconds longestPause{300};
constexpr std::chrono::seconds betweenExpiryLooks{5};
constexpr std::chrono::milliseconds whileDatabaseIsAway{250};
/// A radio behind the SIP core has gone if a try still fails so long after one has.
constexpr std::chrono::seconds longestUnheard{5};

bool meansTryAgain(int status)
{
    return status == 408 || status == 480 || status == 486 || status / 100 == 5;
}

// RFC 6665 section 4.2.2.
bool endsSubscription(int status)
{
    return std::ranges::count(std::array{404, 405, 410, 416, 489, 501, 604}, status) > 0 ||
           (status >= 480 && status <= 485);
}

std::optional<std::chrono::seconds> pauseAskedIn(const transport::SipMessage& response)
{
    const std::string value = response.headers.value("Retry-After");
    std::uint32_t seconds = 0;
    const bool isNumber = std::from_chars(value.data(), value.data() + value.size(), seconds).ec == std::errc();
    return isNumber && !response.isSuccess() ? std::optional(std::chrono::seconds(seconds)) : std::nullopt;
}

Reason reasonGivenIn(const transport::SipMessage& response)
{
    constexpr qsizetype longestReason = 200;
    QString reason =
        QString::fromStdString(transport::warningOf(response).value_or("")).simplified().left(longestReason);
    reason.removeIf([](QChar c) { return !c.isPrint(); });
    return reason.isEmpty() ? Reason{ReasonCode::RefusedWithStatus, {QString::number(response.status)}}
                            : verbatim(reason);
}

} // namespace

void Delivery::Line::add(SessionId session)
{
    if (!m_waiting.contains(session)) {
        m_waiting.insert(session);
        m_order.push_back(session);
    }
}

SessionId Delivery::Line::take()
{
    const SessionId session = m_order.front();
    m_order.pop_front();
    m_waiting.remove(session);
    return session;
}

Delivery::Delivery(Ledger& ledger, RadioSessions& sessions, Kms& kms, Workers& workers)
    : m_ledger(ledger), m_sessions(sessions), m_kms(kms), m_workers(workers)
{
    ledger.observe(this, [this](const std::vector<Edit>& edits) { noteEdits(edits); });
    m_pumpTimer.setSingleShot(true);
    m_pumpTimer.callOnTimeout(this, &Delivery::pump);
    m_expiryTimer.callOnTimeout(this, &Delivery::lookAtWhatHasExpired);
    m_expiryTimer.start(betweenExpiryLooks);
}

void Delivery::lookAt(const RadioSession& session)
{
    m_lines.front().add(session.id);
    schedule();
}

void Delivery::noteEdits(const std::vector<Edit>& edits)
{
    const SiteState& state = m_ledger.state();
    for (const Edit& edit : edits) {
        const auto* holding = std::get_if<Holding>(&edit.record());
        if (const RadioSession* session =
                holding != nullptr && holding->edition == Holding::outdated ? m_sessions.of(holding->radio) : nullptr) {
            lookAt(*session);
        }
        // A user's other radios are told of this one's affiliations.
        const auto* connected = std::get_if<RadioConnection>(&edit.record());
        if (const Radio* radio = connected != nullptr ? state.radio(connected->radio) : nullptr) {
            lookAtUsers({radio->user});
        }
        // What the members of a group in emergency are still owed moves to the front.
        if (const auto* emergency = edit.before ? nullptr : std::get_if<Emergency>(&edit.record())) {
            lookAtUsers(membersOfEither(state, emergency->group));
        }
    }
    if (!std::ranges::all_of(edits, isOneOf<Holding, RadioConnection, StartUp, ConsoleSignIn>)) {
        noteImpact(Impact(state, edits));
    }
    if (std::ranges::any_of(edits, changesConfiguration)) {
        for (auto& [id, session] : m_sessions.all()) {
            forgetDocumentsTold(m_ledger, session);
            lookAt(session);
        }
    }
    schedule();
}

void Delivery::noteImpact(const Impact& impact)
{
    const SiteState& state = m_ledger.state();
    for (const RadioNumber radio : impact.barred) {
        if (const RadioSession* session = m_sessions.of(radio)) {
            m_sessions.end(session->id, RadioSessions::Ending::CloseConnection);
        }
    }
    for (const UserId& user : impact.reprofiled) {
        for (RadioSession* session : m_sessions.ofUser(user)) {
            if (!m_sessions.endIfLapsed(*session)) {
                forgetDocumentsTold(m_ledger, *session);
                lookAt(*session);
                m_sessions.review(*session);
            }
        }
    }
    for (const KeyOwner& id : impact.rekeyed + impact.reshaped) {
        if (const Regroup* regroup = state.regroup(id.group())) {
            lookAtRegroup(*regroup);
        } else if (impact.rekeyed.contains(id)) {
            lookAtUsers(membersOfEither(state, id));
        }
    }
    if (impact.bearersChanged) {
        lookAtUsers(membersOfEither(state, KeyOwner::defaultMusik()));
    }
    for (const KeyOwner& id : impact.checked) {
        lookAtUsers(membersOfEither(state, id));
    }
}

void Delivery::lookAtRegroup(const Regroup& regroup)
{
    const SiteState& state = m_ledger.state();
    lookAtUsers(membersOf(state, regroup));
    for (const Key* key : state.keysOf(regroup.id)) {
        for (const auto& [radio, holding] : state.holdingsOf(key->number)) {
            if (const RadioSession* session = m_sessions.of(radio)) {
                lookAt(*session);
            }
        }
    }
}

void Delivery::lookAtUsers(const QSet<UserId>& users)
{
    for (const UserId& user : users) {
        for (const RadioSession* session : m_sessions.ofUser(user)) {
            lookAt(*session);
        }
    }
}

void Delivery::lookAtWhatHasExpired()
{
    const Instant now = m_ledger.now();
    for (const auto& [id, session] : m_sessions.all()) {
        if (m_sessions.hasLapsed(session) || std::ranges::any_of(session.subscriptions, [now](const auto& held) {
                return held.second.expires <= now;
            })) {
            lookAt(session);
        }
    }
}

void Delivery::schedule()
{
    if (!m_pumpTimer.isActive() && !std::ranges::all_of(m_lines, &Line::isEmpty)) {
        m_pumpTimer.start(0);
    }
}

// While the standby is away, a key may be marked as sent on the primary alone, and must not leave yet.
void Delivery::pump()
{
    if (m_ledger.replication().isDatabaseAway() || isStandbyAway(m_ledger) ||
        !logFailure("Delivery", [this] { pumpUnderWriteLock(); })) {
        m_pumpTimer.start(whileDatabaseIsAway);
    }
}

// A lock-out on any node takes the same write lock, so no key is marked as sent to a radio after it.
void Delivery::pumpUnderWriteLock()
{
    const WriteLock writeLock(m_ledger);
    const std::size_t round = batchSize * batchesAhead * static_cast<std::size_t>(m_workers.threads());
    std::size_t sealing = 0;
    for (std::size_t line = 0; line < priorities; ++line) {
        // More is taken only when the workers are running short of what is at least as urgent. Each batch that they
        // finish schedules this again.
        if (sealing + m_sealing[line] <= round / 2) {
            dispatch(takeFromLine(line, round), line);
        }
        sealing += m_sealing[line];
        if (!m_lines[line].isEmpty()) {
            break;
        }
    }
    if (sealing <= round / 2) {
        schedule();
    }
}

std::vector<OutgoingMessage> Delivery::takeFromLine(std::size_t line, std::size_t most)
{
    std::vector<OutgoingMessage> messages;
    while (!m_lines[line].isEmpty() && messages.size() < most) {
        RadioSession* session = m_sessions.find(m_lines[line].take());
        if (session == nullptr || m_sessions.endIfLapsed(*session)) {
            continue;
        }
        if (line + 1 < priorities) {
            m_lines[line + 1].add(session->id);
        }
        std::ranges::move(takeMessages(m_ledger, *session, static_cast<Priority>(line)), std::back_inserter(messages));
    }
    return messages;
}

void Delivery::dispatch(const std::vector<OutgoingMessage>& messages, std::size_t line)
{
    if (messages.empty()) {
        return;
    }
    const Instant time = m_ledger.now();
    std::vector<SealingJob> jobs;
    std::optional<Sealers> sealers;
    const bool marked = logFailure("Marking keys as sent", [&] {
        Change change(m_ledger);
        SealingJobBuilder builder(m_ledger, time);
        for (const OutgoingMessage& outgoing : messages) {
            jobs.push_back(builder.build(*m_sessions.find(outgoing.session), outgoing));
            markSent(change, outgoing.radio, outgoing.owed);
        }
        sealers.emplace(m_kms, jobs);
        change.commitUnaudited();
    });
    if (!marked) {
        std::ranges::for_each(messages, [this](const OutgoingMessage& outgoing) { retryLater(outgoing); });
        return;
    }

    for (std::size_t first = 0; first < messages.size(); first += batchSize) {
        const auto from = static_cast<std::ptrdiff_t>(first);
        const auto to = static_cast<std::ptrdiff_t>(std::min(first + batchSize, messages.size()));
        m_sealing[line] += to - from;
        m_workers.run(
            [batch = std::vector(std::move_iterator(jobs.begin() + from), std::move_iterator(jobs.begin() + to)),
             sealers = *sealers, kms = m_kms.certificate(),
             &random = m_ledger.random()]() mutable { return sealBodies(std::move(batch), sealers, kms, random); },
            [this, line, batch = std::vector(messages.begin() + from, messages.begin() + to)](const auto& bodies) {
                m_sealing[line] -= batch.size();
                // A radio that another node has locked out during the sealing loses its session here.
                const bool isInStep =
                    logFailure("Following the other nodes", [this] { m_ledger.replication().catchUp(); });
                for (std::size_t i = 0; i < batch.size(); ++i) {
                    if (!isInStep || !logFailure("Sending keys", [&] { send(batch[i], bodies.value()[i]); })) {
                        retryLater(batch[i]);
                    }
                }
                schedule();
            },
            static_cast<Priority>(line) <= Priority::Regroup ? Workers::Urgency::Urgent : Workers::Urgency::Usual);
    }
}

void Delivery::send(const OutgoingMessage& outgoing, const client::BodyParts& body)
{
    RadioSession* session = m_sessions.find(outgoing.session);
    if (session == nullptr) {
        return;
    }
    if (std::optional<transport::SipMessage> request = requestFor(m_ledger, *session, outgoing, body)) {
        m_sessions.request(
            *session, std::move(*request),
            [this, outgoing](const Outcome<transport::SipMessage>& response) { receive(outgoing, response); });
    }
}

// An answer counts only for the message that it answers, in that radio's own session.
void Delivery::receive(const OutgoingMessage& outgoing, const Outcome<transport::SipMessage>& response)
{
    RadioSession* session = m_sessions.find(outgoing.session);
    if (session == nullptr || (session->coreRoute && !isAnswerOfRadio(*session, outgoing, response))) {
        return;
    }
    if (!response.ok()) {
        if (outgoing.isNotify() && response.error().code() == ErrorCode::TimedOut) {
            dropSubscription(*session, outgoing, true);
        } else {
            retryLater(outgoing);
        }
        return;
    }
    const transport::SipMessage& answer = response.value();
    if (outgoing.isNotify() && endsSubscription(answer.status)) {
        dropSubscription(*session, outgoing, false);
    } else if (const auto pause = pauseAskedIn(answer); pause || meansTryAgain(answer.status)) {
        retryLater(outgoing, pause.value_or(betweenTries));
    } else if (answer.isSuccess() || outgoing.kind == OutgoingMessage::Kind::Check) {
        recordAnswer(outgoing, answer);
    } else {
        recordRefusal(outgoing, reasonGivenIn(answer));
    }
}

void Delivery::recordAnswer(const OutgoingMessage& outgoing, const transport::SipMessage& answer)
{
    Change change(m_ledger);
    if (outgoing.kind == OutgoingMessage::Kind::Check) {
        const auto proof = attempt([&] { return fromHex(answer.headers.value(client::proofHeader)); });
        const auto& [key, round, payload] = outgoing.challenge;
        markChecked(change, outgoing.radio, key, round, answer.isSuccess() && proof.ok() && proof.value() == payload);
    } else if (!outgoing.owed.isEmpty()) {
        markAccepted(change, outgoing.radio, outgoing.owed);
    }
    change.commitSoon();
    finish(outgoing, DeliveryResult::Accepted);
}

// The refusal of several groups' keys at once does not say which was meant, so they go again one by one.
void Delivery::recordRefusal(const OutgoingMessage& outgoing, const Reason& reason)
{
    if (outgoing.keysOfElements.size() > 1 && outgoing.ending.empty()) {
        finish(outgoing, DeliveryResult::None);
        return;
    }
    if (!outgoing.owed.isEmpty()) {
        Change change(m_ledger);
        markRefused(change, outgoing.radio, outgoing.owed, reason);
        change.commitSoon();
    }
    finish(outgoing, DeliveryResult::Refused);
}

// A radio that was only slow must learn that it has to subscribe again.
void Delivery::dropSubscription(RadioSession& session, const OutgoingMessage& outgoing, bool tellsSubscriber)
{
    if (auto dropped = session.subscriptions.extract(outgoing.dialogId); dropped && tellsSubscriber) {
        m_sessions.request(session, notifyRequest(dropped.mapped(), "deactivated", m_ledger.now()), {});
    }
    m_sessions.review(session);
}

bool Delivery::isAnswerOfRadio(RadioSession& session, const OutgoingMessage& outgoing,
                               const Outcome<transport::SipMessage>& response)
{
    const CoreResult result = coreResultOf(response, outgoing.isNotify());
    const bool isMeantForNotifier =
        result == CoreResult::Nothing && response.ok() &&
        (pauseAskedIn(response.value()) || (outgoing.isNotify() && endsSubscription(response.value().status)));
    if (result == CoreResult::Answer || isMeantForNotifier) {
        session.unheardSince.reset();
        return true;
    }
    if (result == CoreResult::TooLarge && outgoing.kind != OutgoingMessage::Kind::Check) {
        recordRefusal(outgoing, {ReasonCode::MessageTooLarge});
        return false;
    }
    const auto now = std::chrono::steady_clock::now();
    session.unheardSince = session.unheardSince.value_or(now);
    if (result == CoreResult::Gone || now - *session.unheardSince >= longestUnheard) {
        m_sessions.end(outgoing.session, RadioSessions::Ending::EndSubscriptions);
    } else {
        retryLater(outgoing);
    }
    return false;
}

void Delivery::finish(const OutgoingMessage& outgoing, DeliveryResult reply)
{
    if (RadioSession* session = m_sessions.find(outgoing.session)) {
        settle(m_ledger.state(), *session, outgoing, reply);
        lookAt(*session);
        if (!outgoing.ending.empty()) {
            m_sessions.review(*session);
        }
    }
}

void Delivery::retryLater(const OutgoingMessage& outgoing, std::chrono::seconds asked)
{
    QTimer::singleShot(std::clamp(asked, betweenTries, longestPause), this,
                       [this, outgoing] { finish(outgoing, DeliveryResult::None); });
}

} // namespace muster::site
