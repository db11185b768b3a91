"""Writes one year of states.csv from the parameters of policyengine-us. README.md describes the columns.

    pip install policyengine-us==2.145.7 && python states.py 2026 [CA NY ...]

With postal codes, it writes those states alone. Rows of other years and states stay as they are.

A string is the path of a parameter below a state's tax/income, and {s} in it is the filing status.
A path that ends in [n] is a bracket's amount, and in @n its threshold. A pair is single, then joint.
"""

import argparse
import csv
import math
import pathlib
import re
from collections.abc import Callable

from policyengine_us.system import system

parser = argparse.ArgumentParser(description="Writes one year of states.csv.")
parser.add_argument("year", type=int)
parser.add_argument("states", nargs="*", type=str.upper, help="postal codes; by default, every state")
arguments = parser.parse_args()

YEAR: int = arguments.year
WANTED: set[str] = set(arguments.states)
HERE: pathlib.Path = pathlib.Path(__file__).parent
DAY = f"{YEAR}-01-01"
COLUMNS = (
    "year state item status amount rate indexed per from_age to_age covers benefit_offset "
    "limit_start limit_end limit_rate limit_on limit_indexed last_year source"
).split()
RETIREMENT, INVESTMENT = "pension withdrawals conversions", "interest dividends gains"
rows, state, sources = [], None, []


