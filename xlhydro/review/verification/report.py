"""A verification as lines for the console, and as a page."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from xlhydro.errors import HydroFileError
from xlhydro.files import replacing
from xlhydro.review.html import render, versions
from xlhydro.review.verification.measured import measurements, scatter
from xlhydro.review.verification.moody import Chart
from xlhydro.review.verification.outcomes import Outcome, Verification, percent

_TITLE = "xlhydro verification"


def _tally(name: str, outcomes: Sequence[Outcome]) -> str:
    agreeing = sum(outcome.agrees for outcome in outcomes)
    flag = "" if agreeing == len(outcomes) else "  FAILED"
    return f"  {name:<48}{agreeing:>3} of {len(outcomes):<3}{flag}".rstrip()


def _details(outcome: Outcome) -> Iterator[str]:
    case = outcome.case
    yield f"{'agrees' if outcome.agrees else 'FAILED'}  {case.title} ({case.citation})"
    source = f"{case.expected} {case.unit}".strip()
    if case.corrected:
        source += f", corrected to {case.corrected}"
    ours = outcome.problem or f"{outcome.shown}, deviation {outcome.deviation}"
    yield f"        source {source}; ours {ours}"
    if not outcome.agrees:
        yield f"        allowed {case.tolerance or 'the printed digits'}; {case.formula}"


def console_lines(verification: Verification, *, every_case: bool = False) -> Iterator[str]:
    yield ", ".join(f"{name} {version}" for name, version in versions().items())
    for heading, outcomes in (
        ("Published values", verification.published),
        ("Cross-checks with other software", verification.cross_checks),
    ):
        if listed := [outcome for outcome in outcomes if every_case or not outcome.agrees]:
            yield from ("", f"{heading}, case by case:")
            for outcome in listed:
                yield from _details(outcome)
    yield from ("", "Published values that agree:")
    for name, outcomes in verification.groups.items():
        yield _tally(name, outcomes)
    yield "Cross-checks that agree:"
    yield _tally("Other software", verification.cross_checks)
    exact = sum(outcome.to_the_digit for outcome in verification.published)
    near = sum(outcome.agrees for outcome in verification.published) - exact
    yield ""
    yield f"{exact} published values agree to the last printed digit, {near} within a stated tolerance."
    if verification.errata:
        yield f"In {len(verification.errata)} the source has a mistake, which the report sets out."
    yield verification.verdict


def page(verification: Verification) -> str:
    points = measurements()
    cited = [outcome.case.source for outcome in verification.outcomes]
    cited += [point.source for point in points]
    return render(
        "verify.html",
        styles=("verify.css",),
        title=_TITLE,
        verification=verification,
        chart=Chart(points),
        scatter=scatter(points),
        sources=sorted(set(cited), key=lambda source: (source.name.casefold(), source.title)),
        percent=percent,
    )


def check_replaceable(path: Path) -> None:
    """Refuse a path that holds anything but an earlier verification report."""
    try:
        if not path.is_file():
            return
        with path.open("rb") as file:
            start = file.read(2048)
    except OSError as error:
        raise HydroFileError(f"cannot write {path}: {error.strerror or error}") from error
    if start and f"<title>{_TITLE}</title>".encode() not in start:
        raise HydroFileError(
            f"{path} already exists and is not a verification report; choose another name"
        )


def write_page(verification: Verification, path: Path) -> None:
    with replacing(path) as temporary:
        temporary.write_text(page(verification), encoding="utf-8")
