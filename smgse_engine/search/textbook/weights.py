"""What each cue charges. Costs add up, and the calculation with the lowest total ranks first."""

WEIGHTS = {
    # size: what a calculation costs in itself
    "operation": 1.0,
    "displayed": 0.4,
    "part": 0.2,  # only a part of a displayed sum or product
    "reducing": 0.1,  # the second operation of a / gcd(a, b) and of lcm(a, b) / a
    "repeated": 1.8,  # a numeral with itself
    "implied": 0.3,  # a constant that the notation implies: an unwritten 1, the 2 of a square
    "half or square": 0.4,
    "place value": 1.2,  # times or over a power of ten, among decimals or units
    "small constant": 2.0,  # any other 1 or 2
    "constant": 3.2,
    "rounding": 0.8,
    "needless": 2.0,  # it gives one of its own numerals, in arithmetic that the target has yet to do
    "again": 0.3,  # each further use of a numeral in a displayed fraction's numerator or denominator
    # distance
    "edge": 0.13,
    "order": 0.3,
    "surroundings": 0.35,
    "not primary": 0.25,
    "side": 0.3,
    "term's sign": 1.7,
    "rewritten": 1.5,  # anything but the copy, where the fraction or product that it is in was copied whole
    "other term": 1.5,
    "was a letter": 3.0,
    # roles
    "role": 2.0,
    "below": 0.4,
    "rooted": 0.5,
    "letters": 0.5,
    "sign": 0.45,
    "no coefficient": 0.5,
    "idle exponent": 1.5,
    # fit
    "fit": 1.2,
    # vanished
    "vanished": 0.3,
    # siblings
    "same pattern": 0.5,
    "same procedure": 1.0,
    # holds
    "holds": 2.5,  # for each source numeral that cannot be changed
    "tied": 0.3,  # the share of that for a numeral that can change only with an equal one
    "one": 0.5,  # the shares for 1 and 0, which are often dropped without a word
    "zero": 0.1,
    # what it costs to say that a number comes from outside the step
    "outside": 3.2,
}
