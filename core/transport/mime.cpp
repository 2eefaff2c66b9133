#include "transport/mime.h"

#include "base/error.h"
#include "transport/detail/syntax.h"
#include "transport/limits.h"
#include "transport/sip_message.h"

#include <algorithm>

namespace muster::transport {

namespace {

struct Delimiter {
    /// Where the line break before it starts, and where the next part does.
    std::size_t start = 0;
    std::size_t end = 0;
    bool isLast = false;
};

void describePart(Headers& headers, const BodyPart& part)
{
    if (!part.contentType.empty()) {
        headers.add("Content-Type", part.contentType);
    }
    if (!part.contentId.empty()) {
        headers.add("Content-ID", '<' + part.contentId + '>');
    }
    if (!part.transferEncoding.empty()) {
        headers.add("Content-Transfer-Encoding", part.transferEncoding);
    }
}

BodyPart describedPart(const Headers& headers, std::string_view content)
{
    std::string id = headers.value("Content-ID");
    if (id.starts_with('<') && id.ends_with('>')) {
        id = id.substr(1, id.size() - 2);
    }
    return {headers.value("Content-Type"), std::move(id), headers.value("Content-Transfer-Encoding"),
            std::string(content)};
}

std::string boundaryFor(const std::vector<BodyPart>& parts)
{
    std::string boundary = "muster";
    const auto containsBoundary = [&boundary](const BodyPart& part) {
        return part.content.find("--" + boundary) != std::string::npos;
    };
    // Each next try hangs on the content in the way, so content cannot list the tries to come.
    for (auto part = std::ranges::find_if(parts, containsBoundary); part != parts.end();
         part = std::ranges::find_if(parts, containsBoundary)) {
        const std::size_t hash = std::hash<std::string>()(boundary.append(part->content));
        boundary.assign("muster-").append(std::to_string(hash));
    }
    return boundary;
}

/// `marker` is a line break, two hyphens and the boundary. A line that merely starts like that is content.
Delimiter nextDelimiter(std::string_view body, std::string_view marker, std::size_t from)
{
    for (std::size_t at = body.find(marker, from); at != std::string_view::npos; at = body.find(marker, at + 1)) {
        std::size_t end = at + marker.size();
        const bool isLast = body.substr(end).starts_with("--");
        end = std::min(body.size(), body.find_first_not_of(" \t", isLast ? end + 2 : end));
        if (body.substr(end).starts_with(detail::crlf) || (isLast && end == body.size())) {
            return {at, end + detail::crlf.size(), isLast};
        }
    }
    throw Error(ErrorCode::Malformed, "The multipart body ends before its closing boundary.");
}

BodyPart readPart(std::string_view text)
{
    if (text.starts_with(detail::crlf)) {
        return describedPart({}, text.substr(detail::crlf.size()));
    }
    const std::string_view fields = text.substr(0, text.find(detail::blankLine));
    return describedPart(detail::readFields(fields),
                         text.substr(std::min(text.size(), fields.size() + detail::blankLine.size())));
}

} // namespace

bool BodyPart::hasType(std::string_view mediaType) const
{
    return leadingToken(contentType) == leadingToken(mediaType);
}

void setBodyParts(Headers& fields, std::string& body, const std::vector<BodyPart>& parts)
{
    for (const char* name : {"Content-Type", "Content-ID", "Content-Transfer-Encoding"}) {
        fields.remove(name);
    }
    body.clear();
    if (parts.size() == 1) {
        describePart(fields, parts.front());
        body = parts.front().content;
    } else if (parts.size() > 1) {
        const std::string boundary = boundaryFor(parts);
        fields.add("Content-Type", "multipart/mixed;boundary=" + boundary);
        for (const BodyPart& part : parts) {
            body.append("--").append(boundary).append(detail::crlf);
            Headers headers;
            describePart(headers, part);
            for (const Header& field : headers) {
                detail::writeField(body, field.name, field.value);
            }
            body.append(detail::crlf).append(part.content).append(detail::crlf);
        }
        body.append("--").append(boundary).append("--").append(detail::crlf);
    }
}

std::vector<BodyPart> bodyPartsOf(const Headers& fields, const std::string& content)
{
    if (content.empty()) {
        return {};
    }
    const std::string type = fields.value("Content-Type");
    if (!leadingToken(type).starts_with("multipart/")) {
        return {describedPart(fields, content)};
    }
    constexpr std::size_t longestBoundary = 70;
    const std::string boundary = parameterOf(type, "boundary").value_or("");
    if (boundary.empty() || boundary.size() > longestBoundary) {
        throw Error(ErrorCode::Malformed, "The multipart body names no boundary of 1 to 70 characters.");
    }
    // With a line break in front, the first delimiter looks like all the others.
    const std::string body = "\r\n" + content;
    const std::string marker = "\r\n--" + boundary;
    std::vector<BodyPart> parts;
    for (Delimiter before = nextDelimiter(body, marker, 0); !before.isLast;) {
        if (parts.size() == limits::bodyParts) {
            throw Error(ErrorCode::TooLarge,
                        "The multipart body has more than " + std::to_string(limits::bodyParts) + " parts.");
        }
        const Delimiter after = nextDelimiter(body, marker, before.end);
        parts.push_back(readPart(std::string_view(body).substr(before.end, after.start - before.end)));
        before = after;
    }
    return parts;
}

const BodyPart* findPart(const std::vector<BodyPart>& parts, std::string_view mediaType)
{
    const auto found =
        std::ranges::find_if(parts, [mediaType](const BodyPart& part) { return part.hasType(mediaType); });
    return found == parts.end() ? nullptr : &*found;
}

} // namespace muster::transport
