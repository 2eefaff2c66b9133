#pragma once

#include "api/requests/report_requests.h"

#include <QJsonObject>

/// What the three reports say alike.
namespace muster::reports {

/// "2030-01-31 14:09:40", in UTC; empty for nothing.
QString plainTime(std::optional<Instant> instant);
QString capitalised(QString phrase);
/// "Confirmed", or "In no group".
QString stateInWords(const api::KeyStateRow& row);
QString originInWords(const api::Origin& origin);

/// For CSV: ISO 8601, or empty.
QString timeCell(std::optional<Instant> instant);
/// For CSV: with "0x", or a spreadsheet would take 01234567 and 0123e456 for numbers.
QString keyIdCell(const QString& keyId);

/// The fields that every report's JSON has.
QJsonObject jsonHead(const QString& report, const api::Origin& origin);

} // namespace muster::reports
