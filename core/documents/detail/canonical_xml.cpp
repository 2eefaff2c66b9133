#include "documents/detail/canonical_xml.h"

#include "documents/detail/libxml.h"

#include <QStringList>

#include <libxml/c14n.h>

namespace muster::documents::detail {
namespace {

constexpr std::string_view exclusiveXml = "http://www.w3.org/2001/10/xml-exc-c14n#";
constexpr qsizetype mostInclusivePrefixes = 32;

struct NodeSubset {
    const xmlNode* apex;
    const xmlNode* omitted;
};

int isInSubset(void* context, xmlNode* node, xmlNode* parent)
{
    const auto* subset = static_cast<const NodeSubset*>(context);
    // Namespaces and attributes, which are not laid out as nodes, go with their element.
    const xmlNode* next = node != nullptr && node->type == XML_ELEMENT_NODE ? node : parent;
    while (next != nullptr && next != subset->apex && next != subset->omitted) {
        next = next->parent;
    }
    return next == subset->apex ? 1 : 0;
}

int appendCanonical(void* context, const char* octets, int count) noexcept
{
    try {
        static_cast<crypto::SecretBytes*>(context)->append(asBytes({octets, static_cast<std::size_t>(count)}));
        return count;
    } catch (const std::bad_alloc&) {
        return -1;
    }
}

xmlC14NMode modeOf(Canonicalisation::Version version)
{
    if (version == Canonicalisation::Version::Exclusive) {
        return XML_C14N_EXCLUSIVE_1_0;
    }
    return version == Canonicalisation::Version::Inclusive11 ? XML_C14N_1_1 : XML_C14N_1_0;
}

std::vector<std::string> inclusivePrefixesOf(const XmlElement& method)
{
    std::vector<std::string> prefixes;
    if (const auto list = method.find(exclusiveXml, "InclusiveNamespaces")) {
        const QStringList words =
            QString::fromStdString(list->attribute("PrefixList").value_or("")).split(u' ', Qt::SkipEmptyParts);
        if (words.size() > mostInclusivePrefixes) {
            list->refuse("lists too many prefixes");
        }
        std::ranges::transform(words, std::back_inserter(prefixes), &QString::toStdString);
    }
    return prefixes;
}

} // namespace

Canonicalisation Canonicalisation::declaredBy(const XmlElement& method)
{
    const std::string algorithm = method.requiredAttribute("Algorithm");
    const auto isEither = [&](std::string_view plain, std::string_view commentSuffix) {
        return algorithm == plain || algorithm == std::string(plain).append(commentSuffix);
    };
    const bool comments = algorithm.ends_with("WithComments");
    if (isEither(canonicalXml10, "#WithComments")) {
        return {Version::Inclusive10, comments};
    }
    if (isEither("http://www.w3.org/2006/12/xml-c14n11", "#WithComments")) {
        return {Version::Inclusive11, comments};
    }
    if (isEither(exclusiveXml, "WithComments")) {
        return {Version::Exclusive, comments, inclusivePrefixesOf(method)};
    }
    method.refuse("names an algorithm that is not a canonicalisation");
}

crypto::SecretBytes canonicalForm(const xmlNode* apex, const Canonicalisation& how, const xmlNode* omitted)
{
    prepareLibxml();
    std::vector<std::string> prefixes = how.inclusivePrefixes;
    std::vector<xmlChar*> prefixList(prefixes.size() + 1, nullptr);
    std::ranges::transform(prefixes, prefixList.begin(),
                           [](std::string& prefix) { return reinterpret_cast<xmlChar*>(prefix.data()); });

    crypto::SecretBytes form;
    xmlOutputBuffer* output = xmlOutputBufferCreateIO(appendCanonical, nullptr, &form, nullptr);
    if (output == nullptr) {
        throw std::bad_alloc();
    }
    NodeSubset subset{apex, omitted};
    const int status = xmlC14NExecute(apex->doc, isInSubset, &subset, modeOf(how.version),
                                      prefixes.empty() ? nullptr : prefixList.data(), how.withComments ? 1 : 0, output);
    if (xmlOutputBufferClose(output) < 0 || status < 0) {
        throw Error(ErrorCode::Malformed, "The signed XML has no canonical form.");
    }
    return form;
}

} // namespace muster::documents::detail
