import os

from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"

# SMGSE_FUZZ=5000 makes each property test a long run on fresh inputs.
_LONG = int(os.environ.get("SMGSE_FUZZ", 0))
settings.register_profile(
    "smgse",
    max_examples=_LONG or 60,
    derandomize=not _LONG,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("smgse")
