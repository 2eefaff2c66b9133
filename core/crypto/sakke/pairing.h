#pragma once

#include "crypto/sakke/gaussian.h"
#include "crypto/sakke/parameters.h"

namespace muster::crypto::sakke {

/// The point may be secret, here and below.
bool hasOrderQ(const ScalarField& field, const AffinePoint& point);

/// The pairing of RFC 6508 section 3.2, which is symmetric. It means nothing unless both points have order q.
ScalarGaussian pairingOf(const ScalarField& field, const AffinePoint& point, const AffinePoint& other);

/// The part of the pairing that depends on one point alone: the lines that lead from it to its (q − 1)-fold. That is
/// three fifths of the work, and takes 520 KB to keep.
class MillerLines {
public:
    MillerLines(const ScalarField& field, const AffinePoint& point);

    ScalarGaussian pairWith(const ScalarField& field, const AffinePoint& other) const;

    /// At (x, y) it has the value ofX·x + constant + i·ofY·y.
    struct Line {
        Words ofX;
        Words constant;
        Words ofY;
    };

private:
    WipedVector<Line> m_lines;
};

} // namespace muster::crypto::sakke
