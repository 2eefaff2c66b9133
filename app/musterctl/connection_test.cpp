#include "app/musterctl/connection_test.h"

#include "app/common/text_table.h"
#include "app/musterctl/site_link.h"

namespace muster::app {

Parameter noTestFlag()
{
    return flag("--no-test", "Save without trying it first, for when the other side is away");
}

ExitStatus printTest(const Arguments& arguments, const api::ConnectionTest& test)
{
    printReply(arguments, test, [](const api::ConnectionTest& shown) {
        TextTable table;
        for (const api::TestStep& step : shown.steps) {
            table.add({step.passed ? "ok" : "FAILED", step.step, step.detail});
        }
        table.print();
    });
    return test.passed ? ExitStatus::Done : ExitStatus::Failed;
}

} // namespace muster::app
