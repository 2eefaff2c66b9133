#include "radio/capabilities.h"

#include "client/feature_tags.h"

namespace muster::radio {

std::vector<std::string> featureTagsFor(Capabilities capabilities)
{
    std::vector<std::string> tags;
    if (capabilities.confirms) {
        tags.emplace_back(client::confirmsTag);
    }
    if (capabilities.rgkSeed) {
        tags.emplace_back(client::seedsTag);
    }
    if (capabilities.radioCheck) {
        tags.emplace_back(client::radioCheckTag);
    }
    return tags;
}

} // namespace muster::radio
