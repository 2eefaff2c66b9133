#include "tests/fuzz/targets.h"
#include "tests/support/sample_backup.h"

namespace muster::tests {
namespace {

// Whoever makes a backup chooses its key, so what lies under the seals is hostile too. `plain` is the format in one
// octet, and then what each part seals, with length.
Bytes sealedBackupOf(SampleBackups& backups, ByteView plain)
{
    ByteReader reader(plain, "The input");
    const BackupHead head{.format = reader.u8(), .id = Bytes(BackupHead::idSize)};
    Bytes file = head.written();
    const std::string label = "backup/" + toHex(crypto::sha256(file));
    for (int number = 0; !reader.atEnd(); ++number) {
        const Bytes sealed = backups.key.seal(
            reader.takeWithLength(), head.format == 1 ? label : label + '/' + std::to_string(number), backups.random);
        if (head.format != 1) {
            appendInteger(file, sealed.size(), 4);
        }
        append(file, sealed);
    }
    append(file, crypto::sha256(file));
    return file;
}

std::vector<Bytes> backupSeeds()
{
    SampleBackups backups;
    Bytes facts(8);
    appendWithLength(facts, store::contentOf(backups.siteFile));
    const Bytes sizeAndStream = copyOf(asBytes(qCompress("SQLite format 3").toStdString()));

    Bytes body = facts;
    append(body, sizeAndStream);
    Bytes first{1};
    appendWithLength(first, body);

    Bytes second{2};
    for (const auto& [kind, content] :
         {std::pair(1, ByteView(facts)), std::pair(2, ByteView(sizeAndStream).subspan(4)), std::pair(3, ByteView())}) {
        appendInteger(second, content.size() + 1, 2);
        appendInteger(second, kind, 1);
        append(second, content);
    }
    return {first, second, backups.write(asBytes("SQLite format 3"))};
}

} // namespace

FuzzTarget backupTarget()
{
    const auto parse = [](ByteView input) {
        SampleBackups backups;
        backups.read(asText(input).starts_with('M') ? copyOf(input) : sealedBackupOf(backups, input));
    };
    return {parse, backupSeeds};
}

} // namespace muster::tests
