#pragma once

#include "api/call.h"
#include "transport/http_message.h"

/// Calls on HTTPS: `POST /api/v1/<name>[?preview]` with the arguments as a JSON object. The answer is JSON, and
/// a refusal is `{"error": {"code", "cause", "hint", "uncertain"}}`. A call or answer with files is
/// `application/vnd.muster.files`: the JSON on one line, then for each file a line with its percent-encoded name and
/// its size, and then its octets.
namespace muster::api {

inline constexpr std::string_view routePrefix = "/api/v1/";
/// Whom the audit log names for a caller who has the site's passphrase. Percent-encoded.
inline constexpr const char* operatorHeader = "Muster-Operator";
/// What the caller's machine calls itself. The audit log has it beside the address.
inline constexpr const char* workstationHeader = "Muster-Workstation";
/// `Call::id` and `Call::basis`.
inline constexpr const char* idHeader = "Idempotency-Key";
inline constexpr const char* basisHeader = "Muster-Basis";
/// In every answer: the URL of each node, in angle brackets and with parameters for radios.
inline constexpr const char* nodesHeader = "Muster-Nodes";
/// In answers. A console sends the latest back, so that a site which has gone back in time learns of it.
inline constexpr const char* evidenceHeader = "Muster-Evidence";

transport::HttpRequest toHttp(const Call& call);
/// Throws `WrongCall` or `Malformed`.
Call callFrom(const transport::HttpRequest& request);

transport::HttpResponse toHttp(const Outcome<Answer>& answer);
/// Throws the refusal, or `Malformed`.
Answer answerFrom(const transport::HttpResponse& response);

/// The status that stands for an error on every HTTPS route of a site.
int httpStatusOf(ErrorCode code);

} // namespace muster::api
