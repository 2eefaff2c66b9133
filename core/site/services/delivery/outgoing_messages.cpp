#include "site/services/delivery/outgoing_messages.h"

#include "model/membership.h"
#include "site/services/delivery/key_downloads.h"
#include "site/services/delivery/notifications.h"

namespace muster::site {
namespace {

void settleNotice(Session& session, const Errand& errand, Reply reply)
{
    if (reply == Reply::None || (reply == Reply::Accepted && errand.owed.give.isEmpty())) {
        session.notices.erase(errand.subject);
    } else {
        session.notices[errand.subject] = {.told = errand.owed, .refused = reply == Reply::Refused};
    }
}

} // namespace

QSet<const Regroup*> regroupsConcerning(const SiteState& state, const Radio& radio)
{
    QList<const Regroup*> joined = regroupsOf(state, radio.user);
    joined.removeIf(std::mem_fn(&Regroup::isTemporaryGroup));
    QSet<const Regroup*> regroups(joined.begin(), joined.end());
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        if (const Key& key = *state.key(number); key.restsOnGmk()) {
            regroups.insert(state.regroup(key.owner));
        }
    }
    return regroups;
}

std::vector<Errand> takeNotices(const Ledger& ledger, Session& session)
{
    if (!session.isAuthorised()) {
        return {};
    }
    const SiteState& state = ledger.state();
    const Radio& radio = *state.radio(session.radio);
    std::vector<Errand> errands;
    for (const Regroup* regroup : regroupsConcerning(state, radio)) {
        const Owed owed = owedInRegroup(state, radio, *regroup);
        if (owed.isEmpty() || (!owed.give.isEmpty() && !session.bindings.contains(regroup->service))) {
            continue;
        }
        if (Notice& notice = session.notices[regroup->id];
            !notice.busy && (notice.told != owed || mustBeSentAgain(state, radio.number, owed))) {
            notice = {.told = owed, .busy = true};
            errands.push_back({Errand::Kind::Notice, session.id, session.radio, regroup->id, owed});
        }
    }
    for (const KeyNumber number : state.keysSentTo(radio.number)) {
        if (const Key& key = *state.key(number); owesCheck(state, radio, key) && !session.checking.contains(number)) {
            constexpr std::size_t challengeSize = 16;
            session.checking.insert(number);
            errands.push_back({.kind = Errand::Kind::Check,
                               .session = session.id,
                               .radio = session.radio,
                               .subject = key.owner,
                               .challenge = {number, key.checkRound, ledger.random().bytes(challengeSize)}});
        }
    }
    return errands;
}

void settle(const SiteState& state, Session& session, const Errand& errand, Reply reply)
{
    if (errand.kind == Errand::Kind::Check) {
        session.checking.remove(errand.challenge.key);
        return;
    }
    if (errand.kind == Errand::Kind::Download) {
        settleDownload(session, errand, reply);
        return;
    }
    if (errand.kind == Errand::Kind::Notice) {
        settleNotice(session, errand, reply);
        return;
    }
    settleNotification(session, errand, reply);
    // A radio that had lost its GMK refused the seeds that rest on it. Now it can use them.
    if (reply == Reply::Accepted) {
        std::erase_if(session.notices, [&](const auto& notice) {
            const Regroup* regroup = state.regroup(notice.first);
            return notice.second.refused && regroup != nullptr &&
                   std::ranges::any_of(errand.keysOfElements,
                                       [&](const auto& element) { return element.first == regroup->preconfigured; });
        });
    }
}

} // namespace muster::site
