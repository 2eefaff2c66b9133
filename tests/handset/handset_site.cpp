#include "tests/handset/handset_site.h"

#include "api/requests/sign_in_requests.h"
#include "tests/site/scripted_radio.h"

#include <QTest>

namespace muster::tests {
namespace {

constexpr const char* handsetRedirect = "https://handset.invalid/signed-in";

std::string passwordOfMember(const QString& user)
{
    return "the password of " + user.toStdString();
}

} // namespace

void addBothRoutes()
{
    QTest::addColumn<bool>("throughKamailio");
    QTest::newRow("direct") << false;
    QTest::newRow("kamailio") << true;
}

HandsetSite::HandsetSite() : TestSite({"engine1"})
{
    for (const QString user : {"ann", "bo"}) {
        ask(api::UserCreate{.id = user, .groups = {everyone}});
        ask(api::UserPassword{user, {{"new-password", asBytes(passwordOfMember(user))}}});
    }
    ask(api::RedirectAdd{handsetRedirect});
    ask(api::GroupCreate{.name = "Fire", .users = {"engine1", "ann", "bo"}});
    order(api::GroupCreate{.name = "Police", .users = {"engine1", "bo"}});
    QFETCH_GLOBAL(const bool, throughKamailio);
    if (throughKamailio) {
        m_core.emplace(*this, "tls", QStringList{"device1", "device2", "device3"});
        ask(api::SipCoreSet{m_core->settings(), true});
    }
}

handset::Handset& HandsetSite::newHandset(const handset::Habits& habits)
{
    const std::string number = std::to_string(++m_devicesMade);
    const std::string authority = textOfFile(folder() + "/ca.pem").toStdString();
    handset::SipAccount sip{"127.0.0.1", sipPortOf(*this), authority, "device" + number, domain};
    if (m_core) {
        sip = {Kamailio::address, m_core->tlsPort(), m_core->settings().ca.toStdString(), sip.name, domain,
               Kamailio::password};
    }
    const handset::Provisioning provisioning{ask(api::SiteStatus{}).url.toStdString() + "/xcap-root/", authority,
                                             "urn:gsma:imei:90420156-02576" + number + "-0", handsetRedirect, sip};
    return m_handsets.emplace_back(provisioning, habits, clock(), random());
}

void HandsetSite::signIn(handset::Handset& device, const QString& user)
{
    device.signIn(userId(user).utf8(), passwordOfMember(user));
}

handset::Handset& HandsetSite::startUp(handset::Handset& device, const QString& user)
{
    signIn(device, user);
    device.startUp();
    untilKeyed(device, "Fire");
    return device;
}

void HandsetSite::pullBattery(const handset::Handset& device)
{
    m_handsets.remove_if([&](const handset::Handset& candidate) { return &candidate == &device; });
}

void HandsetSite::until(const QString& what, const std::function<bool()>& condition)
{
    waitUntil(what, [&] {
        std::ranges::for_each(m_handsets, &handset::Handset::work);
        return condition();
    });
}

void HandsetSite::untilKeyed(const handset::Handset& device, const QString& group)
{
    until("the handset and engine1 have the key of " + group,
          [&] { return device.keyOf(idOf(group)) == activeKey(group) && keyHeldBy("engine1", group) == keyOf(group); });
}

void HandsetSite::live(std::chrono::seconds time)
{
    constexpr std::chrono::seconds step(20);
    for (; time.count() > 0; time -= step) {
        clock().advance(std::min(time, step));
        QCoreApplication::processEvents();
        std::ranges::for_each(m_handsets, &handset::Handset::work);
    }
}

std::string HandsetSite::rotate(const QString& group)
{
    later(api::GroupRotate{group});
    until("engine1 has the new key", [&] { return stateOf("engine1", group) == "confirmed"; });
    return activeKey(group);
}

bool HandsetSite::wasSent(const QString& user, const std::string& keyId)
{
    return std::ranges::any_of(ask(api::UserShow{user}).sent,
                               [&](const api::SentKey& sent) { return sent.keyId.toStdString() == keyId; });
}

bool HandsetSite::canConverse(const handset::Handset& device, const QString& group)
{
    return device.session().keys.hear(talk("engine1", group)) == "mayday" &&
           hear("engine1", device.talk(idOf(group), "go ahead")) == "go ahead";
}

} // namespace muster::tests
