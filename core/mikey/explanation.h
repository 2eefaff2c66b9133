#pragma once

#include "base/bytes.h"

namespace muster::mikey {

struct ExplainedField {
    std::size_t offset = 0;
    std::size_t length = 0;
    std::string payload; ///< As the standards name it: "HDR", "IDRi", "SAKKE"
    std::string field;
    std::string value; ///< Printable ASCII, whatever the message holds
};

/// Every octet of an I_MESSAGE, field by field and in order. It needs no key and shows no secret. Throws as
/// `parseMessage` does.
std::vector<ExplainedField> explainMessage(ByteView message);

} // namespace muster::mikey
