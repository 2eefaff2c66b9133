#include "api/requests/signalling_requests.h"
#include "mikey/derivations.h"
#include "tests/interop/outside_program.h"
#include "tests/interop/sip_tap.h"
#include "tests/support/runner.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace muster::tests {

/// Wireshark's dissectors read all that passed between a site and a radio. `text2pcap` makes the packets.
class TsharkTest : public QObject {
    Q_OBJECT

    /// By field. One that occurs several times has its values joined with spaces.
    using Packet = QMap<QString, QString>;

    QList<Packet> dissect(const std::vector<TappedMessage>& messages, const QStringList& wrapping,
                          const QStringList& fields)
    {
        QByteArray dump;
        for (const TappedMessage& message : messages) {
            dump += (message.isFromSite ? "O" : "I") +
                    ("\n000000 " + QByteArray::fromStdString(message.wire).toHex(' ')) + '\n';
        }
        const QString capture = m_folder.filePath("made.pcapng");
        outputOf("text2pcap", QStringList{"-q", "-D", "-4", "127.0.0.2,127.0.0.1"} + wrapping +
                                  QStringList{writeTestFile(m_folder.filePath("dump.txt"), dump), capture});
        QStringList arguments{"-n", "-r", capture, "-T", "json"};
        for (const QString& field : fields + QStringList{"frame.protocols", "_ws.malformed", "_ws.expert.message"}) {
            arguments << "-e" << field;
        }
        QList<Packet> packets;
        const QJsonArray all = QJsonDocument::fromJson(outputOf("tshark", arguments).toUtf8()).array();
        for (const QJsonValueConstRef shown : all) {
            Packet& packet = packets.emplace_back();
            const QVariantMap layers = shown.toObject().value("_source")["layers"].toObject().toVariantMap();
            for (auto field = layers.begin(); field != layers.end(); ++field) {
                packet[field.key()] = field.value().toStringList().join(u' ');
            }
        }
        return packets;
    }

    QList<Packet> dissectSip(const std::vector<TappedMessage>& messages)
    {
        return dissect(messages, {"-T", "40000,5060"},
                       {"sip.Method", "sip.Status-Code", "sip.CSeq.method", "sip.r-uri", "sip.from.addr", "sip.to.addr",
                        "sip.Event", "sip.Via.transport", "sip.Subscription-State", "sip.P-Asserted-Service",
                        "mime_multipart.header.content-type", "xml.tag", "sdp.media.port",
                        "sdp.media_attribute.field"});
    }

    // tshark finds MIKEY on MIKEY's own port, and not inside our SIP bodies.
    QList<Packet> dissectMikey(const std::vector<Bytes>& messages)
    {
        std::vector<TappedMessage> datagrams;
        std::ranges::transform(messages, std::back_inserter(datagrams),
                               [](const Bytes& message) { return TappedMessage{true, std::string(asText(message))}; });
        return dissect(datagrams, {"-u", "2269,2269"},
                       {"mikey.version", "mikey.type", "mikey.prf_func", "mikey.csb_id", "mikey.cs_count",
                        "mikey.cs_id_map_type", "mikey.next_payload", "mikey.t.ntp", "mikey.rand.data", "mikey.id.role",
                        "mikey.id.data", "mikey.sakke.params", "mikey.sakke.idscheme", "mikey.sakke.len",
                        "mikey.ext.type", "mikey.sign.type", "mikey.sign.len"});
    }

    static QString faultsIn(Packet packet)
    {
        // The second is MIME's, and labels a body that is one part in base64.
        static const QRegularExpression expectedNote(
            R"(Unrecognised SIP header \((muster-\w+|content-transfer-encoding)\))",
            QRegularExpression::CaseInsensitiveOption);
        return (packet["_ws.malformed"] + packet["_ws.expert.message"].remove(expectedNote)).trimmed();
    }

    static Packet firstWith(const QList<Packet>& packets, const QString& field, const QString& text)
    {
        const auto found =
            std::ranges::find_if(packets, [&](const Packet& packet) { return packet[field].contains(text); });
        if (found == packets.end()) {
            fail(ErrorCode::NotFound, QString("No packet has %1 in %2.").arg(text, field));
        }
        return *found;
    }

