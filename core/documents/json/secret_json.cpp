#include "documents/json/secret_json.h"

#include "documents/common/utf8.h"
#include "documents/detail/wipe_and_free.h"

#include <jansson.h>

#include <mutex>
#include <optional>

namespace muster::documents {
namespace {

constexpr std::size_t largestJson = std::size_t{64} << 20;

void makeJanssonWipe()
{
    static std::once_flag once;
    std::call_once(once, [] { json_set_alloc_funcs(std::malloc, detail::wipeAndFree); });
}

json_t* newJsonObject()
{
    makeJanssonWipe();
    return json_object();
}

/// Editors and mail programs leave byte order marks, no-break spaces and end-of-file marks between the values.
void blankStrayMarks(std::span<std::uint8_t> json)
{
    constexpr std::array<std::string_view, 3> marks{"\xEF\xBB\xBF", "\xC2\xA0", "\x1A"};
    bool inString = false;
    for (std::size_t at = 0; at < json.size(); ++at) {
        if (json[at] == '"') {
            inString = !inString;
        } else if (inString) {
            at += json[at] == '\\' ? 1U : 0U;
        } else {
            for (const std::string_view mark : marks) {
                if (asText(json.subspan(at)).starts_with(mark)) {
                    std::ranges::fill(json.subspan(at, mark.size()), ' ');
                }
            }
        }
    }
}

/// Jansson's own message quotes the text, which may be a secret.
std::string jsonFaultOf(const json_error_t& error)
{
    switch (json_error_code(&error)) {
    case json_error_premature_end_of_input: return " is cut short.";
    case json_error_duplicate_key: return " has a field twice, in line " + std::to_string(error.line) + '.';
    default: return " is not valid JSON in line " + std::to_string(error.line) + '.';
    }
}

bool isJson(const json_t* value, json_type type)
{
    return value != nullptr && json_typeof(value) == type;
}

std::string_view jsonTextOf(const json_t* value)
{
    return {json_string_value(value), json_string_length(value)};
}

json_t* newJsonText(std::string_view text)
{
    return json_stringn(text.empty() ? "" : text.data(), text.size());
}

template <typename Value, typename Make>
json_t* newJsonArray(const std::vector<Value>& values, Make make)
{
    json_t* const array = json_array();
    for (const Value& value : values) {
        if (json_array_append_new(array, make(value)) != 0) {
            json_decref(array);
            return nullptr;
        }
    }
    return array;
}

/// Nothing unless `array` is an array of that type alone.
std::optional<std::vector<json_t*>> jsonItemsOf(const json_t* array, json_type type)
{
    if (!isJson(array, JSON_ARRAY)) {
        return std::nullopt;
    }
    std::vector<json_t*> items;
    for (std::size_t index = 0; index < json_array_size(array); ++index) {
        items.push_back(json_array_get(array, index));
        if (json_typeof(items.back()) != type) {
            return std::nullopt;
        }
    }
    return items;
}

} // namespace

SecretJson::SecretJson() : SecretJson(newJsonObject(), "The JSON object") {}

SecretJson::SecretJson(json_t* object, std::string subject)
    : m_object(object, [](json_t* owned) { json_decref(owned); }), m_subject(std::move(subject))
{
}

SecretJson SecretJson::parse(ByteView bytes, std::string subject)
{
    if (bytes.size() > largestJson) {
        throw Error(ErrorCode::TooLarge, subject + " is too large.");
    }
    crypto::SecretBytes utf8 = toUtf8(bytes, u'{');
    blankStrayMarks(utf8.writable());
    const std::string_view json = asText(utf8.reveal());
    if (json.find_first_not_of(" \t\r\n") == std::string_view::npos) {
        throw Error(ErrorCode::Malformed, subject + " is empty.");
    }

    makeJanssonWipe();
    json_error_t error{};
    SecretJson parsed(json_loadb(json.data(), json.size(), JSON_REJECT_DUPLICATES, &error), std::move(subject));
    if (!isJson(parsed.m_object.get(), JSON_OBJECT)) {
        throw Error(ErrorCode::Malformed,
                    parsed.m_subject + (parsed.m_object ? " is not a JSON object." : jsonFaultOf(error)));
    }
    return parsed;
}

crypto::SecretBytes SecretJson::write(Layout layout) const
{
    // Plain ASCII survives being saved in any code page.
    const std::size_t flags = JSON_ENSURE_ASCII | (layout == Layout::Indented ? JSON_INDENT(2) : JSON_COMPACT);
    const std::unique_ptr<char, decltype(&detail::wipeAndFree)> dumped(json_dumps(m_object.get(), flags),
                                                                       detail::wipeAndFree);
    if (!dumped) {
        throw Error(ErrorCode::Internal, m_subject + " could not be written.");
    }
    crypto::SecretBytes json(asBytes(dumped.get()));
    if (layout == Layout::Indented) {
        json.append(asBytes("\n"));
    }
    return json;
}

bool SecretJson::has(std::string_view field) const
{
    return find(field) != nullptr;
}

std::string SecretJson::text(std::string_view field) const
{
    const json_t* const value = find(field);
    if (!isJson(value, JSON_STRING)) {
        refuse(field, "text");
    }
    return std::string(jsonTextOf(value));
}

std::string SecretJson::textOr(std::string_view field, std::string_view fallback) const
{
    return has(field) ? text(field) : std::string(fallback);
}

std::int64_t SecretJson::integer(std::string_view field) const
{
    const json_t* const value = find(field);
    if (!isJson(value, JSON_INTEGER)) {
        refuse(field, "a whole number");
    }
    return json_integer_value(value);
}

double SecretJson::number(std::string_view field) const
{
    const json_t* const value = find(field);
    if (!isJson(value, JSON_INTEGER) && !isJson(value, JSON_REAL)) {
        refuse(field, "a number");
    }
    return json_number_value(value);
}

bool SecretJson::boolean(std::string_view field) const
{
    const json_t* const value = find(field);
    if (!isJson(value, JSON_TRUE) && !isJson(value, JSON_FALSE)) {
        refuse(field, "true or false");
    }
    return json_is_true(value);
}

crypto::SecretBytes SecretJson::octets(std::string_view field) const
{
    const json_t* const value = find(field);
    if (!isJson(value, JSON_STRING)) {
        refuse(field, "hex");
    }
    try {
        return crypto::SecretBytes::adopt(fromHex(jsonTextOf(value)));
    } catch (const Error&) {
        refuse(field, "hex");
    }
}

crypto::SecretBytes SecretJson::octets(std::string_view field, std::size_t size) const
{
    crypto::SecretBytes value = octets(field);
    if (value.size() != size) {
        refuse(field, std::to_string(2 * size) + " hex digits");
    }
    return value;
}

SecretJson SecretJson::object(std::string_view field) const
{
    json_t* const value = find(field);
    if (!isJson(value, JSON_OBJECT)) {
        refuse(field, "an object");
    }
    return {json_incref(value), m_subject};
}

std::vector<SecretJson> SecretJson::objects(std::string_view field) const
{
    const auto items = jsonItemsOf(find(field), JSON_OBJECT);
    if (!items) {
        refuse(field, "a list of objects");
    }
    std::vector<SecretJson> values;
    for (json_t* const item : *items) {
        values.push_back({json_incref(item), m_subject});
    }
    return values;
}

std::vector<std::string> SecretJson::texts(std::string_view field) const
{
    const auto items = jsonItemsOf(find(field), JSON_STRING);
    if (!items) {
        refuse(field, "a list of texts");
    }
    std::vector<std::string> values;
    for (const json_t* const item : *items) {
        values.emplace_back(jsonTextOf(item));
    }
    return values;
}

SecretJson& SecretJson::setText(std::string_view field, std::string_view value)
{
    return adopt(field, newJsonText(value));
}

SecretJson& SecretJson::setInteger(std::string_view field, std::int64_t value)
{
    return adopt(field, json_integer(value));
}

SecretJson& SecretJson::setBoolean(std::string_view field, bool value)
{
    return adopt(field, json_boolean(value));
}

SecretJson& SecretJson::setOctets(std::string_view field, ByteView value)
{
    return setText(field, asText(crypto::SecretBytes::adopt(toHex(value)).reveal()));
}

SecretJson& SecretJson::setObject(std::string_view field, const SecretJson& value)
{
    return adopt(field, json_incref(value.m_object.get()));
}

SecretJson& SecretJson::setObjects(std::string_view field, const std::vector<SecretJson>& values)
{
    return adopt(field,
                 newJsonArray(values, [](const SecretJson& value) { return json_incref(value.m_object.get()); }));
}

SecretJson& SecretJson::setTexts(std::string_view field, const std::vector<std::string>& values)
{
    return adopt(field, newJsonArray(values, newJsonText));
}

json_t* SecretJson::find(std::string_view field) const
{
    json_t* const value = json_object_getn(m_object.get(), field.data(), field.size());
    return json_is_null(value) ? nullptr : value;
}

SecretJson& SecretJson::adopt(std::string_view field, json_t* value)
{
    if (json_object_setn_new(m_object.get(), field.data(), field.size(), value) != 0) {
        throw Error(ErrorCode::InvalidValue, "The text for \"" + std::string(field) + "\" is not UTF-8.");
    }
    return *this;
}

void SecretJson::refuse(std::string_view field, std::string_view expected) const
{
    const std::string name = '"' + std::string(field) + '"';
    throw Error(ErrorCode::Malformed,
                m_subject + (has(field) ? " has a field " + name + " that is not " + std::string(expected) + '.'
                                        : " lacks the field " + name + '.'));
}

} // namespace muster::documents
