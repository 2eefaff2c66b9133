#pragma once

#include "tests/site/test_site.h"
#include "transport/network.h"

namespace muster::tests {

/// Adds the keys of `state` to `kept` without their times, as somebody would who has opened the device.
void keepKeysForGood(radio::RadioState& kept, const radio::RadioState& state);

/// A software radio on the test's thread, with a clock of its own.
class ShiftRadio final : private Clock {
public:
    /// Enrols it. It starts switched off.
    ShiftRadio(TestSite& site, transport::Network& network, const QString& user, radio::Capabilities capabilities);

    /// Its clock.
    Instant now() const override { return m_site.clock().now() + m_clockError.load(); }
    std::chrono::minutes clockError() const { return m_clockError; }
    /// It acts on the new time at once, and not at its next tick.
    void setClockError(std::chrono::minutes error);

    bool isOn() const { return m_radio->status().link != radio::LinkState::Off; }
    bool isOnline() const { return m_radio->isOnline(); }
    Instant onSince() const { return m_onSince; }
    /// One that is on connects anew.
    void switchOn();
    void switchOff() { m_radio->switchOff(); }
    /// It restarts with nothing but its enrolment file.
    void wipe();

    /// Its user selects the groups of that name, until it is wiped.
    void select(const QString& group);
    bool hasSelected(const QString& group) const { return m_selected == group; }

    const documents::Enrolment& enrolment() const { return m_radio->enrolment(); }
    const UserId& user() const { return enrolment().user; }
    bool confirms() const { return m_capabilities.confirms; }
    const radio::RadioState& state() const { return m_radio->state(); }
    /// Every key that it had at some call of `noteKeys`.
    const radio::RadioState& everHeld() const { return m_everHeld; }
    void noteKeys() { keepKeysForGood(m_everHeld, state()); }

private:
    void boot();

    TestSite& m_site;
    transport::Network& m_network;
    QString m_path;
    radio::Capabilities m_capabilities;
    std::atomic<std::chrono::minutes> m_clockError{};
    Instant m_onSince;
    QString m_selected;
    radio::RadioState m_everHeld;
    std::optional<radio::SoftwareRadio> m_radio;
};

/// A member's device that is never on the network, and loads every key that is exported for that member.
struct OfflineDevice {
    /// It opens the file with the identity keys of one of the member's radios.
    void load(const api::PrivateFile& file, const api::GroupStatus& group, const ShiftRadio& radio, Instant now);

    radio::RadioState state;
    radio::RadioState everHeld;
};

} // namespace muster::tests
