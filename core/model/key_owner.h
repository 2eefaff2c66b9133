#pragma once

#include "model/ids.h"
#include "model/service.h"

namespace muster {

/// Whose keys they are: a group's or regroup's, or those that protect some signalling.
class KeyOwner {
public:
    enum class Kind : quint8 {
        /// A group or a regroup.
        Group,
        /// Every user is a member of it.
        DefaultMusik,
        /// The MuSiK of a segregated group. It has the members of that group.
        GroupMusik,
        /// One radio's CSK for one service.
        Csk,
        /// Owns no key, and stands for all CSKs where states are shown. Every user is a member of it.
        AllCsks,
    };

    KeyOwner() = default;
    KeyOwner(GroupId group) : m_group(std::move(group)) {}
    static KeyOwner defaultMusik() { return {Kind::DefaultMusik, {}}; }
    static KeyOwner musikOf(const GroupId& group) { return {Kind::GroupMusik, group}; }
    static KeyOwner cskOf(RadioNumber radio, Service service) { return {Kind::Csk, {}, radio, service}; }
    static KeyOwner allCsks() { return {Kind::AllCsks, {}}; }

    /// The form in the database, the replication log, the audit log and JSON: a group's ID, `musik:`, `musik:` and a
    /// group's ID, `csk:7:mcptt` or `csk:`. Text of any other form is taken for a group's ID.
    QString text() const;
    static KeyOwner fromText(const QString& text);

    Kind kind() const { return m_kind; }
    bool isMusik() const { return m_kind == Kind::DefaultMusik || m_kind == Kind::GroupMusik; }
    bool isCsk() const { return m_kind == Kind::Csk || m_kind == Kind::AllCsks; }
    bool hasEveryUser() const { return m_kind == Kind::DefaultMusik || m_kind == Kind::AllCsks; }
    /// The group or regroup that is the owner. Null for signalling keys.
    GroupId group() const { return m_kind == Kind::Group ? m_group : GroupId(); }
    /// The group or regroup that the keys serve: the owner itself, or the segregated group of a MuSiK. Otherwise null.
    const GroupId& servedGroup() const { return m_group; }
    /// Zero for all but one radio's CSK.
    RadioNumber radio() const { return m_radio; }

    bool operator==(const KeyOwner&) const = default;
    bool operator<(const KeyOwner& other) const { return text() < other.text(); }
    friend size_t qHash(const KeyOwner& owner, size_t seed = 0)
    {
        return qHash(owner.m_group, seed) ^ qHash(owner.m_radio.value) ^ static_cast<size_t>(owner.m_kind);
    }

private:
    KeyOwner(Kind kind, GroupId group, RadioNumber radio = {}, Service service = {})
        : m_group(std::move(group)), m_radio(radio), m_service(service), m_kind(kind)
    {
    }

    GroupId m_group;
    RadioNumber m_radio;
    Service m_service = {};
    Kind m_kind = Kind::Group;
};

} // namespace muster
