"""Earth pressure coefficients, wall loads and slope stability factors."""

from solvers.analysis import mechanism, slipsurface
from solvers.cases import DomainError
from solvers.slopes import *  # noqa: F403
from solvers.walls import *  # noqa: F403
