#include "model/backup_head.h"

#include "base/attempt.h"
#include "base/byte_reader.h"
#include "model/text.h"

#include <QCryptographicHash>

namespace muster {
namespace {

BackupHead fieldsOfHead(ByteView start)
{
    ByteReader reader(start, "The backup");
    reader.take(BackupHead::mark.size());
    BackupHead head{reader.u16()};
    if (head.format > BackupHead::newestFormat) {
        return head;
    }
    head.scryptCost = reader.integer(8);
    head.scryptBlockSize = reader.u32();
    head.scryptParallelism = reader.u32();
    head.salt = copyOf(reader.takeWithLength());
    head.sealedKey = copyOf(reader.takeWithLength());
    if (head.format != 1) {
        head.domain = QString::fromUtf8(QByteArrayView(reader.takeWithLength()));
        head.isOfDrill = reader.u8() != 0;
        head.id = copyOf(reader.take(BackupHead::idSize));
    }
    // Writing it again checks the checksum too.
    if (head.format == 0 || !asText(start).starts_with(asText(head.written()))) {
        refuseDamagedBackup();
    }
    return head;
}

} // namespace

BackupHead BackupHead::read(ByteView start)
{
    if (!asText(start).starts_with(mark)) {
        fail(ErrorCode::Malformed, "That file is not a Muster backup.", "Choose one that Muster made as a backup.");
    }
    const Outcome<BackupHead> head = attempt([start] { return fieldsOfHead(start); });
    if (!head.ok()) {
        refuseDamagedBackup();
    }
    if (head.value().format > newestFormat) {
        fail(ErrorCode::NewerFormat, "The backup was made by a newer Muster.", "Restore it with that version.");
    }
    return head.value();
}

Bytes BackupHead::written() const
{
    Bytes head = copyOf(asBytes(mark));
    appendInteger(head, format, 2);
    appendInteger(head, scryptCost, 8);
    appendInteger(head, scryptBlockSize, 4);
    appendInteger(head, scryptParallelism, 4);
    appendWithLength(head, salt);
    appendWithLength(head, sealedKey);
    if (format != 1) {
        appendWithLength(head, asBytes(domain.toStdString()));
        appendInteger(head, isOfDrill ? 1 : 0, 1);
        append(head, id);
        append(head, asBytes(QCryptographicHash::hash(QByteArrayView(head), QCryptographicHash::Sha256).toStdString()));
    }
    return head;
}

void refuseDamagedBackup()
{
    fail(ErrorCode::Malformed, "The backup is damaged or cut short.", "Use another copy of it.");
}

} // namespace muster
