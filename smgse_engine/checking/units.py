"""Conversions between the units that school books use."""

import sympy

from smgse_engine.checking.symbolic import Expr, shown
from smgse_engine.checking.verdict import Check

# For each base unit: the names of the others, and how many of the base each is.
_SIZES = {
    "m": {
        "mm": "0.001", "cm": "0.01", "dm": "0.1", "m metre meter": "1", "km": "1000",
        "in inch inches": "0.0254", "ft foot feet": "0.3048", "yd yard": "0.9144", "mi mile": "1609.344",
    },
    "g": {"mg": "0.001", "g gram": "1", "kg": "1000", "oz": "28.349523125", "lb pound": "453.59237"},
    "s": {
        "ms": "0.001", "s sec second": "1", "min minute": "60", "h hr hour": "3600", "day": "86400", "week": "604800",
    },
}  # fmt: skip
_BASES = {name: sympy.Symbol(f"base {name}", positive=True) for name in _SIZES}
_UNITS = {
    name: sympy.Rational(size) * _BASES[base]
    for base, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}
_UNITS |= {
    name: _UNITS["dm"] ** 3 / share
    for name, share in (("L", 1), ("litre", 1), ("liter", 1), ("mL", 1000), ("ml", 1000))
}
_ROUNDED_FACTOR = sympy.Rational(1, 100)  # as in 1 kg = 2.2 lb


def converted(ratio: Expr) -> Check:
    """The verdict on a step whose two quantities have this ratio, in which only units are left."""
    sizes = {unit: _UNITS.get(unit.name) or _UNITS.get(unit.name.removesuffix("s")) for unit in ratio.free_symbols}
    above, below = (shown(part).replace("*", " ") for part in sympy.fraction(ratio))
    condition = Check("conditional", f"It holds provided that {above} = {below}.")
    if None in sizes.values():
        return condition
    factor = sympy.cancel(ratio.xreplace(sizes))
    if factor == 1:
        return Check("valid", "The units are converted correctly.")
    if factor.free_symbols:
        return Check("invalid", "The units of the two steps measure different things.")
    if abs(factor - 1) < _ROUNDED_FACTOR:
        return Check("conditional", "It holds with a rounded conversion factor.")
    return Check("invalid", f"The step before is {shown(factor)} times as much as this one.")
