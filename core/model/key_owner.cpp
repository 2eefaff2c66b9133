#include "model/key_owner.h"

namespace muster {
namespace {

constexpr QLatin1StringView musikScheme("musik:");
constexpr QLatin1StringView cskScheme("csk:");

} // namespace

QString KeyOwner::text() const
{
    if (m_kind == Kind::Csk) {
        return cskScheme + QString::number(m_radio.value) + u':' + nameOf(m_service);
    }
    return isCsk() ? QString(cskScheme) : isMusik() ? QString(musikScheme + m_group.text()) : m_group.text();
}

KeyOwner KeyOwner::fromText(const QString& text)
{
    if (text.startsWith(musikScheme)) {
        return text == musikScheme ? defaultMusik() : musikOf(GroupId::stored(text.sliced(musikScheme.size())));
    }
    if (text.startsWith(cskScheme)) {
        const RadioNumber radio{text.section(u':', 1, 1).toLongLong()};
        for (const KeyOwner& owner :
             {allCsks(), cskOf(radio, Service::Mcptt), cskOf(radio, Service::Mcvideo), cskOf(radio, Service::Mcdata)}) {
            if (owner.text() == text) {
                return owner;
            }
        }
    }
    return GroupId::stored(text);
}

} // namespace muster
