#include "transport/http_message.h"

#include "transport/detail/syntax.h"

namespace muster::transport {

std::string HttpRequest::path() const
{
    return target.substr(0, target.find('?'));
}

std::string HttpRequest::query() const
{
    const std::size_t mark = target.find('?');
    return mark == std::string::npos ? std::string() : target.substr(mark + 1);
}

std::optional<std::string> bearerTokenOf(const HttpRequest& request)
{
    const std::vector<std::string> fields = request.headers.values("Authorization");
    if (fields.size() != 1) {
        return std::nullopt;
    }
    const std::vector<std::string_view> words = detail::splitUnquoted(fields.front(), ' ');
    if (words.size() != 2 || !detail::equalIgnoringCase(words[0], "Bearer")) {
        return std::nullopt;
    }
    return std::string(words[1]);
}

void setBearerToken(HttpRequest& request, std::string_view token)
{
    request.headers.set("Authorization", "Bearer " + std::string(token));
}

} // namespace muster::transport
