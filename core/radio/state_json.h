#pragma once

#include "documents/json/secret_json.h"
#include "radio/radio_state.h"

namespace muster::radio {

/// Adds the state's fields to `json`. Equal states give equal fields. Times are Unix milliseconds.
void writeState(documents::SecretJson& json, const RadioState& state);
/// Throws `Malformed`, `InvalidValue` or `InvalidKey`.
RadioState readState(const documents::SecretJson& json);

enum class Reveal { No, Yes };

/// What `muster-radio show --json` prints. Without `Reveal::Yes`, a check value is all that it says of a secret.
documents::SecretJson reportState(const UserId& user, const RadioState& state, Instant now, Reveal reveal);

} // namespace muster::radio
