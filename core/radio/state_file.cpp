#include "radio/state_file.h"

#include "platform/files.h"
#include "radio/state_json.h"

#include <QFileInfo>

namespace muster::radio {
namespace {

constexpr std::size_t largestEnrolmentFile = 1U << 20U;
constexpr std::size_t largestStateFile = 64U << 20U;

} // namespace

documents::Enrolment readEnrolmentFile(const QString& path)
{
    const auto content = crypto::SecretBytes::adopt(platform::readFile(path, largestEnrolmentFile));
    try {
        return documents::readEnrolment(content.reveal());
    } catch (const Error& error) {
        throw Error(error.code(), "Cannot use " + path.toStdString() + ". " + error.cause(),
                    error.hint().empty() ? "Give a file that `musterctl user enrol` made." : error.hint());
    }
}

QString StateFile::pathFor(const QString& enrolmentPath)
{
    const QFileInfo file(enrolmentPath);
    return (file.exists() ? file.canonicalFilePath() : file.absoluteFilePath()) + ".state";
}

StateFile::StateFile(const QString& enrolmentPath, std::string clientId)
    : m_path(pathFor(enrolmentPath)), m_clientId(std::move(clientId))
{
}

RadioState StateFile::load()
{
    m_stored.reset();
    if (!QFileInfo::exists(m_path)) {
        return {};
    }
    const auto content = crypto::SecretBytes::adopt(platform::readFile(m_path, largestStateFile));
    try {
        const auto json = documents::SecretJson::parse(content.reveal(), "The file");
        if (json.integer("format") <= format) {
            RadioState state = json.text("client_id") == m_clientId ? readState(json) : RadioState();
            m_stored = crypto::sha256(content.reveal());
            return state;
        }
    } catch (const Error& error) {
        throw Error(ErrorCode::Malformed, m_path.toStdString() + " is damaged. " + error.cause(),
                    "Delete it, and the radio will fetch its keys again.");
    }
    throw Error(ErrorCode::NewerFormat, m_path.toStdString() + " was written by a newer version of Muster.",
                "Run this radio with that version.");
}

void StateFile::store(const RadioState& state)
{
    documents::SecretJson json;
    json.setInteger("format", format).setText("client_id", m_clientId);
    writeState(json, state);
    const crypto::SecretBytes content = json.write();

    const crypto::Digest digest = crypto::sha256(content.reveal());
    if (digest != m_stored || !QFileInfo::exists(m_path)) {
        m_stored.reset();
        platform::replacePrivateFile(m_path, content.reveal());
        m_stored = digest;
    }
}

RadioState readStoredState(const QString& enrolmentPath)
{
    return StateFile(enrolmentPath, readEnrolmentFile(enrolmentPath).clientId).load();
}

StoredKeyring::StoredKeyring(const QString& enrolmentPath, const documents::Enrolment& enrolment, crypto::SakkeUse use)
    : m_file(enrolmentPath, enrolment.clientId), m_keyring(m_file.load(), enrolment.site.gmsIdentity, use)
{
    endCall();
}

void StoredKeyring::change(const std::function<void(Keyring&)>& edit)
{
    Keyring next = m_keyring;
    std::optional<Error> refusal;
    try {
        edit(next);
    } catch (const Error& error) {
        refusal = error;
    }

    try {
        m_file.store(next.state());
    } catch (const Error&) {
        m_keyring.takeLossesOf(next);
        m_fileIsBehind = true;
        throw;
    }
    m_keyring = std::move(next);
    m_fileIsBehind = false;

    if (refusal) {
        throw Error(*refusal);
    }
}

void StoredKeyring::endCall()
{
    if (m_keyring.endCall()) {
        m_fileIsBehind = true;
    }
}

void StoredKeyring::noteEvidence(const std::string& evidence)
{
    constexpr std::size_t longestEvidence = 1024;
    if (!evidence.empty() && evidence != state().evidence && evidence.size() <= longestEvidence &&
        evidence.find_first_not_of("0123456789abcdef") == std::string::npos) {
        m_keyring.setEvidence(evidence);
        m_fileIsBehind = true;
    }
}

void StoredKeyring::sweep(Instant now)
{
    if (m_keyring.wipeSpent(now)) {
        m_fileIsBehind = true;
    }
    if (m_fileIsBehind) {
        m_file.store(m_keyring.state());
        m_fileIsBehind = false;
    }
}

} // namespace muster::radio
