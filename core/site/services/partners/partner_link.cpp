#include "site/services/partners/partner_link.h"

#include "api/https/http_codec.h"
#include "base/attempt.h"
#include "client/sip_peer.h"
#include "documents/common/service_names.h"
#include "site/ledger/log.h"
#include "site/rules/keys/spks.h"
#include "site/rules/nodes/nodes.h"
#include "site/rules/nodes/place.h"
#include "site/rules/regroups/hosting.h"
#include "site/rules/upkeep/node_watch.h"
#include "site/services/https/xcap_documents.h"

namespace muster::site {
namespace {

/// A dispatcher may be waiting.
constexpr std::chrono::seconds partnerPatience{5};
constexpr std::chrono::seconds betweenGreetings{5};
/// Each refusal of a key costs every member a new one.
constexpr std::chrono::minutes afterRefusedKeys{10};
constexpr std::size_t greetingProbeSize = 16;

Reason phraseOf(const Error& error)
{
    constexpr qsizetype longestPhrase = 200;
    QString phrase = QString::fromStdString(client::reasonFor(error)).simplified().left(longestPhrase);
    phrase.removeIf([](QChar c) { return !c.isPrint(); });
    return verbatim(phrase);
}

/// Empty for a success.
Reason refusalIn(const transport::HttpResponse& response)
{
    if (response.isSuccess()) {
        return {};
    }
    const Reason phrase = phraseOf(attempt([&] { return api::answerFrom(response); }).error());
    return phrase.isEmpty() ? Reason{ReasonCode::PartnerStatus, {QString::number(response.status)}} : phrase;
}

Reason troubleWith(const Outcome<transport::HttpResponse>& response)
{
    constexpr int unauthenticated = 401;
    constexpr int firstOfServer = 500;
    if (response.ok()) {
        const int status = response.value().status;
        return status == unauthenticated || status >= firstOfServer ? refusalIn(response.value()) : Reason();
    }
    switch (response.error().code()) {
    case ErrorCode::Unreachable: return {ReasonCode::PartnerUnreachable};
    case ErrorCode::TimedOut: return {ReasonCode::PartnerSilent};
    default: return phraseOf(response.error());
    }
}

void noteContact(Ledger& ledger, const QString& domain, const Reason& trouble)
{
    const auto* known = ledger.state().find<PartnerContact>(domain);
    if (known == nullptr || known->trouble != trouble) {
        const bool goesOn = known != nullptr && known->isUp() == trouble.isEmpty();
        Change change(ledger);
        change.put(PartnerContact{domain, trouble, goesOn ? known->since : change.now()});
        change.commitSoon();
    }
}

std::string targetOf(const documents::XcapPath& path)
{
    return std::string(documents::xcapRootPath) + documents::writeXcapPath(path);
}

} // namespace

PartnerLink::PartnerLink(Ledger& ledger, PartnerSealing& sealing, transport::Network& network,
                         transport::Executor executor, const Partner& partner)
    : m_ledger(ledger),
      m_sealing(sealing),
      m_domain(partner.domain),
      m_fingerprint(partner.fingerprint),
      m_network(network),
      m_executor(std::move(executor)),
      m_stamper(ledger.identities().gms, partner.gms.toStdString(), ledger.random())
{
    m_nextTimer.setSingleShot(true);
    m_nextTimer.callOnTimeout(this, [this] {
        if (!m_isBusy && (!m_questions.empty() || isLeadingNode(m_ledger))) {
            underWriteLock([this] { sendNext(); });
        } else if (!m_isBusy) {
            m_isInStep = false;
            m_owesGreeting = true;
        }
    });
    m_greetingTimer.callOnTimeout(this, &PartnerLink::greetSoon);
    m_greetingTimer.start(betweenGreetings);
    review();
}

void PartnerLink::check(const GroupId& group, const documents::RegroupMark& mark, Verdict done)
{
    const auto take = [this](const Partner& /*partner*/, const transport::HttpResponse& response) {
        if (const Reason refusal = refusalIn(response); !refusal.isEmpty()) {
            std::exchange(m_verdict, {})({ReasonCode::PartnerRefuses, {m_domain}, {refusal}});
        }
    };
    m_questions.push_back({[=, this] { sendGmop(group, {.mark = mark}, take); }, std::move(done)});
    review();
}

void PartnerLink::greet(Verdict done)
{
    m_questions.push_back({[this] { sendGreeting(); }, std::move(done)});
    review();
}

void PartnerLink::greetSoon()
{
    m_owesGreeting = true;
    review();
}

void PartnerLink::waitForRadios(std::size_t count)
{
    m_radiosAwaited = std::max(m_radiosAwaited, count);
    m_patienceForRadios.setRemainingTime(timeToReconnect);
}

bool PartnerLink::isWaitingForRadios()
{
    if (m_ledger.state().radioConnections().size() >= m_radiosAwaited || m_patienceForRadios.hasExpired()) {
        m_radiosAwaited = 0;
    }
    return m_radiosAwaited > 0;
}

void PartnerLink::review()
{
    m_nextTimer.start(0);
}

void PartnerLink::abandon(const Reason& why)
{
    std::deque<Question> waiting = std::exchange(m_questions, {});
    waiting.push_back({{}, std::exchange(m_verdict, {})});
    for (const Question& question : waiting) {
        if (question.done) {
            question.done(why);
        }
    }
}

void PartnerLink::underWriteLock(const std::function<void()>& work)
{
    const QPointer<PartnerLink> alive(this);
    std::optional<WriteLock> writeLock;
    const bool hasWriteLock = attempt([&] { return &writeLock.emplace(m_ledger); }).ok();
    if (alive && hasWriteLock) {
        work();
    } else if (alive) {
        m_isBusy = m_isInStep = false;
        abandon({ReasonCode::DatabaseAway});
    }
}

void PartnerLink::sendNext()
{
    if (m_ledger.state().partner(m_domain) == nullptr) {
        return;
    }
    // Only one node sends keys to partners, since keys from two might overtake each other. The other nodes only ask
    // what an operator's request needs to know.
    const bool leads = isLeadingNode(m_ledger);

    if (m_ledger.state().policy().restoredFrom) {
        abandon({ReasonCode::OnHold});
        return;
    }
    const bool hasStarted = logFailure("Sending to a partner", [this, leads] {
        if (!isKnownHere()) {
            askToBeGreeted();
            return;
        }
        m_owesGreeting = m_owesGreeting || m_keysEdition != KeysEdition::of(m_ledger);
        // What has ended goes first, since a group must leave one regroup before it can join the next.
        m_differences.stale.removeIf([this](const documents::XcapPath& mark) {
            return m_ledger.state().relay(mark.temporaryGroup, mark.group) != nullptr;
        });
        if (leads && (m_owesGreeting || m_shared != groupsSharedWith(m_ledger.state(), partner()))) {
            sendGreeting();
        } else if (leads && !m_differences.stale.isEmpty()) {
            send("DELETE", targetOf(m_differences.stale.takeFirst()), {}, {});
        } else if (!m_questions.empty()) {
            const Question question = std::move(m_questions.front());
            m_questions.pop_front();
            m_verdict = question.done;
            question.ask();
        } else if (leads && m_isInStep) {
            sendWhatIsOwed();
        }
    });
    if (!hasStarted) {
        abandon({ReasonCode::CannotSend});
    }
}

void PartnerLink::sendWhatIsOwed()
{
    // A failover would lose the record of what leaves now.
    if (isStandbyAway(m_ledger)) {
        return;
    }
    const SiteState& state = m_ledger.state();
    const bool onlyRevokes = isWaitingForRadios();
    for (const documents::NewKeyRequest& wish : wishesFor(state, partner())) {
        if (std::ranges::count(m_wished, wish) == 0 && (!onlyRevokes || wish.remedy == Remedy::Revoke)) {
            sendNote(m_wished.emplace_back(wish), {});
            return;
        }
    }
    if (std::exchange(m_refusedDialect, partner().dialect) != partner().dialect) {
        m_notBefore.clear();
    }
    for (const auto& [id, relay] : state.relays()) {
        if (relay.partner != m_domain) {
            continue;
        }
        if (relay.state != HoldingState::Rejected && !isRelayed(state, relay)) {
            sendKeys(relay);
            return;
        }
        if (m_differences.worthAnotherTry.removeOne(id) && m_notBefore[id] <= m_ledger.now()) {
            checkAgain(relay);
            return;
        }
    }
    if (const quint32 next = partner().otherSpkId; partner().renewing && std::exchange(m_offeredSpk, next) != next) {
        sendNote(documents::NewSpk{m_sealing.sealSpk(partner(), spkOf(m_ledger, partner(), next))},
                 [this, next](const Partner& to, const transport::HttpResponse& response) {
                     if (response.isSuccess()) {
                         noteSpkInUse(m_ledger, to, next);
                     }
                 });
    }
}

// A site that the last release stored is taken to be where it is first served.
bool PartnerLink::isKnownHere()
{
    const QString here = placeOf(m_ledger);
    if (Partner known = partner(); known.knownAt.isEmpty()) {
        known.knownAt = here;
        Change change(m_ledger);
        change.put(known);
        change.commitUnaudited();
    }
    return partner().knownAt == here;
}

// The answer is not acted on, since what differs may be the live work of another copy.
void PartnerLink::askToBeGreeted()
{
    m_isInStep = false;
    if (!std::exchange(m_owesGreeting, false) && m_questions.empty()) {
        return;
    }
    const Bytes probe = m_ledger.random().bytes(greetingProbeSize);
    sendNote(documents::Greeting{.probe = media::protectControl(spkOf(m_ledger, partner(), partner().spkId), probe,
                                                                m_ledger.random()),
                                 .hasNews = true,
                                 .mayBeCopy = true},
             [this, probe](const Partner& /*partner*/, const transport::HttpResponse& response) {
                 accountIn(response, probe);
                 if (!isKnownHere()) {
                     fail(ErrorCode::Conflict, "This site was restored, moved or copied, and sends nothing until the "
                                               "partner has reached it at the address that the partner knows.");
                 }
             });
}

void PartnerLink::sendGreeting()
{
    m_owesGreeting = false;
    m_greetingTimer.start();
    m_keysEdition = KeysEdition::of(m_ledger);
    const auto shared = groupsSharedWith(m_ledger.state(), partner());
    const bool hasNews = std::exchange(m_shared, shared) != shared;
    const Bytes probe = m_ledger.random().bytes(greetingProbeSize);
    sendNote(documents::Greeting{.probe = media::protectControl(spkOf(m_ledger, partner(), partner().spkId), probe,
                                                                m_ledger.random()),
                                 .hasNews = hasNews,
                                 .card = m_sealing.ownCardUpdate()},
             [this, probe, led = isLeadingNode(m_ledger)](const Partner& /*partner*/,
                                                          const transport::HttpResponse& response) {
                 takeAccount(accountIn(response, probe), led && isLeadingNode(m_ledger));
             });
}

documents::SharedGroups PartnerLink::accountIn(const transport::HttpResponse& response, const Bytes& probe) const
{
    if (!response.isSuccess()) {
        fail(ErrorCode::Refused, inEnglish(refusalIn(response)));
    }
    const client::BodyParts parts = transport::bodyPartsOf(response);
    const documents::ProtectionKeys keys = verifiedKeysOf(m_ledger, partner(), parts);
    const transport::BodyPart* part = transport::findPart(parts, documents::media::partnerNote);
    const documents::PartnerNote note =
        part != nullptr ? documents::readPartnerNote(part->content, keys) : documents::PartnerNote();
    const auto* account = std::get_if<documents::SharedGroups>(&note);
    if (account == nullptr || account->proof != probe) {
        throw Error(ErrorCode::Malformed, "Its answer is not to this greeting.");
    }
    return *account;
}

bool PartnerLink::areKeysAsSent() const
{
    return partner().card == m_card && m_keysEdition == KeysEdition::of(m_ledger);
}

void PartnerLink::takeAccount(const documents::SharedGroups& account, bool leads)
{
    if (!account.card && awaitsRoll(m_ledger, partner())) {
        fail(ErrorCode::Unsupported, "Its version of Muster must be upgraded to take this site's new KMS certificate.");
    }
    // A card that the partner's own greeting has brought meanwhile may be the later one.
    if (account.card && partner().card == m_card) {
        takeCardUpdate(m_ledger, partner(), *account.card);
    }
    Change change(m_ledger, m_domain);
    recordOfferedGroups(change, partner(), account);
    if (!leads) {
        change.commitUnaudited();
        return;
    }
    m_differences = compareWith(change, partner(), account);
    m_wished.clear();
    m_offeredSpk = 0;
    change.commitIfChanged("partner.refuse");
    m_isInStep = true;
}

void PartnerLink::checkAgain(const Relay& relay)
{
    const SiteState& state = m_ledger.state();
    sendGmop(relay.group, {.mark = markOf(state, *state.regroup(relay.regroup))},
             [this, asked = relay](const Partner& /*partner*/, const transport::HttpResponse& response) {
                 const Relay* still = m_ledger.state().relay(asked.regroup, asked.group);
                 if (still != nullptr && response.isSuccess()) {
                     Change change(m_ledger, m_domain);
                     markRelayReadmitted(change, *still);
                     change.commitIfChanged("partner.return");
                 }
             });
}

void PartnerLink::sendKeys(const Relay& relay)
{
    const SiteState& state = m_ledger.state();
    const Regroup& regroup = *state.regroup(relay.regroup);
    const Owed owed = owedToPartner(state, relay);
    const documents::GmopRequest notification{documents::GmopRequest::Kind::RegroupNotification, markOf(state, regroup),
                                              regroup.name, regroup.service, m_sealing.gktpsFor(partner(), owed)};
    {
        Change change(m_ledger);
        markRelaySent(change, relay);
        change.commitUnaudited();
    }
    const auto take = [this, owed, sent = relay, dialect = partner().dialect](const Partner& to,
                                                                              const transport::HttpResponse& response) {
        // The group may have left meanwhile, or the keys be owed in another dialect or under another KMS.
        if (const Relay* still = m_ledger.state().relay(sent.regroup, sent.group);
            still != nullptr && to.dialect == dialect && (response.isSuccess() || areKeysAsSent())) {
            Change change(m_ledger, m_domain);
            if (response.isSuccess()) {
                markRelayed(change, *still, owed);
            } else {
                m_notBefore[{sent.regroup, sent.group}] = m_ledger.now() + afterRefusedKeys;
                markRelayRefused(change, *still, {ReasonCode::PartnerRefuses, {m_domain}, {refusalIn(response)}});
            }
            change.commitIfChanged("partner.refuse");
        }
    };
    sendGmop(relay.group, notification, take);
}

void PartnerLink::sendNote(const documents::PartnerNote& note, Take take)
{
    const documents::ProtectionKeys keys = ownKeysFor(m_ledger, partner(), partner().spkId);
    send("POST", std::string(documents::partnerNotePath),
         {{.contentType = std::string(documents::media::partnerNote),
           .content = documents::writePartnerNote(note, {keys, m_ledger.random()})}},
         std::move(take));
}

void PartnerLink::sendGmop(const GroupId& group, const documents::GmopRequest& request, Take take)
{
    const documents::ProtectionKeys keys = ownKeysFor(m_ledger, partner(), partner().spkId);
    send("POST", targetOf(documents::XcapPath::regroupMark(group, request.mark.temporaryGroup)),
         {{.contentType = std::string(documents::media::gmop),
           .content = documents::writeGmopRequest(request, {keys, m_ledger.random()})}},
         std::move(take));
}

void PartnerLink::send(const std::string& method, const std::string& target, client::BodyParts parts, Take take)
{
    transport::HttpRequest request{method, target, {{client::assertedIdentityHeader, m_ledger.identities().gms}}};
    transport::setBodyParts(request, m_stamper.stampAndSign(std::move(parts), method + ' ' + target, m_ledger.now(),
                                                            ownKeysFor(m_ledger, partner(), partner().spkId)));
    if (m_card != partner().card) {
        const documents::PartnerCard card = cardOf(partner());
        m_http.emplace(m_network, m_executor, transport::Url::parse(card.httpsUrl), transport::Trust(card.caPem),
                       transport::HttpClientOptions{.timeout = partnerPatience});
        m_card = partner().card;
    }
    m_http->send(std::move(request), [this, take = std::move(take)](const Outcome<transport::HttpResponse>& response) {
        underWriteLock([&] { receive(response, take); });
    });
    m_isBusy = true;
}

void PartnerLink::receive(const Outcome<transport::HttpResponse>& response, const Take& take)
{
    if (m_ledger.state().partner(m_domain) == nullptr) {
        return;
    }
    Reason trouble = troubleWith(response);
    try {
        if (trouble.isEmpty() && take) {
            take(partner(), response.value());
        }
    } catch (const Error& error) {
        trouble = phraseOf(error);
    }
    finish(trouble);
}

void PartnerLink::finish(const Reason& trouble)
{
    m_isBusy = false;
    noteContact(m_ledger, m_domain, trouble);
    if (!trouble.isEmpty()) {
        m_isInStep = false;
        abandon({ReasonCode::NoLinkToAsk, {m_domain}, {trouble}});
    } else {
        m_owesGreeting = m_owesGreeting || !m_isInStep;
        if (m_verdict) {
            std::exchange(m_verdict, {})({});
        }
    }
    review();
}

} // namespace muster::site
