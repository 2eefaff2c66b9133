#include "sheets/columns.h"

#include <QHash>
#include <QRegularExpression>

namespace muster::sheets {
namespace {

struct Synonyms {
    Meaning meaning;
    /// As `spellingOf` gives them, between spaces.
    const char* spellings;
};

constexpr Synonyms knownHeadings[] = {
    {{RosterField::Id, 3},
     "mcid mcxid mcpttid mcptturi mcpttuserid mcserviceid mcuserid mcuri mcptt pttid sipuri sipid "
     "sipaddress sip uri"},
    {{RosterField::Id, 2},
     "id userid radioid unitid memberid subscriberid individualid terminalid deviceid issi itsi ssi "
     "rid uid suid dmrid identity identifier idnumber radionumber radiono kennung funkid benutzerid "
     "teilnehmerid identifiant idradio identificador identificativo"},
    {{RosterField::Id, 1}, "username login unitnumber unitno"},
    {{RosterField::Name, 4}, "name displayname fullname anzeigename nom nombre nome naam namn navn nimi nazwa"},
    {{RosterField::Name, 3},
     "alias callsign alphatag unitname radioname membername subscribername radioalias unitalias "
     "useralias unittag label funkrufname rufname rufzeichen indicatif indicativo roepnaam"},
    {{RosterField::Name, 2, true}, "unit user radio member subscriber benutzer teilnehmer utilisateur usuario"},
    {{RosterField::Name, 1}, "description bezeichnung"},
    {{RosterField::Groups, 2},
     "groups talkgroups tgs groupnames talkgroupnames grouplist mcpttgroups memberof memberships "
     "groupmemberships assignedgroups assignedtalkgroups gruppen sprechgruppen rufgruppen groupes "
     "grupos gruppi groepen gespreksgroepen grupper talgrupper"},
    {{RosterField::Group, 2},
     "group talkgroup tg groupname talkgroupname tgname groupalias talkgroupalias mcpttgroup "
     "membership gruppe sprechgruppe rufgruppe gruppenname groupe grupo gruppo groep gespreksgroep "
     "grupp talgrupp"},
    {{RosterField::Groups, 1}, "teams channels"},
    {{RosterField::Group, 1}, "team channel"},
    {{RosterField::Members, 1},
     "members memberids users userids units unitids radios radioids mitglieder membres miembros"},
    {{RosterField::GroupId, 2}, "groupid talkgroupid tgid gssi gtsi groupuri mcpttgroupid mcgroupid gruppenid"},
    {{RosterField::GroupId, 1}, "decimal dec"},
    {{RosterField::ReceiveOnly, 1}, "receiveonly listenonly rxonly"},
    {{RosterField::Preconfigured, 1}, "preconfigured"},
    {{RosterField::MayRegroup, 1}, "mayregroup canregroup"},
    {{RosterField::McvideoId, 1}, "mcvideoid mcvideouri"},
    {{RosterField::McdataId, 1}, "mcdataid mcdatauri"},
    {{RosterField::Ignored},
     "remark remarks note notes comment comments status active inactive enabled disabled encrypted "
     "checked verified issued returned lost spare inservice onduty deleted priority mode hex tag "
     "category type model serial serialnumber email phone no nr count total bemerkung bemerkungen "
     "aktiv remarques actif"},
};

QString spellingOf(const QString& heading)
{
    static const QRegularExpression remark(R"((?<=.)\s*(\((?!s\))[^)]*\)|\[[^\]]*\]))");
    QString spelling = heading.normalized(QString::NormalizationForm_KD).toCaseFolded().remove(remark);
    spelling.removeIf([](QChar c) { return !c.isLetterOrNumber(); });
    return spelling;
}

QHash<QString, Meaning> meaningsBySpelling()
{
    QHash<QString, Meaning> meanings;
    for (const Synonyms& synonyms : knownHeadings) {
        for (const QString& spelling : QString(synonyms.spellings).split(u' ')) {
            meanings.insert(spelling, synonyms.meaning);
        }
    }
    return meanings;
}

} // namespace

QString Mistake::sentence() const
{
    const QString place = placeOf(line, column);
    return place.isEmpty() ? text : place + ": " + text;
}

QString placeOf(qsizetype line, qsizetype column)
{
    if (line == 0) {
        return column == 0 ? QString() : "Column " + QString::number(column);
    }
    return "Line " + QString::number(line) + (column == 0 ? QString() : ", column " + QString::number(column));
}

std::optional<Meaning> meaningOf(const QString& heading)
{
    static const QHash<QString, Meaning> meanings = meaningsBySpelling();
    static const QRegularExpression number(R"(\d+\z)");
    constexpr qsizetype longestHeading = 200;
    if (heading.size() > longestHeading) {
        return std::nullopt;
    }
    QString spelling = spellingOf(heading);
    if (const auto found = meanings.constFind(spelling); found != meanings.cend()) {
        return *found;
    }
    // "Talkgroup 1", "Talkgroup 2" and so on.
    const Meaning numbered = meanings.value(spelling.remove(number));
    return numbered.field == RosterField::Group ? std::optional(numbered) : std::nullopt;
}

qsizetype countHeadings(const QStringList& cells)
{
    return std::ranges::count_if(
        cells, [](const QString& cell) { return meaningOf(cell).value_or(Meaning()).field != RosterField::Ignored; });
}

} // namespace muster::sheets