    std::vector<Bytes> keyMessages() const
    {
        std::vector<Bytes> keys;
        for (const TappedMessage& message : m_messages) {
            std::ranges::move(message.keyMessages(), std::back_inserter(keys));
        }
        return keys;
    }

private slots:
    void initTestCase()
    {
        TestSite site({"engine1"});
        site.ask(api::UserCreate{.id = "medic4", .groups = {TestSite::everyone}});
        site.order(api::GroupCreate{.name = "Rail", .users = {"medic4"}, .format = GroupFormat::Draft});
        SipTap tap(site, "medic4");
        m_sentAt = site.clock().now();
        m_gmk = *tap.radio().currentGmk(site.status(TestSite::everyone).id, m_sentAt);

        const GroupId team = site.order(api::RegroupCreate{.name = "Team", .users = {"engine1", "medic4"}}).id;
        site.order(api::GroupCheck{"Team"});
        site.fleet().alert(TestSite::userId("medic4"), team);
        site.order(api::BearerSet{{"Harbour", "000001F11000", {7}, "239.1.1.1", 5004, true}});
        m_musikId = "0x" + QString::fromStdString(tap.radio().musiks.at(0).id.toHex());
        site.order(api::SignallingRotate{.key = api::SignallingKind::Csk});
        for (const Dialect dialect : {Dialect::Streamwide, Dialect::Openmcx}) {
            site.order(api::UserChange{.user = "medic4", .dialect = dialect});
        }
        site.order(api::GroupRevoke{"Rail"});
        m_messages = tap.takeMessages();
    }

    void everySipMessageIsDissectedWithoutAFault()
    {
        const QList<Packet> packets = dissectSip(m_messages);
        QCOMPARE(packets.size(), std::ssize(m_messages));
        QSet<QString> kinds;
        for (const Packet& packet : packets) {
            QVERIFY2(packet["frame.protocols"].contains(":sip"), qPrintable(packet["frame.protocols"]));
            QCOMPARE(faultsIn(packet), "");
            QCOMPARE(packet["sip.Via.transport"], "TLS");
            kinds.insert(packet["sip.Status-Code"] + packet["sip.CSeq.method"]);
        }
        for (const QString method : {"PUBLISH", "SUBSCRIBE", "NOTIFY", "MESSAGE"}) {
            QVERIFY2(kinds.contains(method) && kinds.contains("200" + method), qPrintable(method));
        }

        const Packet authorisation = firstWith(packets, "sip.Method", "PUBLISH");
        QCOMPARE(authorisation["sip.r-uri"], "sip:mc-server@example.org");
        QCOMPARE(authorisation["sip.from.addr"], "sip:medic4@example.org");
        QCOMPARE(authorisation["sip.Event"], "poc-settings");
        QCOMPARE(authorisation["mime_multipart.header.content-type"],
                 "application/vnd.3gpp.mcptt-info+xml application/poc-settings+xml application/mikey "
                 "application/vnd.3gpp.mcptt-signed+xml");

        const Packet keys = firstWith(packets, "xml.tag", "<mgktp:GKTP ");
        QCOMPARE(keys["sip.Method"], "NOTIFY");
        QCOMPARE(keys["sip.from.addr"], "sip:gms@example.org");
        QCOMPARE(keys["sip.Event"], "xcap-diff");
        QVERIFY(keys["sip.Subscription-State"].startsWith("active;expires="));

        const Packet notice = firstWith(packets, "mime_multipart.header.content-type", "mcptt-regroup+xml");
        QCOMPARE(notice["sip.Method"], "MESSAGE");
        QCOMPARE(notice["sip.to.addr"], "sip:medic4@example.org");
        QCOMPARE(notice["sip.P-Asserted-Service"], "urn:urn-7:3gpp-service.ims.icsi.mcptt");

        const Packet announcement = firstWith(packets, "frame.protocols", ":sdp");
        QCOMPARE(announcement["sdp.media.port"], "5004");
        QCOMPARE(announcement["sdp.media_attribute.field"], "key-mgmt");
    }

