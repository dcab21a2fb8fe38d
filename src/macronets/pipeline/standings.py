"""From the outcomes of all readings and seeds to standings, causes and their files."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from macronets.exhibits.style import save_exhibit, styled
from macronets.exhibits.table import format_value, save_tables
from macronets.exhibits.writers import QUICK_NOTE, write_table
from macronets.files import write_text
from macronets.pipeline import verdicts
from macronets.pipeline.finding import finding_of, rests_on
from macronets.pipeline.outcomes import load_outcomes
from macronets.pipeline.tables import load_results
from macronets.pipeline.verdicts import Row, yes_or_no
from macronets.replication.causes import CAUSES, Explainer
from macronets.replication.evidence import Evidence, Spread, measure
from macronets.replication.judged import Judged
from macronets.replication.plan import part_of
from macronets.replication.readings import Key
from macronets.replication.results import Claim
from macronets.replication.setup import Setup
from macronets.replication.standing import Standing, control_passes, owed_to_hindsight
from macronets.replication.variants import Study, Variant
from macronets.reporting.reading_tables import reading_tables
from macronets.reporting.remarks import on_controls, on_setting_aside
from macronets.reporting.run import Standings, read_standings
from macronets.reporting.spread import headline_figure

_JOINED = {
    "readings": "paper point reading main ground after_results description settings set_aside",
    "causes": "paper values cause count",
    "robustness": "paper study variant quantity value published claim holds note",
}


def write_standings(setup: Setup, folder: Path) -> None:
    """Write standings.json and readings/ of the setup's one study."""
    (study,) = setup.studies
    evidence, seconds = load_outcomes(study, folder)
    results = load_results(study, folder)
    judged = Judged.of(study, results, evidence, setup.standing)
    claims = list(judged.claims.values())
    finding = finding_of(study.name, judged)
    claim_rows = [_claim(study, c, judged.standings[c.claim], evidence, setup) for c in claims]
    if claim_rows:
        claim_rows[0]["rests_on"] = rests_on(study.name, judged, finding)
    card = verdicts.scorecard_of(study.name, results, setup.scorecard)
    scored = verdicts.score(study.name, card, results, setup.quick)
    causes: list[Row] = []
    seeds: list[dict[Key, float]] = []
    if scored and not setup.quick:
        explainer = Explainer(card, evidence, part_of(study.name, "grading:contradictions"))
        causes = _explain(study, scored, explainer, setup)
        seeds = explainer.seeds()
    published = measure(study.readings.quantities.values(), judged.published)
    rows: dict[str, Iterable[Row]] = {
        "scorecard": scored.values(),
        "claims": claim_rows,
        "agreement": verdicts.agreement_rows(study.name, scored, seeds),
        "causes": causes,
        "readings": _readings(study, evidence),
        "robustness": _robustness(study, evidence, published, setup),
    }
    columns = verdicts.COLUMNS | _JOINED
    as_text = {
        name: [{key: str(row.get(key, "")) for key in columns[name].split()} for row in some]
        for name, some in rows.items()
    }
    stored = Standings(as_text, seconds, finding.stored())
    write_text(folder / study.name / "standings.json", json.dumps(stored._asdict()))
    _write_exhibits(study, evidence, claims, published, setup.quick, folder / study.name)


def write_robustness(setup: Setup, folder: Path) -> None:
    """Join what lies behind the studies' standings."""
    studies = {name: read_standings(folder / name) for name in setup.judged}
    for name, columns in _JOINED.items():
        rows = (row for standings in studies.values() for row in standings.rows[name])
        verdicts.write_rows(folder / f"{name}.csv", columns, rows)
    seconds = {name: standings.seconds for name, standings in studies.items()}
    write_text(folder / "robustness.json", json.dumps({"seconds": seconds}))


def _explain(study: Study, scored: dict[Key, Row], explainer: Explainer, setup: Setup) -> list[Row]:
    """Give the scorecard's rows their causes and ranges, and count the causes."""
    causes = explainer.causes()
    for key, row in scored.items():
        ends = map(format_value, explainer.seed_range(key) or ())
        row.update(zip(("low", "high"), ends, strict=False))
        if key in causes:
            note = " ".join(filter(None, [str(row["note"]), causes[key].note]))
            row.update(cause=causes[key].cause, note=note)
    counts = {"published": Counter(cause for cause, _ in causes.values())}
    for axis, name in ((1, "shuffled within rows"), (2, "shuffled within columns")):
        counts[name] = explainer.control(axis, setup.standing.shuffles, setup.seed)
    return [
        {"paper": study.name, "values": name, "cause": cause, "count": count[cause]}
        for name, count in counts.items()
        for cause in CAUSES
    ]


