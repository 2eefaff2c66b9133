#pragma once

#include "api/client/client.h"

/// The invented fire, ambulance, marine and police units of the training site.
namespace muster::app {

inline constexpr const char* trainingDomain = "example.org";
inline constexpr const char* neighbourDomain = "example.net";
/// The emergency group, which has every unit in it.
inline constexpr const char* trainingAlertGroup = "Mayday";

/// Gives an empty site its users and groups, and writes an enrolment file for each user into `radiosFolder`.
void populateTrainingSite(api::Client& site, const QString& radiosFolder);
/// The same for the small site next door. It becomes a partner of the training site, and each shares two groups.
void populateNeighbour(api::Client& neighbour, const QString& radiosFolder, api::Client& site);

/// Whether this user's radio is one of the few that stay off until somebody switches them on.
bool startsSwitchedOff(const UserId& user);

} // namespace muster::app