def read(name: str) -> list[dict[str, str]]:
    with open(HERE / name, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def from_federal(parameter: str, scale: float = 1) -> Callable[[object], float]:
    """A figure of federal.csv, looked up only if a state that is being written needs it."""
    def look_up(_: object) -> float:
        for row in read("federal.csv"):
            if (row["year"], row["parameter"]) == (str(YEAR), parameter):
                return scale * float(row["value"])
        parser.error(f"{state.upper()} needs {parameter} for {YEAR}: add that year to federal.csv first")
    return look_up


def save(new: list[dict[str, str]]) -> None:
    """Puts the new rows in place of their states' rows of this year."""
    written = {row["state"] for row in new}
    if unknown := WANTED - written:
        parser.error(f"no income tax is described for {' '.join(sorted(unknown))}")
    kept = [row for row in read("states.csv") if row["year"] != str(YEAR) or row["state"] not in written]
    with open(HERE / "states.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(sorted(kept + new, key=lambda row: (row["year"], row["state"])))


def node(path, status):
    at = system.parameters.gov
    path = path.format(s=status)
    for name in (path[1:] if path[0] == "/" else f"states/{state}/tax/income/{path}").split("/"):
        at = at.children[name]
    cited = at.metadata.get("reference") or []
    for reference in cited[:1] if isinstance(cited, list) else [cited]:
        title = reference["title"] if isinstance(reference, dict) else reference
        sources.append(" ".join(re.sub(r'[,"]', " ", str(title)).split())[:110])
    return getattr(at, "children", {}).get(status.upper(), at)


def value(spec, status):
    if isinstance(spec, tuple):
        return value(spec[status == "joint"], status)
    if callable(spec):
        return spec(lambda inner: value(inner, status))
    if not isinstance(spec, str):
        return spec
    path, mark, index = re.fullmatch(r"(.*?)(?:([\[@])(\d+)\]?)?", spec).groups()
    at = node(path, status)(DAY)
    return at if not mark else (at.thresholds if mark == "@" else at.amounts)[int(index)]


def add(item, amount, status=None, covers="", per="", limit_on="", source=None, **numbers):
    if WANTED and state.upper() not in WANTED:
        return
    for each in [status] if status else ["single", "joint"]:
        row = {name: value(spec, each) for name, spec in dict(numbers, amount=amount).items()}
        row = {name: f"{x:.10g}" for name, x in row.items() if math.isfinite(x)}
        cited = source or "; ".join(dict.fromkeys(sources[-1:]))
        rows.append(dict(row, year=str(YEAR), state=state.upper(), item=item, status=each, covers=covers, per=per,
                         limit_on=limit_on, source=cited))
        sources.clear()


def start(code, path, indexed=0, benefits_exempt=True, surtax=None):
    """Begins a state with its rates. A surtax is a threshold and a rate."""
    global state
    state = code
    for status in ["single", "joint"]:
        at = node(path[status == "joint"] if isinstance(path, tuple) else path, status)(DAY)
        source = sources[-1]
        flat = not hasattr(at, "thresholds")
        steps = [(0, at)] if flat else zip(at.thresholds, getattr(at, "rates", None) or at.amounts)
        steps = [(low, rate, indexed) for low, rate in steps if math.isfinite(low)]
        if surtax:
            low, more = value(surtax[0], status), value(surtax[1], status)
            steps.append((low, [rate for at, rate, _ in steps if at <= low][-1], surtax[2]))
            steps = [(at, rate + more * (at >= low), flag) for at, rate, flag in sorted(steps)]
        last = 0
        for low, rate, flag in steps:
            if rate != last:
                add("bracket", low, status, source=source, rate=rate, indexed=flag)
            last = rate
    if benefits_exempt:
        exempt("benefits", source=SUBTRACTIONS)


def deduct(amount, **more): add("deduction", amount, **more)
def credit(amount, **more): add("credit", amount, **more)
def each(amount, age=0, **more): add("deduction", amount, per="person", from_age=age, **more)
def each_credit(amount, age=0, **more): add("credit", amount, per="person", from_age=age, **more)
def exempt(covers, rate=1, cap=math.inf, **more): add("exclusion", cap, covers=covers, rate=rate, **more)
def retirement(cap, age=0, covers=RETIREMENT, **more): exempt(covers, 1, cap, per="person", from_age=age, **more)
def cliff(at, **more): return dict(limit_start=at, limit_end=at, **more)
def over(low, width, **more): return dict(limit_start=low, limit_end=lambda v: v(low) + v(width), **more)


def federal(senior=False, scale=1, item="deduction", **limit):
    """The federal standard deduction, and the senior deduction while it lasts."""
    add(item, lambda v: scale * v("/irs/deductions/standard/amount"), indexed=1, **limit)
    aged = "/irs/deductions/standard/aged_or_blind/amount"
    add(item, lambda v: scale * v(aged), per="person", from_age=65, indexed=1, **limit)
    if senior:
        each(6000, 65, last_year=SENIOR_LAST_YEAR, source="26 USC 151(d)(5)(C)", **over((75e3, 150e3), 100e3))


SUBTRACTIONS = "The state's list of exempt income in policyengine-us"
SENIOR_LAST_YEAR = from_federal("senior_last_year")
PART_B = from_federal("part_b_premium", 12)  # Some states let filers deduct health insurance premiums.
STATE = dict(limit_on="other_income")
INDEXED = dict(limit_indexed=1)

start("al", "rates/{s}")
deduct("deductions/standard/amount/min")
deduct(lambda v: v("deductions/standard/amount/max") - v("deductions/standard/amount/min"), **over("deductions/standard/phase_out/threshold", 10e3, **STATE))
deduct("exemptions/personal")
retirement("exemptions/retirement/cap", 65, "withdrawals conversions")
exempt("pension", source="Ala. Admin. Code 810-3-19-.04")
exempt("federal_tax", source=SUBTRACTIONS)

start("ar", "rates/main/rate", 1)
deduct("deductions/standard", indexed=1)
each_credit("credits/personal/amount/base")
retirement(6000, 59.5, source="Arkansas Code 26-51-307")
exempt("gains", "gross_income/capital_gains/exempt/rate")

start("az", "main/{s}")
deduct("deductions/standard/amount", indexed=1)
each("exemptions/aged[1]", 65)
each(6000, 65, last_year=SENIOR_LAST_YEAR, source="26 USC 151(d)(5)(C)", **over((75e3, 150e3), 100e3))
exempt("gains", "subtractions/capital_gains/rate")

start("ca", "rates/{s}", 1, surtax=("mental_health_services@1", 0.01, 0))
deduct("deductions/standard/amount", indexed=1)
for age in [0, 65]:
    each_credit("exemptions/amount", age, indexed=1, **over("exemptions/phase_out/start", 65_833, **INDEXED))

start("co", "rate", benefits_exempt=False)
federal(senior=True)
exempt("benefits", per="person", from_age=65, source="C.R.S. 39-22-104(4)(f)")
exempt("benefits", per="person", from_age=55, to_age=64, **cliff("subtractions/pension/ss_cap_increase_agi_limit/{s}"))
retirement("subtractions/pension/cap/younger", 55, to_age=64, benefit_offset=0.85)
retirement("subtractions/pension/cap/older", 65, benefit_offset=0.85)

start("ct", "rates/{s}", benefits_exempt=False)
deduct("exemptions/personal/max_amount", limit_start="exemptions/personal/reduction/start", limit_rate=1, **STATE)
exempt("benefits", 1 - 0.25 / 0.85, source="Conn. Gen. Stat. 12-701(a)(20)(B)(x)")
exempt("benefits", 0.25 / 0.85, **cliff("subtractions/social_security/reduction_threshold"))
low = ("subtractions/pensions_or_annuity/non_joint@1", "subtractions/pensions_or_annuity/joint@1")
exempt(RETIREMENT, **over(low, (15e3, 30e3)))

start("dc", "rates")
deduct("deductions/standard/amount", indexed=1)
each((2000, 1600), 65, indexed=1, source="D.C. Code 47-1801.04(44)")

start("de", "rate")
deduct("deductions/standard/amount")
each("deductions/standard/additional/amount", 65)
each_credit("credits/personal_credits/personal")
each_credit("credits/personal_credits/aged[1]", 60)
retirement("subtractions/exclusions/pension/cap/amount[0]", 0, "pension", to_age=59)
retirement("subtractions/exclusions/pension/cap/amount[1]", 60, f"{RETIREMENT} {INVESTMENT}")

start("ga", "main/flat_rate")
deduct("deductions/standard/amount")
retirement("agi/exclusions/retirement/cap/younger", 62, f"{RETIREMENT} {INVESTMENT}", to_age=64)
retirement("agi/exclusions/retirement/cap/older", 65, f"{RETIREMENT} {INVESTMENT}")

start("hi", "rates/{s}")
deduct("deductions/standard/amount")
each("exemptions/base")
each("exemptions/base", 65)
exempt("pension", source=SUBTRACTIONS)

start("ia", ("rates/by_filing_status/other", "rates/by_filing_status/joint"))
federal(senior=True)
each_credit("credits/exemption/personal")
each_credit("credits/exemption/additional", 65)
retirement("pension_exclusion/maximum_amount", 55)

start("id", "main/{s}", 1)
each(PART_B, 65, indexed=1, source="Idaho Code 63-3022P")
federal(senior=True)

start("il", "rate")
each("exemption/personal", indexed=1, **cliff("exemption/income_limit"))
each(1000, 65, source="35 ILCS 5/204(d)", **cliff("exemption/income_limit"))
exempt(RETIREMENT, source=SUBTRACTIONS)

start("in", "agi_rate")
each("exemptions/base/amount")
each("exemptions/base/amount", 65)
each("exemptions/aged_low_agi/amount", 65, **cliff("exemptions/aged_low_agi/threshold"))

start("ks", ("rates/other", "rates/joint"))
deduct("deductions/standard/base_amount")
each("deductions/standard/extra_amount", 65)
deduct("exemptions/by_filing_status/amount")

start("ky", "rate")
deduct("deductions/standard", indexed=1)
each_credit("credits/personal/amount/aged[1]", 65)
retirement("exclusions/pension_income/threshold")

start("la", "main/flat/rate")
deduct("deductions/standard/amount", indexed=1)
retirement("exempt_income/retirement/cap[1]", 65, indexed=1)

start("ma", "rates/part_b", surtax=("rates/additional@1", 0.04, 1))
deduct("exemptions/personal")
each("exemptions/aged/amount", 65)

start("md", "rates/{s}")
deduct("deductions/standard/flat_deduction/amount", indexed=1)
for tier, share in [(1, 0.5), (2, 0.25), (3, 0.25)]:
    each(lambda v: share * v("exemptions/personal/{s}[0]"), **cliff(f"exemptions/personal/{{s}}@{tier}"))
each("exemptions/aged/amount", 65)
each_credit(("credits/senior_tax/amount/single", lambda v: v("credits/senior_tax/amount/joint/2") / 2), 65, **cliff("credits/senior_tax/income_threshold"))
retirement("agi/subtractions/pension/max_amount", 65, "pension", indexed=1, benefit_offset=1)

start("me", "main/{s}", 1, surtax=("surcharge/threshold", "surcharge/rate", 1))
limit = over("deductions/phase_out/start", "deductions/phase_out/width", **STATE, **INDEXED)
deduct("deductions/standard/amount", indexed=1, **limit)
each("/irs/deductions/standard/aged_or_blind/amount", 65, indexed=1, **limit)
each("deductions/personal_exemption/amount", indexed=1, **over("deductions/personal_exemption/phaseout/start", 125e3, **STATE, **INDEXED))
retirement("agi/subtractions/pension_exclusion/cap", 0, "pension withdrawals", indexed=1, benefit_offset=1, **over("agi/subtractions/pension_exclusion/phaseout/start", 100e3, **INDEXED))

start("mi", "rate")
each("exemptions/personal", indexed=1)
exempt(RETIREMENT, 1, "deductions/retirement_benefits/tier_one/amount", from_age=59.5, indexed=1)

start("mn", "rates/{s}", 1, benefits_exempt=False)
limit = over("deductions/standard/reduction/agi_threshold/low", (200e3, 310e3), **INDEXED)
for share, more in [(0.2, {}), (0.8, limit)]:
    deduct(lambda v: share * v("deductions/standard/base"), indexed=1, **more)
    each(lambda v: share * v("deductions/standard/extra"), 65, indexed=1, **more)
exempt("benefits", **over("subtractions/social_security/reduction/start", 40e3, **INDEXED))

start("mo", "rates", 1)
federal()
exempt("gains", "subtractions/net_capital_gain/rate")
for rate, top in [(0.1, 25e3), (0.1, 50e3), (0.1, 100e3), (0.05, 125e3)]:
    exempt("federal_tax", rate, source="RSMo 143.171", **cliff(top))
retirement("deductions/mo_max_private_pension", 0, "pension withdrawals", limit_start="deductions/mo_private_pension_deduction_allowance", limit_rate=1, **STATE)

start("ms", "rate")
deduct("deductions/standard/amount")
deduct("exemptions/regular/amount")
each("exemptions/aged/amount", 65)
exempt("pension conversions", source=SUBTRACTIONS)
retirement(math.inf, 59.5, "withdrawals", source=SUBTRACTIONS)

start("mt", "main/{s}", 1, benefits_exempt=False)
federal(senior=True)
each("subtractions/old_age/amount[1]", 65, indexed=1)

start("nc", "rate")
deduct("deductions/standard/amount")

start("nd", "rates/{s}", 1)
federal(senior=True)
exempt("dividends gains", "taxable_income/subtractions/ltcg_fraction")

start("ne", "rates/{s}", 1)
deduct("deductions/standard/base_amount", indexed=1)
each("deductions/standard/additional_amount", 65, indexed=1)
each_credit("exemptions/amount", indexed=1)

start("nj", "main/{s}")
deduct("exemptions/regular/amount")
each("exemptions/senior/amount", 65)
shares = [f"exclusions/retirement/pension/percentage/{{s}}[{tier}]" for tier in range(4)]
for tier in range(3):
    exempt(RETIREMENT, lambda v: v(shares[tier]) - v(shares[tier + 1]),
           lambda v: (v(shares[tier]) - v(shares[tier + 1])) * (v("exclusions/retirement/max_amount") if tier == 0 else math.inf),
           from_age=62, **cliff(f"exclusions/retirement/pension/percentage/{{s}}@{tier + 1}", **STATE))

start("nm", "main/{s}", benefits_exempt=False)
federal()
each("exemptions/low_and_middle_income/max_amount", limit_start="exemptions/low_and_middle_income/reduction/income_threshold", limit_end="exemptions/low_and_middle_income/income_limit")
exempt("benefits", **cliff("exemptions/social_security_income/income_limit"))
exempt("gains", 1, "deductions/net_capital_gains/capped_element@1")

start("ny", "main/{s}")
deduct("deductions/standard/amount")
retirement("agi/subtractions/pension_exclusion/cap", 59.5)

start("oh", "rates")
for amount, top in [(250, 1), (250, 2), (1900, 3)]:
    each(amount, **cliff(f"exemptions/personal/amount@{top}", **STATE))
credit(332, **cliff(lambda v: v("agi_threshold") + v((2400, 4800)), **STATE))
credit("credits/retirement/pension_based/amount[5]", from_age=59.5, **cliff(100e3, **STATE))
credit("credits/senior_citizen/amount[0]", from_age=65, **cliff(100e3, **STATE))

start("ok", "rates/{s}")
deduct("deductions/standard/amount")
each("exemptions/amount")
retirement("agi/subtractions/pension_limit")

start("or", "rates/{s}", 1)
for row in rows:
    if row["state"] == "OR" and row["item"] == "bracket" and float(row["amount"]) > 100e3:
        row["indexed"] = "0"
deduct("deductions/standard/amount", indexed=1)
each((1200, 1000), 65, source="ORS 316.695(7)")
each_credit("credits/exemption/amount", indexed=1, **cliff("credits/exemption/income_limit/regular"))
exempt("federal_tax", 1, "subtractions/federal_tax_liability/cap/{s}[0]", indexed=1, **over((122.5e3, 245e3), (20e3, 40e3)))

start("pa", "rate")
exempt("conversions", source=SUBTRACTIONS)
retirement(math.inf, "retirement_age_threshold", "pension withdrawals")

start("ri", "rate", 1, benefits_exempt=False)
limit = over("deductions/standard/phase_out/start", 29_800, **INDEXED)
deduct("deductions/standard/amount", indexed=1, **limit)
each("exemption/amount", indexed=1, **limit)
exempt("benefits", per="person", from_age=67, **cliff("agi/subtractions/social_security/limit/income", **INDEXED))
retirement("agi/subtractions/taxable_retirement_income/cap", 67, "pension", **cliff("agi/subtractions/taxable_retirement_income/income_limit", **INDEXED))

start("sc", "rates", 1)
deduct("deductions/sciad/amount", **over("deductions/sciad/phase_out/start", "deductions/sciad/phase_out/width"))
each("exemptions/senior/amount", 65)
retirement("subtractions/retirement/cap[0]", 0, to_age=64)
exempt("gains", "deductions/net_capital_gain/rate")

start("ut", "rate", benefits_exempt=False)
base = lambda v: v("credits/taxpayer/rate") * v("/irs/deductions/standard/amount")
limit = dict(limit_start="credits/taxpayer/phase_out/threshold", limit_rate="credits/taxpayer/phase_out/rate", **INDEXED)
credit(base, indexed=1, **limit)
each_credit(lambda v: v("credits/taxpayer/rate") * v("/irs/deductions/standard/aged_or_blind/amount"), 65, indexed=1,
            limit_start=lambda v: v(limit["limit_start"]) + base(v) / v(limit["limit_rate"]), limit_rate=limit["limit_rate"], **INDEXED)
exempt("benefits", limit_start="credits/ss_benefits/phase_out/threshold", limit_rate=lambda v: v("credits/ss_benefits/phase_out/rate") / v("rate"))

start("va", "rates")
deduct("deductions/standard")
each("exemptions/personal")
each("subtractions/age_deduction/amount", 65, limit_start="subtractions/age_deduction/threshold", limit_rate=1, **STATE)
each(800, 65, source="Code of Virginia 58.1-322.03(2)(b)")

start("vt", "rates/{s}", 1, benefits_exempt=False)
deduct("deductions/standard/base", indexed=1)
each("deductions/standard/additional", 65, indexed=1)
each("exemption/personal", indexed=1)
limit = "agi/retirement_income_exemption/social_security/reduction"
exempt("benefits", limit_start=f"{limit}/start", limit_end=f"{limit}/end")
exempt("gains", 1, "agi/exclusions/capital_gain/flat/cap")

start("wa", "capital_gains/rate/incremental")
deduct("capital_gains/deductions/standard", indexed=1)
exempt(f"other {RETIREMENT} interest dividends", source="RCW 82.87.040")

start("wi", "rates/{s}", 1)
each(PART_B, 65, indexed=1, source="Wisconsin Schedule SB: medical care insurance")
deduct("deductions/standard/max", indexed=1, limit_start="deductions/standard/phase_out/{s}@1", limit_rate=(0.12, 0.19778), **STATE, **INDEXED)
each("exemption/base")
each("exemption/extra", 65)
retirement("subtractions/retirement_income/exclusion/max_amount/single", 67)
exempt("gains", "subtractions/capital_gain/fraction")

start("wv", "rates/{s}")
each("exemptions/personal")
each(8000, 65, benefit_offset=0.85, source="W. Va. Code 11-21-12(c)(9)")

save(rows)
