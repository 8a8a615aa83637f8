"""Which component makes the kit late."""

import numpy as np
from scipy.special import roots_sh_legendre

from planner.arrays import Floats
from planner.optimize.lead_times import ALMOST_ZERO
from planner.optimize.timing import Outlook

# The integrand below is a polynomial that decays like exp(-u m), where m components are expected
# to tie. These nodes integrate it exactly for 32 components, and closely for many more.
_NODES = list(zip(*roots_sh_legendre(16), strict=True))


def blame(outlook: Outlook) -> tuple[Floats, Floats]:
    """Each order's chance of arriving last and late, and its share of the expected days late.

    Ties are shared equally: give each arrival a uniform time of day u, and i is last on day t with
    chance f_i(t) times the integral over u of prod_{j != i} (F_j(t - 1) + u f_j(t)).
    """
    before, tails, late = outlook.first, outlook.tails, outlook.late_chances[outlook.first :]
    arrivals = tails[:, :-1] - tails[:, 1:]
    arrived = 1 - tails[:, :-1]
    shares, here = np.zeros_like(arrivals), np.empty_like(arrivals)
    # In place, because with many orders each of these tables is large.
    for time_of_day, weight in _NODES:
        np.multiply(arrivals, time_of_day, out=here)
        np.maximum(np.add(here, arrived, out=here), ALMOST_ZERO, out=here)
        shares += np.divide(weight * here.prod(axis=0), here, out=here)
    del arrived, here
    shares *= arrivals
    # Rescaling each day to its exact total removes what error the quadrature leaves.
    totals = shares.sum(axis=0)
    scale = np.divide(
        late[:-1] - late[1:], totals, out=np.zeros_like(totals), where=totals > 1e-300
    )
    shares *= scale
    return shares.sum(axis=1), shares @ (before + 1.0 + np.arange(len(scale)))
