#pragma once

#include "tests/system/running_site.h"

#include <QTest>

namespace muster::tests {

/// Whether one radio opens what another says in that group, by the keys that each has stored.
inline bool isHeardBy(const QString& listenerFile, const QString& talkerFile, const QString& group)
{
    const QString packet = runToEnd("muster-radio", {"talk", talkerFile, group, "mayday"}).out;
    return runToEnd("muster-radio", {"listen", listenerFile, packet.trimmed()}).out == "mayday\n";
}

/// Two served partners, each with engine1 on line, in the regroup "Harbour" that the county has made.
struct PartneredSites {
    PartneredSites()
    {
        county.control({"partner", "offer", "--out", county.path("offer")});
        valley.control({"partner", "accept", county.path("offer"), "--out", valley.path("reply")});
        county.control({"partner", "accept", valley.path("reply")});
        valley.control({"partner", "share", "Fire North", "--with", "example.org"});
        for (RunningSite* site : {&county, &valley}) {
            site->serve();
            site->switchOn({"engine1"});
        }
        county.controlAndWait({"regroup", "create", "Harbour", "--groups", "Fire North", "sip:fire-north@example.net"});
    }

    static QJsonValue partnerOf(const RunningSite& site) { return site.control({"partner", "list"})[0]; }
    static QJsonValue keyAt(const RunningSite& site)
    {
        return site.controlAndWait({"regroup", "status", "Harbour"})["key"]["id"];
    }

    bool hearEachOther() const
    {
        return isHeardBy(county.radioFile("engine1"), valley.radioFile("engine1"), "Harbour") &&
               isHeardBy(valley.radioFile("engine1"), county.radioFile("engine1"), "Harbour");
    }

    bool comeToOneKey() const
    {
        return QTest::qWaitFor([this] { return keyAt(county) == keyAt(valley); }, processPatienceMs) && hearEachOther();
    }

    RunningSite county;
    RunningSite valley{"example.net"};
};

} // namespace muster::tests
