#include "site/rules/nodes/place.h"

#include "crypto/hash.h"
#include "store/sharing.h"

#include <QFileInfo>
#include <QSysInfo>

namespace muster::site {

// Containers may have no machine ID, or all have their image's, so the host name counts too.
QString placeOf(const Ledger& ledger)
{
    store::Sharing* sharing = ledger.replication().sharing();
    const QString place = sharing != nullptr
                              ? sharing->identity()
                              : QString::fromLatin1(QSysInfo::machineUniqueId()) + u' ' + QSysInfo::machineHostName() +
                                    u' ' + QFileInfo(ledger.storage().paths().folder).canonicalFilePath();
    return QString::fromStdString(toHex(crypto::sha256(asBytes(place.toStdString()))));
}

} // namespace muster::site
