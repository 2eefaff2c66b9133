#pragma once

#include "documents/detail/xml_element.h"

namespace muster::documents::detail {

inline constexpr std::string_view canonicalXml10 = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";

/// A way to canonicalise. The default is Canonical XML 1.0 without comments.
struct Canonicalisation {
    enum class Version { Inclusive10, Inclusive11, Exclusive };

    /// From a `CanonicalizationMethod` or a `Transform`. Throws `Malformed` for any other algorithm.
    static Canonicalisation declaredBy(const XmlElement& method);

    Version version = Version::Inclusive10;
    bool withComments = false;
    /// The `PrefixList` of the exclusive form.
    std::vector<std::string> inclusivePrefixes;
};

/// Of an element or a whole document, less the element `omitted`. Throws `Malformed` if there is no such form.
crypto::SecretBytes canonicalForm(const xmlNode* apex, const Canonicalisation& how = {},
                                  const xmlNode* omitted = nullptr);

} // namespace muster::documents::detail
