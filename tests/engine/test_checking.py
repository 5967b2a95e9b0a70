import pytest

from smgse_engine import check
from smgse_engine.checking import judging

VALID = """
0.6+0.3 → 0.9
(x+3)^2 → x^2+6x+9
sqrt(50) → 5sqrt(2)
sqrt(-18) → 3i sqrt(2)
sin(x)^2+cos(x)^2 → 1
5x-4=11 → x=3
4x+2y=10 → y=5-2x
sqrt(x-2)=3 → x-2=9
(x+2)^2=49 → x=-2±7
x^2=16 → x=4 or x=-4
x^2=16 → x=4, -4
x^3=27 → x=3
2^x=32 → x=5
-3x>12 → x<-4
1<2x+3<=9 → -1<x<=3
|x-2|>5 → x<-3 or x>7
x+y=7, x-y=1 → x=4, y=3
3(4)+1=13 → 13=13
7x=20 → x≈2.86
sqrt(3) → ≈1.732
0.45 → 45%
d/dx 3x^5 → 15x^4
f(x)=x^4 → f'(x)=4x^3
∫ 8x^3 dx → 2x^4+C
∫_1^3 2x dx → [x^2]_1^3
lim_(x->3) (x^2-9)/(x-3) → 6
⟨1,4⟩·⟨3,2⟩ → 11
[[1,2],[0,3]]*[[4],[5]] → [[14],[15]]
x=2+5 → =7
2 "ft" → 24 "in"
f(x)=x^2+3 → f(4)=19
x^2+y^2=49 → 2x+2y dy/dx=0
u=x^3 → du=3x^2 dx
"""
INVALID = """
1+1/7^50 → 1
(x+3)^2 → x^2+9
3x+5x → 8y
(6-2*3)/(6-2*3) → 1
sqrt((x-4)^2) → x-4
|x-500| → 500-x
x-(-2/5)=1 → x-2/5=1
x^2=-4 → x^2=-9
x^2-7x+12=0 → x=3 or x=5
x>=2 → x>2
7x=20 → x≈2.87
10/3 → 3
3(4)+1=13 → 12=13
∫ 8x^3 dx → 8x^4+C
x+y=7, x-y=1 → x=5, y=2
[[1,2]]+[[3],[4]] → [[4,6]]
2 "ft" → 20 "in"
3 "kg" → 3 "m"
f(x)=x^2+3 → f(4)=11
x^2+y^2=6x → 2x+y dy/dx=6
3*10^-30 → 4*10^-30
"""


def steps(table):
    return [line.split(" → ") for line in table.strip().split("\n")]


@pytest.mark.parametrize(("source", "target"), steps(VALID))
def test_valid(source, target):
    assert check(source, target).verdict == "valid"


@pytest.mark.parametrize(("source", "target"), steps(INVALID))
def test_invalid(source, target):
    assert check(source, target, suggest=False).verdict == "invalid"


@pytest.mark.parametrize(
    ("source", "target", "condition"),
    [
        ("(x^2-9)/(x-3)", "x+3", "x ≠ 3"),
        ("x^2=25", "x=5", "loses a solution: x = -5"),
        ("x=4", "x^2=16", "gains a solution: x = -4"),
        ("kx=m", "x=m/k", "k ≠ 0"),
        ("sqrt(x^2)", "x", "positive"),
        ("2/3", "0.67", "rounding"),
        ("∫ 2x dx", "x^2", "+ C"),
        ("pi*20^2", "1256", "3.14 for π"),
        ("[[1,2],[3,4]]", "[[1,2],[0,-2]]", "row operations"),
        ("s(t)=t^3", "v(t)=3t^2", "derivative"),
        ("3x+1=7", "3(5)+1=7", "x = 5, which makes the statement false"),
        ("x+y=7, x-y=1", "2x=8", "says less"),
    ],
)
def test_a_condition_is_named(source, target, condition):
    found = check(source, target)
    assert found.verdict == "conditional" and condition in found.reason


@pytest.mark.parametrize(
    ("source", "target", "counterexample", "suggestion"),
    [
        ("3(x+4)", "3x+7", "At x = 2", "3x+12"),
        ("-5x<15", "x<-3", "At x = ", "x > -3"),
        ("2x+5=17", "2x=13", "At x = 6", "2x=12"),
        ("4-7y", "4-3y+4y", "At y = 2", "4 - 3y - 4y"),
        ("d/dx x^7", "7x^7", "At x = 2", "7x^6"),
    ],
)
def test_a_slip_gets_a_counterexample_and_a_correction(source, target, counterexample, suggestion):
    found = check(source, target)
    assert (found.verdict, found.suggestion) == ("invalid", suggestion)
    assert found.reason.startswith(counterexample)


def test_a_substitution_is_recognised():
    assert check("b^2-4ac", "(-3)^2-4(2)(5)").reason == "It substitutes b = -3, a = 2, c = 5."


@pytest.mark.parametrize(
    ("source", "target"), [("9^9^9", "9^9^9+0"), ("f(3)", "7"), ("A=pi r^2", "A=16pi"), ("x^2-25", "(x-b)(x+b)")]
)
def test_what_the_step_does_not_say_is_unknown(source, target):
    assert check(source, target).verdict == "unknown"


def test_a_check_gives_up_instead_of_hanging(monkeypatch):
    def endless(*_):
        while True:
            steps("1 → 1")

    monkeypatch.setattr(judging, "SECONDS", 0.05)
    monkeypatch.setattr(judging, "_judge", endless)
    found = check("1", "1")
    assert found.verdict == "unknown" and "given up" in found.reason
