#pragma once

#include "api/requests/custody_requests.h"
#include "model/site_state.h"
#include "store/custody_log.h"

namespace muster::site {

/// Who was given one key, and what each answered.
class KeyCustody {
public:
    struct Holder : api::KeyHolder {
        /// The first entry about it.
        qint64 entry = 0;
        /// When it first confirmed or acknowledged the key.
        std::optional<Instant> answered;
    };

    /// From the custody record. Radios' holders have no user yet, and no holder has a name. `isWanted` takes the names
    /// of the rows of `custody::holdersOf`.
    KeyCustody(const store::CustodyLog& log, KeyNumber key, const std::function<bool(std::string_view)>& isWanted = {});
    /// From the present holdings, for a kind of key that is not on record.
    KeyCustody(const SiteState& state, KeyNumber key);

    /// Gives each holder its user, with the name that it had when it was given the key.
    void addNames(const store::CustodyLog& log);

    /// In the order in which they were given the key.
    const QList<Holder>& holders() const { return m_holders; }
    /// Some were forgotten before the record began.
    bool hasGaps() const { return m_hasGaps; }
    /// How many rows it took.
    qsizetype rowsRead() const { return m_rowsRead; }

private:
    void take(const Holding& holding, qint64 entry);
    void take(const Export& made, qint64 entry);
    void take(const Relay& relay, qint64 entry);

    QList<Holder> m_holders;
    QHash<RadioNumber, qsizetype> m_placeOfRadio;
    QHash<GroupId, qsizetype> m_placeOfRelay;
    bool m_hasGaps = false;
    qsizetype m_rowsRead = 0;
};

} // namespace muster::site
