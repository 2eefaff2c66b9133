#pragma once

#include "client/affiliations.h"
#include "client/client_messages.h"
#include "client/kms_client.h"
#include "documents/files/device_file.h"
#include "radio/capabilities.h"
#include "radio/configuration.h"
#include "radio/group_watch.h"

namespace muster::radio {

/// One connection of a radio to one node of its site: the start-up of a standard handset, with a token by its enrolment
/// in place of a sign-in, and all that follows.
///
/// There is no script. After every event it looks for the first thing that it lacks, and fetches that; so coming on
/// line, joining a group and entering a new key period are one mechanism. Any failure ends the link for good.
class Link {
public:
    /// Both come straight from the event loop, and may destroy the link.
    struct Callbacks {
        std::function<void()> onOnline;
        std::function<void(const Error&)> onFailed;
    };

    /// Starts at once. The references must outlive it. Throws `InvalidValue` for a bad address.
    Link(const documents::Enrolment& enrolment, const documents::DeviceSecret& deviceSecret,
         documents::Enrolment::Node node, const transport::Trust& trust, Capabilities capabilities,
         StoredKeyring& keyring, const client::Environment& environment, Callbacks callbacks);

    /// Call it every second or so, after a sweep of the keyring.
    void maintain(bool canStore);

    /// Call it only while on line. The request goes in the preconfigured group's first service.
    void requestRegroup(documents::RegroupBody body, client::RegroupCallback done) const;
    /// Call it only while on line.
    void alert(const GroupId& group, bool raise, client::DoneCallback done) const;
    /// Call these two only while the link is on line.
    void reportArea(int area, client::DoneCallback done) const;
    void sendInterSd(ByteView payload, client::DoneCallback done) const;
    /// After an affiliation, or the end of a call.
    void reviewGroups();

private:
    /// A granted authorisation. Behind a SIP core it lasts only minutes.
    struct Lease {
        std::string entityTag;
        Instant since;
        std::chrono::seconds lifetime{0};
        bool isRefreshing = false;
    };

    void advanceSoon();
    void advance();
    void failWith(const Error& error);
    /// The callback of the one step that is under way: it hands the outcome to `takeOutcome`, and then advances.
    template <typename Value, typename Take>
    std::function<void(const Outcome<Value>&)> step(Take takeOutcome);

    /// Each says whether it has started a step.
    bool startNextStep();
    bool fetchAuthority();
    bool fetchInitialConfiguration();
    bool fetchCertificate();
    bool fetchKeySets(Instant at);
    bool authorise(Service service);
    bool fetchConfiguration();
    bool watchGroup(const GroupId& group);

    void refreshAuthorisations();
    void applyProfiles();
    void watchConfiguration();
    void affiliate();
    void connect();
    void noteRefusedGroup(const Error& why);
    void learnAuthority(const std::string& pem);
    void learnNodes(const std::vector<documents::Enrolment::Node>& nodes);
    const std::string* idWithoutKeySet(Instant at) const;
    bool awaitsFirstNotify() const;
    bool awaitsRegroups();

    void receive(const transport::SipMessage& request);
    void dispatch(const transport::SipMessage& request);
    void receiveNotify(const transport::SipMessage& notify);
    void receiveMessage(const transport::SipMessage& message);
    void take(const documents::RegroupBody& notice, const transport::SipMessage& request);
    void take(const client::Challenge& challenge, const transport::SipMessage& request);
    void take(const client::CskDownload& download, const transport::SipMessage& request);
    void take(const client::MulticastNews& news, const transport::SipMessage& request);
    void take(const client::InterSd& data, const transport::SipMessage& request);

    const documents::Enrolment& m_enrolment;
    documents::Enrolment::Node m_node;
    const transport::Trust& m_trust;
    Capabilities m_capabilities;
    StoredKeyring& m_keyring;
    const client::Environment& m_environment;
    Callbacks m_callbacks;
    std::set<std::string> m_distinctIds;
    /// How much of a key period is left when the next one's key sets are fetched.
    double m_leadFraction;

    transport::HttpClient m_http;
    client::TokenSource m_tokens;
    client::KmsClient m_kms;
    transport::SipEndpoint m_sip;
    std::optional<client::SipPeer> m_peer;
    std::map<Service, client::ServiceAuthorisation> m_authorisations;
    std::map<Service, Lease> m_authorised;
    Configuration m_configuration;
    std::unique_ptr<client::XcapSubscription> m_configurationSubscription;
    std::map<GroupId, GroupWatch> m_groups;
    std::map<Service, client::Affiliations> m_affiliations;
    Inbox m_inbox;
    /// Those that the site has listed for this radio, and of which no notice has come on this link.
    QSet<GroupId> m_unheardRegroups;
    std::optional<std::chrono::steady_clock::time_point> m_awaitsRegroupsUntil;

    bool m_hasAuthority = false;
    bool m_hasInitialConfiguration = false;
    bool m_hasCertificate = false;
    bool m_profilesAreApplied = false;
    bool m_stepIsUnderWay = false;
    bool m_advanceIsPosted = false;
    bool m_online = false;
    bool m_failed = false;
    client::CallbackGuard m_callbackGuard;
};

} // namespace muster::radio
