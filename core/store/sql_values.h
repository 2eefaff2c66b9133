#pragma once

#include "base/bytes.h"
#include "model/key_owner.h"
#include "model/reason.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QVariant>

#include <optional>

/// How each type of value stands in a column.
namespace muster::store {

/// What is not a character becomes U+FFFD here, since each database would change it in its own way, and a row must read
/// back as it was hashed.
inline QVariant toSql(const QString& value)
{
    if (std::ranges::none_of(value, [](QChar unit) {
            return unit.isSurrogate() || unit >= QChar::ByteOrderMark || unit.isNonCharacter();
        })) {
        // Qt would bind a null string as NULL.
        return value.isNull() ? QStringLiteral("") : value;
    }
    QString kept;
    for (const char32_t character : value.toUcs4()) {
        const bool isLost = QChar::isNonCharacter(character) || (character == QChar::ByteOrderMark && kept.isEmpty());
        kept += QChar::fromUcs4(isLost ? char32_t{QChar::ReplacementCharacter} : character);
    }
    return kept;
}

inline void fromSql(const QVariant& sql, QString& value)
{
    value = sql.toString();
}

template <std::integral Integer>
QVariant toSql(Integer value)
{
    return static_cast<qint64>(value);
}

template <std::integral Integer>
void fromSql(const QVariant& sql, Integer& value)
{
    value = static_cast<Integer>(sql.toLongLong());
}

inline QVariant toSql(Instant value)
{
    return toSql(value.time_since_epoch().count());
}

inline void fromSql(const QVariant& sql, Instant& value)
{
    value = Instant(std::chrono::milliseconds(sql.toLongLong()));
}

inline QVariant toSql(std::chrono::seconds value)
{
    return toSql(value.count());
}

inline void fromSql(const QVariant& sql, std::chrono::seconds& value)
{
    value = std::chrono::seconds(sql.toLongLong());
}

inline QVariant toSql(const Bytes& value)
{
    return QByteArrayView(value).toByteArray();
}

inline void fromSql(const QVariant& sql, Bytes& value)
{
    const QByteArray octets = sql.toByteArray();
    value.assign(octets.begin(), octets.end());
}

inline QVariant toSql(const Reason& value)
{
    const QJsonDocument json(reasonToJson(value).toObject());
    return toSql(value.isEmpty() ? QString() : QString::fromUtf8(json.toJson(QJsonDocument::Compact)));
}

/// Earlier releases stored the wording, which reads as it is.
inline void fromSql(const QVariant& sql, Reason& value)
{
    const QString text = sql.toString();
    value = text.startsWith(u'{') ? reasonFromJson(QJsonDocument::fromJson(text.toUtf8()).object()) : Reason();
    if (value.isEmpty()) {
        value = verbatim(text);
    }
}

template <typename Tag>
QVariant toSql(const McId<Tag>& value)
{
    return value.isNull() ? QVariant() : toSql(value.text());
}

template <typename Tag>
void fromSql(const QVariant& sql, McId<Tag>& value)
{
    value = McId<Tag>::stored(sql.toString());
}

inline QVariant toSql(const KeyOwner& value)
{
    return toSql(value.text());
}

inline void fromSql(const QVariant& sql, KeyOwner& value)
{
    value = KeyOwner::fromText(sql.toString());
}

template <typename Tag>
QVariant toSql(Serial<Tag> value)
{
    return value.value;
}

template <typename Tag>
void fromSql(const QVariant& sql, Serial<Tag>& value)
{
    value.value = sql.toLongLong();
}

template <NamedEnum Enum>
QVariant toSql(Enum value)
{
    return nameOf(value);
}

template <NamedEnum Enum>
void fromSql(const QVariant& sql, Enum& value)
{
    value = named<Enum>(sql.toString());
}

template <typename Type>
QVariant toSql(const std::optional<Type>& value)
{
    return value ? toSql(*value) : QVariant();
}

template <typename Type>
void fromSql(const QVariant& sql, std::optional<Type>& value)
{
    value.reset();
    if (!sql.isNull()) {
        fromSql(sql, value.emplace());
    }
}

/// Of IDs, numbers or names of enums, none of which has spaces.
template <typename Type>
concept WordList =
    std::same_as<Type, QList<typename Type::value_type>> || std::same_as<Type, QSet<typename Type::value_type>>;

template <WordList List>
QVariant toSql(const List& value)
{
    QStringList words;
    for (const auto& item : value) {
        words.append(toSql(item).toString());
    }
    if constexpr (std::same_as<List, QSet<typename List::value_type>>) {
        words.sort();
    }
    return toSql(words.join(u' ').simplified());
}

template <WordList List>
void fromSql(const QVariant& sql, List& value)
{
    value.clear();
    for (const QString& word : sql.toString().split(u' ', Qt::SkipEmptyParts)) {
        typename List::value_type item{};
        fromSql(word, item);
        value << item;
    }
}

} // namespace muster::store
