#include "model/ids.h"

#include "model/text.h"

#include <algorithm>

namespace muster {
namespace {

constexpr qsizetype longestMcId = 255;

bool fitsUserPart(QChar c)
{
    return c.isLetterOrNumber() || c.isMark() || QStringView(u"-_.!~*'()+=$").contains(c);
}

bool fitsHost(QChar c)
{
    return c.unicode() < 128 && (c.isLetterOrNumber() || c == u'.' || c == u'-');
}

} // namespace

QString normalisedMcId(const QString& text, const QString& domain)
{
    const auto refuse = [&](const QString& why) {
        fail(ErrorCode::InvalidValue, QString("%1 is not an MC ID: %2.").arg(quoted(text), why),
             "Write it like sip:engine1@example.org.");
    };

    QString rest = text.normalized(QString::NormalizationForm_KC).trimmed();
    QString scheme = "sip";
    if (const qsizetype colon = rest.indexOf(u':'); colon >= 0) {
        scheme = rest.left(colon).toLower();
        rest = rest.mid(colon + 1);
    }
    if (scheme != "sip" && scheme != "sips") {
        refuse("it is not a SIP URI");
    }

    const qsizetype at = rest.indexOf(u'@');
    const QString user = at < 0 ? rest : rest.left(at);
    const QString host = (at < 0 ? domain : rest.mid(at + 1)).toLower();
    if (user.isEmpty() || host.isEmpty()) {
        refuse(user.isEmpty() ? "it has no user part" : "it has no domain");
    }
    if (const auto* odd = std::ranges::find_if_not(user, fitsUserPart); odd != user.end()) {
        refuse(odd->isSpace() ? "it has a space in it" : QString("it has %1 in it").arg(quoted(*odd)));
    }
    if (!std::ranges::all_of(host, fitsHost)) {
        refuse("its domain is not a host name");
    }

    QString uri = scheme + u':' + user + u'@' + host;
    if (uri.toUtf8().size() > longestMcId) {
        refuse(QString("it is longer than %1 bytes").arg(longestMcId));
    }
    return uri;
}

} // namespace muster
