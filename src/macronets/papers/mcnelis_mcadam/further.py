"""How the paper's further results fare, in one paragraph."""

import math

from macronets.papers.mcnelis_mcadam import claims, linear_claims
from macronets.papers.mcnelis_mcadam.cases import row_of
from macronets.papers.mcnelis_mcadam.quantities import NOISE
from macronets.papers.mcnelis_mcadam.race import Race
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.judged import Judged
from macronets.replication.prose import against, listing, out_of
from macronets.replication.results import Claim

_NEARLY_PERFECT = 0.98  # an R² on noise from which the printed ones are no evidence
_STANDINGS = {"reproduces": "confirmed", "not reproduced": "unconfirmed"}
_VERDICTS = {"holds": "confirmed", "fails": "unconfirmed", "partly": "unconfirmed"}


def further_results(judged: Judged[Settings], ours: Race, theirs: Race) -> list[str]:
    sentences = [
        _services(judged, ours, theirs),
        _fit(judged),
        _bootstrap(judged),
        *_smaller_results(judged),
        _nonlinearity(judged),
    ]
    return [" ".join(filter(None, sentences))]


def _outcome(judged: Judged[Settings], claim: Claim) -> str:
    """One of "confirmed", "unconfirmed" and "open", or nothing if the run has no data for it."""
    if claim.verdict == "no data":
        return ""
    if standing := judged.standings.get(claim.claim):
        return _STANDINGS.get(standing.standing, "open")
    return "open" if claim.untestable else _VERDICTS.get(claim.verdict, "open")


def _services(judged: Judged[Settings], ours: Race, theirs: Race) -> str:
    published = (
        "The paper's best case is euro-area services, with errors "
        f"{against(theirs.ratios[claims.SERVICES])} the linear model's."
    )
    if claims.SERVICES not in ours.indices:
        return f"{published} This run lacks that index."
    claim = claims.services(judged.results, "in real time", ours.ratios)
    said = f"{published} Ours are {against(ours.ratios[claims.SERVICES])} it"
    if claim.untestable:
        return f"{said}, but our sample is too short to judge."
    endings = {
        "confirmed": ", which is our best case too.",
        "unconfirmed": ", which does not bear the paper out.",
        "open": ", but our checks leave that open.",
    }
    return said + endings.get(_outcome(judged, claim), ".")


def _fit(judged: Judged[Settings]) -> str:
    noise = judged.ours(NOISE)
    if not math.isfinite(noise):
        return ""
    published = f"The published R² above {linear_claims.STATED_R2}"
    equation = f"our equation{judged.mark('equation')}"
    if noise >= _NEARLY_PERFECT:
        return (
            f"{published}, which the authors too find unsurprising, says little: {equation} "
            f"reaches {noise:.3f} on simulated noise."
        )
    return f"{published} exceeds the {noise:.3f} that {equation} reaches on simulated noise."


def _bootstrap(judged: Judged[Settings]) -> str:
    """Of the paper's gains, those for which our series do not start late."""
    ratios = row_of(judged.results, "bootstrap_ratio").filter(claims.BOOTSTRAP_GAINS)
    if ratios.empty:
        return ""
    gains = out_of(int((ratios < 1).sum()), len(ratios), "published gain")
    return f"On bootstrap samples we recover {gains} that we can test."


def _nonlinearity(judged: Judged[Settings]) -> str:
    """The test of Brock, Dechert and Scheinkman."""
    sentences = {
        "confirmed": "As in the paper, a test finds no nonlinearity in our linear errors for "
        "consumer and producer prices.",
        "unconfirmed": "For consumer and producer prices, one test finds nonlinearity in our "
        "linear errors more often than in the paper's.",
    }
    return sentences.get(_outcome(judged, linear_claims.independent(judged.results)), "")


def _smaller_results(judged: Judged[Settings]) -> list[str]:
    results = judged.results
    statements = {
        "the linear errors are serially uncorrelated": linear_claims.uncorrelated(results),
        "US forecasts disagree most in turbulent years": claims.us_disagreement(results),
        "US gains come in turbulent years": claims.payoff(results),
    }

    def those(outcome: str) -> list[str]:
        return [text for text, claim in statements.items() if _outcome(judged, claim) == outcome]

    said = []
    if confirmed := those("confirmed"):
        said.append(f"We too find {listing(f'that {text}' for text in confirmed)}.")
    if unconfirmed := those("unconfirmed"):
        said.append(f"We do not find {listing((f'that {text}' for text in unconfirmed), 'or')}.")
    if unsettled := those("open"):
        said.append(f"It remains open {listing(f'whether {text}' for text in unsettled)}.")
    return said
