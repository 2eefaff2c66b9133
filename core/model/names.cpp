#include "model/names.h"

namespace muster {

std::size_t indexOfName(EnumNames names, const QString& name)
{
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (name == QLatin1String(names[i])) {
            return i;
        }
    }
    fail(ErrorCode::InvalidValue, quoted(name) + " is not one of the choices.",
         "Choose from " + QStringList(names.begin(), names.end()).join(", ") + u'.');
}

} // namespace muster
