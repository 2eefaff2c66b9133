#include "api/client/blocking.h"
#include "api/requests/group_requests.h"
#include "api/requests/partner_requests.h"
#include "platform/files.h"
#include "site/site_folder.h"
#include "tests/ui/harbour_desk.h"

#include <QAbstractButton>

namespace muster::tests {
namespace {

/// Presses a button in the very moment that it is offered with the given words.
class QuickHand : public QObject {
public:
    QuickHand(QWidget* button, QString words) : m_words(std::move(words)) { button->installEventFilter(this); }

    bool eventFilter(QObject* watched, QEvent* event) override
    {
        auto* button = qobject_cast<QAbstractButton*>(watched);
        if (event->type() == QEvent::EnabledChange && button->isEnabled() && button->text() == m_words) {
            button->removeEventFilter(this);
            button->click();
        }
        return false;
    }

private:
    QString m_words;
};

} // namespace

class NetworkWindowTest : public QObject {
    Q_OBJECT

private slots:
    void aPartnerIsMadeRegroupedWithLostAndLeftOut()
    {
        HarbourDesk desk;
        const crypto::SecretBytes passphrase(asBytes(HarbourDesk::passphrase));
        site::createSite(desk.path("valley"), {.domain = "valley.example", .sipPort = 0, .httpsPort = 0}, passphrase,
                         desk.environment());
        std::optional<site::HostedSite> valley(std::in_place, desk.path("valley"), passphrase, site::Serve::Yes,
                                               desk.environment());
        std::unique_ptr<api::Client> theirs = valley->connect("tester");

        desk.choose("showPartners");
        desk.click("offerPartnerButton");
        desk.type(desk.path("out"));
        desk.confirm();
        const api::PartnerReport reply = api::call(
            *theirs,
            api::PartnerAccept{{{"offer", platform::readFile(desk.path("out/harbour.example.offer"), 1 << 20)}}});
        desk.click("acceptPartnerButton");
        desk.type(reply.files.front().saveIn(desk.path("out")));
        QAWAIT(desk.text("summary").contains(reply.fingerprint));
        desk.confirm();
        for (const char* group : {"Pumps", "Rescue"}) {
            api::call(*theirs, api::GroupCreate{.name = group});
            api::call(*theirs, api::PartnerShare{group, "harbour.example"});
        }
        desk.click("shareGroupButton");
        desk.type("police");
        desk.press(Qt::Key_Return);
        desk.confirm();
        QAWAIT_EQUAL(desk.rows("partners", {0, 1}), QStringList{"valley.example | Up"});
        QAWAIT_EQUAL(desk.rows("sharedGroups"), QStringList{"Police"});
        QAWAIT_EQUAL(desk.rows("offeredGroups"), QStringList({"Pumps", "Rescue"}));

        desk.regroup("Quay", {"Fire", "Pumps"});
        QAWAIT_EQUAL(desk.states(),
                     QStringList({"Pumps (valley.example) | Relayed", "Engine 1 | Confirmed", "Engine 2 | Confirmed"}));
        desk.choose("savePlan");
        QAWAIT_EQUAL(desk.text("planName"), "Quay");
        desk.confirm();
        theirs.reset();
        valley.reset();
        desk.click("rotateButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.text("concern0"), "Quay has no link to valley.example.");

        desk.press(Qt::Key_R, Qt::ControlModifier);
        waitUntil("the dialog", [&] { return desk.hasDialog(); });
        QuickHand hand(desk.find("confirm"), "Start without them");
        for (const char* group : {"ems", "rescue"}) {
            desk.type(group);
            desk.press(Qt::Key_Return);
        }
        QVERIFY(desk.isTicked("own") && !desk.offers("seeded"));
        desk.awaitNoDialog();
        QAWAIT_EQUAL(desk.states(), QStringList({"Medic 2 | Pending", "Medic 1 | Confirmed"}));

        desk.clickRow("groups", "Quay");
        QAWAIT_EQUAL(desk.text("title"), "Quay");
        desk.click("endRegroupButton");
        desk.confirm();
        desk.choose("plan:Quay");
        QAWAIT_EQUAL(desk.text("confirm"), "Start without them");
        desk.confirm();
        QAWAIT_EQUAL(desk.states(), QStringList({"Engine 1 | Confirmed", "Engine 2 | Confirmed"}));
    }

    void aBearerBringsAMusikWithAStateForEachMember()
    {
        HarbourDesk desk;
        desk.press(Qt::Key_6, Qt::ControlModifier);
        desk.click("addBearerButton");
        for (const auto& [field, text] : {std::pair("name", "Quay"),
                                          {"tmgi", "000001f11000"},
                                          {"areas", "7, 8"},
                                          {"address", "239.1.1.1"},
                                          {"port", "5004"}}) {
            desk.fill(field, text);
        }
        desk.confirm();
        QAWAIT_EQUAL(desk.rows("signallingKeys", {0, 2}), QStringList({"CSK | 5 of 6", "Default MuSiK | 5 of 6"}));
        desk.clickRow("signallingKeys", "Default MuSiK");
        desk.breakStorage("engine1");
        desk.click("replaceSignallingKeyButton");
        desk.confirm();
        QAWAIT(desk.rows("signallingMembers", {0, 8}).value(0).startsWith("Engine 1 | Unicast only"));
    }

    void recordsAreLoadedShownAndReleased()
    {
        HarbourDesk desk;
        platform::replacePrivateFile(desk.path("records"), asBytes("0101aa0201010001ff"));
        desk.choose("showInterworking");
        desk.click("loadRecordsButton");
        desk.type("medic 2");
        desk.press(Qt::Key_Return);
        desk.fill("file", desk.path("records"));
        desk.confirm();
        desk.switchOn("medic2");
        QAWAIT_EQUAL(desk.rows("interKmRecs", {0, 2, 4}), QStringList{"Medic 2 | 01 | Confirmed"});
        desk.click("releaseRecordButton");
        desk.confirm();
        QAWAIT_EQUAL(desk.rows("interKmRecs", {3, 4}), QStringList{" | Pending"});

        desk.click("setIwfButton");
        desk.fill("identity", "sip:iwf@p25.example");
        desk.fill("folder", desk.path("out"));
        desk.confirm();
        QAWAIT_EQUAL(desk.text("networkSubtitle"), "The interworking function sip:iwf@p25.example is not connected.");
        QVERIFY(QFile::exists(desk.path("out/harbour.example.iwf")));
    }
};

MUSTER_TEST(NetworkWindowTest)

} // namespace muster::tests

#include "network_window_test.moc"
