#include "sheets/roster_reader.h"

#include "model/text.h"
#include "sheets/plain_layout.h"
#include "sheets/text_decoding.h"

namespace muster::sheets {

Roster readRoster(ByteView file, const QString& domain)
{
    const QList<Row> rows = splitRows(decodeText(file));
    if (rows.isEmpty()) {
        fail(ErrorCode::Malformed, "The roster is empty.", "Check that it is the right file.");
    }
    return readPlainLayout(rows, domain);
}

} // namespace muster::sheets
