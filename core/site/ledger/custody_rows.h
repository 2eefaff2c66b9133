#pragma once

#include "model/site_state.h"
#include "store/custody_log.h"
#include "store/record_tables.h"

/// What the custody record keeps of each kind of record, and under which subject. A row's value is the record's
/// columns, as `store::packRecord` writes them, unless it says otherwise here. Sites keep these rows for good, so the
/// forms may gain, and never change.
namespace muster::site::custody {

/// Rows: `u` and the ID, for a user; `r` and a radio's number, whose value is its user's ID; and `p`, the policy.
inline const std::string users = "users";
/// A row's name is the radio's number, its user's ID and, for a handset, its client ID, with spaces between.
inline const std::string radios = "radios";
/// Rows: `c` and a connected radio's number, whose value says nothing; `p` and a partner's domain, for the contact.
inline const std::string online = "online";
/// Has one row, which says nothing, if the site had users before the record began.
inline const std::string beginning = "beginning";
/// A row for each time that the site was restored or had gone back. Its name is the last moment that the site knew of,
/// and its value the moment that it went on from, both in milliseconds since 1970.
inline const std::string gaps = "gaps";

/// Rows: `g`, the group or regroup; `m` and a user's ID, for a membership; `r` and a partner's group's ID, for a relay.
std::string makeUpOf(const GroupId& id);
/// A row for each key, named by its number. CSKs, of which each radio has its own, are not on record.
std::string keysOf(const KeyOwner& owner);
/// Rows: `h` and a radio's number, for a holding; `e` and a user's ID, for an export; `r` and a partner's group's ID,
/// for a relay while the key was live; and `f`, if it may have had holders before the record began, or in a gap.
std::string holdersOf(KeyNumber key);

/// The indexes. This one has a row for each key with that ID, named by its number.
std::string keysWithId(quint32 id);
/// A row for each group or regroup that was given that name, letter case aside. It is named by the ID, and its value is
/// the name.
std::string groupsNamed(const QString& name);
/// Rows: `g` and the ID of a group that the user left, whose value says nothing; `k` and the number of a regroup's key
/// that the user was given, whose value is the regroup's ID; `r` and the number of a radio that was erased.
std::string pastOf(const UserId& user);

/// For reading rows. `recordIn` throws `Storage` if the value is not such a record.
QString textOf(std::string_view utf8);
qint64 numberIn(std::string_view digits);
template <typename Type>
Type recordIn(std::string_view value)
{
    Record record = store::unpackRecord(value);
    if (!std::holds_alternative<Type>(record)) {
        store::failAsDamagedCustody();
    }
    return std::get<Type>(std::move(record));
}

/// While radios are connected, the record gains an entry at least this often. Where it has none, the site was down.
inline constexpr std::chrono::minutes longestSilence{5};

/// An entry for each second in which some of the edits were made. `state` is the state after all of them.
void addEntries(std::vector<store::CustodyEntry>& entries, const SiteState& state, const std::vector<Edit>& edits);
/// The first entry, with all that the site has.
store::CustodyEntry firstEntry(const SiteState& state, Instant now);
bool changesWhoIsOnline(const Edit& edit);
/// All the rows of `online`.
store::CustodyEntry::Part whoIsOnline(const SiteState& state);

} // namespace muster::site::custody
