#pragma once

#include "store/seal.h"

namespace muster::site {

/// The site's own reckoning of the time, which goes on from a moment that it believed by how long the machine has run
/// since. A wall clock that leaps away from it is believed only after it has run steadily for a day, over
/// however many starts of the machine that takes. One that has gone back by more than a day needs a witness.
class ClockWatch {
public:
    explicit ClockWatch(const Clock& clock) : m_clock(clock) {}

    /// From where the last transaction left it. A blank mark believes the wall clock.
    void start(const store::ClockMark& mark);

    /// A time that has surely come: the earlier of the two. Nothing is erased or counted as expired before it.
    Instant settled() { return std::min(read(), m_clock.now()); }
    /// How far the wall clock is ahead of the reckoning, or behind it, for no known reason. Zero if it is not.
    std::chrono::milliseconds error();
    const store::ClockMark& mark();

    /// A radio's clock agrees with the wall clock. That may be a lie, so it never moves the reckoning forward.
    void noteAgreement();
    /// An administrator vouches for the wall clock.
    void believeWallClock();

private:
    Instant read();

    const Clock& m_clock;
    store::ClockMark m_mark;
};

} // namespace muster::site
