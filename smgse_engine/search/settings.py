"""What a search is told: the model, the ordering, and the learner's prior knowledge."""

from dataclasses import dataclass

from smgse_engine.errors import SmgseError

MODELS = ("textbook", "paper")
ORDERINGS = ("unguided", "visible-first", "anchor-only", "value-distance", "operation-distance", "full")
FIVE_OPERATIONS = ("+", "-", "*", "/", "^")
EIGHT_OPERATIONS = (*FIVE_OPERATIONS, "root", "gcd", "lcm")
ALL_OPERATIONS = (*EIGHT_OPERATIONS, "round")
CONSTANTS = (0, *(signed for n in range(1, 11) for signed in (n, -n)))
MAX_CONSTANTS = 201
#: The textbook model's cues, each with its name for people.
CUES = {
    "distance": "near the anchor",
    "roles": "matching roles",
    "fit": "the operation fits its place",
    "vanished": "uses numbers that vanished",
    "siblings": "explained like its siblings",
    "holds": "holds for other numbers",
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`ordering` and `seed` apply to the paper model, and `cues_off` to the textbook model.

    With no `operations`, the paper model has its five and the textbook model has all.
    """

    model: str = "textbook"
    ordering: str = "full"
    seed: int = 0
    operations: tuple[str, ...] = ()
    constants: tuple[int, ...] = CONSTANTS
    cues_off: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name in ("operations", "constants", "cues_off"):
            object.__setattr__(self, name, tuple(dict.fromkeys(getattr(self, name))))
        for what, chosen, known in (
            ("model", (self.model,), MODELS),
            ("ordering", (self.ordering,), ORDERINGS),
            ("operation", self.operations, EIGHT_OPERATIONS if self.model == "paper" else ALL_OPERATIONS),
            ("cue", self.cues_off, tuple(CUES)),
        ):
            if unknown := [name for name in chosen if name not in known]:
                raise SmgseError(f"There is no {what} {unknown[0]!r} here. Choose from: {' '.join(known)}.")
        if self.model == "textbook" and self.ordering != "full":
            raise SmgseError(f"The ordering {self.ordering!r} belongs to the paper model. Choose that model too.")
        if len(self.constants) > MAX_CONSTANTS:
            raise SmgseError(f"There are more than {MAX_CONSTANTS} constants, which is the limit.")

    @property
    def known_operations(self) -> tuple[str, ...]:
        return self.operations or (FIVE_OPERATIONS if self.model == "paper" else ALL_OPERATIONS)


def read_constants(text: str) -> tuple[int, ...]:
    """Whole numbers from text such as `-10..10` or `1, 2, 100`, in the order 0, 1, −1, 2, −2…"""
    found: set[int] = set()
    for part in text.replace(",", " ").replace("−", "-").split():
        low, dots, high = part.partition("..")
        try:
            span = range(int(low), int(high if dots else low) + 1)
        except ValueError:
            raise SmgseError(f"{part!r} is no whole number or range. Type constants like -10..10, 100.") from None
        found.update(span[: MAX_CONSTANTS + 1])
    return tuple(sorted(found, key=lambda n: (abs(n), n < 0)))
