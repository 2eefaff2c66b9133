#include "tests/interop/kamailio.h"

#include "radio/state_file.h"
#include "tests/site/scripted_radio.h"
#include "transport/certificates.h"

#include <QTest>

#include <arpa/inet.h>
#include <unistd.h>

namespace muster::tests {
namespace {

bool acceptsConnections(const char* address, quint16 port)
{
    const sockaddr_in place{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {::inet_addr(address)}};
    const int socket = ::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const bool accepts = ::connect(socket, reinterpret_cast<const sockaddr*>(&place), sizeof place) == 0;
    ::close(socket);
    return accepts;
}

} // namespace

Kamailio::Kamailio(TestSite& site, const QString& transport, const QStringList& users) : m_site(site)
{
    const Instant now = SystemClock().now();
    const transport::Credentials authority = transport::makeAuthority("The core's authority", now);
    const transport::Credentials own = transport::makeServerCredentials(authority, {address}, now);
    const quint16 plainPort = freeLoopbackPort();
    m_settings = {.peers = {address},
                  .tcpPort = transport == "tcp" ? plainPort : 0,
                  .udpPort = transport == "udp" ? plainPort : 0,
                  .address = QString("%1://%2:%3").arg(transport, address).arg(transport == "tls" ? m_tlsPort : m_port),
                  .ca = QString::fromStdString(authority.certificatePem)};

    QString subscribers = "username(string) domain(string) password(string)\n";
    for (const QString& user : users) {
        subscribers += QString("%1:%2:%3\n").arg(user, TestSite::domain, password);
    }
    QDir(m_folder.path()).mkdir("db");
    writeTestFile(m_folder.filePath("db/subscriber"), subscribers.toUtf8());
    writeTestFile(m_folder.filePath("core.pem"), QByteArray::fromStdString(own.certificatePem));
    writeTestFile(m_folder.filePath("core.key"), QByteArrayView(own.privateKeyPem.reveal()).toByteArray());

    const int sitePort = transport == "tls" ? sipPortOf(site) : plainPort;
    QStringList arguments{"-c", R"(PATH=$PATH:/usr/sbin; exec kamailio "$@" >log 2>&1)", "kamailio"};
    arguments << "-f" << MUSTER_SOURCE_DIR "/docs/kamailio.cfg" << "-DD" << "-E" << "-Y" << m_folder.path();
    for (const QString& value : {
             QString("CORE_IP=%1").arg(address),
             QString("CORE_UDP=udp:%1:%2").arg(address).arg(m_port),
             QString("CORE_TCP=tcp:%1:%2").arg(address).arg(m_port),
             QString("CORE_TLS=tls:%1:%2").arg(address).arg(m_tlsPort),
             QString(R"(CORE_CERTIFICATE="%1")").arg(m_folder.filePath("core.pem")),
             QString(R"(CORE_KEY="%1")").arg(m_folder.filePath("core.key")),
             QString(R"(SITE="sip:127.0.0.1:%1;transport=%2")").arg(sitePort).arg(transport),
             QString(R"(SITE_CA="%1/ca.pem")").arg(site.folder()),
             QString(R"(SUBSCRIBERS="text://%1")").arg(m_folder.filePath("db")),
         }) {
        arguments << "-A" << value;
    }
    m_program.emplace("sh", arguments, m_folder.path());
    // Binding its port to see whether it is taken could take it from Kamailio.
    waitUntil("Kamailio listens", [this] { return !m_program->isRunning() || acceptsConnections(address, m_tlsPort); });
    if (!m_program->isRunning()) {
        fail(ErrorCode::Refused, "Kamailio has stopped: " + textOfFile(m_folder.filePath("log")));
    }
}

Kamailio::~Kamailio()
{
    if (QTest::currentTestFailed() || std::uncaught_exceptions() > 0) {
        qInfo().noquote() << textOfFile(m_folder.filePath("log")).right(6000);
    }
}

QString Kamailio::enrol(const QString& user)
{
    const QString path = m_site.enrol(user);
    documents::Enrolment enrolment = radio::readEnrolmentFile(path);
    enrolment.site.nodes.front().sipHost = address;
    enrolment.site.nodes.front().sipPort = m_tlsPort;
    enrolment.site.caPem += m_settings.ca.toStdString();
    return writeTestFile(path, QByteArrayView(documents::writeEnrolment(enrolment).reveal()).toByteArray());
}

} // namespace muster::tests
