"""What the tests of Riis's classes and evaluators share."""

from tests.helpers import LEVELS

EAGER_VARIANTS = [{"method": m, "optimize": o} for m in ("visits", "passes") for o in LEVELS]
FIXPOINT_VARIANTS = [{"method": "fixpoint", "optimize": o} for o in LEVELS]
RIIS_VARIANTS = EAGER_VARIANTS + FIXPOINT_VARIANTS
