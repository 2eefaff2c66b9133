#include "tests/site/shift_devices.h"

#include "radio/state_file.h"

#include <QFile>
#include <QJsonDocument>
#include <QJsonObject>

namespace muster::tests {

void keepKeysForGood(radio::RadioState& kept, const radio::RadioState& state)
{
    for (const radio::GroupKey& key : state.groupKeys) {
        if (kept.groupKey(key.id) == nullptr) {
            kept.groupKeys.push_back({key.group, key.id, key.key, key.rand});
        }
    }
    for (const radio::RegroupKey& key : state.regroupKeys) {
        if (kept.regroupKey(key.id) == nullptr) {
            kept.regroupKeys.emplace_back(key).supersededAt.reset();
        }
    }
}

ShiftRadio::ShiftRadio(TestSite& site, transport::Network& network, const QString& user,
                       radio::Capabilities capabilities)
    : m_site(site), m_network(network), m_path(site.enrol(user)), m_capabilities(capabilities)
{
    boot();
}

void ShiftRadio::boot()
{
    const Clock& clock = *this;
    m_radio.emplace(m_path, m_network, clock, m_site.random(), m_capabilities);
}

void ShiftRadio::setClockError(std::chrono::minutes error)
{
    m_clockError = error;
    // At the end of a call a radio sweeps its keys and looks at its groups, as it does every second.
    m_radio->endCall();
}

void ShiftRadio::switchOn()
{
    m_radio->switchOff();
    m_radio->switchOn();
    m_onSince = m_site.clock().now();
}

void ShiftRadio::wipe()
{
    m_radio.reset();
    QFile::remove(radio::StateFile::pathFor(m_path));
    m_selected.clear();
    boot();
    switchOn();
}

void ShiftRadio::select(const QString& group)
{
    m_selected = group;
    m_radio->alwaysAffiliateTo({group});
}

void OfflineDevice::load(const api::PrivateFile& file, const api::GroupStatus& group, const ShiftRadio& radio,
                         Instant now)
{
    std::vector<Bytes> messages;
    for (const QByteArray& line : QByteArray::fromStdString(std::string(asText(file.reveal()))).split('\n')) {
        if (const QJsonObject entry = QJsonDocument::fromJson(line).object(); entry["member"] == radio.user().text()) {
            messages.push_back(fromBase64(entry["message"].toString().toStdString()));
        }
    }
    if (messages.empty()) {
        return;
    }
    state.kms = radio.state().kms;
    state.keySets = radio.state().keySets;
    if (state.group(group.id) == nullptr) {
        state.groups.push_back({group.id, group.name});
    }
    radio::Keyring keyring(state, radio.enrolment().site.gmsIdentity, crypto::SakkeUse::Seldom);
    keyring.receiveGroupKeys(group.id, messages, now);
    state = keyring.state();
    keepKeysForGood(everHeld, state);
}

} // namespace muster::tests
