#pragma once

#include "model/site_state.h"

namespace muster::tests {

/// The records of a site with one group, Fire. Its one member is Ada, who has an enrolled radio; Bob is in no group.
struct SmallSite {
    const UserId ada = UserId::stored("sip:ada@example.org");
    const UserId bob = UserId::stored("sip:bob@example.org");
    const GroupId fire = GroupId::stored("sip:fire@example.org");
    SiteState state;
    RadioNumber adasRadio;

    SmallSite()
    {
        state.put(User{.id = ada, .name = "Ada"});
        state.put(User{.id = bob, .name = "Bob"});
        state.put(Group{.id = fire, .name = "Fire"});
        state.put(Membership{fire, ada});
        adasRadio = addRadio({.user = ada, .clientId = "urn:uuid:ada", .confirms = true});
    }

    RadioNumber addRadio(Radio radio)
    {
        radio.number = {++m_lastNumber};
        state.put(radio);
        return radio.number;
    }

    KeyNumber addKey(KeyState keyState, KeyKind kind = KeyKind::Gmk)
    {
        const KeyNumber number{++m_lastNumber};
        state.put(Key{.number = number,
                      .owner = fire,
                      .kind = kind,
                      .id = static_cast<quint32>(number.value),
                      .state = keyState});
        return number;
    }

    void hold(KeyNumber key, RadioNumber radio, HoldingState how)
    {
        state.put(Holding{.key = key, .radio = radio, .state = how});
    }

private:
    qint64 m_lastNumber = 0;
};

} // namespace muster::tests
