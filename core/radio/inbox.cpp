#include "radio/inbox.h"

#include "documents/xcap_path.h"

namespace muster::radio {
namespace {

void receiveElements(Keyring& keyring, const GroupId& group, const std::vector<documents::XcapDiff::Element>& elements,
                     Instant now)
{
    if (elements.empty()) {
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
    m_keys.push_back({group, diff.elements, std::move(reply)});
}

void Inbox::addNotice(const documents::RegroupBody& notice, client::Reply reply)
{
    m_notices.push_back({notice, std::move(reply)});
}

void Inbox::answerProfileChanges(const std::vector<JoinedGroup>& groups)
{
    const std::optional<Error> refusal = refusalOf([&](Keyring& keyring) { keyring.setGroups(groups); });
    for (const client::Reply& reply : std::exchange(m_profileChanges, {})) {
        reply(refusal);
    }
}

void Inbox::answerKeys()
{
    for (const Keys& keys : std::exchange(m_keys, {})) {
        keys.reply(
            refusalOf([&](Keyring& keyring) { receiveElements(keyring, keys.group, keys.elements, m_clock.now()); }));
    }
}

void Inbox::answerNotices(bool keysMayFollow)
{
    for (; !m_notices.empty(); m_notices.pop_front()) {
        const Notice& notice = m_notices.front();
        const std::optional<Error> refusal = refusalOf([&](Keyring& keyring) {
            if (notice.body.seed && !m_derivesRgks) {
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
