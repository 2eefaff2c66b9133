#include "documents/common/dialects.h"

namespace muster::documents {

const DialectRules& rulesOf(Dialect dialect)
{
    static constexpr DialectRules standard{};
    static constexpr DialectRules streamwide{
        .style = {.padding = crypto::SakkePadding::Unpadded, .hideIdentities = true},
        .readsDraftFormat = false,
        .usesTransportKeys = false,
        .takesSeveralKeySets = false,
        .talksWithLastKey = true};
    static constexpr DialectRules openmcx{.style = {.format = mikey::KeyFormat::Wrapped, .namesGmsByXcapRoot = true},
                                          .readsDraftFormat = false,
                                          .oldestMessage = std::chrono::minutes(5),
                                          .takesSeveralGktps = false,
                                          .takesChangedKey = false};
    static constexpr DialectRules softil{.style = {.uidForm = mikey::UidForm::HexText}, .readsDraftFormat = false};
    static constexpr DialectRules alea{.readsDraftFormat = false, .sendsLiveKeysWithZeroStatus = true};
    switch (dialect) {
    case Dialect::Streamwide: return streamwide;
    case Dialect::Openmcx: return openmcx;
    case Dialect::Softil: return softil;
    case Dialect::Alea: return alea;
    case Dialect::Standard: break;
    }
    return standard;
}

} // namespace muster::documents
