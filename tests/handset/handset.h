#pragma once

#include "tests/handset/key_store.h"
#include "tests/handset/user_agent.h"

#include <set>

/// An MCPTT handset that knows only the standards: TS 24.379, 24.481, 24.482, 24.484 and 33.180. It is a second opinion
/// on the site, so it must use nothing of core/client, core/radio or core/documents, and no extension of Muster's.
namespace muster::tests::handset {

/// All that a handset is given before it is switched on.
struct Provisioning {
    /// The XCAP root that has the initial configuration, ending in `/`.
    std::string configurationRoot;
    std::string authorityPem;
    std::string deviceId;
    std::string redirectUri;
    SipAccount sip;
};

enum class Hiding { None, ServiceCsk, OwnCsk };

/// The choices that the standards leave to a maker.
struct Habits {
    bool authorisesByRegister = false;
    bool subscribesBeforeAuthorising = false;
    /// How its subscriptions to documents and keys are protected.
    Hiding hiding = Hiding::None;
    bool uploadsWithUidsOnly = false;
    bool subscribesToProfileFolder = false;
    /// Otherwise each group's document, and each group's keys, have a dialog to themselves.
    bool hasOneDialogForGroups = false;
    bool refreshesWithListAlone = false;
    bool namesEvents = false;
    bool readsGroupsByPost = false;
    bool renewsToken = true;
    /// The only groups that it subscribes to. If empty, all those in the profile.
    std::set<std::string> monitored;
};

/// What a PUBLISH of the service settings carries besides them.
enum class Proof { None, Token, TokenAndCsk };

class Handset {
public:
    static constexpr std::uint32_t unlimited = 4294967295;

    /// Fetches the initial configuration, and registers with no token.
    Handset(const Provisioning& provisioning, Habits habits, const Clock& clock, crypto::Random& random);

    /// Forgets any earlier user without a word to the server, signs in, and gets identity keys.
    void signIn(const std::string& name, const std::string& password);
    /// From there to the groups' keys and the subscription to its affiliations.
    void startUp();
    void logOff();
    /// Does what has fallen due: refreshes, and the reading of documents that have changed. Throws on any refusal, and
    /// if the server has sent anything that it should not.
    void work();

    SipMessage publishSettings(Proof proof);
    /// Sends the settings' entity tag with no body.
    SipMessage refreshSettings(std::uint32_t expires = unlimited);
    /// The whole wish list, by default of its own user.
    SipMessage affiliate(const std::vector<std::string>& groups, const std::string& publishId = "p1",
                         std::optional<std::uint32_t> expires = unlimited, const std::string& user = {});
    Subscription& subscribeToAffiliations(const std::string& user, std::uint32_t expires = unlimited);
    Subscription& subscribe(const std::string& server, std::vector<std::string> entries, std::uint32_t expires = 3600);
    void resubscribe(Subscription& subscription, std::uint32_t expires = 3600);
    /// Throws `Forbidden`, and sends nothing, unless the profile and the group's document give the right.
    SipMessage raiseAlert(const std::string& group);
    SipMessage cancelAlert(const std::string& group, const std::string& originator = {});

    /// The ID of the key that it would talk with in a group or regroup, or "none".
    std::string keyOf(const std::string& group) const;
    Bytes talk(const std::string& group, std::string_view words) const;
    /// By the mark in the group's document; empty if there is none.
    std::string temporaryGroupOf(const std::string& group) const;

    static std::string profileEntry(const std::string& user);
    static std::string documentEntry(const std::string& group);
    static std::string keysEntry(const std::string& group);
    /// A value in the initial configuration, by the name of its element.
    std::string setting(const std::string& name) const { return m_initial.text("//init:" + name); }
    std::string participatingFunction() const { return setting("MCPTT-Service-Details/init:Server-URI"); }

    /// What the handset knows for its present user.
    struct Session {
        SignIn signIn;
        KeyStore keys;
        Protection protection;
        std::string settingsTag;
        Instant publishAt = Instant::max();
        /// By their entries.
        std::map<std::string, Xml> documents;
        std::set<std::string> changedDocuments;
        std::set<std::string> subscribedGroups;
        Subscription* groupsDialog = nullptr;
        /// The preconfigured group of each regroup.
        std::map<std::string, std::string> regroups;
        std::set<std::string> affiliations;
        /// The `p-id` that a NOTIFY has named last.
        std::string publishId;
    };

    Session& session() { return m_session.value(); }
    const Session& session() const { return m_session.value(); }
    UserAgent& sip() { return m_sip; }
    const Web& web() const { return m_web; }

private:
    const std::string& ownUser() const { return session().signIn.user; }
    std::vector<transport::BodyPart> authorisation(Proof proof) const;
    std::vector<transport::BodyPart> subscriptionBody(const Subscription& subscription, bool withToken) const;
    SipMessage sendSettings(std::uint32_t expires, const std::vector<transport::BodyPart>& parts);
    SipMessage sendAlert(const std::string& group, bool isRaised, const std::string& originator);
    void registerAgain();
    void authorise();
    void subscribeToConfiguration();
    void readChangedDocuments();
    void followProfile();
    void takeNotice(const Xml& notice);
    void takeKeys(const Xml& element);
    void takeMessage(const SipMessage& message);
    std::string keyedGroupOf(const std::string& group) const;

    Provisioning m_provisioning;
    Habits m_habits;
    const Clock& m_clock;
    crypto::Random& m_random;
    /// It names the device, and so outlasts every user.
    std::string m_clientId;
    Web m_web;
    Xml m_initial;
    std::optional<Session> m_session;
    UserAgent m_sip;
};

} // namespace muster::tests::handset