def _claim(study: Study, claim: Claim, found: Standing, evidence: Evidence, setup: Setup) -> Row:
    row = verdicts.claim_row(study, claim, setup.quick)
    if owed_to_hindsight(claim, evidence, setup.standing):
        row["after_results"] = "yes"
    return row | {
        "standing": found.standing,
        "depends_on": "; ".join(found.depends_on),
        "share": _share(found.held, found.seeds),
        "seeds": found.seeds,
        "reason": found.reason,
        "uncounted": " ".join(found.uncounted),
        "placebo": _share(*control_passes(claim, claim.placebo, evidence)),
        "planted": _share(*control_passes(claim, claim.planted, evidence)),
        "controls": on_controls(claim, evidence),
    }


def _share(held: int, tested: int) -> str:
    return format_value(held / tested) if tested else ""


def _readings(study: Study, evidence: Evidence) -> Iterator[Row]:
    for point in study.readings.points:
        for reading in (point.main, *point.others):
            row: Row = {
                "paper": study.name,
                "point": point.name,
                "reading": reading.name,
                "main": yes_or_no(reading is point.main),
                "ground": reading.ground,
                "after_results": yes_or_no(reading.after_results),
            }
            sentences = [reading.why]
            if reading is point.main:
                sentences.insert(0, point.question)
            else:
                spread = evidence.under(**{point.name: reading.name})
                row["settings"] = "; ".join(study.differences(spread.variant))
                row["set_aside"] = on_setting_aside(spread, evidence)
                if share := spread.variant.share.description:
                    sentences.append(f"Run on {share}.")
            yield row | {"description": " ".join(filter(None, sentences))}


def _note_on(spread: Spread, quick: bool) -> str:
    sentences = []
    if quick:
        sentences.append(QUICK_NOTE)
    if len(spread.outcomes) > 1:
        unit = "runs" if spread.variant.control else "seeds"
        sentences.append(f"Over {len(spread.outcomes)} {unit}.")
    if spread.variant.share.description:
        sentences.append(f"Run on {spread.variant.share.description}.")
    return " ".join(sentences)


def _kind_of(variant: Variant) -> str:
    """The column `study` of robustness.csv."""
    if variant.control:
        return variant.control.kind
    return "since publication" if variant.changes("sample") else "choices"


def _robustness(
    study: Study, evidence: Evidence, published: dict[str, float], setup: Setup
) -> Iterator[Row]:
    """Each seed of the main reading, and each other variant's medians over its seeds."""
    main = evidence.main
    spreads = [
        ("seeds", str(number), Spread(main.variant, [outcome]))
        for number, outcome in enumerate(main.outcomes)
    ]
    for spread in evidence.spreads:
        spreads.append((_kind_of(spread.variant), spread.variant.label, spread))
    for kind, variant, spread in spreads:
        note = _note_on(spread, setup.quick)
        row: Row = {"paper": study.name, "study": kind, "variant": variant, "note": note}
        for name, quantity in study.readings.quantities.items():
            if spread.values(quantity):
                theirs = published.get(name) if kind in ("seeds", "choices") else None
                value = format_value(spread.median(quantity))
                yield row | {"quantity": name, "value": value, "published": format_value(theirs)}
        for claim in evidence.whole.holds:
            held, seeds = spread.held(claim)
            if seeds:
                holds = yes_or_no(held / seeds > setup.standing.most)
                share_held = {"quantity": "Share of seeds", "value": format_value(held / seeds)}
                yield row | share_held | {"claim": claim, "holds": holds}


def _write_exhibits(
    study: Study,
    evidence: Evidence,
    claims: Sequence[Claim],
    published: dict[str, float],
    quick: bool,
    folder: Path,
) -> None:
    tables = reading_tables(study, evidence, claims, published)
    for table in tables:
        if quick:
            table.notes.insert(0, QUICK_NOTE)
        write_table(table, folder / "readings", label_prefix=f"{study.name}:readings")
    save_tables(tables, folder / "readings/tables.json")
    with styled():
        figure = headline_figure(study.readings, evidence, published)
        save_exhibit(figure, folder / "readings/headline", quick)