    void everyKeyMessageIsDissectedWithoutAFault()
    {
        const QList<Packet> packets = dissectMikey(keyMessages());
        QCOMPARE(packets.size(), std::ssize(keyMessages()));
        const Packet always{{"mikey.version", "1"},        {"mikey.type", "26"},
                            {"mikey.prf_func", "1"},       {"mikey.cs_count", "0"},
                            {"mikey.cs_id_map_type", "1"}, {"mikey.next_payload", "5 11 14 14 14 14 26 21 4"},
                            {"mikey.sakke.params", "1"},   {"mikey.sakke.idscheme", "2"},
                            {"mikey.sakke.len", "273"},    {"mikey.sign.type", "2"},
                            {"mikey.sign.len", "129"}};
        QSet<QString> kinds;
        for (const Packet& packet : packets) {
            QCOMPARE(faultsIn(packet), "");
            for (const QString& field : always.keys()) {
                QCOMPARE(field + u' ' + packet[field], field + u' ' + always[field]);
            }
            // While the user was in the streamwide dialect, both parties went as UIDs.
            const bool isHidden = packet["mikey.id.role"] == "8 9 6 7";
            QVERIFY(isHidden || packet["mikey.id.role"] == "1 2 6 7");
            kinds.insert(QString("tag %1 from %2, extension %3")
                             .arg(packet["mikey.csb_id"].mid(2, 1),
                                  isHidden ? "a UID" : packet["mikey.id.data"].section(u'@', 0, 0),
                                  packet["mikey.ext.type"]));
        }
        QCOMPARE(kinds, (QSet<QString>{"tag 0 from sip:gms, extension 7", "tag 0 from sip:gms, extension 0",
                                       "tag 2 from sip:medic4, extension 7", "tag 2 from sip:mc-server, extension 7",
                                       "tag 6 from sip:mc-server, extension 7", "tag 0 from a UID, extension 7",
                                       "tag 0 from a UID, extension 0", "tag 6 from a UID, extension 7"}));

        QCOMPARE(firstWith(packets, "mikey.csb_id", "0x6")["mikey.csb_id"], m_musikId);

        const mikey::GukId gukId = mikey::gukIdOf(m_gmk.id, m_gmk.key, "sip:medic4@example.org");
        const Packet gmk = firstWith(packets, "mikey.csb_id", QString::fromStdString(gukId.toHex()));
        QCOMPARE(gmk["mikey.id.data"], "sip:gms@example.org sip:medic4@example.org kms.example.org kms.example.org");
        QCOMPARE(QString(gmk["mikey.rand.data"]).remove(u':').toStdString(), toHex(m_gmk.rand));
        const QString time = QLocale::c().toString(QDateTime::fromSecsSinceEpoch(unixSeconds(m_sentAt), Qt::UTC),
                                                   "MMM d, yyyy hh:mm:ss");
        QVERIFY2(gmk["mikey.t.ntp"].simplified().startsWith(time), qPrintable(gmk["mikey.t.ntp"]));
    }

    void damageWouldShow()
    {
        Bytes cut = keyMessages().at(0);
        cut.resize(cut.size() / 2);
        QVERIFY(faultsIn(dissectMikey({cut}).at(0)).contains("Malformed"));

        TappedMessage publish = *std::ranges::find_if(
            m_messages, [](const TappedMessage& message) { return message.wire.starts_with("PUBLISH"); });
        publish.wire.replace(publish.wire.find("Event:"), 6, "Event ");
        QVERIFY(!faultsIn(dissectSip({publish}).at(0)).isEmpty());
    }

private:
    QTemporaryDir m_folder;
    std::vector<TappedMessage> m_messages;
    Instant m_sentAt;
    radio::GroupKey m_gmk;
    QString m_musikId;
};

MUSTER_TEST(TsharkTest)

} // namespace muster::tests

#include "tshark_test.moc"
