#pragma once

#include "client/server_message.h"
#include "documents/xcap/group_document.h"
#include "documents/xcap/xcap_diff.h"
#include "radio/capabilities.h"
#include "radio/state_file.h"

#include <deque>

namespace muster::radio {

/// The site's requests that await their answer, each kind in the order of arrival. Their signatures have been checked.
/// None is answered 200 before its effect is on disk.
class Inbox {
public:
    Inbox(StoredKeyring& keyring, const Clock& clock, Capabilities capabilities)
        : m_keyring(keyring), m_clock(clock), m_capabilities(capabilities)
    {
    }

    void addProfileChange(client::Reply reply);
    void addKeys(const GroupId& group, const documents::XcapDiff& diff, client::Reply reply);
    void addNotice(const documents::RegroupBody& notice, client::Reply reply);
    /// `take` deals with a signalling key, a bearer or an InterSD payload when `answerKeys` comes to it.
    void addDownload(std::function<void(Keyring&)> take, client::Reply reply);
    void addCheck(client::Challenge challenge, client::ProofReply reply);
    /// It needs no answer.
    void takeGroupDocument(const documents::GroupDocument& document, const UserId& user);
    /// At the start of a connection: the KMS has said which record is this radio's, and the site will announce its
    /// bearers anew.
    void startAfresh(const std::optional<documents::InterKmRec>& record);
    /// Ends each of `held` that the site does not know. It needs no answer either.
    void endRegroupsBut(const QSet<GroupId>& known, const std::vector<JoinedRegroup>& held);

    /// `groups` are from profiles at least as new as every change that was added. While a call goes on in a group that
    /// has been left, the changes stay unanswered: call it again afterwards.
    void answerProfileChanges(const std::vector<JoinedGroup>& groups);
    void answerKeys();
    /// While `keysMayFollow`, a notice whose GMK the radio lacks waits, and so do those behind it.
    void answerNotices(bool keysMayFollow);
    /// The same for a check.
    void answerChecks(bool keysMayFollow);

    /// The site does not send again what was refused, so the radio must ask anew once it can store again.
    bool hasFailedToStore() const { return m_failedToStore; }

private:
    struct Keys {
        std::function<void(Keyring&)> take;
        client::Reply reply;
    };
    struct Notice {
        documents::RegroupBody body;
        client::Reply reply;
    };
    struct Check {
        client::Challenge challenge;
        client::ProofReply reply;
    };

    /// Whether the radio's fault has dealt with a key that has just come.
    bool fallsToFault(const client::Reply& reply) const;
    std::optional<Error> refusalOf(const std::function<void(Keyring&)>& edit);

    StoredKeyring& m_keyring;
    const Clock& m_clock;
    Capabilities m_capabilities;
    bool m_failedToStore = false;
    std::vector<client::Reply> m_profileChanges;
    std::vector<Keys> m_keys;
    std::deque<Notice> m_notices;
    std::deque<Check> m_checks;
};

} // namespace muster::radio
