"""What the terminal shows of a `StudyResult`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from rich.console import Console

from azeosynth.studies.output.console import (
    new_console,
    open_summary,
    print_specification,
    print_table,
    print_warnings,
)
from azeosynth.studies.output.documents import doubts, has_condenser, is_optimal
from azeosynth.studies.output.schema import (
    DesignColumnRow,
    DesignRow,
    RankingRow,
    RejectedRow,
    StudyDocument,
)
from azeosynth.studies.output.train_summary import print_outlets, print_splits, print_trains
from azeosynth.studies.report.advice import decisive_warnings, range_label, why_it_wins
from azeosynth.studies.report.evidence import evidence_line
from azeosynth.studies.report.labels import design_label, least_reflux_label
from azeosynth.studies.report.numbers import bar, chance, fixed, fraction, thousands, three_digits
from azeosynth.thermo.codes import WarningCode

_TOP = 10  # of a ranking, beside the shortlist
_FEW_REJECTED = 8  # more are only counted
_NEXT_STEPS = (
    "Try other entrainers or sequences, lower purities, or fewer limits on pressures and stages. "
    "-v shows each step of the search."
)
_CAUSES = {
    "new_azeotrope": "form a new azeotrope",
    "chemistry": "are unstable or react with the feed",
    "liquid_split": "split into two liquids",
    "missing_parameter": "lack parameters",
    "x_E": "need too large a flow",
    "low_volatility": "give too low a volatility",
    "too_heavy": "boil too high to recover",
    "pinch": "pinch with a product",
    "no_equilibrium": "have no equilibrium",
    "not_needed": "are not needed",
    "unusable_row": "cannot be used as listed",
}


def print_study(document: StudyDocument) -> None:
    best = next(filter(is_optimal, document["designs"]), None)
    console = open_summary(document, evidence=best is None)
    if best is None:
        _print_ranking(console, document)
        _print_failures(console, document)
        if document["kind"] == "run" and not document.get("met_by_feed"):
            console.print("No design meets the specification.", style="bold")
            console.print(_NEXT_STEPS)
        return
    _print_recommendation(console, document, best)
    _print_runners_up(console, document)
    _print_failures(console, document)
    _print_decisive_warnings(console, document)
    console.print()
    print_specification(console, document)
    if line := evidence_line(document):
        console.print(line)
    if "trains" in document:
        print_splits(console, document)
    elif document["ranking"]:
        console.print(
            f"Entrainers with a route: {len(document['ranking'])}. The report ranks them."
        )
    _print_rejected(console, document["rejected"])


def print_design(design: DesignRow) -> None:
    console, cost = new_console(), f"{three_digits(design['tac_usd_per_year'])} USD a year"
    outcome = cost if is_optimal(design) else f"{design['status']}: {design['reason']}"
    console.print(f"{design_label(design)}: {outcome}", style="bold")
    if is_optimal(design):
        _print_plant(console, design)
        print_outlets(console, design)
    print_warnings(console, [design])


def _print_ranking(console: Console, document: StudyDocument) -> None:
    feed = {component["cas"]: component["name"] for component in document["components"]}
    ranking, designs = document["ranking"], document["designs"]
    print_specification(console, document)
    if "trains" in document:
        print_trains(console, document)
    shown = [(n, row) for n, row in enumerate(ranking, start=1) if n <= _TOP or row["shortlisted"]]
    headings = (
        "",
        "Entrainer",
        "CAS",
        "First\nproduct",
        "α",
        "Heat\nkJ/mol",
        "Least\nL/F",
        "Score",
    )
    print_table(console, headings, [_ranking_row(*each, feed) for each in shown], names=4)
    if ranking:
        doubted = "; * missing parameters, two liquids or a reaction" * any(
            doubts(row) for _, row in shown
        )
        console.print(f"{len(ranking)} have a route; + shortlisted{doubted}")
    _print_rejected(console, document["rejected"])
    if document["rejected"] and not ranking and "trains" not in document:
        console.print("Every candidate was rejected.", style="bold")
    print_warnings(console, [document])
    told = {each["message"] for each in document["warnings"]}
    listed = [row for _, row in shown if row["shortlisted"] or not designs]
    _print_brief_warnings(console, [*listed, *designs], told)


def _ranking_row(place: int, row: RankingRow, feed: dict[str, str]) -> list[str]:
    route, heat = row["routes"][0], row["shortcut_heat_kJ_mol"]
    return [
        f"{place}{'+' if row['shortlisted'] else ''}",
        _marked(row),
        row["cas"],
        feed[route["first_product"]] + ("\nbottom" if route["end"] == "bottom" else ""),
        fixed(row["properties"]["relative_volatility"], 2),
        "" if heat is None else f"{heat:.0f}",
        least_reflux_label(row),
        f"{row['score']:.3f}",
    ]


def _print_rejected(console: Console, rejected: Sequence[RejectedRow]) -> None:
    if len(rejected) <= _FEW_REJECTED:
        for row in rejected:
            number = f" ({row['cas']})" if row["cas"] else ""
            console.print(f"Rejected {row['entrainer']}{number}: {row['reason']}")
        return
    counts = Counter(row["cause"] for row in rejected).most_common()
    causes = ", ".join(f"{count} {_CAUSES.get(cause, cause)}" for cause, count in counts)
    console.print(f"{len(rejected)} rejected: {causes}. --out and --json give each reason.")


def _print_brief_warnings(
    console: Console, owners: Iterable[RankingRow | DesignRow], told: set[str]
) -> None:
    """A line for each code. It is spelt out only if it is one message."""
    by_code: dict[str, dict[str, str]] = {}
    for owner in owners:
        for warning in owner["warnings"]:
            if warning["message"] not in told:
                by_code.setdefault(warning["code"], {})[warning["message"]] = _name(owner)
    for code, messages in by_code.items():
        names = list(dict.fromkeys(messages.values()))
        if len(messages) == 1:
            console.print(f"Warning ({code}, {names[0]}): {next(iter(messages))}", style="yellow")
        else:
            more = f" and {len(names) - _TOP} more" if len(names) > _TOP else ""
            console.print(f"Warning ({code}) for {'; '.join(names[:_TOP])}{more}", style="yellow")


def _print_recommendation(console: Console, document: StudyDocument, best: DesignRow) -> None:
    cost = three_digits(best["tac_usd_per_year"])
    console.print(f"\nRecommended: {design_label(best)}, {cost} USD a year", style="bold")
    console.print(" ".join(why_it_wins(document)))
    for row in document["ranking"]:
        if row["cas"] == best["cas"]:
            _print_entrainer(console, row, best["sequence"])
    _print_plant(console, best)
    if "trains" in document:
        print_outlets(console, best)


def _print_plant(console: Console, design: DesignRow) -> None:
    headings = ("Column", "Stages", "Trays", "Height\nm", "Width\nm", "Top\nbar", "Reflux")
    headings_of_heat = ("R/R_min", "Heat\nkW", "Bottom\nK")
    rows = [_column_row(column) for column in design["columns"]]
    print_table(console, (*headings, *headings_of_heat), rows)
    console.print(_utilities(design))
    if flow := design["entrainer_flow_kmol_h"]:
        layer = "'s layer" if design["sequence"] == "heteroazeotropic" else ""
        console.print(f"The entrainer{layer} circulates at {three_digits(flow)} kmol/h.")
    for column in design["columns"]:
        if count := sum(bool(stage.get("liquids")) for stage in column["stages"]):
            console.print(
                f"{column['name']} holds two liquids on {count} of its stages, "
                "which can lower their efficiency."
            )
    _print_decanters(console, design)


def _utilities(design: DesignRow) -> str:
    duties: dict[str, float] = defaultdict(float)
    for each in design["exchangers"]:
        duties[each["utility"] or ""] += each["duty_kW"]
    passed = duties.pop("", 0.0)
    bought = [f"{three_digits(duty)} kW of {name}" for name, duty in duties.items() if duty > 0]
    own = f" Another {three_digits(passed)} kW pass between its own streams." * (passed > 0)
    return f"It buys {', '.join(bought) or 'no utility'}.{own}"


def _print_runners_up(console: Console, document: StudyDocument) -> None:
    optimal = [design for design in document["designs"] if is_optimal(design)]
    rows = [_design_row(design) for design in optimal]
    if len(rows) > 1:
        print_table(console, list(rows[0]), [list(row.values()) for row in rows], most=_TOP)
    if len(rows) > 1 and any(design.get("contingency") for design in optimal):
        shares = {e["entrainer"]: e["contingency"] for e in optimal[:_TOP] if e.get("contingency")}
        listed = "; ".join(f"{100 * share:.0f} % for {name}" for name, share in shares.items())
        console.print(
            "The expected cost is the mean over the data's errors, plus a contingency for "
            f"unmeasured pairs and for an untried or reactive solvent{': ' * bool(listed)}{listed}."
        )
    if codes := sorted({code for design in optimal for code in doubts(design)}):
        console.print(
            f"* The warning {' or '.join(codes)} puts it in doubt, so it ranks lower. "
            "Its range and its chance leave that doubt out."
        )
    if any(map(_is_rough, optimal[:_TOP])):
        console.print("~ It is well behind, so its numbers of stages were not refined.")
    if any(design.get("avoided") for design in optimal):
        console.print("! Its solvent has a serious hazard, so it ranks lower.")


def _print_failures(console: Console, document: StudyDocument) -> None:
    if beaten := sum(design["status"] == "not_designed" for design in document["designs"]):
        console.print(f"Plants whose shortcut cost puts them out of reach: {beaten}.")
    failures = [each for each in document["designs"] if each["status"] in ("infeasible", "failed")]
    for design in failures[:_FEW_REJECTED]:
        console.print(f"{design_label(design)}: {design['status']}: {design['reason']}")
    if len(failures) > _FEW_REJECTED:
        console.print(f"{len(failures) - _FEW_REJECTED} more designs gave no plant.")


def _print_decisive_warnings(console: Console, document: StudyDocument) -> None:
    for owner, warning in decisive_warnings(document):
        subject = f"{warning['code']}, {owner}" if owner else warning["code"]
        console.print(f"Warning ({subject}): {warning['message'].rstrip('.')}.", style="yellow")


def _print_decanters(console: Console, design: DesignRow) -> None:
    names = [component["name"] for component in design["components"]]
    for drum in design.get("decanters", ()):
        size = f"{drum['diameter_m']:.2f} m by {drum['length_m']:.2f} m"
        console.print(f"The {drum['name']} is at {drum['T_K']:.1f} K, and measures {size}.")
        gains = [a - b for a, b in zip(*(layer["x"] for layer in drum["liquids"]), strict=True)]
        rows = [
            [
                f"rich in {names[gains.index(pick(gains))]}",
                fixed(layer["flow_kmol_h"], 1),
                *map(fraction, layer["x"]),
            ]
            for pick, layer in zip((max, min), drum["liquids"], strict=True)
        ]
        print_table(console, ("Layer", "Flow\nkmol/h", *(f"x\n{name}" for name in names)), rows)


def _print_entrainer(console: Console, row: RankingRow, sequence: str) -> None:
    for route in [route for route in row["routes"] if sequence in route["sequences"]][:1]:
        console.print(f"Route: {route['text']}")
    forms = {
        "flash_point_K": "flash point {:.0f} K",
        "exposure_limit_ppm": "exposure limit {:.3g} ppm",
        "carcinogen": "carcinogen: {}",
    }
    known = [forms[key].format(value) for key in forms if (value := row["hazards"].get(key))]
    known = [*row["hazards"].get("serious", ()), *known]
    silent = "our tables list none, so read its safety data sheet"
    console.print(f"Hazards of the solvent: {', '.join(known) or silent}")


def _design_row(design: DesignRow) -> dict[str, str]:
    objective = design["objective"]
    marks = " *" * bool(doubts(design)) + " !" * design.get("avoided", False)
    row = {
        "Design": design_label(design) + marks,
        "TAC\nk$/y": "~" * _is_rough(design) + thousands(design["tac_usd_per_year"]),
        "Expected\nk$/y": thousands(design.get("expected_tac_usd_per_year")),
        "Range\nk$/y": range_label(design),
        "Cheapest": chance(design.get("chance_cheapest")),
        "CO2\nt/y": three_digits(design.get("co2_t_per_year")),
    }
    if objective["name"] != "tac":
        row[f"Objective\n{objective['unit']}"] = f"{objective['value']:,.6g}"
    return row


def _is_rough(design: DesignRow) -> bool:
    return any(each["code"] == WarningCode.NOT_REFINED for each in design["warnings"])


def _column_row(column: DesignColumnRow) -> list[str]:
    return [
        column["name"],
        str(column["stage_count"]),
        "packed" if column.get("packed_height_m") else fixed(column.get("trays")),
        fixed(column.get("height_m")),
        fixed(column["diameter_m"], 2),
        bar(column["P_Pa"]),
        fixed(column["reflux_ratio"] if has_condenser(column) else None, 2),
        fixed(column["reflux_over_minimum"], 2),
        fixed(column["reboiler_duty_kW"]),
        fixed(column["stages"][-1]["T_K"], 1),
    ]


def _marked(row: RankingRow) -> str:
    return f"{_name(row)}{' *' if doubts(row) else ''}"


def _name(row: RankingRow | DesignRow) -> str:
    return row["entrainer"] or "no entrainer"
