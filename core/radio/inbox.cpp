#include "radio/inbox.h"

#include "base/attempt.h"
#include "documents/xcap/xcap_path.h"
#include "radio/voice.h"

namespace muster::radio {
namespace {

void receiveElements(Keyring& keyring, const GroupId& group, const std::vector<documents::XcapDiff::Element>& elements,
                     Instant now)
{
    // Losing access to a group's keys does not cut a call short. The keys are wiped when the group is left.
    if (elements.empty() || (!elements.front().exists && keyring.isCallingIn(group))) {
        return;
    }
    std::vector<Bytes> messages;
    bool hasTemporaryKeys = false;
    for (const documents::XcapDiff::Element& element : elements) {
        if (documents::readXcapPath(element.selector) != documents::XcapPath::groupKeys(group)) {
            throw Error(ErrorCode::Malformed, "The keys came in the subscription to another group.");
        }
        for (const documents::Gktp& gktp : element.gktps) {
            if (gktp.temporaryGroup.isNull()) {
                messages.push_back(gktp.message);
            } else {
                hasTemporaryKeys = true;
            }
        }
    }
    keyring.receiveGroupKeys(group, messages, now);
    if (hasTemporaryKeys) {
        throw Error(ErrorCode::Unsupported, "It cannot use the key of a temporary group.");
    }
}

} // namespace

void Inbox::addProfileChange(client::Reply reply)
{
    m_profileChanges.push_back(std::move(reply));
}

void Inbox::addKeys(const GroupId& group, const documents::XcapDiff& diff, client::Reply reply)
{
    addDownload([this, group, elements = diff.elements](
                    Keyring& keyring) { receiveElements(keyring, group, elements, m_clock.now()); },
                std::move(reply));
}

void Inbox::addDownload(std::function<void(Keyring&)> take, client::Reply reply)
{
    if (!fallsToFault(reply)) {
        m_keys.push_back({std::move(take), std::move(reply)});
    }
}

void Inbox::addNotice(const documents::RegroupBody& notice, client::Reply reply)
{
    if (!fallsToFault(reply)) {
        m_notices.push_back({notice, std::move(reply)});
    }
}

void Inbox::addCheck(client::Challenge challenge, client::ProofReply reply)
{
    if (m_capabilities.fault != Fault::NeverAnswers) {
        m_checks.push_back({std::move(challenge), std::move(reply)});
    }
}

bool Inbox::fallsToFault(const client::Reply& reply) const
{
    if (m_capabilities.fault == Fault::RefusesKeys) {
        reply(Error(ErrorCode::Refused, "It has been set to refuse keys."));
    }
    return m_capabilities.fault != Fault::None;
}

void Inbox::takeGroupDocument(const documents::GroupDocument& document, const UserId& user)
{
    const auto entry = std::ranges::find(document.members, user, &documents::GroupDocument::Member::id);
    const bool receiveOnly = entry != document.members.end() && entry->receiveOnly;
    const JoinedGroup* held = m_keyring.state().group(document.id);
    if (held != nullptr && (held->receiveOnly != receiveOnly || held->inClear != document.inClear)) {
        // The change takes effect in memory even if it cannot be stored.
        refusalOf([&](Keyring& keyring) { keyring.setTerms(document.id, receiveOnly, document.inClear); });
    }
}

void Inbox::startAfresh(const std::optional<documents::InterKmRec>& record)
{
    if (m_keyring.state().interKmRec != record || !m_keyring.state().bearers.empty()) {
        // A radio that cannot store the record comes on line without it.
        refusalOf([&](Keyring& keyring) {
            keyring.setInterKmRec(record);
            keyring.forgetBearers();
        });
    }
}

void Inbox::endRegroupsBut(const QSet<GroupId>& known, const std::vector<JoinedRegroup>& held)
{
    for (const JoinedRegroup& regroup : held) {
        if (!known.contains(regroup.id)) {
            const documents::RegroupBody end{.action = documents::RegroupBody::Action::Remove, .regroup = regroup.id};
            // The change takes effect in memory even if it cannot be stored.
            refusalOf([&](Keyring& keyring) { keyring.receiveRegroup(end, m_clock.now()); });
        }
    }
}

void Inbox::answerProfileChanges(const std::vector<JoinedGroup>& groups)
{
    const std::optional<Error> refusal = refusalOf([&](Keyring& keyring) { keyring.setGroups(groups); });
    if (std::ranges::any_of(m_keyring.state().groups, &JoinedGroup::leaving)) {
        return;
    }
    for (const client::Reply& reply : std::exchange(m_profileChanges, {})) {
        reply(refusal);
    }
}

void Inbox::answerKeys()
{
    for (const Keys& keys : std::exchange(m_keys, {})) {
        keys.reply(refusalOf(keys.take));
    }
}

void Inbox::answerNotices(bool keysMayFollow)
{
    for (; !m_notices.empty(); m_notices.pop_front()) {
        const Notice& notice = m_notices.front();
        const std::optional<Error> refusal = refusalOf([&](Keyring& keyring) {
            if (notice.body.seed && !m_capabilities.rgkSeed) {
                throw Error(ErrorCode::Unsupported, "It cannot derive a key from a seed.");
            }
            keyring.receiveRegroup(notice.body, m_clock.now());
        });
        if (keysMayFollow && refusal && refusal->code() == ErrorCode::NoKey) {
            return;
        }
        notice.reply(refusal);
    }
}

void Inbox::answerChecks(bool keysMayFollow)
{
    for (; !m_checks.empty(); m_checks.pop_front()) {
        const client::Challenge& challenge = m_checks.front().challenge;
        const Outcome<Bytes> payload =
            attempt([&] { return openChallenge(m_keyring.state(), challenge.group, challenge.packet, m_clock.now()); });
        if (keysMayFollow && !payload.ok() && payload.error().code() == ErrorCode::NoKey) {
            return;
        }
        m_checks.front().reply(payload);
    }
}

std::optional<Error> Inbox::refusalOf(const std::function<void(Keyring&)>& edit)
{
    try {
        m_keyring.change(edit);
        return std::nullopt;
    } catch (const Error& error) {
        if (error.code() != ErrorCode::File) {
            return error;
        }
        m_failedToStore = true;
        return Error(ErrorCode::File, "It cannot store its keys.");
    }
}

} // namespace muster::radio
