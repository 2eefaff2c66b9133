#include "documents/common/dialects.h"

namespace muster::documents {

const DialectRules& rulesOf(Dialect dialect)
{
    static constexpr DialectRules standard{};
    static constexpr DialectRules streamwide{.style = {.padding = crypto::SakkePadding::Unpadded},
                                             .readsDraftFormat = false,
                                             .usesTransportKeys = false,
                                             .takesSeveralKeySets = false,
                                             .talksWithLastKey = true};
    static constexpr DialectRules openmcx{.style = {.format = mikey::KeyFormat::Wrapped},
                                          .readsDraftFormat = false,
                                          .oldestMessage = std::chrono::minutes(5),
                                          .takesSeveralGktps = false,
                                          .takesChangedKey = false};
    switch (dialect) {
    case Dialect::Streamwide: return streamwide;
    case Dialect::Openmcx: return openmcx;
    case Dialect::Standard: break;
    }
    return standard;
}

} // namespace muster::documents
