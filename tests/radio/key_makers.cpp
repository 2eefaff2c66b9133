#include "tests/radio/key_makers.h"

#include "platform/files.h"
#include "transport/certificates.h"

namespace muster::tests {

KeyMakers::KeyMakers(std::uint64_t seed)
    : m_random(seed),
      m_secrets(mikey::KmsSecrets::generate(m_random)),
      m_kms(m_secrets.certificate("kms.example.org", std::chrono::seconds(keyPeriod).count())),
      m_now(m_kms.periods().startOf(m_kms.periodAt(fromUnixSeconds(1'590'000'000))) + std::chrono::days(1))
{
}

mikey::KeySet KeyMakers::keySetOf(const std::string& uri, Instant at)
{
    const std::pair key(uri, m_kms.periodAt(at));
    if (!m_issued.contains(key)) {
        m_issued.emplace(key, mikey::issueKeySet(m_secrets, m_kms, uri, key.second, m_random));
    }
    return m_issued.at(key);
}

void KeyMakers::provision(radio::Keyring& keyring)
{
    keyring.setCertificate(m_kms);
    keyring.addKeySet(keySetOf(engine1, m_now));
    keyring.setGroups({{fire, "Fire", {Service::Mcptt, Service::Mcvideo}}, {spare, "Spare", {Service::Mcptt}}});
}

radio::Keyring KeyMakers::keyring()
{
    radio::Keyring keyring({}, gms);
    provision(keyring);
    return keyring;
}

mikey::Envelope KeyMakers::freshGmk(const GroupId& group)
{
    return {.responder = engine1,
            .key = m_random.secret<mikey::SymmetricKey>(),
            .keyId = mikey::KeyId::fresh(mikey::Purpose::Gmk, m_random),
            .rand = mikey::freshRand(m_random),
            .time = m_now,
            .parameters = {.groupIds = {group.utf8()}}};
}

mikey::Envelope KeyMakers::freshDraftKey(const GroupId& group, mikey::DraftPurpose purpose)
{
    mikey::Envelope envelope = freshGmk(group);
    envelope.keyId = mikey::KeyId::fresh(purpose, m_random);
    envelope.style.format = mikey::KeyFormat::Draft;
    return envelope;
}

Bytes KeyMakers::seal(const mikey::Envelope& envelope, const std::string& signer)
{
    return mikey::Sealer(m_kms, keySetOf(signer, envelope.time)).seal(envelope, m_kms, m_random);
}

Bytes KeyMakers::revocationOf(mikey::Envelope envelope)
{
    envelope.parameters.revoked = true;
    return seal(envelope);
}

documents::RegroupBody KeyMakers::seededNotice(const mikey::Envelope& gmk)
{
    return {.regroup = harbour,
            .preconfiguredGroup = GroupId::stored(QString::fromStdString(gmk.parameters.groupIds.front())),
            .name = "Harbour Fire",
            .gmkId = gmkIdIn(gmk),
            .seed = m_random.secret<mikey::RgkSeed>(),
            .rgkId = mikey::RgkId::fresh(mikey::Purpose::Gmk, m_random)};
}

QString KeyMakers::enrol(const QString& folder, std::uint16_t port, const QString& userPart)
{
    const documents::Enrolment enrolment{
        .user = UserId::parse(userPart, "example.org"),
        .name = "Engine 1",
        .clientId = documents::freshClientId(m_random),
        .clientSecret = m_random.secret<documents::ClientSecret>(),
        .transportKeys = documents::TransportKeys::generate(m_random),
        .site = {.domain = "example.org",
                 .nodes = {{"https://127.0.0.1:" + std::to_string(port), "127.0.0.1", port}},
                 .caPem = transport::makeAuthority("example.org", m_now).certificatePem,
                 .kmsUri = m_kms.uri,
                 .gmsIdentity = gms,
                 .serverIdentity = "sip:mc-server@example.org",
                 .cmsIdentity = "sip:cms@example.org"}};
    QString path = folder + u'/' + userPart + ".radio";
    platform::replacePrivateFile(path, documents::writeEnrolment(enrolment).reveal());
    return path;
}

} // namespace muster::tests
